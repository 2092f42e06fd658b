package colorers

import (
	"context"

	"github.com/colorfleet/colorfleet/colorers/internal/kernel/team"
	"github.com/colorfleet/colorfleet/colorers/internal/kernel/tentative"
	"github.com/colorfleet/colorfleet/graph"
)

// speculative is Gebremedhin and Manne's algorithm (2000): threads color by
// first fit without waiting for each other, the conflicts are found in parallel,
// and one end of each is colored again. As in Çatalyürek and others (2012), that
// is done in further parallel rounds, until no conflict is left.
func speculative(ctx context.Context, g *graph.Graph, s settings) (*Result, error) {
	t := team.New(s.threads)
	defer t.Close()
	clock := startClock()
	coloring := tentative.Color(ctx, g, t)
	clock.lap("assign")
	rounds, conflicts := 1, int64(0)
	for ctx.Err() == nil {
		losers := coloring.EraseLosers()
		if clock.lap("detect"); len(losers) == 0 {
			break
		}
		coloring.Recolor(ctx, losers)
		clock.lap("resolve")
		rounds, conflicts = rounds+1, conflicts+int64(len(losers))
	}
	clock.lap("resolve") // reported even if there was nothing to resolve
	coloring.ColorHubs(ctx)
	result, err := finishRounds(ctx, coloring.Canvas, t, rounds)
	if err != nil {
		return nil, err
	}
	clock.lap("assign")
	result.Conflicts, result.Phases = &conflicts, clock.phases
	return result, nil
}
