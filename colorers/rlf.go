package colorers

import (
	"cmp"
	"container/heap"
	"context"
	"slices"

	"github.com/colorfleet/colorfleet/colorers/internal/kernel/order"
	"github.com/colorfleet/colorfleet/graph"
)

// rlf is Leighton's recursive largest first (1979), which fills one color class at a time.
// A class starts with the vertex that has the most uncolored neighbors. It then always takes the
// vertex with the most neighbors that the class already excludes, then the one with the fewest others.
func rlf(ctx context.Context, g *graph.Graph, s settings) (*Result, error) {
	n := g.Vertices()
	c := &classBuilder{g: g, colors: make([]uint32, n), vertices: make([]rlfVertex, n)}
	copy(c.colors, s.fixed)
	for v := range n {
		for _, u := range g.Neighbors(v) {
			if c.colors[u] == 0 {
				c.vertices[v].uncolored++
			}
		}
	}
	preset := make(map[uint32][]uint32)
	for v, color := range s.fixed {
		if color != 0 {
			preset[color] = append(preset[color], uint32(v))
		}
	}
	for left := c.uncolored(order.All(n)); len(left) > 0; left = c.uncolored(left) {
		c.color++
		if err := c.fill(ctx, left, preset[c.color]); err != nil {
			return nil, err
		}
	}
	return &Result{Colors: c.colors, NumColors: int(c.color)}, nil
}

type classBuilder struct {
	g          *graph.Graph
	colors     []uint32
	color      uint32 // of the class at hand
	vertices   []rlfVertex
	candidates candidates
	raised     []uint32 // the vertices whose entries among the candidates are out of date
}

type rlfVertex struct {
	uncolored, excludedNeighbors int32
	excluded, raised             bool
}

func (c *classBuilder) uncolored(vertices []uint32) []uint32 {
	return slices.DeleteFunc(vertices, func(v uint32) bool { return c.colors[v] != 0 })
}

func (c *classBuilder) open(v uint32) bool { return c.colors[v] == 0 && !c.vertices[v].excluded }

// fill makes a maximal class of the vertices that are left, around its preset members.
func (c *classBuilder) fill(ctx context.Context, left, preset []uint32) error {
	for _, v := range left {
		c.vertices[v] = rlfVertex{uncolored: c.vertices[v].uncolored}
		c.candidates = append(c.candidates, candidate{uncolored: c.vertices[v].uncolored, vertex: v})
	}
	heap.Init(&c.candidates)
	for _, v := range preset {
		c.excludeNeighbors(v)
	}
	if len(preset) == 0 {
		c.add(slices.MaxFunc(left, func(u, v uint32) int { return cmp.Compare(c.vertices[u].uncolored, c.vertices[v].uncolored) }))
	}
	for step := 0; len(c.candidates) > 0; step++ {
		if step%256 == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		// A vertex only ever rises, so its latest entry comes out first.
		if v := c.candidates.take(); c.open(v) {
			c.add(v)
		}
	}
	return nil
}

func (c *classBuilder) add(v uint32) {
	c.colors[v] = c.color
	for _, u := range c.g.Neighbors(int(v)) {
		c.vertices[u].uncolored--
	}
	c.excludeNeighbors(v)
}

func (c *classBuilder) excludeNeighbors(member uint32) {
	for _, u := range c.g.Neighbors(int(member)) {
		if !c.open(u) {
			continue
		}
		c.vertices[u].excluded = true
		for _, w := range c.g.Neighbors(int(u)) {
			state := &c.vertices[w]
			if state.excludedNeighbors++; !state.raised {
				state.raised, c.raised = true, append(c.raised, w)
			}
		}
	}
	for _, w := range c.raised {
		state := &c.vertices[w]
		if state.raised = false; c.open(w) {
			c.candidates.put(candidate{state.excludedNeighbors, state.uncolored, w})
		}
	}
	c.raised = c.raised[:0]
}

type candidate struct {
	excludedNeighbors, uncolored int32
	vertex                       uint32
}

// candidates is a heap. Its put and take spare the allocations of heap.Push and heap.Pop.
type candidates []candidate

func (h *candidates) Len() int      { return len(*h) }
func (h *candidates) Swap(i, j int) { (*h)[i], (*h)[j] = (*h)[j], (*h)[i] }
func (h *candidates) Push(x any)    { *h = append(*h, x.(candidate)) }

func (h *candidates) Pop() any {
	*h = (*h)[:len(*h)-1]
	return nil
}

func (h *candidates) Less(i, j int) bool {
	a, b := (*h)[i], (*h)[j]
	if a.excludedNeighbors != b.excludedNeighbors {
		return a.excludedNeighbors > b.excludedNeighbors
	}
	return a.uncolored < b.uncolored || a.uncolored == b.uncolored && a.vertex < b.vertex
}

func (h *candidates) put(c candidate) {
	*h = append(*h, c)
	heap.Fix(h, len(*h)-1)
}

func (h *candidates) take() uint32 {
	top := (*h)[0].vertex
	heap.Pop(h)
	return top
}
