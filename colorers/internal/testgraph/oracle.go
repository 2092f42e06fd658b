package testgraph

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/colorfleet/colorfleet/graph"
)

// Graph returns the graph on n vertices that has the edges u < v for which adjacent holds.
func Graph(t testing.TB, n int, adjacent func(u, v int) bool) *graph.Graph {
	t.Helper()
	b := graph.NewBuilder(n)
	for v := range n {
		for u := range v {
			if adjacent(u, v) {
				b.AddEdge(u, v)
			}
		}
	}
	g, err := b.Build()
	if err != nil {
		t.Fatal(err)
	}
	return g
}

// Random returns a graph in which each edge has probability p.
func Random(t testing.TB, rng *rand.Rand, n int, p float64) *graph.Graph {
	t.Helper()
	return Planted(t, rng, n, p, n)
}

// Planted is Random without the edges that would spoil the coloring v mod colors.
func Planted(t testing.TB, rng *rand.Rand, n int, p float64, colors int) *graph.Graph {
	t.Helper()
	return Graph(t, n, func(u, v int) bool { return u%colors != v%colors && rng.Float64() < p })
}

// Conflicts counts the edges whose ends have one color.
func Conflicts(g *graph.Graph, colors []uint32) (conflicts int) {
	for v := range g.Vertices() {
		for _, u := range g.Neighbors(v) {
			if int(u) < v && colors[u] == colors[v] {
				conflicts++
			}
		}
	}
	return conflicts
}

// CheckColoring ends the test unless the coloring is proper and uses exactly the colors 1 to count.
func CheckColoring(t testing.TB, g *graph.Graph, colors []uint32, count int) {
	t.Helper()
	if len(colors) != g.Vertices() {
		t.Fatalf("got %d colors for %d vertices", len(colors), g.Vertices())
	}
	if conflicts := Conflicts(g, colors); conflicts > 0 {
		t.Fatalf("the coloring has %d conflicts", conflicts)
	}
	used := slices.Compact(slices.Sorted(slices.Values(colors)))
	if len(used) != count || count > 0 && (used[0] != 1 || int(used[count-1]) != count) {
		t.Fatalf("the colors are %v, not 1 to %d", used, count)
	}
}

// ChromaticNumber tries the partitions of the vertices into ever more classes.
func ChromaticNumber(g *graph.Graph) int {
	colors := make([]int, g.Vertices())
	var fits func(v, used, limit int) bool
	fits = func(v, used, limit int) bool {
		if v == len(colors) {
			return true
		}
		for color := 1; color <= min(used+1, limit); color++ {
			clash := slices.ContainsFunc(g.Neighbors(v), func(u uint32) bool { return int(u) < v && colors[u] == color })
			if colors[v] = color; !clash && fits(v+1, max(used, color), limit) {
				return true
			}
		}
		return false
	}
	limit := 0
	for !fits(0, 0, limit) {
		limit++
	}
	return limit
}

// CliqueNumber tries every clique.
func CliqueNumber(g *graph.Graph) (size int) {
	var largest func(candidates []uint32) int
	largest = func(candidates []uint32) (size int) {
		for i, v := range candidates {
			common := slices.DeleteFunc(slices.Clone(candidates[:i]), func(u uint32) bool { return !Adjacent(g, u, v) })
			size = max(size, 1+largest(common))
		}
		return size
	}
	for v := range g.Vertices() {
		size = max(size, 1+largest(g.Neighbors(v)))
	}
	return size
}

// Adjacent reports whether u and v are neighbors.
func Adjacent(g *graph.Graph, u, v uint32) bool { return slices.Contains(g.Neighbors(int(u)), v) }

// SmallestLast lists the vertices so that each has the fewest neighbors among itself and those before it.
func SmallestLast(g *graph.Graph) []uint32 {
	order, degrees := make([]uint32, g.Vertices()), make([]int, g.Vertices())
	for v := range order {
		order[v], degrees[v] = uint32(v), g.Degree(v)
	}
	for left := order; len(left) > 0; left = left[:len(left)-1] {
		slices.SortFunc(left, func(u, v uint32) int { return degrees[v] - degrees[u] })
		for _, u := range g.Neighbors(int(left[len(left)-1])) {
			degrees[u]--
		}
	}
	return order
}
