package lists

import (
	"slices"

	"github.com/colorfleet/colorfleet/graph"
	"github.com/colorfleet/colorfleet/graph/format/internal/budget"
	"github.com/colorfleet/colorfleet/graph/format/internal/fault"
	"github.com/colorfleet/colorfleet/graph/format/internal/scan"
	"github.com/colorfleet/colorfleet/graph/format/internal/table"
	"github.com/colorfleet/colorfleet/internal/csr"
)

// ReadUnnamed reads rows that hold only neighbors, where the first row is the vertex
// first, and a blank one has none. Nothing but symmetry can show that, so it returns
// neither a graph nor an error unless every edge is listed at both ends.
func ReadUnnamed(s *table.Sample, first int) (*graph.Graph, error) {
	if !mayBeUnnamed(s, int64(first)) {
		return nil, nil
	}
	in, ids := s.In, scan.Numbering{First: uint64(first), Count: graph.MaxVertices}
	edges := csr.NewEdgeSet(in.Threads)
	var rows, arcs, needed int64
	afford := func() error { return in.Budget.Afford(edges.Bytes(), budget.EdgesSoFar) }
	end, err := in.EachLine(scan.Position{Line: 1}, afford, func(l scan.BodyLine) error {
		if scan.IsComment(l.Text) || rows == graph.MaxVertices {
			return nil
		}
		for token, rest := scan.NextToken(l.Text); len(token) > 0; token, rest = scan.NextToken(rest) {
			v, err := ids.Vertex(token)
			if err != nil {
				return err
			}
			edges.Adder(0).Add(uint32(rows), v)
			arcs, needed = arcs+1, max(needed, int64(v)+1)
		}
		rows++
		return nil
	})
	switch {
	case fault.IsRefusal(err):
		return nil, nil
	case err != nil:
		return nil, err
	case needed > rows && isRagged(s.All):
		return nil, fault.Refuse(end.LastLine, "the file is cut short: it names %d vertices, and has lists for %d", needed, rows)
	case needed > rows:
		return nil, nil
	}
	g, err := in.Build(edges, rows)
	if err != nil || arcs != 2*g.Edges() {
		return nil, err
	}
	return g, nil
}

// mayBeUnnamed reports sampled rows of numbers that list each other as far as they can, and never themselves.
func mayBeUnnamed(s *table.Sample, first int64) bool {
	const enough, mostEdgeCells = 4, 4
	if s.Lists || !slices.ContainsFunc(s.All, func(r table.Row) bool { return len(r.Cells) > 2 }) && !isRagged(s.All) {
		return false
	}
	var rows [][]int64
	widest := 0
	for l := range s.In.Above(s.All[len(s.All)-1].Number + 1) {
		if scan.IsComment(l.Text) {
			continue
		}
		var row []int64
		for token, rest := scan.NextToken(l.Text); len(token) > 0; token, rest = scan.NextToken(rest) {
			id, ok := scan.WholeNumber(token)
			if !ok || id < first || id-first == int64(len(rows)) {
				return false
			}
			row = append(row, id-first)
		}
		slices.Sort(row)
		rows, widest = append(rows, row), max(widest, len(row))
	}
	confirmed := 0
	for v, row := range rows {
		for i, u := range row {
			if i > 0 && u == row[i-1] {
				return false
			}
			if u < int64(len(rows)) {
				if _, listed := slices.BinarySearch(rows[u], int64(v)); !listed {
					return false
				}
				confirmed++
			}
		}
	}
	return confirmed >= enough || !s.Whole && widest > mostEdgeCells && isRagged(s.All) && !table.ColumnOf(s.All, 0).AllDiffer()
}
