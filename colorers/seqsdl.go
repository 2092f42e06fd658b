package colorers

import (
	"context"
	"slices"

	"github.com/colorfleet/colorfleet/colorers/internal/kernel/order"
	"github.com/colorfleet/colorfleet/colorers/internal/kernel/team"
	"github.com/colorfleet/colorfleet/graph"
)

// seqSDL is Matula and Beck's smallest-last coloring (1983): remove a vertex of
// the smallest remaining degree until none is left, then color in reverse. It
// uses at most degeneracy+1 colors.
func seqSDL(ctx context.Context, g *graph.Graph, _ settings) (*Result, error) {
	vertices, err := smallestLastOrder(ctx, g)
	if err != nil {
		return nil, err
	}
	return colorInOrder(ctx, g, vertices)
}

func smallestLastOrder(ctx context.Context, g *graph.Graph) ([]uint32, error) {
	vertices := order.Degrees(g, team.New(1)).Vertices
	slices.Reverse(vertices)
	err := order.Drain(ctx, g, vertices, g.Degree)
	slices.Reverse(vertices)
	return vertices, err
}
