package colorers

import (
	"context"
	"math/bits"

	"github.com/colorfleet/colorfleet/colorers/internal/kernel/order"
	"github.com/colorfleet/colorfleet/colorers/internal/kernel/team"
	"github.com/colorfleet/colorfleet/graph"
	"github.com/colorfleet/colorfleet/internal/csr"
)

// dsatur is Brélaz's coloring (1979): always color next the vertex whose
// neighbors have the most distinct colors, then the one with the most uncolored
// neighbors, then the lowest index. It is exact on bipartite graphs.
func dsatur(ctx context.Context, g *graph.Graph, given settings) (*Result, error) {
	s := newSaturation(g)
	s.fix(given.fixed)
	result := &Result{Colors: s.colors}
	starts := order.Degrees(g, team.New(1)).Vertices
	for step := 1; len(starts) > 0; step++ {
		if step%256 == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		// The heap holds only vertices with a colored neighbor, so each start opens a new component.
		v, ok := s.pop()
		if !ok {
			v, starts = starts[0], starts[1:]
		}
		if ok || s.colors[v] == 0 {
			result.NumColors = max(result.NumColors, int(s.color(v)))
		}
	}
	return result, nil
}

type saturation struct {
	g        *graph.Graph
	colors   []uint32
	vertices []saturated
	more     []uint64 // the vertices' sets of colors from 65 on, as far as their degrees
	heap     []heapEntry
}

type saturated struct {
	low       uint64 // bit c-1 is set if a neighbor has color c
	uncolored int32  // neighbors; negative once the vertex itself is colored
	position  int32  // in the heap, once it has a colored neighbor
}

// A heapEntry may overstate the uncolored neighbors: pop corrects it at the top,
// which saves moving it for every edge.
type heapEntry struct {
	key    uint64 // distinct colors, then uncolored neighbors
	vertex uint32
}

func (a heapEntry) before(b heapEntry) bool {
	return a.key > b.key || a.key == b.key && a.vertex < b.vertex
}

func newSaturation(g *graph.Graph) *saturation {
	n := g.Vertices()
	s := &saturation{
		g: g, colors: csr.Make[uint32](n), vertices: make([]saturated, n),
		more: csr.Make[uint64](int(g.Edges() / 32)),
	}
	for v := range n {
		s.vertices[v] = saturated{uncolored: int32(g.Degree(v)), position: -1}
	}
	return s
}

// highColors returns at least degree/64 words, which with low reach the color degree+1.
func (s *saturation) highColors(v uint32) []uint64 {
	offsets, _ := s.g.CSR()
	return s.more[offsets[v]/64 : offsets[v+1]/64]
}

// color gives v its smallest free color, and updates its neighbors.
func (s *saturation) color(v uint32) uint32 {
	taken := bits.TrailingZeros64(^s.vertices[v].low)
	for i := 0; taken == 64*(i+1); i++ {
		taken += bits.TrailingZeros64(^s.highColors(v)[i])
	}
	s.give(v, uint32(taken+1))
	return uint32(taken + 1)
}

// fix gives the preset colors. Their vertices are first marked as colored, to keep them out of the heap.
func (s *saturation) fix(colors []uint32) {
	for v, color := range colors {
		if color != 0 {
			s.vertices[v].uncolored = -1
		}
	}
	for v, color := range colors {
		if color != 0 {
			s.give(uint32(v), color)
		}
	}
}

func (s *saturation) give(v, color uint32) {
	for _, u := range s.g.Neighbors(int(v)) {
		if neighbor := &s.vertices[u]; neighbor.uncolored > 0 {
			neighbor.uncolored--
			if s.note(u, color) {
				s.raise(u)
			}
		}
	}
	s.colors[v], s.vertices[v].uncolored = color, -1
}

// note records that a neighbor of v is about to take a color, and reports whether it is the first.
func (s *saturation) note(v, color uint32) (first bool) {
	word, bit := &s.vertices[v].low, uint64(1)<<((color-1)%64)
	if index := int(color-1)/64 - 1; index >= 0 {
		high := s.highColors(v)
		if index >= len(high) {
			return !s.hasNeighborOfColor(v, color) // a row shorter than the color's number
		}
		word = &high[index]
	}
	first = *word&bit == 0
	*word |= bit
	return first
}

func (s *saturation) hasNeighborOfColor(v, color uint32) bool {
	for _, u := range s.g.Neighbors(int(v)) {
		if s.colors[u] == color {
			return true
		}
	}
	return false
}

// raise adds one to the saturation of v.
func (s *saturation) raise(v uint32) {
	i := int(s.vertices[v].position)
	if i < 0 {
		i, s.heap = len(s.heap), append(s.heap, heapEntry{})
	}
	entry := heapEntry{(s.heap[i].key>>32+1)<<32 | uint64(s.vertices[v].uncolored), v}
	for ; i > 0 && entry.before(s.heap[(i-1)/2]); i = (i - 1) / 2 {
		s.put(i, s.heap[(i-1)/2])
	}
	s.put(i, entry)
}

func (s *saturation) pop() (v uint32, ok bool) {
	for len(s.heap) > 0 {
		top := s.heap[0]
		if uncolored := uint32(s.vertices[top.vertex].uncolored); uint32(top.key) != uncolored {
			s.sink(heapEntry{top.key>>32<<32 | uint64(uncolored), top.vertex})
			continue
		}
		last := s.heap[len(s.heap)-1]
		if s.heap = s.heap[:len(s.heap)-1]; len(s.heap) > 0 {
			s.sink(last)
		}
		return top.vertex, true
	}
	return 0, false
}

// sink replaces the top of the heap.
func (s *saturation) sink(entry heapEntry) {
	i := 0
	for child := 1; child < len(s.heap); i, child = child, 2*child+1 {
		if child+1 < len(s.heap) && s.heap[child+1].before(s.heap[child]) {
			child++
		}
		if !s.heap[child].before(entry) {
			break
		}
		s.put(i, s.heap[child])
	}
	s.put(i, entry)
}

func (s *saturation) put(i int, entry heapEntry) {
	s.heap[i], s.vertices[entry.vertex].position = entry, int32(i)
}
