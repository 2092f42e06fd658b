package clique

import (
	"context"
	"slices"

	"github.com/colorfleet/colorfleet/graph"
)

// Greedy returns a maximal clique. Of the vertices that could join it, it always
// takes one of the highest priority. If ctx has ended, it stops at a few vertices.
func Greedy(ctx context.Context, g *graph.Graph, priority func(v uint32) int) (clique []uint32) {
	if g.Vertices() == 0 {
		return nil
	}
	first, highest := uint32(0), priority(0)
	for v := range uint32(g.Vertices()) {
		if p := priority(v); p > highest {
			first, highest = v, p
		}
	}
	clique = append(clique, first)
	for candidates := slices.Clone(g.Neighbors(int(first))); len(candidates) > 0; {
		const few = 32
		if len(clique) >= few && ctx.Err() != nil {
			break
		}
		next := slices.MaxFunc(candidates, func(u, v uint32) int { return priority(u) - priority(v) })
		clique = append(clique, next)
		kept := 0
		intersect(candidates, g.Neighbors(int(next)), func(i int) {
			candidates[kept] = candidates[i]
			kept++
		})
		candidates = candidates[:kept]
	}
	return clique
}

// intersect calls found with the index in a of each vertex that is also in b. Both ascend.
func intersect(a, b []uint32, found func(i int)) {
	for i, j := 0, 0; i < len(a) && j < len(b); {
		switch {
		case a[i] < b[j]:
			i++
		case a[i] > b[j]:
			j++
		default:
			found(i)
			i, j = i+1, j+1
		}
	}
}
