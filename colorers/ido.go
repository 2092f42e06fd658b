package colorers

import (
	"context"

	"github.com/colorfleet/colorfleet/colorers/internal/kernel/order"
	"github.com/colorfleet/colorfleet/colorers/internal/kernel/team"
	"github.com/colorfleet/colorfleet/graph"
)

// ido is Coleman and Moré's incidence-degree ordering (1983): start at a vertex
// of the highest degree, and always color next one with the most colored neighbors.
func ido(ctx context.Context, g *graph.Graph, _ settings) (*Result, error) {
	vertices, err := incidenceOrder(ctx, g)
	if err != nil {
		return nil, err
	}
	return colorInOrder(ctx, g, vertices)
}

func incidenceOrder(ctx context.Context, g *graph.Graph) ([]uint32, error) {
	vertices := order.Degrees(g, team.New(1)).Vertices
	// From one start for all, the key that has fallen the most is the smallest.
	return vertices, order.Drain(ctx, g, vertices, func(int) int { return g.MaxDegree() })
}
