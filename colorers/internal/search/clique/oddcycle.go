package clique

import (
	"context"
	"slices"

	"github.com/colorfleet/colorfleet/graph"
)

// OddCycle returns either a cycle of odd length, which stands in for a triangle
// as proof that three colors are needed, or a coloring with the colors 1 and 2.
// It colors the levels of a breadth-first search in turn; an edge within a level closes the cycle.
func OddCycle(ctx context.Context, g *graph.Graph) (cycle, colors []uint32, err error) {
	n := g.Vertices()
	colors = make([]uint32, n)
	parents, queue := make([]uint32, n), make([]uint32, 0, n)
	for root := range uint32(n) {
		if colors[root] != 0 {
			continue
		}
		colors[root], queue = 1, append(queue[:0], root)
		for i := 0; i < len(queue); i++ {
			if err := ctx.Err(); err != nil {
				return nil, nil, err
			}
			v := queue[i]
			for _, u := range g.Neighbors(int(v)) {
				switch colors[u] {
				case 0:
					colors[u], parents[u], queue = 3-colors[v], v, append(queue, u)
				case colors[v]:
					return closeCycle(u, v, parents), nil, nil
				}
			}
		}
	}
	return nil, colors, nil
}

// closeCycle climbs from two vertices of one level to their nearest common ancestor.
func closeCycle(u, v uint32, parents []uint32) []uint32 {
	var up, down []uint32
	for ; u != v; u, v = parents[u], parents[v] {
		up, down = append(up, u), append(down, v)
	}
	slices.Reverse(down)
	return append(append(up, u), down...)
}
