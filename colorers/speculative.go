package colorers

import (
	"context"

	"github.com/colorfleet/colorfleet/colorers/internal/kernel/fit"
	"github.com/colorfleet/colorfleet/colorers/internal/kernel/team"
	"github.com/colorfleet/colorfleet/colorers/internal/kernel/tentative"
	"github.com/colorfleet/colorfleet/graph"
)

// speculative is Gebremedhin and Manne's algorithm (2000): each thread colors a
// block by first fit without waiting for the others, the conflicts are found in
// parallel, and one end of each is colored again. As in their paper, that
// second round is sequential, so it is also the last.
func speculative(ctx context.Context, g *graph.Graph, s settings) (*Result, error) {
	t := team.New(s.threads)
	defer t.Close()
	clock := startClock()
	result, losers := speculateAtDistance1(ctx, g, t, clock)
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
