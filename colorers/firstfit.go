package colorers

import (
	"context"

	"github.com/colorfleet/colorfleet/colorers/internal/kernel/fit"
	"github.com/colorfleet/colorfleet/colorers/internal/kernel/order"
	"github.com/colorfleet/colorfleet/colorers/internal/kernel/team"
	"github.com/colorfleet/colorfleet/graph"
)

// firstFit gives each vertex in turn the smallest color that no neighbor has.
func firstFit(ctx context.Context, g *graph.Graph, s settings) (*Result, error) {
	n := g.Vertices()
	if s.params.integer("distance") == 2 {
		return colorAtDistance2(ctx, g, order.All(n))
	}
	p := fit.NewPainter(g, fit.NewCanvas(n))
	p.Horizon = fit.Ascending
	var batch []uint32
	for from := 0; from < n && ctx.Err() == nil; from += fit.Batch {
		batch = order.Range(batch[:0], from, min(from+fit.Batch, n))
		p.Run(batch)
	}
	return finish(ctx, p.Canvas, team.New(1))
}
