package machine

import (
	"cmp"
	"context"
	"math/rand/v2"
	"os"
	"runtime"
	"slices"
	"sync"

	"golang.org/x/sync/semaphore"
)

// Pool shares out processors. It serves requests in order, so small ones cannot starve a large one.
type Pool struct {
	size  int
	turns *semaphore.Weighted
	cores topology

	mu   sync.Mutex
	free []int
	// busy counts each physical core's reserved processors.
	busy map[int]int
}

// NewPool returns a pool of so many of the given processors.
func NewPool(processors []int, size int) *Pool {
	return newPool(processors, size, readTopology(os.DirFS("/"), processors))
}

func newPool(processors []int, size int, cores topology) *Pool {
	size = min(size, len(processors))
	// Containers under a quota see all of a host's processors, and must not all pick the first ones.
	first := size * rand.N(max(1, cores.count(processors)/size))
	free := slices.Sorted(slices.Values(cores.spread(processors)[first : first+size]))
	return &Pool{size: size, turns: semaphore.NewWeighted(int64(size)), cores: cores, free: free, busy: make(map[int]int)}
}

// Reserve waits for n processors, or for all if the pool has fewer. They are on separate physical cores
// as far as there are idle ones, and those come first in the list.
func (p *Pool) Reserve(ctx context.Context, n int) (processors []int, release func(), err error) {
	n = min(n, p.size)
	if err := p.turns.Acquire(ctx, int64(n)); err != nil {
		return nil, nil, err
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	mine := make(map[int]int)
	for range n {
		// Where a core must be shared, it is better shared with oneself than with another task.
		best := slices.MinFunc(p.free, func(a, b int) int {
			a, b = p.cores.of(a), p.cores.of(b)
			return cmp.Or(cmp.Compare(p.busy[a], p.busy[b]), cmp.Compare(mine[b], mine[a]))
		})
		processors, p.free = append(processors, best), slices.DeleteFunc(p.free, func(id int) bool { return id == best })
		p.busy[p.cores.of(best)]++
		mine[p.cores.of(best)]++
	}
	return processors, func() { p.release(processors) }, nil
}

func (p *Pool) release(processors []int) {
	p.mu.Lock()
	defer p.mu.Unlock()
	for _, id := range processors {
		p.busy[p.cores.of(id)]--
	}
	p.free = append(p.free, processors...)
	slices.Sort(p.free)
	p.turns.Release(int64(len(processors)))
}

func firstProcessors() []int {
	ids := make([]int, runtime.NumCPU())
	for id := range ids {
		ids[id] = id
	}
	return ids
}
