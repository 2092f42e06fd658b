package colorers

import (
	"context"

	"github.com/colorfleet/colorfleet/colorers/internal/kernel/fit"
	"github.com/colorfleet/colorfleet/colorers/internal/kernel/order"
	"github.com/colorfleet/colorfleet/colorers/internal/kernel/team"
	"github.com/colorfleet/colorfleet/colorers/internal/kernel/twohop"
	"github.com/colorfleet/colorfleet/graph"
)

// greedy is first fit in a random order, the baseline of Allwright and others (1995).
func greedy(ctx context.Context, g *graph.Graph, s settings) (*Result, error) {
	return colorInOrder(ctx, g, order.Random(g.Vertices(), s.seed))
}

// colorInOrder is first fit on one thread, in the given order.
func colorInOrder(ctx context.Context, g *graph.Graph, vertices []uint32) (*Result, error) {
	p := fit.NewPainter(g, fit.NewCanvas(g.Vertices()))
	p.Paint(ctx, vertices)
	return finish(ctx, p.Canvas, team.New(1))
}

// finish returns the canvas as a result, unless the end of ctx may have cut it short.
func finish(ctx context.Context, c fit.Canvas, t *team.Team) (*Result, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	colors, count := c.Finish(t)
	return &Result{Colors: colors, NumColors: count}, nil
}

// colorAtDistance2 is colorInOrder where vertices that share a neighbor must differ too.
func colorAtDistance2(ctx context.Context, g *graph.Graph, vertices []uint32) (*Result, error) {
	coloring := twohop.New(g)
	coloring.Paint(ctx, vertices)
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return &Result{Colors: coloring.Colors, NumColors: coloring.Highest()}, nil
}
