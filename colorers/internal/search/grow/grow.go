// Package grow looks for a coloring with k colors by growing it like a crystal: DSATUR from
// a random vertex, with ties to the vertex that has waited longest, begun again elsewhere at
// the first dead end. The best colorings of a mesh repeat one pattern, which an even front
// carries across the whole graph, and which local search assembles only by luck.
package grow

import (
	"context"
	"math/bits"
	"math/rand/v2"

	"github.com/colorfleet/colorfleet/colorers/internal/kernel/order"
	"github.com/colorfleet/colorfleet/graph"
)

// Search is the state of one search, for use by one goroutine. It keeps each component that it has finished.
type Search struct {
	g          *graph.Graph
	rng        *rand.Rand
	colors     []uint32
	saturation []uint32
	words      int
	taken      []uint64 // for each vertex, so many words in which bit c-1 is set if a neighbor has color c
	seeds      []uint32 // in random order, with every uncolored vertex among them

	// These hold the attempt at hand. A vertex stays in the queues that it has outgrown.
	queues  []queue // by saturation
	top     int     // no higher queue has a vertex
	reached []uint32
}

type queue struct {
	vertices []uint32
	next     int
}

// Bytes estimates the memory of a search.
func Bytes(g *graph.Graph, colors int) int64 { return int64(g.Vertices()) * int64(24+8*colors) }

// New starts a search for a coloring of g with at most so many colors.
func New(g *graph.Graph, colors int, rng *rand.Rand) *Search {
	n, words := g.Vertices(), colors/64+1
	return &Search{
		g: g, rng: rng, colors: make([]uint32, n), saturation: make([]uint32, n), words: words,
		taken: make([]uint64, n*words), seeds: order.Random(n, rng.Uint64()), queues: make([]queue, colors+1),
	}
}

// Run takes up to the given number of steps, each of which colors at most one vertex, and returns the coloring if it is whole.
func (s *Search) Run(ctx context.Context, steps int) []uint32 {
	for ; steps > 0 && ctx.Err() == nil; steps-- {
		switch q := &s.queues[s.top]; {
		case s.top == len(s.queues)-1:
			s.giveUp()
		case q.next < len(q.vertices):
			q.next++
			s.color(q.vertices[q.next-1])
		case s.top > 0:
			q.vertices, q.next = q.vertices[:0], 0
			s.top--
		case len(s.seeds) == 0:
			return s.colors
		case s.colors[s.seeds[0]] != 0:
			s.seeds = s.seeds[1:]
		default:
			s.reached = append(s.reached[:0], s.seeds[0])
			s.color(s.seeds[0])
		}
	}
	return nil
}

func (s *Search) takenAround(v uint32) []uint64 { return s.taken[int(v)*s.words:][:s.words] }

func (s *Search) color(v uint32) {
	if s.colors[v] != 0 {
		return
	}
	word, taken := 0, s.takenAround(v)
	for ^taken[word] == 0 {
		word++
	}
	bit := bits.TrailingZeros64(^taken[word])
	s.colors[v] = uint32(64*word + bit + 1)
	for _, u := range s.g.Neighbors(int(v)) {
		theirs := &s.taken[int(u)*s.words+word]
		if s.colors[u] != 0 || *theirs>>bit&1 != 0 {
			continue
		}
		*theirs |= 1 << bit
		if s.saturation[u]++; s.saturation[u] == 1 {
			s.reached = append(s.reached, u)
		}
		q := &s.queues[s.saturation[u]]
		q.vertices, s.top = append(q.vertices, u), max(s.top, int(s.saturation[u]))
	}
}

// giveUp erases the attempt, in which some vertex has no color left, and draws another seed.
func (s *Search) giveUp() {
	for _, v := range s.reached {
		s.colors[v], s.saturation[v] = 0, 0
		clear(s.takenAround(v))
	}
	for i := range s.queues {
		s.queues[i] = queue{vertices: s.queues[i].vertices[:0]}
	}
	other := s.rng.IntN(len(s.seeds))
	s.top, s.seeds[0], s.seeds[other] = 0, s.seeds[other], s.seeds[0]
}
