package team

import (
	"math/bits"
	"sort"

	"github.com/colorfleet/colorfleet/graph"
)

// VertexWork is the cost of visiting a vertex, in edges.
const VertexWork = 8

// Work estimates the cost of visiting the vertices below v, in edges.
func Work(g *graph.Graph, v int) int64 {
	offsets, _ := g.CSR()
	return offsets[v] + VertexWork*int64(v)
}

// VertexAt returns the first v for which Work(g, v) reaches work, or the number of vertices.
func VertexAt(g *graph.Graph, work int64) int {
	return sort.Search(g.Vertices(), func(v int) bool { return Work(g, v) >= work })
}

// Advance returns the end of a run of vertices that starts at from and has about the given work.
func Advance(g *graph.Graph, from int, work int64) int {
	goal, most := Work(g, from)+work, min(int(work/VertexWork)+1, g.Vertices()-from)
	Count(Cost{Vertices: bits.Len(uint(most))})
	return from + sort.Search(most, func(i int) bool { return Work(g, from+i) >= goal })
}

// Blocks divides the vertices into ranges of about equal work, one for each
// thread that the graph can keep busy. Block b is starts[b] up to starts[b+1].
func (t *Team) Blocks(g *graph.Graph) (starts []int) {
	return Divide(g, t.Parts(Work(g, g.Vertices())))
}

// Divide is Blocks for a given number of ranges.
func Divide(g *graph.Graph, parts int) (starts []int) {
	Count(Cost{Vertices: parts * bits.Len(uint(g.Vertices()))})
	total := Work(g, g.Vertices())
	for part := range int64(parts) + 1 {
		starts = append(starts, VertexAt(g, total*part/int64(parts)))
	}
	return starts
}
