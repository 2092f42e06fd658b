package order

import (
	"context"

	"github.com/colorfleet/colorfleet/internal/csr"
)

// Drain takes a vertex of the smallest key, lowers the key of each neighbor that
// is left by one, and so on, in linear time. The queue holds all vertices by rising
// key, and is rearranged into the order taken. No key may be below its vertex's degree.
func Drain(ctx context.Context, neighbors func(v int) []uint32, queue []uint32, key func(v int) int) error {
	type entry = uint64 // key, then position in the queue: one cache miss fetches both
	entries := csr.Make[entry](len(queue))
	var starts []uint32 // of each key's bucket, unless the front of the queue has passed it
	for position, v := range queue {
		k := key(int(v))
		entries[v] = entry(k)<<32 | entry(position)
		for len(starts) <= k {
			starts = append(starts, uint32(position))
		}
	}
	for front := range uint32(len(queue)) {
		if front%256 == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		for _, u := range neighbors(int(queue[front])) {
			k, position := entries[u]>>32, uint32(entries[u])
			if position < front {
				continue
			}
			// Swap u with the first of its bucket, and move the bucket's start past it.
			first := max(starts[k], front+1)
			other := queue[first]
			queue[position], entries[other] = other, k<<32|entry(position)
			queue[first], entries[u] = u, (k-1)<<32|entry(first)
			starts[k] = first + 1
		}
	}
	return nil
}
