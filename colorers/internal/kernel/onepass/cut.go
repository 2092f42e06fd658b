package onepass

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/colorfleet/colorfleet/colorers/internal/kernel/order"
	"github.com/colorfleet/colorfleet/colorers/internal/kernel/team"
	"github.com/colorfleet/colorfleet/graph"
)

// Larger chunks cost less to hand over, but more of their vertices have a
// neighbor in another that is under way, the more so at high degree and with many threads.
const minChunkWork, maxChunkWork = 1 << 11, 1 << 16

// cut divides the order into chunks, from a position on, and returns their bounds.
func cut(g *graph.Graph, sorted *order.ByDegree, from, threads int) (starts []int, isLayer []bool) {
	starts = []int{from}
	for _, class := range sorted.Classes {
		cost := class.Degree + team.VertexWork
		if from < class.End {
			for _, length := range layers(g, sorted.Vertices[from:class.End], team.MinWork/cost) {
				from += length
				starts, isLayer = append(starts, from), append(isLayer, true)
			}
		}
		work := int(min(max(g.Edges()/int64(2*cost*threads), 4*team.MinWork/int64(max(threads, 4)), minChunkWork), maxChunkWork))
		for from < class.End {
			from = min(from+work/cost+1, len(sorted.Vertices))
			starts, isLayer = append(starts, from), append(isLayer, false)
		}
	}
	team.Count(team.Cost{Vertices: len(sorted.Classes) + len(starts)})
	return starts, isLayer
}

// layers returns the lengths of the layers that begin a class, if it is part of
// a mesh. There each vertex waits for the one before, so a chunk cut anywhere
// would wait for all of the last. A layer can start once the last is a little ahead.
func layers(g *graph.Graph, class []uint32, shortest int) (lengths []int) {
	const fewestLayers = 4
	longest := len(class) / fewestLayers
	// Rows as long as the class belong to a dense graph, in which every vertex seems to follow the one before.
	if longest <= shortest || g.Degree(int(class[0])) >= len(class) || !isChain(g, class) {
		return nil
	}
	var length int
	var stride uint32
	for len(class) > length {
		if length == 0 || class[length]-class[0] != stride {
			length = firstLayer(g, class)
		}
		if length <= shortest || length > longest {
			return lengths
		}
		lengths, stride, class = append(lengths, length), class[length]-class[0], class[length:]
	}
	return append(lengths, len(class))
}

// isChain estimates whether most vertices are adjacent to the one before.
func isChain(g *graph.Graph, vertices []uint32) bool {
	const samples = 8
	links := 0
	for sample := range uint32(samples) {
		i := scatter(sample, len(vertices)-1)
		row := g.Neighbors(int(vertices[i]))
		team.Count(team.Cost{Vertices: 1, Edges: bits.Len(uint(len(row)))})
		if _, adjacent := slices.BinarySearch(row, vertices[i+1]); adjacent {
			links++
		}
	}
	return links >= samples*3/4
}

// scatter returns the i-th of a fixed series of samples from 0 to n-1.
func scatter(i uint32, n int) int { return int(uint64(order.NewWeights(0, 0).Of(i)) * uint64(n) >> 32) }

// firstLayer returns the position in a class at which its second layer starts,
// or 0. The longest edge from the first vertex leads into that layer, and short
// edges lead back to its start. Indices may rise or fall along the class.
func firstLayer(g *graph.Graph, class []uint32) int {
	first, direction := int(class[0]), cmp.Compare(class[1], class[0])
	distance := func(u uint32) int { return direction * (int(u) - first) }
	// best returns the one of v and its neighbors in the class that has the highest score.
	best := func(v uint32, score func(u uint32) int) uint32 {
		row := g.Neighbors(int(v))
		team.Count(team.Cost{Vertices: 1, Edges: len(row)})
		for _, u := range row {
			if score(u) > score(v) && g.Degree(int(u)) == len(row) {
				v = u
			}
		}
		return v
	}
	start := best(class[0], distance)
	halfway := distance(start) / 2
	nearness := func(u uint32) int {
		if distance(u) <= halfway {
			return -graph.MaxVertices
		}
		return -distance(u)
	}
	for before := class[0]; start != before; {
		before, start = start, best(start, nearness)
	}
	position, _ := slices.BinarySearchFunc(class, distance(start), func(u uint32, goal int) int { return distance(u) - goal })
	return position % len(class)
}
