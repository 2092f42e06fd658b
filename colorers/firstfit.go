package colorers

import (
	"context"

	"github.com/colorfleet/colorfleet/colorers/internal/kernel/fit"
	"github.com/colorfleet/colorfleet/colorers/internal/kernel/order"
	"github.com/colorfleet/colorfleet/colorers/internal/kernel/team"
	"github.com/colorfleet/colorfleet/graph"
)

// firstFit gives each vertex in turn the smallest color that no neighbor has.
func firstFit(ctx context.Context, g *graph.Graph, _ settings) (*Result, error) {
	n := g.Vertices()
	p := fit.NewPainter(g, fit.NewCanvas(n))
	p.Horizon = fit.Ascending
	var batch []uint32
	for from := 0; from < n && ctx.Err() == nil; from += fit.Batch {
		batch = order.Range(batch[:0], from, min(from+fit.Batch, n))
		p.Run(batch)
	}
	return finish(ctx, p.Canvas, team.New(1))
}

func naturalOrder(_ context.Context, in instance, _ settings) ([]uint32, error) {
	return order.All(in.size()), nil
}
