package reorder

import (
	"context"
	"slices"
	"testing"
	"time"

	"github.com/colorfleet/colorfleet/colorers/internal/kernel/bicolor"
	"github.com/colorfleet/colorfleet/colorers/internal/kernel/order"
	"github.com/colorfleet/colorfleet/colorers/internal/kernel/team"
	"github.com/colorfleet/colorfleet/colorers/internal/testgraph"
)

// A grid has acyclic colorings with three colors, but a random order finds none.
func TestSearchImprovesOnItsStartAndStopsWhenTold(t *testing.T) {
	g := testgraph.Generate(t, "grid side=6", 1)
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	crew := team.New(2)
	defer crew.Close()
	var counts []int
	search := Search{
		Count:  g.Vertices(),
		Starts: []func(context.Context) ([]uint32, error){func(context.Context) ([]uint32, error) { return order.Random(g.Vertices(), 1), nil }},
		Greedy: func(ctx context.Context, vertices []uint32) []uint32 {
			c := bicolor.NewAcyclic(g)
			c.Paint(ctx, vertices)
			return c.Colors
		},
		Improved: func(colors []uint32, count int) bool {
			if slices.Contains(colors, 0) || int(slices.Max(colors)) != count {
				t.Errorf("%v is offered as a coloring with %d colors", colors, count)
			}
			counts = append(counts, count)
			return count > 3
		},
	}
	if search.Run(ctx, crew, 1); ctx.Err() != nil || len(counts) < 2 || counts[len(counts)-1] != 3 {
		t.Errorf("the search went through %v colors: %v", counts, ctx.Err())
	}
}
