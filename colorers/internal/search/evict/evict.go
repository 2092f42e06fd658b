// Package evict looks for a coloring with k colors by the conflict optimizer of
// Crombez, da Fonseca, Gerard and Gonzalez-Lorenzo ("Shadoks approach to minimum
// partition into plane subgraphs", 2022). The coloring stays proper, and
// uncolored vertices wait in a queue. The first takes the color that is cheapest
// to clear of its neighbors, and those join the queue. Each eviction makes a
// vertex dearer to evict again, so the hard vertices settle and the easy ones
// make way. That suits graphs with structure, on which tabu search stalls.
package evict

import (
	"context"
	"math/rand/v2"

	"github.com/colorfleet/colorfleet/graph"
)

// maxEvictions is where all counts start afresh. A vertex evicted that often is
// part of a cycle that higher prices have not broken.
const maxEvictions = 1 << 11

// Search is the state of one search, for use by one goroutine.
type Search struct {
	g        *graph.Graph
	rng      *rand.Rand
	vertices []vertex
	queue    []uint32
	costs    []uint64 // of each color, to the vertex in hand
}

type vertex struct{ color, evictions uint32 }

func (v vertex) price() uint64 { return uint64(1 + v.evictions*v.evictions) }

// Bytes estimates the memory of a search.
func Bytes(g *graph.Graph) int64 { return 16 * int64(g.Vertices()) }

// New starts from a proper coloring of g, less the vertices with a color above colors.
func New(g *graph.Graph, start []uint32, colors int, rng *rand.Rand) *Search {
	s := &Search{g: g, rng: rng, vertices: make([]vertex, len(start)), costs: make([]uint64, colors+1)}
	for v, color := range start {
		if int(color) > colors {
			s.queue = append(s.queue, uint32(v))
		} else {
			s.vertices[v].color = color
		}
	}
	return s
}

// Run colors up to the given number of vertices, and returns the coloring if none is left waiting.
func (s *Search) Run(ctx context.Context, iterations int) (colors []uint32) {
	for ; len(s.queue) > 0; iterations-- {
		if iterations == 0 || ctx.Err() != nil {
			return nil
		}
		v := s.queue[0]
		s.queue = s.queue[1:]
		neighbors := s.g.Neighbors(int(v))
		color := s.cheapest(neighbors)
		s.vertices[v].color = color
		for _, u := range neighbors {
			if s.vertices[u].color == color {
				s.evict(u)
			}
		}
	}
	colors = make([]uint32, len(s.vertices))
	for v := range colors {
		colors[v] = s.vertices[v].color
	}
	return colors
}

func (s *Search) cheapest(neighbors []uint32) uint32 {
	costs, vertices := s.costs, s.vertices
	clear(costs)
	for _, u := range neighbors {
		costs[vertices[u].color] += vertices[u].price()
	}
	best := 1 + s.rng.IntN(len(costs)-1) // wins a tie, which sets the threads on different paths
	for color := 1; color < len(costs); color++ {
		if costs[color] < costs[best] {
			best = color
		}
	}
	return uint32(best)
}

func (s *Search) evict(v uint32) {
	s.queue = append(s.queue, v)
	s.vertices[v] = vertex{evictions: s.vertices[v].evictions + 1}
	if s.vertices[v].evictions == maxEvictions {
		for u := range s.vertices {
			s.vertices[u].evictions = 0
		}
	}
}
