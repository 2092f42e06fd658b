package partition

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"

	"github.com/colorfleet/colorfleet/colorers/internal/kernel/fit"
	"github.com/colorfleet/colorfleet/colorers/internal/kernel/team"
	"github.com/colorfleet/colorfleet/graph"
)

// Iterated is Culberson's iterated greedy ("Iterated greedy graph
// coloring and the difficulty landscape", 1992). First fit that takes the
// vertices class by class cannot need more colors than there are classes, and
// often needs fewer. No two vertices of a class are adjacent, so a class is
// recolored in parallel, with the same result at every thread count.
type Iterated struct {
	// Colors is the latest coloring, and Count its highest color.
	Colors []uint32
	Count  int

	g       *graph.Graph
	team    *team.Team
	rng     *rand.Rand
	passes  int
	classes Classes
}

// NewIterated starts from a proper coloring of g, which it does not change.
func NewIterated(g *graph.Graph, colors []uint32, t *team.Team, rng *rand.Rand) *Iterated {
	return &Iterated{Colors: colors, Count: Count(colors), g: g, team: t, rng: rng}
}

// Pass recolors every vertex once, with consecutive colors, unless ctx ends.
func (r *Iterated) Pass(ctx context.Context) error {
	r.classes.Group(r.Colors, r.Count)
	canvas := fit.NewCanvas(len(r.Colors))
	for _, color := range r.nextOrder() {
		class := r.classes.Of(color)
		if len(class) == 0 {
			continue
		}
		if err := r.team.Batches(ctx, len(class), r.g.Degree(int(class[len(class)/2])), func(from, to int) {
			fit.NewPainter(r.g, canvas).Paint(ctx, class[from:to])
		}); err != nil {
			return err
		}
	}
	r.Colors, r.Count = canvas.Finish(r.team)
	return nil
}

// nextOrder takes turns among three orders of the classes, as any one alone soon falls into a cycle.
func (r *Iterated) nextOrder() []uint32 {
	order := Palette(r.Count)
	slices.Reverse(order)
	switch r.passes++; r.passes % 5 {
	case 2, 4:
		slices.SortStableFunc(order, func(a, b uint32) int { return cmp.Compare(len(r.classes.Of(b)), len(r.classes.Of(a))) })
	case 0:
		r.rng.Shuffle(len(order), func(i, j int) { order[i], order[j] = order[j], order[i] })
	}
	return order
}
