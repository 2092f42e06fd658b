package colorers

import (
	"context"
	"time"

	"github.com/colorfleet/colorfleet/colorers/internal/kernel/team"
	"github.com/colorfleet/colorfleet/colorers/internal/partition"
	"github.com/colorfleet/colorfleet/graph"
)

var (
	recolorParam = Param{
		Name: "recolor", Kind: ParamInt, Default: "0", max: 1e6,
		Summary: "passes of iterated greedy afterward; never adds a color",
	}
	balanceParam = Param{
		Name: "balance", Kind: ParamBool, Default: "false",
		Summary: "even out the sizes of the color classes afterward; never adds a color",
	}
)

// postprocess reports whether the coloring is to be changed afterward.
func (v values) postprocess() bool { return v.integer("recolor") > 0 || v.boolean("balance") }

// postprocess applies the recolor and balance parameters to a coloring that was begun at start.
func postprocess(ctx context.Context, g *graph.Graph, s settings, result *Result, start time.Time) error {
	if !s.params.postprocess() {
		return ctx.Err()
	}
	passes, even := s.params.integer("recolor"), s.params.boolean("balance")
	clock := startClock()
	if clock.phases = result.Phases; len(clock.phases) == 0 {
		clock.phases = []Phase{{Name: "color", Time: time.Since(start)}}
	}
	t := team.New(s.threads)
	defer t.Close()
	if passes > 0 {
		if err := recolor(ctx, g, t, passes, result, start); err != nil {
			return err
		}
		clock.lap("recolor")
	}
	if even {
		if err := partition.Balance(ctx, g, result.Colors, result.NumColors, t); err != nil {
			return err
		}
		clock.lap("balance")
	}
	result.Phases = clock.phases
	return ctx.Err()
}
