package kcore

import (
	"context"
	"slices"

	"github.com/colorfleet/colorfleet/colorers/internal/kernel/order"
	"github.com/colorfleet/colorfleet/colorers/internal/kernel/team"
	"github.com/colorfleet/colorfleet/graph"
)

// An Ordering puts the vertices of a graph in smallest-last order.
type Ordering func(context.Context, *graph.Graph) ([]uint32, error)

// Shortcut returns an order that is as good as smallest-last for the k-core and
// the cores inside it. A few parallel rounds drop the vertices with fewer than k
// neighbors left, and the slow, sequential ordering gets only the rest. If the
// rest is much of the graph, nothing would be saved, and it returns nil.
func Shortcut(ctx context.Context, g *graph.Graph, k int, t *team.Team, smallestLast Ordering) ([]uint32, error) {
	size := g.Vertices()
	l := &Layers{Graph: g, Order: order.Range(nil, 0, size), Rank: order.Range(nil, 0, size)}
	for shrinking := true; shrinking; {
		kept, err := l.dropSparse(ctx, size, k, t)
		if err != nil {
			return nil, err
		}
		size, shrinking = kept, kept < size-size/4
	}
	var ends int64
	for _, v := range l.Order[:size] {
		ends += int64(g.Degree(int(v)))
	}
	if ends > g.Edges()/4 {
		return nil, nil
	}
	l.sizes = slices.Repeat([]int{size}, k+1)
	rest, err := l.Core(ctx, k)
	if err != nil {
		return nil, err
	}
	inner, err := smallestLast(ctx, rest.Graph)
	if err != nil {
		return nil, err
	}
	for i, v := range inner {
		inner[i] = l.Order[v]
	}
	copy(l.Order, inner)
	return l.Order, nil
}

// dropSparse moves those of the first size vertices that have k neighbors among them to the front.
func (l *Layers) dropSparse(ctx context.Context, size, k int, t *team.Team) (kept int, err error) {
	keep, first := make([]bool, size), size == len(l.Order)
	if err := t.Batches(ctx, size, MeanDegree(l.Graph), func(from, to int) {
		for i := from; i < to; i++ {
			v := l.Order[i]
			keep[i] = l.Graph.Degree(int(v)) >= k && (first || l.neighborsBefore(v, uint32(size)) >= k)
		}
	}); err != nil {
		return 0, err
	}
	for i, v := range l.Order[:size] {
		if keep[i] {
			u := l.Order[kept]
			l.Order[kept], l.Order[i] = v, u
			l.Rank[v], l.Rank[u] = uint32(kept), uint32(i)
			kept++
		}
	}
	return kept, nil
}
