// Package reorder searches for the order in which a greedy routine needs the fewest colors.
// It knows nothing of the problem, so it serves those that have no search of their own.
package reorder

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"
	"sync"

	"github.com/colorfleet/colorfleet/colorers/internal/kernel/team"
	"github.com/colorfleet/colorfleet/colorers/internal/partition"
)

// Search is one search. Its functions are called from all threads, but Improved from one at a time.
type Search struct {
	// Greedy colors in the given order. Its answer does not count if ctx has ended.
	Greedy func(ctx context.Context, order []uint32) []uint32
	// Starts make the orders to start from. The search returns to each in turn, with growing patience.
	Starts []func(ctx context.Context) ([]uint32, error)
	// Improved is given each coloring with fewer colors than Count, and reports whether to go on.
	Improved func(colors []uint32, count int) bool
	Count    int

	mu   sync.Mutex
	stop context.CancelFunc
}

// A trial is an order and what came of it.
type trial struct {
	order, colors []uint32
	count         int
	last          int // the size of the highest class
}

func (t *trial) compare(other *trial) int {
	return cmp.Or(cmp.Compare(t.count, other.count), cmp.Compare(t.last, other.last))
}

// Run searches until ctx ends or Improved is content.
func (s *Search) Run(ctx context.Context, t *team.Team, seed uint64) {
	ctx, s.stop = context.WithCancel(ctx)
	defer s.stop()
	starts := make([]*trial, len(s.Starts))
	t.Each(len(starts), func(i int) {
		if order, err := s.Starts[i](ctx); err == nil {
			starts[i] = s.try(ctx, order)
		}
	})
	if ctx.Err() != nil {
		return
	}
	slices.SortStableFunc(starts, (*trial).compare)
	t.Each(t.Size(), func(thread int) {
		random := rand.New(rand.NewPCG(seed, uint64(thread)))
		for round := thread; ctx.Err() == nil; round += t.Size() {
			s.climb(ctx, starts[round%len(starts)], 16<<min(round/len(starts), 10), random)
		}
	})
}

// try returns nil if ctx has ended.
func (s *Search) try(ctx context.Context, order []uint32) *trial {
	colors := s.Greedy(ctx, order)
	if ctx.Err() != nil {
		return nil
	}
	count := partition.Count(colors)
	s.mu.Lock()
	defer s.mu.Unlock()
	if count < s.Count {
		if s.Count = count; !s.Improved(colors, count) {
			s.stop()
		}
	}
	return &trial{order, colors, count, partition.Sizes(colors, count)[count]}
}

// climb keeps each change that does no harm, until so many in a row have done no good.
func (s *Search) climb(ctx context.Context, current *trial, patience int, random *rand.Rand) {
	for left := patience; left > 0; left-- {
		next := s.try(ctx, moves[random.IntN(len(moves))](current, random))
		if next == nil {
			return
		}
		switch next.compare(current) {
		case -1:
			current, left = next, patience
		case 0:
			current = next
		}
	}
}

// moves make a new order from a trial.
var moves = []func(*trial, *rand.Rand) []uint32{promote, byClass}

// promote moves some vertices of the highest color forward, where they have more choice, as
// in Joslin and Clements's squeaky-wheel optimization (1999).
func promote(t *trial, random *rand.Rand) []uint32 {
	order := slices.Clone(t.order)
	for i, v := range order {
		if int(t.colors[v]) == t.count {
			to := random.IntN(i + 1)
			order[i], order[to] = order[to], v
		}
	}
	return order
}

// byClass recolors class by class, as Culberson's iterated greedy does, with one class moved forward.
func byClass(t *trial, random *rand.Rand) (order []uint32) {
	var classes partition.Classes
	classes.Group(t.colors, t.count)
	palette := partition.Palette(t.count)
	from := random.IntN(t.count)
	slices.Reverse(palette[random.IntN(from+1) : from+1])
	for _, color := range palette {
		order = append(order, classes.Of(color)...)
	}
	return order
}
