package colorers

import (
	"context"

	"github.com/colorfleet/colorfleet/colorers/internal/kernel/fit"
	"github.com/colorfleet/colorfleet/colorers/internal/kernel/onepass"
	"github.com/colorfleet/colorfleet/colorers/internal/kernel/order"
	"github.com/colorfleet/colorfleet/colorers/internal/kernel/team"
	"github.com/colorfleet/colorfleet/graph"
)

// seqLDF is Welsh and Powell's largest-degree-first coloring: first fit, by falling degree.
func seqLDF(ctx context.Context, g *graph.Graph, s settings) (*Result, error) {
	alone := team.New(1)
	sorted := degreeOrder(g, alone, s)
	if s.params.integer("distance") == 2 {
		return colorAtDistance2(ctx, g, sorted.Vertices)
	}
	canvas := fit.NewCanvas(g.Vertices())
	onepass.Alone(ctx, g, canvas, sorted)
	return finish(ctx, canvas, alone)
}

// degreeOrder sorts the vertices by falling degree, and then as the ties parameter says.
func degreeOrder(g *graph.Graph, t *team.Team, s settings) *order.ByDegree {
	sorted := order.Degrees(g, t)
	switch s.params["ties"] {
	case "high":
		sorted.ReverseTies()
	case "random":
		sorted.ShuffleTies(s.seed)
	}
	return sorted
}
