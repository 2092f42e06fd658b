package colorers

import (
	"fmt"
	"slices"

	"github.com/colorfleet/colorfleet/graph"
)

// This file shares no code with the search that finds witnesses, so that one bug cannot hide in both.

const (
	witnessClique   = "clique"
	witnessOddCycle = "odd-cycle"
)

// VerifyWitness checks that w is a subgraph of g, and returns the number of
// colors that it forces: a clique's size, or 3 for an odd cycle, whose vertices
// are listed in order around it. A nil witness proves a bound of 0.
func VerifyWitness(g *graph.Graph, w *Witness) (bound int, err error) {
	return verifyWitness(w, g.Vertices(),
		func(vertices []uint32) error { return verifyClique(g, vertices) },
		func(u, v uint32) bool { return slices.Contains(g.Neighbors(int(u)), v) })
}

// VerifyColumnWitness is [VerifyWitness] where the vertices are the columns of p, and
// two are adjacent if they share a row. For a coloring of the rows, pass the transpose.
func VerifyColumnWitness(p *graph.Pattern, w *Witness) (bound int, err error) {
	return verifyWitness(w, p.Columns(),
		func(columns []uint32) error { return verifyColumnClique(p, columns) },
		func(u, v uint32) bool { return shareRow(p, u, v) })
}

func verifyWitness(w *Witness, vertices int, verifyClique func([]uint32) error, adjacent func(u, v uint32) bool) (bound int, err error) {
	if w == nil {
		return 0, nil
	}
	if err = verifyDistinct(vertices, w.Vertices); err != nil {
		return 0, err
	}
	switch w.Kind {
	case witnessClique:
		bound, err = len(w.Vertices), verifyClique(w.Vertices)
	case witnessOddCycle:
		bound, err = 3, verifyOddCycle(w.Vertices, adjacent)
	default:
		err = fmt.Errorf("a witness is a %s or an %s, not %q", witnessClique, witnessOddCycle, w.Kind)
	}
	if err != nil {
		return 0, err
	}
	return bound, nil
}

func verifyDistinct(n int, vertices []uint32) error {
	sorted := slices.Sorted(slices.Values(vertices))
	for i, v := range sorted {
		if int64(v) >= int64(n) {
			return fmt.Errorf("the witness names vertex %d, but the graph has %d vertices, numbered from 0", v, n)
		}
		if i > 0 && v == sorted[i-1] {
			return fmt.Errorf("the witness names vertex %d twice", v)
		}
	}
	return nil
}

func verifyClique(g *graph.Graph, vertices []uint32) error {
	sorted := slices.Sorted(slices.Values(vertices))
	for i, v := range sorted {
		row := g.Neighbors(int(v))
		for _, u := range sorted[:i] {
			for len(row) > 0 && row[0] < u {
				row = row[1:]
			}
			if len(row) == 0 || row[0] != u {
				return fmt.Errorf("the witness is no clique: vertices %d and %d are not adjacent", u, v)
			}
		}
	}
	return nil
}

// verifyColumnClique passes over the pairs within the row that holds the most of the columns, which often holds all.
func verifyColumnClique(p *graph.Pattern, columns []uint32) error {
	held, fullest := make([]int32, p.Rows()+1), uint32(p.Rows())
	for _, j := range columns {
		for _, i := range p.Column(int(j)) {
			if held[i]++; held[i] > held[fullest] {
				fullest = i
			}
		}
	}
	for _, u := range columns {
		if slices.Contains(p.Column(int(u)), fullest) {
			continue
		}
		for _, v := range columns {
			if u != v && !shareRow(p, u, v) {
				return fmt.Errorf("the witness is no clique: columns %d and %d share no row", u, v)
			}
		}
	}
	return nil
}

func shareRow(p *graph.Pattern, u, v uint32) bool {
	for a, b := p.Column(int(u)), p.Column(int(v)); len(a) > 0 && len(b) > 0; a = a[1:] {
		if a[0] == b[0] {
			return true
		}
		if a[0] > b[0] {
			a, b = b, a
		}
	}
	return false
}

func verifyOddCycle(vertices []uint32, adjacent func(u, v uint32) bool) error {
	if len(vertices) < 3 || len(vertices)%2 == 0 {
		return fmt.Errorf("the witness is no odd cycle: its length is %d", len(vertices))
	}
	for i, u := range vertices {
		if v := vertices[(i+1)%len(vertices)]; !adjacent(u, v) {
			return fmt.Errorf("the witness is no cycle: vertices %d and %d are not adjacent", u, v)
		}
	}
	return nil
}
