// Package tabu looks for a coloring with k colors by TabuCol (Hertz and de
// Werra, "Using tabu search techniques for graph coloring", 1987, with the
// tenure of Galinier and Hao, 1999). Every vertex keeps a color, and conflicts,
// edges whose ends share one, are allowed. Each iteration gives a vertex in
// conflict the color that leaves the fewest, and forbids the way back for a while.
package tabu

import (
	"context"
	"math/rand/v2"

	"github.com/colorfleet/colorfleet/graph"
)

// Search is the state of one tabu search, for use by one goroutine.
type Search struct {
	g      *graph.Graph
	colors int
	rng    *rand.Rand

	vertices []vertex
	// counts holds, for each color, a column of every vertex's neighbors of that
	// color. A move then writes two columns only, which stay in the fastest cache.
	counts     []int32
	stride     int
	conflicts  int
	conflicted []uint32 // the vertices in a conflict
	slots      []uint32 // each one's place in conflicted
	touched    []uint32

	agenda
	record
}

type vertex struct {
	color uint32
	// reach is 0 for a vertex in no conflict. Otherwise the agenda wants each
	// move to a color that fewer than reach neighbors have.
	reach int32
}

type move struct{ vertex, color uint32 }

// Bytes estimates the memory of a search.
func Bytes(g *graph.Graph, colors int) int64 {
	const perMove, perVertex = 5, 32
	return int64(g.Vertices()) * int64(colors*perMove+perVertex)
}

// New prepares a search for a coloring of g with the colors 1 to colors. Call Start next.
func New(g *graph.Graph, colors int, rng *rand.Rand) *Search {
	n := g.Vertices()
	// An odd number of cache lines a column spreads one vertex's counts over all cache sets.
	const line = 16
	stride := ((n+line-1)/line | 1) * line
	return &Search{
		g: g, colors: colors, rng: rng, stride: stride,
		vertices: make([]vertex, n),
		counts:   make([]int32, colors*stride),
		slots:    make([]uint32, n),
		touched:  make([]uint32, g.MaxDegree()),
		agenda:   agenda{flags: make([]uint8, colors*stride)},
		record:   record{best: make([]uint32, n)},
	}
}

// Start begins afresh from the given colors. A vertex with color 0, or one too
// high, takes a color that few of its neighbors have. After an error, which
// comes from ctx, only Start may be called.
func (s *Search) Start(ctx context.Context, colors []uint32) error {
	clear(s.counts)
	s.agenda.reset()
	s.conflicts, s.conflicted = 0, s.conflicted[:0]
	var unplaced []uint32
	for v, color := range colors {
		if err := ctx.Err(); err != nil {
			return err
		}
		if color == 0 || int(color) > s.colors {
			unplaced = append(unplaced, uint32(v))
		} else {
			s.place(uint32(v), color)
		}
	}
	s.rng.Shuffle(len(unplaced), func(i, j int) { unplaced[i], unplaced[j] = unplaced[j], unplaced[i] })
	for _, v := range unplaced {
		if err := ctx.Err(); err != nil {
			return err
		}
		s.place(v, s.rarestColor(v))
	}
	for v := range uint32(len(colors)) {
		if err := ctx.Err(); err != nil {
			return err
		}
		s.updateReach(v)
		s.fileAll(v)
	}
	s.record.reset(s.vertices, s.conflicts)
	return nil
}

// Run makes up to the given number of moves. It stops sooner when no conflict is left or ctx ends.
func (s *Search) Run(ctx context.Context, iterations int) {
	for i := 0; i < iterations && s.conflicts > 0 && ctx.Err() == nil; i++ {
		s.tick()
		m, ok := s.choose()
		if !ok {
			continue
		}
		back, tenure := move{m.vertex, s.vertices[m.vertex].color}, 1+s.rng.IntN(10)+len(s.conflicted)*3/5
		s.forbid(back, tenure)
		s.apply(m)
		s.note(m, s.vertices, s.conflicts)
	}
}

// Best returns the latest coloring with the fewest conflicts since Start, and
// their number. The slice is valid until the next call of Start or Run.
func (s *Search) Best() (colors []uint32, conflicts int) { return s.best, s.fewest }

func (s *Search) index(m move) int { return int(m.color-1)*s.stride + int(m.vertex) }

func (s *Search) column(color uint32) []int32 {
	return s.counts[s.index(move{color: color}):][:len(s.vertices)]
}

func (s *Search) place(v, color uint32) {
	column := s.column(color)
	s.vertices[v] = vertex{color: color}
	s.conflicts += int(column[v])
	for _, u := range s.g.Neighbors(int(v)) {
		column[u]++
	}
}

func (s *Search) rarestColor(v uint32) uint32 {
	first := s.rng.IntN(s.colors)
	rarest := move{v, uint32(first) + 1}
	for i := range s.colors {
		if m := (move{v, uint32((first+i)%s.colors) + 1}); s.counts[s.index(m)] < s.counts[s.index(rarest)] {
			rarest = m
		}
	}
	return rarest.color
}

// apply makes a move and files the moves that it has made better.
func (s *Search) apply(m move) {
	old := s.vertices[m.vertex].color
	from, to := s.column(old), s.column(m.color)
	s.conflicts += int(to[m.vertex] - from[m.vertex])
	s.vertices[m.vertex].color = m.color
	s.updateReach(m.vertex)
	s.fileAll(m.vertex)
	touched := shift(s.g.Neighbors(int(m.vertex)), from, to, s.vertices, m.color, s.touched)
	for _, u := range touched {
		switch s.vertices[u].color {
		case old:
			s.updateReach(u)
		case m.color:
			s.updateReach(u)
			s.fileAll(u)
		default:
			s.file(move{u, old})
		}
	}
}

// shift is the hot loop. It moves one unit of each neighbor's count between two
// columns, and returns the few neighbors for which that matters to the agenda.
// It calls nothing, so that its variables stay in registers.
func shift(neighbors []uint32, from, to []int32, vertices []vertex, color uint32, touched []uint32) []uint32 {
	to, vertices = to[:len(from)], vertices[:len(from)]
	n := 0
	for _, u := range neighbors {
		count := from[u] - 1
		from[u] = count
		to[u]++
		if count < vertices[u].reach || vertices[u].color == color {
			touched[n] = u
			n++
		}
	}
	return touched[:n]
}

// updateReach follows a change in the number of v's conflicts.
func (s *Search) updateReach(v uint32) {
	state := &s.vertices[v]
	own := s.counts[s.index(move{v, state.color})]
	switch {
	case own > 0:
		if state.reach == 0 {
			s.slots[v] = uint32(len(s.conflicted))
			s.conflicted = append(s.conflicted, v)
		}
		state.reach = own + worstFiled + 1
	case state.reach > 0:
		last := s.conflicted[len(s.conflicted)-1]
		s.conflicted[s.slots[v]], s.slots[last] = last, s.slots[v]
		s.conflicted = s.conflicted[:len(s.conflicted)-1]
		state.reach = 0
	}
}
