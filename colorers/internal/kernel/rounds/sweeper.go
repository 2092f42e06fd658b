package rounds

import (
	"context"
	"sync"

	"github.com/colorfleet/colorfleet/colorers/internal/kernel/fit"
	"github.com/colorfleet/colorfleet/colorers/internal/kernel/team"
	"github.com/colorfleet/colorfleet/graph"
)

// Sweeper passes over lists of vertices, on several threads where a list is large.
// Once its context ends it skips the rest, so callers must check the context.
type Sweeper struct {
	ctx     context.Context
	isLarge func(vertices []uint32) bool
	team    *team.Team
	kept    []int
}

// NewSweeper returns a sweeper for passes that read each vertex's row.
func NewSweeper(ctx context.Context, g *graph.Graph, t *team.Team) *Sweeper {
	return &Sweeper{ctx: ctx, team: t, isLarge: func(vertices []uint32) bool { return IsLarge(g, vertices) }}
}

// NewLightSweeper returns a sweeper for passes that read no rows.
func NewLightSweeper(ctx context.Context, t *team.Team) *Sweeper {
	return &Sweeper{ctx: ctx, team: t, isLarge: func(vertices []uint32) bool { return len(vertices) >= team.MinWork }}
}

// pieceLength cuts a list into enough pieces to even out the threads' loads.
func (s *Sweeper) pieceLength(vertices []uint32) int {
	if s.team.Size() == 1 || !s.isLarge(vertices) {
		return team.MinWork
	}
	return min(len(vertices)/(4*s.team.Size())+1, team.MinWork)
}

// Each passes the vertices to visit in pieces, side by side.
func (s *Sweeper) Each(vertices []uint32, visit func(piece []uint32)) {
	s.each(vertices, s.pieceLength(vertices), func(_ int, piece []uint32) { visit(piece) })
}

func (s *Sweeper) each(vertices []uint32, length int, visit func(index int, piece []uint32)) {
	s.team.Each((len(vertices)+length-1)/length, func(i int) {
		if s.ctx.Err() == nil {
			visit(i, vertices[i*length:min((i+1)*length, len(vertices))])
		}
	})
}

// Filter is Each, where keep moves the vertices to keep to the front of its piece
// and counts them. It returns all the kept ones, in order and in the same memory.
func (s *Sweeper) Filter(vertices []uint32, keep func(piece []uint32) int) []uint32 {
	length := s.pieceLength(vertices)
	s.kept = append(s.kept[:0], make([]int, (len(vertices)+length-1)/length)...)
	s.each(vertices, length, func(i int, piece []uint32) { s.kept[i] = keep(piece) })
	end := 0
	for i, count := range s.kept {
		end += copy(vertices[end:], vertices[i*length:][:count])
	}
	return vertices[:end]
}

// Gather is Each, where find returns vertices, which are appended to dst in any order.
func (s *Sweeper) Gather(dst, vertices []uint32, find func(piece []uint32) []uint32) []uint32 {
	var mu sync.Mutex
	s.Each(vertices, func(piece []uint32) {
		found := find(piece)
		mu.Lock()
		defer mu.Unlock()
		dst = append(dst, found...)
	})
	return dst
}

// Keep is Filter for a test of one vertex.
func (s *Sweeper) Keep(vertices []uint32, test func(v uint32) bool) []uint32 {
	return s.Filter(vertices, func(piece []uint32) (kept int) {
		for _, v := range piece {
			piece[kept] = v
			kept += fit.OneIf(test(v))
		}
		return kept
	})
}
