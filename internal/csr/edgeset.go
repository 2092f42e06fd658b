package csr

import (
	"context"
	"slices"
	"sync"
)

// An edge is kept as the key low<<32 | high. Stripes of neighboring low ends
// are dealt to the shards in turn, which balances them without knowing the
// number of vertices and keeps each row within one shard.
const (
	shardCount = 256
	stripeBits = 8
	batchKeys  = 64       // what an Adder gathers before it takes a shard's lock
	runKeys    = 16 << 10 // what a shard gathers before it sorts, within the processor's cache
)

// EdgeSet gathers undirected edges from many goroutines, in any order. It merges
// repeats as they come, so its memory follows the graph and not the input.
type EdgeSet struct {
	pool   *blockPool
	shards [shardCount]shard
	adders []*Adder
}

type shard struct {
	mu       sync.Mutex
	unsorted run
	sorted   []run // each more than twice as long as the next
}

// NewEdgeSet returns an empty set for the workers 0 to threads-1.
func NewEdgeSet(threads int) *EdgeSet {
	return &EdgeSet{pool: new(blockPool), adders: make([]*Adder, threads)}
}

// Adder is one worker's way into an EdgeSet.
type Adder struct {
	set     *EdgeSet
	scratch []uint64
	filled  [shardCount]uint8
	batches [shardCount][batchKeys]uint64
}

// Adder returns the given worker's Adder.
func (s *EdgeSet) Adder(worker int) *Adder {
	if s.adders[worker] == nil {
		s.adders[worker] = &Adder{set: s}
	}
	return s.adders[worker]
}

// Add joins u and v, which must be below 2^31. It drops a loop.
func (a *Adder) Add(u, v uint32) {
	if u != v {
		a.AddEntry(min(u, v), max(u, v))
	}
}

// AddEntry adds a position of a matrix, for BuildPattern. Both numbers must be below 2^31.
func (a *Adder) AddEntry(row, column uint32) {
	index := row >> stripeBits % shardCount
	a.batches[index][a.filled[index]%batchKeys] = uint64(row)<<32 | uint64(column)
	if a.filled[index]++; a.filled[index] == batchKeys {
		a.flush(int(index))
	}
}

func (a *Adder) flush(index int) {
	shard := &a.set.shards[index]
	shard.mu.Lock()
	defer shard.mu.Unlock()
	shard.unsorted = shard.unsorted.append(a.batches[index][:a.filled[index]], a.set.pool)
	a.filled[index] = 0
	if shard.unsorted.len() >= runKeys {
		a.sort(shard)
	}
}

// sort turns the shard's unsorted keys into a sorted run.
func (a *Adder) sort(shard *shard) {
	count, pool := shard.unsorted.len(), a.set.pool
	if count == 0 {
		return
	}
	a.scratch = slices.Grow(a.scratch[:0], 2*count)
	keys := a.scratch
	for _, block := range shard.unsorted {
		keys = append(keys, block...)
	}
	pool.put(shard.unsorted...)
	shard.unsorted = nil
	keys = sortKeys(keys, keys[count:2*count])
	shard.sorted = append(shard.sorted, run(nil).append(slices.Compact(keys), pool))
	for n := len(shard.sorted); n > 1 && shard.sorted[n-2].len() <= 2*shard.sorted[n-1].len(); n-- {
		shard.mergeLastTwo(pool)
	}
}

func (s *shard) mergeLastTwo(pool *blockPool) {
	n := len(s.sorted)
	s.sorted[n-2], s.sorted[n-1] = union(s.sorted[n-2], s.sorted[n-1], pool), nil
	s.sorted = s.sorted[:n-1]
}

// Bytes returns the memory that holds edges. It may be called while edges are added.
func (s *EdgeSet) Bytes() int64 { return s.pool.bytesInUse() }

// Settle merges all that was added, and returns the number of distinct edges.
// Like the methods that follow, it must not run while edges are added.
func (s *EdgeSet) Settle(ctx context.Context) (edges int64, err error) {
	for _, adder := range s.adders {
		for index := 0; adder != nil && index < shardCount; index++ {
			adder.flush(index)
		}
	}
	err = Each(ctx, len(s.adders), shardCount, func(worker, index int) error {
		shard := &s.shards[index]
		if len(shard.unsorted) > 0 {
			s.Adder(worker).sort(shard)
		}
		for len(shard.sorted) > 1 {
			shard.mergeLastTwo(s.pool)
		}
		return nil
	})
	for _, r := range s.runs() {
		edges += int64(r.len())
	}
	return edges, err
}

// runs returns each shard's one run, once the set is settled.
func (s *EdgeSet) runs() []run {
	runs := make([]run, shardCount)
	for index := range runs {
		if sorted := s.shards[index].sorted; len(sorted) > 0 {
			runs[index] = sorted[0]
		}
	}
	return runs
}

// Rename replaces each end v by name(v).
func (s *EdgeSet) Rename(ctx context.Context, name func(v uint32) uint32) error {
	if _, err := s.Settle(ctx); err != nil {
		return err
	}
	old := s.runs()
	for index := range s.shards {
		s.shards[index].sorted = nil
	}
	return Each(ctx, len(s.adders), shardCount, func(worker, index int) error {
		for _, block := range old[index] {
			adder := s.Adder(worker)
			for _, key := range block {
				adder.Add(name(uint32(key>>32)), name(uint32(key)))
			}
			s.pool.put(block)
		}
		return nil
	})
}
