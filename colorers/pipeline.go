package colorers

import (
	"context"
	"iter"
	"math/bits"
	"slices"
	"sync"

	"github.com/colorfleet/colorfleet/colorers/internal/kernel/fit"
	"github.com/colorfleet/colorfleet/colorers/internal/kernel/order"
	"github.com/colorfleet/colorfleet/colorers/internal/kernel/team"
	"github.com/colorfleet/colorfleet/graph"
	"github.com/colorfleet/colorfleet/internal/csr"
)

// pipeline is Umland's parallel first fit (1998). Each thread is a stage that
// owns a block of vertices. A vertex's possibility list flows from the first
// stage to its owner; each stage strikes out the colors of the neighbors in its
// own block, and the owner picks the first that is left. No stage reads another's
// colors, and the result is exactly firstFit's.
func pipeline(ctx context.Context, g *graph.Graph, s settings) (*Result, error) {
	starts := stageStarts(g, s.threads)
	colors := csr.Make[uint32](g.Vertices())
	highest := make([]uint32, len(starts)-1)

	// Batches circulate: the stage that colors one hands it back to the first.
	const batchesPerStage = 32
	free := make(chan *listBatch, batchesPerStage*len(highest))
	for range cap(free) {
		free <- &listBatch{}
	}
	var stages sync.WaitGroup
	var in chan *listBatch
	for i := range highest {
		st := stage{g: g, colors: colors, end: starts[i+1], free: free, out: make(chan *listBatch, cap(free))}
		batches := received(in, len(highest))
		if i == 0 {
			batches = freshBatches(ctx, g, starts, free)
		}
		stages.Go(func() { highest[i] = st.run(batches) })
		in = st.out
	}
	stages.Wait()
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return &Result{Colors: colors, NumColors: int(slices.Max(highest))}, nil
}

// stageStarts divides the vertices by their edges. The first block is half the
// size of the others, because every other stage is idle until it is colored.
func stageStarts(g *graph.Graph, threads int) []int {
	stages := int64(max(1, min(threads, g.Vertices())))
	total := team.Work(g, g.Vertices())
	starts := []int{0}
	for i := range stages {
		starts = append(starts, team.VertexAt(g, total*(2*i+1)/(2*stages-1)))
	}
	return starts
}

// A listBatch holds the possibility lists of consecutive vertices of one block.
type listBatch struct {
	from, to int
	// struck has degree/64+1 words for each vertex, enough for its color. Bit c-1 excludes color c.
	struck []uint64
	// read counts the neighbors of each vertex that earlier stages have dealt with.
	read []uint32
}

// freshBatches yields blank lists for all vertices in order, until ctx ends.
func freshBatches(ctx context.Context, g *graph.Graph, starts []int, free <-chan *listBatch) iter.Seq[*listBatch] {
	const minEdges, maxEdges = 1 << 13, 1 << 16
	offsets, neighbors := g.CSR()
	edges := min(max(int64(len(neighbors)/(32*len(starts))), minEdges), maxEdges)
	return func(yield func(*listBatch) bool) {
		from, receive := 0, team.Receiver(free, len(starts)-1)
		for _, end := range starts[1:] {
			for from < end && ctx.Err() == nil {
				b, _ := receive()
				b.from, b.to = from, min(team.Advance(g, from, edges), end)
				b.read = append(b.read[:0], make([]uint32, b.to-from)...)
				b.struck = append(b.struck[:0], make([]uint64, b.to-from+int(offsets[b.to]-offsets[from])/64)...)
				if from = b.to; !yield(b) {
					return
				}
			}
		}
	}
}

func received(in <-chan *listBatch, threads int) iter.Seq[*listBatch] {
	receive := team.Receiver(in, threads)
	return func(yield func(*listBatch) bool) {
		for b, ok := receive(); ok && yield(b); {
			b, ok = receive()
		}
	}
}

type stage struct {
	g         *graph.Graph
	colors    []uint32
	end       int // of the stage's block
	out, free chan *listBatch
}

// run colors the batches of its own block, which come first, and passes on the later ones.
func (st stage) run(batches iter.Seq[*listBatch]) (highest uint32) {
	defer close(st.out)
	for b := range batches {
		highest = max(highest, st.process(b))
		if b.from < st.end {
			st.free <- b
		} else {
			st.out <- b
		}
	}
	return highest
}

// process is Umland's Build on each list of the batch, and his Color on those of the stage's own block.
func (st stage) process(b *listBatch) (highest uint32) {
	offsets, neighbors := st.g.CSR()
	lists := b.struck
	var ahead [16]uint32
	for i, read := range b.read {
		v := b.from + i
		if i%len(ahead) == 0 { // a stage reads only part of each row, which defeats the processor's own prefetching
			fit.PrefetchRows(st.g, order.Range(ahead[:0], min(v+len(ahead), b.to), min(v+2*len(ahead), b.to)))
		}
		row := neighbors[offsets[v]:offsets[v+1]]
		list := lists[:len(row)/64+1]
		lists = lists[len(list):]
		b.read[i] += strike(list, st.colors, row[read:], uint32(min(v, st.end)))
		if v < st.end {
			st.colors[v] = firstPossible(list)
			highest = max(highest, st.colors[v])
		}
	}
	return highest
}

// strike excludes the colors of the neighbors below limit, and counts them.
func strike(list []uint64, colors, row []uint32, limit uint32) (count uint32) {
	if len(list) == 1 {
		struck := list[0]
		for ; int(count) < len(row) && row[count] < limit; count++ {
			struck |= 1 << (colors[row[count]] - 1)
		}
		list[0] = struck
		return count
	}
	// The last bit stands for all higher colors. It cannot hide a free one: with it
	// struck in error, too few neighbors remain to take all the colors before it.
	last := uint32(64*len(list) - 1)
	for ; int(count) < len(row) && row[count] < limit; count++ {
		bit := min(colors[row[count]]-1, last)
		list[bit/64] |= 1 << (bit % 64)
	}
	return count
}

func firstPossible(list []uint64) uint32 {
	word := 0
	for ^list[word] == 0 {
		word++
	}
	return uint32(64*word + bits.TrailingZeros64(^list[word]) + 1)
}
