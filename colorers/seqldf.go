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
	canvas := fit.NewCanvas(g.Vertices())
	onepass.Alone(ctx, g, canvas, sorted)
	return finish(ctx, canvas, alone)
}

func largestFirst(ctx context.Context, in instance, s settings) ([]uint32, error) {
	a, err := in.adjacency(ctx)
	return breakTies(a.sorted, s).Vertices, err
}

// degreeOrder sorts the vertices by falling degree, and then as the ties parameter says.
func degreeOrder(g *graph.Graph, t *team.Team, s settings) *order.ByDegree {
	return breakTies(order.Degrees(g, t), s)
}

func breakTies(sorted *order.ByDegree, s settings) *order.ByDegree {
	switch s.params["ties"] {
	case "high":
		sorted.ReverseTies()
	case "random":
		sorted.ShuffleTies(s.seed)
	}
	return sorted
}
