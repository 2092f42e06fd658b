package exact

import (
	"context"
	"slices"

	"github.com/colorfleet/colorfleet/colorers/internal/kernel/team"
	"github.com/colorfleet/colorfleet/graph"
)

// Probe reports whether it can prove that g needs more than the given colors
// from a dense patch of at most size vertices around seed. In meshes and sparse
// networks the obstacle is often that small, such as a wheel with an odd rim.
func Probe(ctx context.Context, g *graph.Graph, colors int, seed uint32, size, nodes int) (refuted bool) {
	patch := grow(ctx, g, seed, min(size, MaxVertices))
	for ctx.Err() == nil {
		sub, err := induce(g, patch)
		if err != nil {
			return false
		}
		// Vertices that can always be colored last would only multiply the dead ends.
		var kept []uint32
		for i, v := range patch {
			if sub.Degree(i) >= colors {
				kept = append(kept, v)
			}
		}
		if len(kept) == len(patch) {
			_, refuted = New(sub, colors, team.New(1)).Step(ctx, nodes)
			return refuted
		}
		patch = kept
	}
	return false
}

// grow starts from seed, and always adds the vertex with the most neighbors in the patch.
func grow(ctx context.Context, g *graph.Graph, seed uint32, size int) (patch []uint32) {
	// Hubs would make the frontier as large as the graph.
	const maxFrontier = 4 * MaxVertices
	frontier, links, places := []uint32{seed}, []int{1}, map[uint32]int{seed: 0}
	for len(patch) < size && ctx.Err() == nil {
		next := slices.Index(links, slices.Max(links))
		if links[next] < 0 {
			break
		}
		patch, links[next] = append(patch, frontier[next]), -MaxVertices
		for _, u := range g.Neighbors(int(frontier[next])) {
			if place, ok := places[u]; ok {
				links[place]++
			} else if len(frontier) < maxFrontier {
				places[u] = len(frontier)
				frontier, links = append(frontier, u), append(links, 1)
			}
		}
	}
	return patch
}

// induce returns the subgraph in which vertex i is vertices[i].
func induce(g *graph.Graph, vertices []uint32) (*graph.Graph, error) {
	b := graph.NewBuilder(len(vertices))
	for i, v := range vertices {
		for j, u := range vertices[:i] {
			if _, adjacent := slices.BinarySearch(g.Neighbors(int(v)), u); adjacent {
				b.AddEdge(i, j)
			}
		}
	}
	return b.Build()
}
