// Package search closes the gap between a coloring and a lower bound.
//
// It works on the kernel, the core that the first bound leaves, and asks one
// question at a time: can the k-core be colored with k colors, one fewer than
// the best so far? Several tactics take turns at it, each on all threads, until
// one finds such a coloring or proves that there is none.
package search

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/colorfleet/colorfleet/colorers/internal/kernel/team"
	"github.com/colorfleet/colorfleet/colorers/internal/partition"
	"github.com/colorfleet/colorfleet/colorers/internal/search/clique"
	"github.com/colorfleet/colorfleet/colorers/internal/search/kcore"
)

// Options are the settings of a search.
type Options struct {
	Team *team.Team
	Seed uint64
	// Improved is told each new number of colors, and Lap the name of each step as it ends.
	Improved func(colors int)
	Lap      func(name string)
}

// Search is one search. After a method has returned an error, which comes from
// its context, only Count, Optimal, Clique and Colors may be called.
type Search struct {
	Options
	rng           *rand.Rand
	whole, kernel *kcore.Layers
	bound         int // by which the kernel was peeled

	colors  []uint32 // the best coloring of the kernel
	count   int      // its colors, once extended to the whole graph
	refuted bool     // there is no coloring with fewer

	cliques  *clique.Search
	question *question       // nil until it is next needed
	clocks   []time.Duration // each tactic's time so far, divided by its share
	effort   float64         // what HEAD needed for the last question
}

// New starts from a proper coloring of a graph that is known to need bound colors, which is at least 2.
func New(ctx context.Context, whole *kcore.Layers, colors []uint32, bound int, opts Options) (*Search, error) {
	kernel, err := whole.Core(ctx, bound)
	if err != nil {
		return nil, err
	}
	s := &Search{
		Options: opts, rng: rand.New(rand.NewPCG(opts.Seed, 0)), whole: whole, kernel: kernel, bound: bound,
		count: partition.Count(colors), cliques: clique.New(kernel.Graph, bound, opts.Team),
		clocks: make([]time.Duration, len(tactics)), effort: 1,
	}
	s.colors = whole.Restrict(colors, bound)
	s.adopt(s.colors)
	return s, nil
}

// Offer hands the search another proper coloring of the whole graph.
func (s *Search) Offer(colors []uint32) { s.adopt(s.whole.Restrict(colors, s.bound)) }

// adopt keeps a coloring of the kernel if it is the best so far.
func (s *Search) adopt(colors []uint32) {
	if count := max(partition.Renumber(colors), s.bound); count < s.count {
		s.colors, s.count, s.question = colors, count, nil
		s.Improved(count)
	}
}

// Count returns the number of colors in the best coloring.
func (s *Search) Count() int { return s.count }

// Colors returns the best coloring. It takes one greedy pass over the graph.
func (s *Search) Colors(ctx context.Context) ([]uint32, error) { return s.whole.Extend(ctx, s.colors) }

// Clique returns a clique that beats the first bound, or nil.
func (s *Search) Clique() (vertices []uint32) {
	for _, v := range s.cliques.Best() {
		vertices = append(vertices, s.whole.Order[v])
	}
	return vertices
}

// Optimal reports that no coloring has fewer than Count colors.
func (s *Search) Optimal() bool {
	return s.refuted || s.count == max(s.bound, len(s.cliques.Best()))
}

// Run searches until the coloring is proved optimal, or a turn ends after the given time.
func (s *Search) Run(ctx context.Context, pause time.Time) error {
	for !s.Optimal() {
		err := ctx.Err()
		switch {
		case err != nil || time.Now().After(pause):
			return err
		case s.question == nil:
			err = s.ask(ctx)
		default:
			err = s.takeTurn(ctx, s.nextTactic())
		}
		if err != nil {
			return err
		}
	}
	s.completeClique(ctx)
	return nil
}

// completeClique keeps a tiny kernel's lower bound from depending on whether an exhaustive proof came first.
func (s *Search) completeClique(ctx context.Context) {
	for s.refuted && s.kernel.Graph.Vertices() <= tinyCore && !s.cliques.Done() && ctx.Err() == nil {
		s.growClique(ctx)
		s.Lap("clique")
	}
}

// nextTactic returns the tactic that is furthest behind its share of the time.
func (s *Search) nextTactic() int {
	var open []int
	for i, t := range tactics {
		if t.share(s) > 0 {
			open = append(open, i)
		}
	}
	return slices.MinFunc(open, func(i, j int) int { return cmp.Compare(s.clocks[i], s.clocks[j]) })
}

// takeTurn runs one step of a tactic. A step that succeeds is free, so the same tactic goes next.
func (s *Search) takeTurn(ctx context.Context, i int) error {
	defer s.Lap(tactics[i].name)
	start, share := time.Now(), tactics[i].share(s)
	colors := tactics[i].step(s, ctx)
	if colors == nil {
		s.clocks[i] += time.Since(start)/time.Duration(share) + 1
		return ctx.Err()
	}
	return s.answer(ctx, colors)
}

// ask poses the next question, and answers it at once if the best coloring already does.
func (s *Search) ask(ctx context.Context) error {
	defer s.Lap("peel")
	k := s.count - 1
	start := s.kernel.Restrict(s.colors, k)
	if partition.Renumber(start) <= k {
		return s.answer(ctx, start)
	}
	core := s.kernel
	if len(start) < len(s.colors) {
		var err error
		if core, err = s.kernel.Core(ctx, k); err != nil {
			return err
		}
	}
	s.question = &question{core: core.Graph, colors: k, start: start}
	return nil
}

// answer adopts a coloring of the k-core with at most k colors.
func (s *Search) answer(ctx context.Context, core []uint32) error {
	colors, err := s.kernel.Extend(ctx, core)
	if err == nil {
		s.adopt(colors)
	}
	return err
}
