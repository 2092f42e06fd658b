// Package kcore peels off the vertices that cannot matter to a coloring with k
// colors. A vertex with fewer than k neighbors can be colored last, whatever
// they have; removing such vertices until none is left leaves the k-core. In a
// smallest-last order every core is a prefix (Matula and Beck, "Smallest-last
// ordering and clustering and graph coloring algorithms", 1983).
package kcore

import (
	"context"

	"github.com/colorfleet/colorfleet/colorers/internal/kernel/fit"
	"github.com/colorfleet/colorfleet/colorers/internal/kernel/team"
	"github.com/colorfleet/colorfleet/colorers/internal/partition"
	"github.com/colorfleet/colorfleet/graph"
	"github.com/colorfleet/colorfleet/internal/csr"
)

// Layers is a graph with its nested cores.
type Layers struct {
	Graph *graph.Graph
	// Order lists the vertices from the innermost core outward, and Rank is its inverse.
	Order, Rank []uint32
	// Each vertex from Order[sizes[k]] on has fewer than k neighbors before it.
	sizes []int
}

// New finds the cores in a smallest-last order. Any other order is as correct, but peels less.
func New(ctx context.Context, g *graph.Graph, order []uint32, t *team.Team) (*Layers, error) {
	l := &Layers{Graph: g, Order: order, Rank: csr.Make[uint32](len(order))}
	if err := t.Batches(ctx, len(order), 0, func(from, to int) {
		for i := from; i < to; i++ {
			l.Rank[order[i]] = uint32(i)
		}
	}); err != nil {
		return nil, err
	}
	before := csr.Make[uint32](len(order))
	if err := t.Batches(ctx, len(order), MeanDegree(g), func(from, to int) {
		for v := from; v < to; v++ {
			before[l.Rank[v]] = uint32(l.neighborsBefore(uint32(v), l.Rank[v]))
		}
	}); err != nil {
		return nil, err
	}
	for i := len(order) - 1; i >= 0; i-- {
		for len(l.sizes) <= int(before[i]) {
			l.sizes = append(l.sizes, i+1)
		}
	}
	return l, nil
}

// MeanDegree returns the mean number of neighbors, rounded down.
func MeanDegree(g *graph.Graph) int { return int(2 * g.Edges() / int64(max(g.Vertices(), 1))) }

func (l *Layers) neighborsBefore(v, rank uint32) (count int) {
	ranks := l.Rank
	for _, u := range l.Graph.Neighbors(int(v)) {
		if ranks[u] < rank {
			count++
		}
	}
	return count
}

// Size returns the number of vertices in the k-core.
func (l *Layers) Size(k int) int {
	if k >= len(l.sizes) {
		return 0
	}
	return l.sizes[k]
}

// Core returns the k-core, in which vertex i is Order[i].
func (l *Layers) Core(ctx context.Context, k int) (*Layers, error) {
	size := l.Size(k)
	identity, offsets := make([]uint32, size), csr.Make[int64](size+2)
	for i, v := range l.Order[:size] {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		identity[i] = uint32(i)
		offsets[i+2] = offsets[i+1] + int64(l.neighborsBefore(v, uint32(size)))
	}
	// Each vertex in turn enters itself in its neighbors' rows, which leaves them sorted.
	neighbors, next := csr.Make[uint32](int(offsets[size+1])), offsets[1:]
	for i, v := range l.Order[:size] {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for _, u := range l.Graph.Neighbors(int(v)) {
			if row := l.Rank[u]; int(row) < size {
				neighbors[next[row]] = uint32(i)
				next[row]++
			}
		}
	}
	core := &Layers{Graph: (*graph.Graph)(csr.Trust(offsets[:size+1], neighbors)), Order: identity, Rank: identity}
	for _, inner := range l.sizes {
		core.sizes = append(core.sizes, min(inner, size))
	}
	return core, nil
}

// Restrict returns the k-core's part of a coloring.
func (l *Layers) Restrict(colors []uint32, k int) []uint32 {
	part := make([]uint32, l.Size(k))
	for i := range part {
		part[i] = colors[l.Order[i]]
	}
	return part
}

// Extend completes a coloring of the k-core by first fit, which needs no color
// above k. The core is colored again, class by class, which cannot add a color to it.
func (l *Layers) Extend(ctx context.Context, core []uint32) ([]uint32, error) {
	var classes partition.Classes
	classes.Group(core, partition.Count(core))
	inner := classes.All()
	for i, v := range inner {
		inner[i] = l.Order[v]
	}
	p := fit.NewPainter(l.Graph, fit.NewCanvas(len(l.Order)))
	p.Paint(ctx, inner)
	p.Paint(ctx, l.Order[len(core):])
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	colors, _ := p.Finish(team.New(1))
	return colors, nil
}
