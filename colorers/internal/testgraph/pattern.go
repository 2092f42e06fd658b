package testgraph

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/colorfleet/colorfleet/graph"
)

// Pattern builds the matrix in which each row i has entries in the columns entries(i).
func Pattern(t testing.TB, rows, columns int, entries func(i int) []int) *graph.Pattern {
	t.Helper()
	b := graph.NewPatternBuilder(rows, columns)
	for i := range rows {
		for _, j := range entries(i) {
			b.Add(i, j)
		}
	}
	p, err := b.Build()
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// RandomPattern has up to so many rows and columns. Most rows are short, and a few are nearly full.
func RandomPattern(t testing.TB, rng *rand.Rand, most int) *graph.Pattern {
	t.Helper()
	columns, usual := 1+rng.IntN(most), 1+rng.IntN(1+most/8)
	return Pattern(t, rng.IntN(most+1), columns, func(int) []int {
		length := rng.IntN(usual + 2)
		if rng.IntN(most) < 2 {
			length = rng.IntN(columns + 1)
		}
		return rng.Perm(columns)[:min(length, columns)]
	})
}

// Intersections returns the graph that joins the columns which share a row.
func Intersections(t testing.TB, p *graph.Pattern) *graph.Graph {
	t.Helper()
	return Graph(t, p.Columns(), func(u, v int) bool {
		return slices.ContainsFunc(p.Column(u), func(i uint32) bool {
			_, found := slices.BinarySearch(p.Column(v), i)
			return found
		})
	})
}

// Arrow is a band of n vertices, two to either side, in which the hubs are joined to all
// the rest. The hubs are joined to each other only if they meet.
func Arrow(t testing.TB, n int, hubs []int, meet bool) *graph.Graph {
	t.Helper()
	return Join(t, n, func(v int) []int {
		others := append([]int{min(v+1, n-1), min(v+2, n-1)}, hubs...)
		return slices.DeleteFunc(others, func(u int) bool { return !meet && slices.Contains(hubs, u) && slices.Contains(hubs, v) })
	})
}

// TwoColored tries every path, and reports whether any of four vertices, and any cycle,
// has only two colors. It leaves out the vertices of color 0.
func TwoColored(g *graph.Graph, colors []uint32) (path, cycle bool) {
	var extend func(walk []uint32)
	extend = func(walk []uint32) {
		n := len(walk)
		path = path || n == 4
		for _, v := range g.Neighbors(int(walk[n-1])) {
			switch {
			case cycle || colors[v] == 0 || n > 1 && colors[v] != colors[walk[n-2]]:
			case !slices.Contains(walk, v):
				extend(append(walk, v))
			case n > 2 && v == walk[0]:
				cycle = true
			}
		}
	}
	for v, color := range colors {
		if color != 0 {
			extend([]uint32{uint32(v)})
		}
	}
	return path, cycle
}
