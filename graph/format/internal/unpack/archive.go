package format

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"path"
	"regexp"
	"slices"
	"strings"
)

// mostMembers bounds the memory that listing an archive takes.
const mostMembers = 10000

const zipLayer, tarLayer = "zip archive", "tar archive"

type member struct {
	name string
	size int64
	open func() (io.Reader, error)
}

var isZip = startsWith("PK\x03\x04", "PK\x05\x06")

// isTar goes by the first header's checksum, since old archives have no magic number.
func isTar(start []byte) bool {
	if len(start) > 262 && string(start[257:262]) == "ustar" && bytes.IndexByte(start[:257], 0) >= 0 {
		return true
	}
	_, err := tar.NewReader(bytes.NewReader(start)).Next()
	return err == nil
}

// findMember chooses the graph if the file is an archive.
func (s *source) findMember() error {
	content, err := s.openFile()
	if err != nil {
		return err
	}
	var members []member
	switch start := peek(content); {
	case isZip(start) && !s.packed:
		members, err = s.listZip()
	case isTar(start):
		members, err = s.listTar(content)
	default:
		return nil
	}
	if err != nil {
		return err
	}
	if len(members) > mostMembers {
		return refuse(0, "the archive has more than %d members: unpack it and name the graph", mostMembers)
	}
	if err := s.choose(members); err != nil {
		return err
	}
	return s.affordUnpacked(s.member.size, "member "+excerpt(s.member.name))
}

func (s *source) listZip() ([]member, error) {
	archive, err := zip.NewReader(s.file, s.file.Size())
	if errors.Is(err, zip.ErrFormat) {
		return nil, refuse(0, "the zip archive is cut short or damaged: its %d bytes do not end in a list of members", s.file.Size())
	} else if err != nil {
		return nil, s.guard(nil, zipLayer).classify(err)
	}
	var members []member
	for _, f := range archive.File {
		if f.Name == "[Content_Types].xml" || f.Name == "mimetype" {
			return nil, refuse(0, "this is a spreadsheet or office document: save the edges as CSV")
		}
		if !f.Mode().IsRegular() {
			continue
		}
		members = append(members, member{f.Name, int64(min(f.UncompressedSize64, maxCount)), func() (io.Reader, error) { return s.openZip(f) }})
	}
	return members, nil
}

func (s *source) openZip(f *zip.File) (io.Reader, error) {
	const encrypted = 1
	if f.Flags&encrypted != 0 {
		return nil, refuse(0, "the zip archive is encrypted: unpack it first")
	}
	content, err := f.Open()
	if errors.Is(err, zip.ErrAlgorithm) {
		return nil, refuse(0, "the zip archive uses compression method %d, and only deflate can be read: unpack it first", f.Method)
	} else if err != nil {
		return nil, s.guard(nil, zipLayer).classify(err)
	}
	s.close()
	s.decoders = append(s.decoders, content)
	return s.guard(content, zipLayer), nil
}

// listTar reads to the very end, and so has the compression's checksum checked.
func (s *source) listTar(content io.Reader) ([]member, error) {
	var members []member
	archive := tar.NewReader(content)
	for index := 0; len(members) <= mostMembers; index++ {
		header, err := archive.Next()
		if errors.Is(err, io.EOF) {
			_, err = io.Copy(io.Discard, content)
			return members, err
		} else if err != nil {
			return nil, s.guard(nil, tarLayer).classify(err)
		}
		if !header.FileInfo().Mode().IsRegular() || header.Typeflag == tar.TypeXGlobalHeader || header.Typeflag == tar.TypeLink {
			continue
		}
		if err := s.affordUnpacked(header.Size, "member "+excerpt(header.Name)); err != nil {
			return nil, err
		}
		if found, err := io.Copy(io.Discard, s.guard(archive, tarLayer)); err != nil {
			return nil, tally{"bytes for " + excerpt(header.Name), header.Size, found}.explain(err)
		}
		members = append(members, member{header.Name, header.Size, func() (io.Reader, error) { return s.openTar(index) }})
	}
	return members, nil
}

func (s *source) openTar(index int) (io.Reader, error) {
	content, err := s.openFile()
	if err != nil {
		return nil, err
	}
	archive := tar.NewReader(content)
	layer := s.guard(archive, tarLayer)
	for range index + 1 {
		if _, err := archive.Next(); err != nil {
			return nil, layer.classify(err)
		}
	}
	return layer, nil
}

var (
	// What SuiteSparse adds to a matrix's name for right-hand sides, coordinates and labels.
	sideSuffix   = regexp.MustCompile(`^_(b|x|coords?|xyz?|nodename|zeros)\.(mtx|txt)$`)
	hiddenFolder = regexp.MustCompile(`(^|/)\.[^./]`)
	// What KONECT, Network Repository and others ship beside a graph.
	notAGraph = regexp.MustCompile(`^(meta|ent|rel)\.|\.(html?|xml|json|png|jpe?g|gif|svg|types|nodes|labels|node_\w+|graph_\w+|link_\w+|xyz|co)$`)
)

// choose takes the one member that can be the graph, or the one that is named like a graph.
func (s *source) choose(members []member) error {
	files := slices.DeleteFunc(slices.Clone(members), func(m member) bool {
		return SkipReason(m.name) != "" || hiddenFolder.MatchString(m.name) || NameHint(m.name) == "" && notAGraph.MatchString(lowerBase(m.name))
	})
	candidates := withoutSideFiles(files)
	if len(candidates) == 0 {
		return refuse(0, "the archive holds no graph; its members are: %s", memberNames(members))
	}
	if len(candidates) == 1 {
		s.member = &candidates[0]
		return nil
	}
	for _, standsOut := range []func(name string) bool{
		func(name string) bool { return NameHint(name) != "" },
		func(name string) bool {
			return strings.Contains(lowerBase(name), "edge") || NameHint(name) != "" && NameHint(name) != edgeListName
		},
	} {
		others := slices.DeleteFunc(slices.Clone(candidates), func(m member) bool { return standsOut(m.name) })
		if len(others) == len(candidates)-1 {
			s.member = &candidates[slices.IndexFunc(candidates, func(m member) bool { return standsOut(m.name) })]
			s.warnings = append(s.warnings, fmt.Sprintf("read the archive's member %s, and not %s", excerpt(s.member.name), memberNames(others)))
			return nil
		}
	}
	return refuse(0, "the archive has several members that could be the graph; unpack it and name one of: %s", memberNames(candidates))
}

// withoutSideFiles drops X_b.mtx and its like where X.mtx is present. In
// SuiteSparse's own layout, X/X.mtx, every X/X_* is a side file.
func withoutSideFiles(members []member) []member {
	matrices := map[string]bool{}
	for _, m := range members {
		if stem, isMatrix := strings.CutSuffix(strings.ToLower(m.name), ".mtx"); isMatrix {
			matrices[stem] = true
		}
	}
	return slices.DeleteFunc(members, func(m member) bool {
		name := strings.ToLower(m.name)
		for i, c := range name {
			if stem := name[:i]; c == '_' && matrices[stem] && (path.Base(stem) == path.Base(path.Dir(stem)) || sideSuffix.MatchString(name[i:])) {
				return true
			}
		}
		return false
	})
}

func memberNames(members []member) string {
	const most = 12
	if len(members) == 0 {
		return "none"
	}
	var names []string
	for _, m := range members[:min(len(members), most)] {
		names = append(names, excerpt(m.name))
	}
	if len(members) > most {
		names = append(names, fmt.Sprintf("and %d more", len(members)-most))
	}
	return strings.Join(names, ", ")
}
