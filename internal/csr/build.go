package csr

import (
	"cmp"
	"context"
	"slices"
)

// Build returns the graph of the set's edges, whose ends must be below
// vertices. With the set, it takes about twice the graph's memory.
//
// The set holds the upper part of each row, the neighbors above the vertex. The
// lower parts are its transpose, and come out sorted when rows are visited in order.
func (s *EdgeSet) Build(ctx context.Context, vertices int) (*Graph, error) {
	edges, err := s.Settle(ctx)
	if err != nil {
		return nil, err
	}
	runs := s.runs()
	s.pool.trim(runs)
	b := &building{
		runs:      runs,
		threads:   len(s.adders),
		offsets:   Make[int64](vertices + 1),
		neighbors: Make[uint32](int(2 * edges)),
		upper:     Make[uint32](vertices),
		density:   int(edges) / (vertices + 1),
	}
	for _, step := range []func(context.Context) error{b.touch, b.count, b.placeUpper, b.placeLower} {
		if err := step(ctx); err != nil {
			return nil, err
		}
	}
	return Trust(b.offsets, b.neighbors), nil
}

type building struct {
	runs         []run
	threads      int
	offsets      []int64
	neighbors    []uint32
	upper, lower []uint32 // how many neighbors each vertex has above and below it
	// density is the edges for each vertex. A thread that counts or transposes costs a
	// pass over the vertices, so a sparse graph repays fewer of them.
	density int
}

func (b *building) touch(ctx context.Context) error {
	return cmp.Or(Touch(ctx, b.threads, b.neighbors), Touch(ctx, b.threads, b.offsets), Touch(ctx, b.threads, b.upper))
}

// count finds the degrees.
func (b *building) count(ctx context.Context) error {
	return b.countLower(ctx, shardCount, func(index int, lower []uint32) {
		upper := b.upper
		for _, block := range b.runs[index] {
			for _, key := range block {
				upper[key>>32]++
				lower[uint32(key)]++
			}
		}
	})
}

// countLower has count tally the high ends of each part. Any part may hold any high end, so each worker counts those apart.
func (b *building) countLower(ctx context.Context, parts int, count func(part int, lower []uint32)) error {
	lowers := make([][]uint32, min(b.threads, max(2, b.density/2)))
	for worker := range lowers {
		lowers[worker] = Make[uint32](len(b.upper))
	}
	err := Each(ctx, len(lowers), parts, func(worker, part int) error {
		count(part, lowers[worker])
		return nil
	})
	b.lower = lowers[0]
	for _, counts := range lowers[1:] {
		for v, count := range counts {
			b.lower[v] += count
		}
	}
	return err
}

func (b *building) layOut() {
	for v, upper := range b.upper {
		b.offsets[v+1] = b.offsets[v] + int64(upper+b.lower[v])
	}
}

// placeUpper lays the rows out and fills in their upper parts.
func (b *building) placeUpper(ctx context.Context) error {
	b.layOut()
	return Each(ctx, b.threads, shardCount, func(_, index int) error {
		offsets, neighbors := b.offsets, b.neighbors
		row, at := ^uint64(0), int64(0)
		for _, block := range b.runs[index] {
			for _, key := range block {
				if key>>32 != row {
					row = key >> 32
					at = offsets[row+1] - int64(b.upper[row])
				}
				neighbors[at] = uint32(key)
				at++
			}
		}
		return nil
	})
}

// placeLower gives each worker a range of rows to fill, so that no write needs a lock.
func (b *building) placeLower(ctx context.Context) error {
	ranges := min(b.threads, 2+2*b.density)
	bounds := make([]int, ranges+1)
	var sum int
	for v, lower := range b.lower {
		for part := sum*ranges/(len(b.neighbors)/2+1) + 1; part <= ranges; part++ {
			bounds[part] = v + 1
		}
		sum += int(lower)
	}
	offsets, neighbors, unfilled := b.offsets, b.neighbors, b.lower
	return Each(ctx, ranges, ranges, func(_, part int) error {
		from, to := bounds[part], bounds[part+1]
		for u := to - 1; u >= 0; u-- {
			for _, v := range b.upperWithin(u, from, to) {
				unfilled[v]--
				neighbors[offsets[v]+int64(unfilled[v])] = uint32(u)
			}
		}
		return nil
	})
}

// upperWithin returns the neighbors of u that are above it and in [from, to).
func (b *building) upperWithin(u, from, to int) []uint32 {
	end := b.offsets[u+1]
	row := b.neighbors[end-int64(b.upper[u]) : end]
	if len(row) == 0 || int(row[len(row)-1]) < from || int(row[0]) >= to {
		return nil
	}
	if int(row[0]) < from {
		first, _ := slices.BinarySearch(row, uint32(from))
		row = row[first:]
	}
	if int(row[len(row)-1]) >= to {
		last, _ := slices.BinarySearch(row, uint32(to))
		row = row[:last]
	}
	return row
}
