package format

import (
	"fmt"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/colorfleet/colorfleet/graph/format/internal/fault"
	"github.com/colorfleet/colorfleet/graph/format/internal/unpack"
	"github.com/colorfleet/colorfleet/internal/lazy"
)

func lowerBase(name string) string {
	return strings.ToLower(path.Base(strings.ReplaceAll(name, `\`, "/")))
}

func formatByExtension(name string) *fileFormat {
	for _, f := range formats() {
		for _, extension := range f.extensions {
			if strings.HasSuffix(name, extension) {
				return &f
			}
		}
	}
	return nil
}

// NameHint returns the format that a file's name suggests, or "". Nothing else
// in a name changes how the file is read.
func NameHint(name string) string {
	stem, _ := unpack.SplitCompression(lowerBase(name))
	if f := formatByExtension(stem); f != nil {
		return f.name
	}
	if strings.HasPrefix(stem, "out.") && stem != "out.txt" { // KONECT's naming
		return edgeListName
	}
	return ""
}

var companions = []struct {
	reason  string
	pattern func() *regexp.Regexp
}{
	{"a README", lazy.Regexp(`^read[-_]?me($|[-_. ])`)},
	{"a license", lazy.Regexp(`^(licen[cs]e|copying|copyright|notice)($|[-_. ])`)},
	{"a checksum file", lazy.Regexp(`(^|\.)(md5|sha\d*|check)sums?(\.txt)?$|\.(md5|sha\d+|sig)$`)},
	{"documentation", lazy.Regexp(`\.(md|rst|pdf|bib|cff)$`)},
	{"a hidden file", lazy.Regexp(`^(thumbs\.db|desktop\.ini)$`)},
}

// SkipReason says why a file met in a directory, glob or archive is not taken
// for a graph, such as "a README". It returns "" for a file to be read.
func SkipReason(name string) string {
	base := lowerBase(name)
	if strings.HasPrefix(base, ".") || strings.HasPrefix(base, "~$") || strings.Contains(name, "__MACOSX") {
		return "a hidden file"
	}
	if strings.HasSuffix(base, "_$folder$") {
		return "Hadoop's marker of a folder"
	}
	if NameHint(base) != "" {
		return ""
	}
	for _, c := range companions {
		if c.pattern().MatchString(base) {
			return c.reason
		}
	}
	return ""
}

var (
	// What SuiteSparse adds to a matrix's name for right-hand sides, coordinates and labels.
	sideSuffix   = lazy.Regexp(`^_(b|x|coords?|xyz?|nodename|zeros)\.(mtx|rb|txt)$`)
	hiddenFolder = lazy.Regexp(`(^|/)\.[^./]`)
	// What KONECT, Network Repository and others ship beside a graph.
	notAGraph = lazy.Regexp(`^(meta|ent|rel)\.|\.(html?|xml|json|png|jpe?g|gif|svg|types|nodes|labels|node_\w+|graph_\w+|link_\w+|xyz|co)$`)
)

// chooseMember takes the one member that can be the graph, or the one that is named like a graph.
// It takes none from an .npz file, which is read whole.
func chooseMember(members []unpack.Member, warn fault.Warn) (*unpack.Member, error) {
	if areArrays(members) {
		return nil, nil
	}
	files := slices.DeleteFunc(slices.Clone(members), func(m unpack.Member) bool {
		return SkipReason(m.Name) != "" || hiddenFolder().MatchString(m.Name) || NameHint(m.Name) == "" && notAGraph().MatchString(lowerBase(m.Name))
	})
	candidates := withoutSideFiles(files)
	if len(candidates) == 0 { // beside a graph it would be a description, but alone it may be GraphML
		candidates = slices.DeleteFunc(slices.Clone(members), func(m unpack.Member) bool {
			return SkipReason(m.Name) != "" || path.Ext(lowerBase(m.Name)) != ".xml"
		})
	}
	if len(candidates) == 0 {
		return nil, fault.Refuse(0, "the archive holds no graph; its members are: %s", memberNames(members))
	}
	if len(candidates) == 1 {
		return &candidates[0], nil
	}
	for _, standsOut := range []func(name string) bool{
		func(name string) bool { return NameHint(name) != "" },
		func(name string) bool {
			return strings.Contains(lowerBase(name), "edge") || NameHint(name) != "" && NameHint(name) != edgeListName
		},
		func(name string) bool { // one graph in several formats: take the plainest
			f, _ := formatNamed(NameHint(name))
			return strings.Contains(lowerBase(name), "edge") || f != nil && f.write != nil && f.name != edgeListName
		},
	} {
		others := slices.DeleteFunc(slices.Clone(candidates), func(m unpack.Member) bool { return standsOut(m.Name) })
		if len(others) == len(candidates)-1 {
			chosen := candidates[slices.IndexFunc(candidates, func(m unpack.Member) bool { return standsOut(m.Name) })]
			warn("read the archive's member %s, and not %s", fault.Excerpt(chosen.Name), memberNames(others))
			return &chosen, nil
		}
	}
	return nil, fault.Refuse(0, "the archive has several members that could be the graph; unpack it and name one of: %s", memberNames(candidates))
}

// withoutSideFiles drops X_b.mtx and its like where X.mtx or X.rb is present. In
// SuiteSparse's own layout, X/X.mtx, every X/X_* is a side file.
func withoutSideFiles(members []unpack.Member) []unpack.Member {
	matrices := map[string]bool{}
	for _, m := range members {
		if name := strings.ToLower(m.Name); path.Ext(name) == ".mtx" || path.Ext(name) == ".rb" {
			matrices[strings.TrimSuffix(name, path.Ext(name))] = true
		}
	}
	return slices.DeleteFunc(members, func(m unpack.Member) bool {
		name := strings.ToLower(m.Name)
		for i, c := range name {
			if stem := name[:i]; c == '_' && matrices[stem] && (path.Base(stem) == path.Base(path.Dir(stem)) || sideSuffix().MatchString(name[i:])) {
				return true
			}
		}
		return false
	})
}

func memberNames(members []unpack.Member) string {
	const most = 12
	if len(members) == 0 {
		return "none"
	}
	var names []string
	for _, m := range members[:min(len(members), most)] {
		names = append(names, fault.Excerpt(m.Name))
	}
	if len(members) > most {
		names = append(names, fmt.Sprintf("and %d more", len(members)-most))
	}
	return strings.Join(names, ", ")
}
