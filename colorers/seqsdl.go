package colorers

import (
	"context"
	"slices"

	"github.com/colorfleet/colorfleet/colorers/internal/kernel/order"
	"github.com/colorfleet/colorfleet/graph"
)

// seqSDL is Matula and Beck's smallest-last coloring (1983): remove a vertex of
// the smallest remaining degree until none is left, then color in reverse. It
// uses at most degeneracy+1 colors.
func seqSDL(ctx context.Context, g *graph.Graph, s settings) (*Result, error) {
	return inOrder(smallestLast)(ctx, instance{problem: Vertex, graph: g}, s)
}

func smallestLast(ctx context.Context, in instance, _ settings) ([]uint32, error) {
	a, err := in.adjacency(ctx)
	if err != nil {
		return nil, err
	}
	vertices := a.sorted.Vertices
	slices.Reverse(vertices)
	err = order.Drain(ctx, a.neighbors, vertices, a.degree)
	slices.Reverse(vertices)
	return vertices, err
}

func smallestLastOrder(ctx context.Context, g *graph.Graph) ([]uint32, error) {
	return smallestLast(ctx, instance{problem: Vertex, graph: g}, settings{})
}
