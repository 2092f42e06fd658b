package format

import (
	"bufio"
	"fmt"
	"regexp"
	"slices"

	"github.com/colorfleet/colorfleet/graph"
	"github.com/colorfleet/colorfleet/graph/format/internal/budget"
	"github.com/colorfleet/colorfleet/graph/format/internal/fault"
	"github.com/colorfleet/colorfleet/graph/format/internal/scan"
	"github.com/colorfleet/colorfleet/graph/format/internal/table"
	"github.com/colorfleet/colorfleet/internal/csr"
)

// Edge lists: a row for each edge, whose ends are labels. Package table finds
// the layout and reads the rows, and package naming numbers the vertices.

var (
	snapCounts   = regexp.MustCompile(`(?i)^\s*#\s*Nodes:\s*\d+[\s,;]+Edges:\s*(\d+)[\s,;]*$`)
	konectKind   = regexp.MustCompile(`(?i)^\s*%\s*(sym|asym|bip)\b`)
	konectCounts = regexp.MustCompile(`^\s*%\s*(\d+)[\s,;]+\d+[\s,;]+\d+[\s,;]*$`)
)

func readEdgeList(in *scan.Input) (*File, error) {
	f := &File{Format: edgeListName}
	t, sample, err := table.Find(in, f.warn)
	if err != nil {
		return nil, err
	}
	declares, err := readComments(t, in, sample)
	if err != nil {
		return nil, err
	}
	if len(sample) == 0 && t.Header == nil && !declares {
		f.warn("the file has only comments: read as a graph with no vertices")
	}
	if len(sample) > 1 && t.Header == nil && !declares && in.Columns == nil && mayCountTheRest(sample) {
		return readBelowCounts(t, in, f, sample)
	}
	if _, err = f.readTable(in, t); err != nil {
		return nil, err
	}
	if len(sample) > 0 && t.Header == nil && !table.HasNumber(sample[0].Cells) && firstEdgeStandsAlone(f.Graph) {
		f.warn("line %d: %s was read as an edge, but its labels never recur; if it is a header, name its columns with --columns", sample[0].Number, fault.Excerpt(sample[0].Text))
	}
	return f, nil
}

// readTable sets f's graph and labels, and returns the number of rows.
func (f *File) readTable(in *scan.Input, t *table.Layout) (rows int64, err error) {
	content, err := t.Read(in, f.warn)
	f.Graph = content.Graph
	f.setNames(content.Names)
	return content.Rows, err
}

// firstEdgeStandsAlone reports whether the first two words are joined only to each other, in a graph where that is unusual.
func firstEdgeStandsAlone(g *graph.Graph) bool {
	return g.Vertices() > 4 && g.Degree(0) == 1 && g.Degree(1) == 1 && g.Neighbors(0)[0] == 1 && g.Edges() >= int64(g.Vertices())-2
}

// readComments takes the number of edges from SNAP's or KONECT's comments above the data.
func readComments(t *table.Layout, in *scan.Input, sample []table.Row) (declares bool, err error) {
	isKONECT := false
	for l := range in.All() {
		if len(sample) > 0 && l.Number >= sample[0].Number {
			break
		}
		if !scan.IsComment(l.Text) {
			continue
		}
		count := snapCounts.FindSubmatch(l.Text)
		if isKONECT && count == nil {
			count = konectCounts.FindSubmatch(l.Text)
		}
		if count != nil {
			t.Declared, declares = scan.WholeNumber(count[1])
		}
		kind := konectKind.FindSubmatch(l.Text)
		isKONECT = kind != nil
		if isKONECT && kind[1][0]|0x20 == 'b' && in.Columns == nil {
			return false, fault.Refuse(l.Number, "this KONECT network is bipartite, a rectangular matrix: each column numbers its own vertices from 1. "+
				"If the two columns do share one numbering, say so with --columns 1,2")
		}
	}
	return declares, nil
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
func readBelowCounts(t *table.Layout, in *scan.Input, f *File, sample []table.Row) (*File, error) {
	size, first := scan.Counts(sample[0].Text), sample[0]
	below, belowFile := *t, *f
	below.Start = first.Next()
	rows, err := belowFile.readTable(in, &below)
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
	_, err = f.readTable(in, t)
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
