package unpack

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"errors"
	"io"

	"github.com/klauspost/compress/flate"

	"github.com/colorfleet/colorfleet/graph/format/internal/budget"
	"github.com/colorfleet/colorfleet/graph/format/internal/fault"
)

// mostMembers bounds the memory that listing an archive takes.
const mostMembers = 10000

const zipLayer, tarLayer = "zip archive", "tar archive"

// A Member is a file in an archive.
type Member struct {
	Name string
	size int64
	// Open returns the member's bytes as they are stored in it. Only a zip archive's members can be open together.
	Open func() (io.Reader, error)
}

var isZip = StartsWith("PK\x03\x04", "PK\x05\x06")

// isTar goes by the first header's checksum, since old archives have no magic number.
func isTar(start []byte) bool {
	if len(start) > 262 && string(start[257:262]) == "ustar" && bytes.IndexByte(start[:257], 0) >= 0 {
		return true
	}
	_, err := tar.NewReader(bytes.NewReader(start)).Next()
	return err == nil
}

// IsArchive reports whether content starts as a zip or tar archive does.
func IsArchive(start []byte) bool { return isZip(start) || isTar(start) }

// FindMember lets choose pick the member to read, if the file is an archive.
// If it picks none, the archive itself is the content.
func (s *Source) FindMember(choose func([]Member) (*Member, error)) error {
	content, err := s.openFile()
	if err != nil {
		return err
	}
	var members []Member
	switch start := Peek(content); {
	case isZip(start) && !s.Packed:
		members, err = s.listZip(s.File)
	case isTar(start):
		members, err = s.listTar(content)
	default:
		s.unread = content
		return nil
	}
	if err != nil {
		return err
	}
	if len(members) > mostMembers {
		return fault.Refuse(0, "the archive has more than %d members: unpack it and name the graph", mostMembers)
	}
	if s.Member, err = choose(members); s.Member == nil {
		return err
	}
	return s.affordUnpacked(s.Member.size, "member "+fault.Excerpt(s.Member.Name))
}

// ListZip returns the members of content that is a zip archive. Its list comes
// last, so content that is itself packed is held in memory.
func (s *Source) ListZip() ([]Member, error) {
	content, err := s.Open()
	if err != nil {
		return nil, err
	}
	if !s.Packed {
		return s.listZip(s.File)
	}
	var whole []byte
	for {
		const step = 1 << 20
		if err := s.Budget.Afford(2*int64(len(whole)), "holding a zip archive that is itself packed"); err != nil {
			return nil, err
		}
		whole = budget.Grow(whole, step)
		n, err := content.Read(whole[len(whole):][:step])
		if whole = whole[:len(whole)+n]; errors.Is(err, io.EOF) {
			return s.listZip(io.NewSectionReader(bytes.NewReader(whole), 0, int64(len(whole))))
		} else if err != nil {
			return nil, err
		}
	}
}

func (s *Source) listZip(file *io.SectionReader) ([]Member, error) {
	archive, err := zip.NewReader(file, file.Size())
	if errors.Is(err, zip.ErrFormat) {
		return nil, fault.Refuse(0, "the zip archive is cut short or damaged: its %d bytes do not end in a list of members", file.Size())
	} else if err != nil {
		return nil, s.guard(nil, zipLayer).classify(err)
	}
	archive.RegisterDecompressor(zip.Deflate, flate.NewReader)
	var members []Member
	for _, f := range archive.File {
		if f.Name == "[Content_Types].xml" || f.Name == "mimetype" {
			return nil, fault.Refuse(0, "this is a spreadsheet or office document: save the edges as CSV")
		}
		if !f.Mode().IsRegular() {
			continue
		}
		members = append(members, Member{f.Name, int64(min(f.UncompressedSize64, budget.MaxCount)), func() (io.Reader, error) { return s.openZip(f) }})
	}
	return members, nil
}

func (s *Source) openZip(f *zip.File) (io.Reader, error) {
	const encrypted = 1
	if f.Flags&encrypted != 0 {
		return nil, fault.Refuse(0, "the zip archive is encrypted: unpack it first")
	}
	content, err := f.Open()
	if errors.Is(err, zip.ErrAlgorithm) {
		return nil, fault.Refuse(0, "the zip archive uses compression method %d, and only deflate can be read: unpack it first", f.Method)
	} else if err != nil {
		return nil, s.guard(nil, zipLayer).classify(err)
	}
	s.decoders = append(s.decoders, content)
	return s.guard(content, zipLayer), nil
}

// listTar reads to the very end, and so has the compression's checksum checked.
func (s *Source) listTar(content io.Reader) ([]Member, error) {
	var members []Member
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
		if err := s.affordUnpacked(header.Size, "member "+fault.Excerpt(header.Name)); err != nil {
			return nil, err
		}
		if found, err := io.Copy(io.Discard, s.guard(archive, tarLayer)); err != nil {
			return nil, fault.Tally{Noun: "bytes for " + fault.Excerpt(header.Name), Declared: header.Size, Found: found}.Explain(err)
		}
		members = append(members, Member{header.Name, header.Size, func() (io.Reader, error) { return s.openTar(index) }})
	}
	return members, nil
}

func (s *Source) openTar(index int) (io.Reader, error) {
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
