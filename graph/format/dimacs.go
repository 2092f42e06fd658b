package format

import (
	"bufio"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/colorfleet/colorfleet/graph"
	"github.com/colorfleet/colorfleet/graph/format/internal/fault"
	"github.com/colorfleet/colorfleet/graph/format/internal/scan"
)

// DIMACS: "c" comments, a problem line "p edge n m", then "e u v" from 1. The
// shortest-path and flow challenges write "a u v weight", and PACE a bare "u v".

// A problem is a "p" line.
type problem struct {
	scan.Line
	kind            string
	vertices, edges int64
}

// loose reports whether m may follow any of the coloring files' conventions. Elsewhere it is exact.
func (p problem) loose() bool {
	return slices.Contains([]string{"", "edge", "edges", "col", "clq", "clique", "graph", "band"}, p.kind)
}

// hasArcs reports whether the edges are "a" lines with a weight.
func (p problem) hasArcs() bool { return slices.Contains([]string{"sp", "max", "min", "asn"}, p.kind) }

// tagOf returns a line's first token in lower case if that is one letter, or else 0.
func tagOf(line []byte) (tag byte, rest []byte) {
	token, rest := scan.NextToken(line)
	if len(token) != 1 || token[0]|0x20 < 'a' || token[0]|0x20 > 'z' {
		return 0, line
	}
	return token[0] | 0x20, rest
}

// splitProblem returns the kind and the counts of a "p" line, or no counts for any other line.
func splitProblem(line []byte) (kind string, size []int64) {
	tag, rest := tagOf(line)
	if tag != 'p' {
		return "", nil
	}
	if word, after := scan.NextToken(rest); !scan.IsInteger(word) {
		kind, rest = strings.ToLower(string(word)), after
	}
	return kind, scan.Counts(rest)
}

// findProblem returns the problem line and the title above it.
func findProblem(h *scan.Head) (p scan.Line, title []scan.Line, found bool) {
	for l := range h.All() {
		if _, size := splitProblem(l.Text); len(size) >= 2 {
			return l, title, true
		}
		if scan.IsBlank(l.Text) || scan.IsComment(l.Text) || scan.IsDIMACSComment(l.Text) || scan.DeclaredDelimiter(l.Text) != 0 {
			continue
		}
		if tag, _ := tagOf(l.Text); tag == 'e' || scan.IsNumbers(l.Text) || len(title) == scan.MostTitleLines {
			break
		}
		title = append(title, l)
	}
	return scan.Line{}, nil, false
}

func parseProblem(l scan.Line) (problem, error) {
	kind, size := splitProblem(l.Text)
	if slices.Contains([]string{"cnf", "wcnf", "sat", "hs", "htd", "ocr", "aux"}, kind) {
		return problem{}, fault.Refuse(l.Number, "a problem of kind %s is not a graph that can be read", fault.Excerpt(kind))
	}
	return problem{l, kind, size[0], size[1]}, nil
}

// isDIMACS tells a problem line from an edge of a vertex "p" by its kind, or by the edges below it.
func isDIMACS(in *scan.Input) bool {
	l, _, found := findProblem(&in.Head)
	tagged := func(l scan.Line) bool { tag, rest := tagOf(l.Text); return tag == 'e' && len(scan.Counts(rest)) >= 2 }
	if !found {
		other := func(l scan.Line) bool { return !tagged(l) && !scan.IsDIMACSComment(l.Text) }
		return slices.ContainsFunc(in.Lines, tagged) && !slices.ContainsFunc(in.Lines, other) && in.Columns == nil
	}
	kind, _ := splitProblem(l.Text)
	if in.Hint == dimacsName || in.Hint == paceName || slices.ContainsFunc(in.Lines, tagged) {
		return true
	}
	sameWidth := func(other scan.Line) bool {
		return other.Number > l.Number && scan.CountTokens(other.Text) == scan.CountTokens(l.Text)
	}
	p := problem{kind: kind}
	return kind != "" && (p.loose() || p.hasArcs() || !slices.ContainsFunc(in.Lines, sameWidth))
}

func readDIMACS(in *scan.Input) (*File, error) {
	l, title, found := findProblem(&in.Head)
	if !found {
		in.Lines = slices.DeleteFunc(in.Lines, func(l scan.Line) bool { return scan.IsDIMACSComment(l.Text) })
		return nil, in.Missing(`a problem line, "p edge vertices edges"`)
	}
	p, err := parseProblem(l)
	if err != nil {
		return nil, err
	}
	if err := in.Admit(scan.Claim{Line: p.Number, Vertices: p.vertices, Edges: p.edges / 2, TextBytes: 2 * p.edges}); err != nil {
		return nil, err
	}
	f := &File{Format: paceName, FirstID: 1}
	pairs := &scan.PairList{IDs: scan.Numbering{First: 1, Count: uint64(p.vertices)}, Untag: untagDIMACS, Tally: fault.Tally{Noun: "edges", Declared: p.edges}}
	if p.loose() {
		f.Format, pairs.Tag = dimacsName, 'e'
	} else if p.hasArcs() {
		f.Format, pairs.Tag, pairs.Width = dimacsName, 'a', 3
	}
	scan.WarnOfTitle(f.warn, title)
	end, err := pairs.Read(in, p.Next())
	if err != nil {
		return nil, err
	}
	distinct, err := pairs.Edges.Settle(in.Ctx)
	if err != nil {
		return nil, err
	}
	if !p.fits(pairs.Tally.Found, distinct) {
		if p.isCut(pairs.Tally.Found, end) {
			return nil, pairs.Tally.Check(end.LastLine)
		}
		f.warnOfCount(p, pairs.Tally)
	}
	f.Graph, err = in.Build(pairs.Edges, p.vertices)
	return f, err
}

// fits reports whether m counts the listed edges, the distinct ones, or those twice.
func (p problem) fits(listed, distinct int64) bool {
	return p.edges == listed || p.edges == distinct || 2*p.edges == listed || p.loose() && p.edges == 2*listed && listed == distinct
}

// isCut reports whether a count that does not fit must come from a cut, and not from a careless header.
func (p problem) isCut(listed int64, end scan.Ending) bool {
	const beyondCarelessness = 1 << 16
	return listed < p.edges && (!p.loose() || end.Unterminated || listed == 0 || p.edges > 4*listed+beyondCarelessness)
}

func (f *File) warnOfCount(p problem, edges fault.Tally) {
	doubt := ""
	if edges.Found < edges.Declared {
		doubt = "; it may be cut short"
	}
	f.warn("line %d: the edge count fits no known convention: %v%s", p.Number, edges, doubt)
}

func untagDIMACS(line []byte) ([]byte, error) {
	switch tag, rest := tagOf(line); {
	case scan.IsDIMACSComment(line):
		return nil, nil
	case tag == 'e' || tag == 'a':
		if scan.CountTokens(rest) == 0 {
			return nil, scan.ErrOneEnd
		}
		return rest, nil
	case tag == 'n' || tag == 'v' || tag == 'd' || tag == 'x': // weights, coordinates and a generator's parameters
		return nil, nil
	case tag == 'p':
		return nil, errors.New("a second problem line: a file holds one graph")
	case tag != 0:
		return nil, fmt.Errorf("a line of the unknown kind %q", tag)
	}
	return line, nil
}

func writeDIMACS(w *bufio.Writer, g *graph.Graph) { writeProblem(w, g, "edge", "e ") }
func writePACE(w *bufio.Writer, g *graph.Graph)   { writeProblem(w, g, "tw", "") }

func writeProblem(w *bufio.Writer, g *graph.Graph, kind, tag string) {
	fmt.Fprintf(w, "p %s %d %d\n", kind, g.Vertices(), g.Edges())
	writeRows(w, g, func(text []byte, v int, row []uint32) []byte {
		for _, u := range above(v, row) {
			text = appendPair(append(text, tag...), v+1, ' ', int(u)+1)
		}
		return text
	})
}
