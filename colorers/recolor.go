package colorers

import (
	"context"
	"math/rand/v2"
	"time"

	"github.com/colorfleet/colorfleet/colorers/internal/kernel/team"
	"github.com/colorfleet/colorfleet/colorers/internal/partition"
	"github.com/colorfleet/colorfleet/graph"
)

// recolor applies passes of iterated greedy to a result. Its shuffles have a
// fixed seed, so that an algorithm without randomness stays so.
func recolor(ctx context.Context, g *graph.Graph, t *team.Team, passes int, result *Result, start time.Time) error {
	greedy := partition.NewIterated(g, result.Colors, t, rand.New(rand.NewPCG(1, 1)))
	for range passes {
		if err := greedy.Pass(ctx); err != nil {
			return err
		}
	}
	// The record of a search must end in the coloring that is returned.
	if result.Progress != nil && greedy.Count < result.NumColors {
		result.Progress = append(result.Progress, Step{Time: time.Since(start), Colors: greedy.Count})
		result.Optimal = greedy.Count == result.LowerBound
	}
	result.Colors, result.NumColors = greedy.Colors, greedy.Count
	return nil
}
