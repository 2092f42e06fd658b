package colorers

import (
	"context"

	"github.com/colorfleet/colorfleet/colorers/internal/kernel/fit"
	"github.com/colorfleet/colorfleet/colorers/internal/kernel/order"
	"github.com/colorfleet/colorfleet/colorers/internal/kernel/team"
	"github.com/colorfleet/colorfleet/colorers/internal/kernel/tentative"
	"github.com/colorfleet/colorfleet/colorers/internal/kernel/twohop"
	"github.com/colorfleet/colorfleet/graph"
)

// speculative is Gebremedhin and Manne's algorithm (2000): each thread colors a
// block by first fit without waiting for the others, the conflicts are found in
// parallel, and one end of each is colored again. As in their paper, that
// second round is sequential, so it is also the last.
func speculative(ctx context.Context, g *graph.Graph, s settings) (*Result, error) {
	t := team.New(s.threads)
	defer t.Close()
	speculate := speculateAtDistance1
	if s.params.integer("distance") == 2 {
		speculate = speculateAtDistance2
	}
	clock := startClock()
	result, losers := speculate(ctx, g, t, clock)
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	result.Rounds, result.Conflicts, result.Phases = 1+min(losers, 1), new(int64(losers)), clock.phases
	return result, nil
}

func speculateAtDistance1(ctx context.Context, g *graph.Graph, t *team.Team, clock *phaseClock) (*Result, int) {
	coloring := tentative.Color(ctx, g, t)
	clock.lap("assign")
	losers := coloring.Losers()
	clock.lap("detect")
	coloring.Erase(losers)
	fit.NewPainter(g, coloring.Canvas).Paint(ctx, losers)
	clock.lap("resolve")
	colors, count := coloring.Finish(t)
	clock.lap("assign")
	return &Result{Colors: colors, NumColors: count}, len(losers)
}

func speculateAtDistance2(ctx context.Context, g *graph.Graph, t *team.Team, clock *phaseClock) (*Result, int) {
	coloring := twohop.New(g)
	starts, vertices := t.Blocks(g), order.All(g.Vertices())
	t.Each(len(starts)-1, func(b int) { coloring.Paint(ctx, vertices[starts[b]:starts[b+1]]) })
	clock.lap("assign")
	var losers []uint32
	if len(starts) > 2 {
		losers = coloring.EraseLosers(ctx, t)
	}
	clock.lap("detect")
	coloring.Paint(ctx, losers)
	clock.lap("resolve")
	return &Result{Colors: coloring.Colors, NumColors: coloring.Highest()}, len(losers)
}
