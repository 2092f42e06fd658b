package search

import (
	"context"
	"math/rand/v2"
	"sync/atomic"
	"time"

	"github.com/colorfleet/colorfleet/colorers/internal/partition"
	"github.com/colorfleet/colorfleet/colorers/internal/search/evict"
	"github.com/colorfleet/colorfleet/colorers/internal/search/exact"
	"github.com/colorfleet/colorfleet/colorers/internal/search/grow"
	"github.com/colorfleet/colorfleet/colorers/internal/search/head"
	"github.com/colorfleet/colorfleet/colorers/internal/search/kcore"
	"github.com/colorfleet/colorfleet/colorers/internal/search/tabu"
	"github.com/colorfleet/colorfleet/graph"
)

// A question asks for a coloring of a core. It holds each tactic's state, made on first use.
type question struct {
	core   *graph.Graph
	colors int
	start  []uint32 // a coloring with one color too many, the last being the rarest

	exact     *exact.Search
	seeds     []uint32
	greedy    *partition.Iterated
	growths   []*grow.Search
	evictions []*evict.Search
	walks     []*tabu.Search
	evolution *head.Evolution
}

// A tactic's step works for a few milliseconds where it can, and returns an
// answer or nil. Its share is its part of the time, or 0 if it does not apply.
type tactic struct {
	name  string
	step  func(*Search, context.Context) []uint32
	share func(*Search) int
}

var tactics = []tactic{
	{"clique", (*Search).growClique, func(s *Search) int {
		if s.cliques.Done() {
			return 0
		}
		return bySize(2, 2, 2, 8)(s)
	}},
	{"exact", (*Search).exhaust, bySize(32, 1, 0, 0)},
	{"iterated-greedy", (*Search).recolor, bySize(1, 1, 2, 16)},
	{"grow", (*Search).grow, bySize(1, 1, 4, 4)},
	{"evict", (*Search).evict, bySize(2, 4, 12, 16)},
	{"tabu", (*Search).walk, bySize(4, 6, 8, 16)},
	{"head", (*Search).evolve, bySize(8, 56, 32, 0)},
	{"probe", (*Search).probe, bySize(1, 1, 1, 2)},
}

// tinyCore is the most vertices on which the exact searches are the quickest.
const tinyCore = 100

// bySize makes a share depend on the vertices in the core. A core never
// shrinks, so a tactic that has dropped out does not return.
func bySize(tiny, small, medium, large int) func(*Search) int {
	return func(s *Search) int {
		switch n := s.question.core.Vertices(); {
		case n <= tinyCore:
			return tiny
		case n <= exact.MaxVertices:
			return small
		case n <= 5000:
			return medium
		default:
			return large
		}
	}
}

const turn = 2 * time.Millisecond

// perTurn returns how many operations of the given cost, in array accesses, make a turn.
func perTurn(cost int) int { return 2e6/(cost+100) + 1 }

// threadsFor limits the threads of a tactic that needs the given memory on each,
// so that together they take little more than the graph.
func (s *Search) threadsFor(bytes int64) int {
	const allowance = 64 << 20
	g := s.whole.Graph
	room := allowance + 8*(g.Edges()+int64(g.Vertices()))
	return max(1, min(s.Team.Size(), int(room/bytes)))
}

func (s *Search) newRand() *rand.Rand { return rand.New(rand.NewPCG(s.rng.Uint64(), s.rng.Uint64())) }

func (s *Search) growClique(ctx context.Context) []uint32 {
	s.cliques.Step(ctx, s.colors, turn)
	return nil
}

func (s *Search) exhaust(ctx context.Context) (colors []uint32) {
	q := s.question
	if q.exact == nil {
		q.exact = exact.New(q.core, q.colors, s.Team)
	}
	colors, s.refuted = q.exact.Step(ctx, perTurn(q.core.Vertices()+4*kcore.MeanDegree(q.core)))
	return colors
}

// probe looks around the rarest color: a subgraph that needs every color has a vertex of each.
func (s *Search) probe(ctx context.Context) []uint32 {
	q := s.question
	if q.seeds == nil {
		for v, color := range q.start {
			if int(color) > q.colors {
				q.seeds = append(q.seeds, uint32(v))
			}
		}
	}
	seeds, sizes := make([]uint32, s.Team.Size()), make([]int, s.Team.Size())
	for i := range seeds {
		seeds[i], sizes[i] = q.seeds[s.rng.IntN(len(q.seeds))], q.colors+(4<<s.rng.IntN(7))
	}
	var refuted atomic.Bool
	s.Team.Each(s.Team.Size(), func(i int) {
		if exact.Probe(ctx, q.core, q.colors, seeds[i], sizes[i], perTurn(sizes[i])) {
			refuted.Store(true)
		}
	})
	s.refuted = refuted.Load()
	return nil
}

func (s *Search) recolor(ctx context.Context) []uint32 {
	q := s.question
	if q.greedy == nil {
		q.greedy = partition.NewIterated(q.core, q.start, s.Team, s.newRand())
	}
	for range perTurn(q.core.Vertices() * (kcore.MeanDegree(q.core) + 20)) {
		if q.greedy.Pass(ctx) != nil {
			break
		}
		if q.greedy.Count <= q.colors {
			return q.greedy.Colors
		}
	}
	return nil
}

func (s *Search) grow(ctx context.Context) []uint32 {
	q := s.question
	if q.growths == nil {
		for range s.threadsFor(grow.Bytes(q.core, q.colors)) {
			q.growths = append(q.growths, grow.New(q.core, q.colors, s.newRand()))
		}
	}
	return s.firstAnswer(len(q.growths), func(i int) []uint32 {
		return q.growths[i].Run(ctx, perTurn(kcore.MeanDegree(q.core)))
	})
}

func (s *Search) evict(ctx context.Context) []uint32 {
	q := s.question
	if q.evictions == nil {
		for range s.threadsFor(evict.Bytes(q.core)) {
			q.evictions = append(q.evictions, evict.New(q.core, q.start, q.colors, s.newRand()))
		}
	}
	return s.firstAnswer(len(q.evictions), func(i int) []uint32 {
		return q.evictions[i].Run(ctx, perTurn(2*kcore.MeanDegree(q.core)+q.colors))
	})
}

// walk continues one long tabu search on each thread.
func (s *Search) walk(ctx context.Context) []uint32 {
	q := s.question
	fresh := q.walks == nil
	if fresh {
		for range s.threadsFor(tabu.Bytes(q.core, q.colors)) {
			q.walks = append(q.walks, tabu.New(q.core, q.colors, s.newRand()))
		}
	}
	return s.firstAnswer(len(q.walks), func(i int) []uint32 {
		w := q.walks[i]
		if fresh && w.Start(ctx, q.start) != nil {
			return nil
		}
		w.Run(ctx, perTurn(kcore.MeanDegree(q.core)+q.colors))
		if colors, conflicts := w.Best(); conflicts == 0 {
			return colors
		}
		return nil
	})
}

// firstAnswer runs independent searches side by side.
func (s *Search) firstAnswer(searches int, run func(i int) []uint32) []uint32 {
	answers := make([][]uint32, searches)
	s.Team.Each(searches, func(i int) { answers[i] = run(i) })
	for _, colors := range answers {
		if colors != nil {
			return colors
		}
	}
	return nil
}

func (s *Search) evolve(ctx context.Context) []uint32 {
	q := s.question
	if q.evolution == nil {
		q.evolution = head.New(q.core, q.colors, s.Team, s.threadsFor(tabu.Bytes(q.core, q.colors)), s.rng)
		q.evolution.Effort = s.effort
	}
	colors := q.evolution.Step(ctx)
	s.effort = q.evolution.Effort
	return colors
}
