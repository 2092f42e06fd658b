package format

import (
	"bufio"
	"fmt"
	"slices"

	"github.com/colorfleet/colorfleet/graph"
	"github.com/colorfleet/colorfleet/graph/format/internal/budget"
	"github.com/colorfleet/colorfleet/graph/format/internal/fault"
	"github.com/colorfleet/colorfleet/graph/format/internal/scan"
	"github.com/colorfleet/colorfleet/graph/format/internal/table"
	"github.com/colorfleet/colorfleet/internal/csr"
	"github.com/colorfleet/colorfleet/internal/lazy"
)

// Edge lists: a row for each edge, whose ends are labels. The rules in guess.go say which columns those are.

var (
	snapCounts   = lazy.Regexp(`(?i)^\s*#\s*Nodes:\s*\d+[\s,;]+Edges:\s*(\d+)[\s,;]*$`)
	konectKind   = lazy.Regexp(`(?i)^\s*%\s*(sym|asym|bip)\b`)
	konectCounts = lazy.Regexp(`^\s*%\s*(\d+)[\s,;]+\d+[\s,;]+\d+[\s,;]*$`)
)

// edgesBy makes a rule of a way to find the end columns.
func edgesBy(findEnds func(*table.Sample, fault.Warn) (bool, error)) func(*guess) (*File, error) {
	return func(g *guess) (*File, error) {
		if found, err := findEnds(g.Sample, g.doubts.warn); !found {
			return nil, err
		}
		if err := g.CheckEnds(); err != nil {
			return nil, err
		}
		f := &File{Format: edgeListName}
		scan.WarnOfTitle(f.warn, g.Title)
		f.Warnings = append(f.Warnings, g.doubts.Warnings...)
		return g.readEdges(f)
	}
}

func (g *guess) readEdges(f *File) (*File, error) {
	bare := g.Header == nil && !g.declared
	if bare && len(g.All) == 0 {
		f.warn("the file has only comments: read as a graph with no vertices")
	}
	if bare && len(g.Rows) > 1 && g.In.Columns == nil && mayCountTheRest(g.Rows) {
		return g.readBelowCounts(f)
	}
	if _, err := g.readRows(f, &g.Layout); err != nil {
		return nil, err
	}
	if g.Header == nil && len(g.Rows) > 0 {
		g.warnOfHeader(f)
	}
	return f, nil
}

// readRows sets f's graph and labels, and returns the number of rows.
func (g *guess) readRows(f *File, t *table.Layout) (rows int64, err error) {
	content, err := t.Read(g.In, f.warn)
	f.take(content)
	g.uneven = content.Uneven
	return content.Rows, err
}

// warnOfHeader warns of a first row that was read as an edge, and stands apart from the rest as a header would.
func (g *guess) warnOfHeader(f *File) {
	switch first := g.Rows[0]; {
	case !table.HasNumber(first.Cells) && firstEdgeStandsAlone(f.Graph):
		f.warn("line %d: %s was read as an edge, but its labels never recur; if it is a header, name its columns with --columns", first.Number, fault.Excerpt(first.Text))
	case !g.declared && len(g.Rows) > 1 && table.IsDefaultHeader(first.Cells) && f.zeroAndOneStandApart():
		f.warn("line %d: %s was read as an edge, but may be the header that pandas gives to columns without names; if so, remove it", first.Number, fault.Excerpt(first.Text))
	}
}

// firstEdgeStandsAlone reports whether the first two words are joined only to each other, in a graph where that is unusual.
func firstEdgeStandsAlone(g *graph.Graph) bool {
	return g.Vertices() > 4 && g.Degree(0) == 1 && g.Degree(1) == 1 && g.Neighbors(0)[0] == 1 && g.Edges() >= int64(g.Vertices())-2
}

// zeroAndOneStandApart reports whether the first edge's labels never recur. Among ids from 1, one of them
// does; it then reports whether 0 is the only leaf of a graph that is large and dense enough for that to be odd.
func (f *File) zeroAndOneStandApart() bool {
	const enoughVertices = 10
	g, zero := f.Graph, 0
	for f.Labels != nil && zero < g.Vertices() && string(f.Labels.Append(nil, zero)) != "0" { // after any negative ids
		zero++
	}
	if zero == g.Vertices() || g.Degree(zero) != 1 {
		return false
	}
	if g.Degree(int(g.Neighbors(zero)[0])) == 1 {
		return g.Vertices() > 2
	}
	for v := range g.Vertices() {
		if v != zero && g.Degree(v) == 1 {
			return false
		}
	}
	return g.Vertices() >= enoughVertices && g.Edges() > int64(g.Vertices())
}

func guessTwoRows(g *guess) (*File, error) {
	if g.In.Hint == adjacencyListName || g.In.Hint == sifName {
		return nil, nil
	}
	rows, err := g.TwoRows()
	if rows == nil {
		return nil, err
	}
	f := &File{Format: edgeListName}
	if rows.Doubtful {
		g.doubts.warn("the two rows were read as two edges, but may be the two ends of %d; if so, write one edge on each line", g.Width)
		return nil, nil
	}
	content, err := rows.Read(f.warn)
	f.take(content)
	return f, err
}

// readDeclaration looks for SNAP's or KONECT's comments above the data, and takes the number of edges from them.
func (g *guess) readDeclaration() {
	isKONECT := false
	for l := range g.In.All() {
		if len(g.Rows) > 0 && l.Number >= g.Rows[0].Number {
			break
		}
		if !scan.IsComment(l.Text) {
			continue
		}
		count := snapCounts().FindSubmatch(l.Text)
		if isKONECT && count == nil {
			count = konectCounts().FindSubmatch(l.Text)
		}
		if count != nil {
			g.Declared, _ = scan.WholeNumber(count[1])
		}
		isKONECT = konectKind().Match(l.Text)
		g.declared = g.declared || isKONECT || count != nil
	}
}

// mayCountTheRest reports whether the first row could be "vertices edges", as many programs write it.
func mayCountTheRest(sample []table.Row) bool {
	size := scan.Counts(sample[0].Text)
	if len(size) != 2 || size[0] > graph.MaxVertices || size[1] < int64(len(sample)-1) && len(sample[1].Cells) == 2 {
		return false
	}
	return !slices.ContainsFunc(sample[1:], func(r table.Row) bool {
		u, v, ok := scan.LeadingPair(r.Text)
		return !ok || min(u, v) < 0 || max(u, v) > size[0]
	})
}

// readBelowCounts reads the rows below the first, and drops that one if it proves to count them.
func (g *guess) readBelowCounts(f *File) (*File, error) {
	t, sample := &g.Layout, g.Rows
	size, first := scan.Counts(sample[0].Text), sample[0]
	below, belowFile := *t, *f
	below.Start = first.Next()
	rows, err := g.readRows(&belowFile, &below)
	if err != nil {
		return nil, err
	}
	counted := rows == size[1] && int64(belowFile.Graph.Vertices()) <= size[0]
	narrower := t.Width > 2
	switch {
	case counted && (narrower || size[1] > size[0]):
		belowFile.warn("line %d: skipped %s, which counts the vertices and edges below it; --columns 1,2 reads it as an edge", first.Number, fault.Excerpt(first.Text))
		return &belowFile, nil
	case narrower && len(sample) > 3:
		return nil, fault.Refuse(first.Number, "%s is narrower than the rows below, but does not count them: %v. Remove the line, or give --input-format or --columns",
			fault.Excerpt(first.Text), fault.Tally{Noun: "edges", Declared: size[1], Found: rows})
	case counted && rows > 2:
		f.warn("line %d: %s was read as an edge, but may count the vertices and edges below it; if so, remove it", first.Number, fault.Excerpt(first.Text))
	}
	budget.Release(csr.Bytes(0, rows))
	_, err = g.readRows(f, t)
	return f, err
}

func writeSNAP(w *bufio.Writer, g *graph.Graph) {
	rows := g.Edges()
	for v := range g.Vertices() {
		if g.Degree(v) == 0 {
			rows++
		}
	}
	fmt.Fprintf(w, "# Nodes: %d Edges: %d\n", g.Vertices(), rows)
	writeEdges(w, g, '\t')
}

func writeCSV(w *bufio.Writer, g *graph.Graph) {
	fmt.Fprintln(w, "source,target")
	writeEdges(w, g, ',')
}

func writeTSV(w *bufio.Writer, g *graph.Graph) {
	fmt.Fprintln(w, "source\ttarget")
	writeEdges(w, g, '\t')
}

// writeEdges lists a vertex without neighbors as a loop, which is an edge list's only way to keep it.
func writeEdges(w *bufio.Writer, g *graph.Graph, separator byte) {
	writeRows(w, g, func(text []byte, v int, row []uint32) []byte {
		if len(row) == 0 {
			return appendPair(text, v, separator, v)
		}
		for _, u := range above(v, row) {
			text = appendPair(text, v, separator, int(u))
		}
		return text
	})
}
