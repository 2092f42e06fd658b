package csr

import (
	"context"
	"slices"
)

// FromUpper returns the graph in which each vertex v has upper[v] neighbors above
// it. They stand one vertex after another, in ascending order, in ends. If that has
// room for twice its length, the graph grows within it and takes little other memory.
func FromUpper(ctx context.Context, threads int, upper, ends []uint32) (*Graph, error) {
	const partEnds = 1 << 18
	b := &building{
		threads:   threads,
		offsets:   Make[int64](len(upper) + 1),
		neighbors: slices.Grow(ends, len(ends))[:2*len(ends)],
		upper:     upper,
		density:   len(ends) / (len(upper) + 1),
	}
	if err := Touch(ctx, threads, b.offsets); err != nil {
		return nil, err
	}
	if err := b.countLower(ctx, len(ends)/partEnds+1, func(part int, lower []uint32) {
		for _, v := range ends[part*partEnds : min((part+1)*partEnds, len(ends))] {
			lower[v]++
		}
	}); err != nil {
		return nil, err
	}
	b.layOut()
	// Backward, since every row moves toward the end.
	for v, end := len(upper)-1, int64(len(ends)); v >= 0; v-- {
		count := int64(upper[v])
		copy(b.neighbors[b.offsets[v+1]-count:], b.neighbors[end-count:end])
		end -= count
	}
	if err := b.placeLower(ctx); err != nil {
		return nil, err
	}
	return Trust(b.offsets, b.neighbors), nil
}
