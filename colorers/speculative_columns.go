package colorers

import (
	"context"

	"github.com/colorfleet/colorfleet/colorers/internal/kernel/columns"
	"github.com/colorfleet/colorfleet/colorers/internal/kernel/team"
	"github.com/colorfleet/colorfleet/colorers/internal/partition"
)

// speculativeColumns is speculative on the matrix itself, after Taş, Kaya and Saule (2017):
// color blocks of columns side by side, find the conflicts row by row, and color the losers again.
// The threads see each other's colors at once, so the losers are few, and one thread takes them.
func speculativeColumns(ctx context.Context, in instance, s settings) (*Result, error) {
	t := team.New(s.threads)
	defer t.Close()
	clock := startClock()
	coloring := columns.New(in.pattern)
	coloring.Assign(ctx, t)
	clock.lap("assign")
	losers := coloring.EraseLosers(ctx, t)
	clock.lap("detect")
	coloring.Paint(ctx, losers)
	count := partition.Count(coloring.Colors)
	clock.lap("resolve")
	return &Result{
		Colors: coloring.Colors, NumColors: count,
		Rounds: 1 + min(len(losers), 1), Conflicts: new(int64(len(losers))), Phases: clock.phases,
	}, ctx.Err()
}
