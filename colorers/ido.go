package colorers

import (
	"context"

	"github.com/colorfleet/colorfleet/colorers/internal/kernel/order"
	"github.com/colorfleet/colorfleet/graph"
)

// ido is Coleman and Moré's incidence-degree ordering (1983): start at a vertex
// of the highest degree, and always color next one with the most colored neighbors.
func ido(ctx context.Context, g *graph.Graph, s settings) (*Result, error) {
	return inOrder(incidenceOrder)(ctx, instance{problem: Vertex, graph: g}, s)
}

func incidenceOrder(ctx context.Context, in instance, _ settings) ([]uint32, error) {
	a, err := in.adjacency(ctx)
	if err != nil || in.size() == 0 {
		return nil, err
	}
	vertices := a.sorted.Vertices
	// From one start for all, the key that has fallen the most is the smallest.
	highest := a.degree(int(vertices[0]))
	return vertices, order.Drain(ctx, a.neighbors, vertices, func(int) int { return highest })
}
