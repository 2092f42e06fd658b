package csr

import (
	"context"
	"runtime/debug"
	"slices"
	"sync"
	"unsafe"
)

const (
	// blockKeys is the capacity of a block, the unit in which an EdgeSet takes and reuses memory.
	blockKeys  = 2048
	blockBytes = 8 * blockKeys

	hugePageBytes = 2 << 20
	pageBlocks    = hugePageBytes / blockBytes
	slabBlocks    = 8 * pageBlocks
)

// Touch makes the system back s with memory now, on all threads. Page faults
// can cost more than parsing does, and threads that fill an array side by side
// would each pay for the same page. It may zero elements of s.
func Touch[T Number](ctx context.Context, threads int, s []T) error {
	const smallPageBytes = 4096
	memory := Memory(s)
	return Each(ctx, threads, len(memory)/hugePageBytes, func(_, part int) error {
		page := memory[part*hugePageBytes:][:hugePageBytes]
		// Backward, since the part before this one may share its first huge page.
		for i := len(page) - 1; i >= 0; i -= smallPageBytes {
			page[i] = 0
		}
		return nil
	})
}

// blockPool recycles blocks at once. Left to the garbage collector, merging
// would double the peak memory. Past the first few, it cuts them from slabs of huge pages.
type blockPool struct {
	mu    sync.Mutex
	free  [][]uint64
	inUse int
	slabs [][]uint64
	uncut []uint64 // the rest of the last slab
}

func (p *blockPool) get() []uint64 {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.inUse++; len(p.free) == 0 {
		if p.inUse <= pageBlocks {
			return make([]uint64, 0, blockKeys)
		}
		p.cutPage()
	}
	block := p.free[len(p.free)-1]
	p.free = p.free[:len(p.free)-1]
	return block
}

// cutPage frees a huge page's worth of new blocks. It lets go of the lock during the page fault.
func (p *blockPool) cutPage() {
	if len(p.uncut) == 0 {
		p.uncut = Make[uint64](slabBlocks * blockKeys)
		p.slabs = append(p.slabs, p.uncut)
	}
	page := p.uncut[:pageBlocks*blockKeys]
	p.uncut = p.uncut[len(page):]
	p.mu.Unlock()
	page[len(page)-1] = 0
	p.mu.Lock()
	for block := range slices.Chunk(page, blockKeys) {
		p.free = append(p.free, block[:0])
	}
}

func (p *blockPool) put(blocks ...[]uint64) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.inUse -= len(blocks)
	for _, block := range blocks {
		p.free = append(p.free, block[:0])
	}
}

func (p *blockPool) bytesInUse() int64 {
	p.mu.Lock()
	defer p.mu.Unlock()
	return int64(p.inUse) * blockBytes
}

// trim gives slabs back to the system if merging has freed many blocks. It
// first moves the blocks of runs, which are all that are in use, out of those slabs.
func (p *blockPool) trim(runs []run) {
	const worthACollection = 3
	spare := len(p.free) / slabBlocks
	if spare < worthACollection {
		return
	}
	kept := len(p.slabs) - spare
	doomed := map[*uint64]bool{}
	for _, slab := range p.slabs[kept:] {
		for block := range slices.Chunk(slab, blockKeys) {
			doomed[&block[0]] = true
		}
	}
	p.free = slices.DeleteFunc(p.free, func(block []uint64) bool { return doomed[unsafe.SliceData(block)] })
	for _, r := range runs {
		for i, block := range r {
			if doomed[&block[0]] {
				r[i], p.free = p.free[0][:len(block)], p.free[1:]
				copy(r[i], block)
			}
		}
	}
	p.free, p.slabs, p.uncut = slices.Clone(p.free), slices.Clone(p.slabs[:kept]), nil
	debug.FreeOSMemory()
}
