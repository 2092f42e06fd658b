// Package fit holds the one tuned loop that the greedy colorers share: give a
// vertex the smallest color that none of its neighbors has.
//
// The loop is bound by random reads of the neighbors' colors, so it reads them
// from an array of bytes, which stays in cache four times as long. Colors that
// do not fit in a byte all read as one value there, and matter only to a vertex
// that finds every small color taken.
package fit

import (
	"bytes"
	"context"
	"iter"
	"math"
	"slices"

	"github.com/colorfleet/colorfleet/graph"
)

// Painter colors vertices of a canvas. Each thread needs its own.
type Painter struct {
	Canvas
	// From and To bound the vertices whose colors Run may read.
	From, To uint32
	// Horizon promises that no vertex from it on has a color, unless below the
	// one being colored, which lets the loop skip the end of each row.
	Horizon uint32

	offsets   []int64
	neighbors []uint32
	maskRows  int64      // the assembly loop tries a register mask on rows shorter than this
	seen      [256]uint8 // nonzero for each narrow color around the current vertex
	large     []uint32   // the neighbors with large colors
	seenLarge []uint8
}

// The two extremes of a horizon.
const (
	Ascending = 0 // vertices are colored in the order of their indices
	AnyOrder  = math.MaxUint32
)

// NewPainter returns a painter that may read the whole canvas.
func NewPainter(g *graph.Graph, c Canvas) *Painter {
	p := &Painter{Canvas: c, To: uint32(g.Vertices()), Horizon: AnyOrder, maskRows: 256}
	p.offsets, p.neighbors = g.CSR()
	return p
}

// Stop says why a run ended.
type Stop int

// The reasons to stop.
const (
	Done       Stop = iota
	Outside         // the vertex has a neighbor outside From..To, and was left as it was
	SawPending      // the vertex has a pending neighbor, and took a small color as if it had not, or none
	overflow        // the vertex needs a large color; seen tells whether it has a pending neighbor
)

// Run colors the vertices in order until one of them stops it, and returns that one's position.
func (p *Painter) Run(vertices []uint32) (position int, why Stop) {
	for {
		passed, why := p.loop(vertices[position:])
		position += passed
		if why != overflow {
			return position, why
		}
		if p.seen[Pending] != 0 {
			return position, SawPending
		}
		p.paintLarge(vertices[position], p.row(vertices[position]))
		position++
	}
}

// Stops runs through all the vertices, and yields each one that stops the run.
func (p *Painter) Stops(vertices []uint32) iter.Seq2[uint32, Stop] {
	return func(yield func(uint32, Stop) bool) {
		for {
			i, why := p.Run(vertices)
			if why == Done || !yield(vertices[i], why) {
				return
			}
			vertices = vertices[i+1:]
		}
	}
}

// Batch is how many vertices to color between looks at a context.
const Batch = 2048

// Paint colors the vertices in order, where none can stop a run. It gives up when ctx ends.
func (p *Painter) Paint(ctx context.Context, vertices []uint32) {
	for batch := range slices.Chunk(vertices, Batch) {
		if ctx.Err() != nil {
			return
		}
		p.Prefetch(batch)
		p.Run(batch)
	}
}

const (
	// burst is how many rows the loop asks for at once, a burst before it needs them.
	burst = 32
	// lookahead is how many rows ahead the loop fetches the rest of a row.
	lookahead = 8
	// longRow is a length from which the processor's own prefetching takes over.
	longRow = 256
)

// Prefetch starts to fetch the rows that a run over the vertices needs first.
func (p *Painter) Prefetch(vertices []uint32) {
	prefetchRows(p.offsets, p.neighbors, vertices[:min(len(vertices), 2*burst)])
	for _, v := range vertices[:min(len(vertices), lookahead)] {
		row := p.row(v)
		prefetchLines(row[:min(len(row), longRow)])
	}
}

// PrefetchRows starts to fetch the beginning of each vertex's row.
func PrefetchRows(g *graph.Graph, vertices []uint32) {
	offsets, neighbors := g.CSR()
	prefetchRows(offsets, neighbors, vertices)
}

// IgnorePending makes sure that a vertex which stopped a run with SawPending has a color.
func (p *Painter) IgnorePending(v uint32) {
	if p.Narrow[v] == None {
		p.paintLarge(v, p.row(v))
	}
}

// PaintAmong colors v with regard to only the given neighbors, as far as the horizon. It ignores pending ones.
func (p *Painter) PaintAmong(v uint32, neighbors []uint32) {
	if !p.paintSmall(v, neighbors) {
		p.paintLarge(v, neighbors)
	}
}

// Between returns the part of an ascending row that lies in from..to.
func Between(row []uint32, from, to uint32) []uint32 {
	start, _ := slices.BinarySearch(row, from)
	count, _ := slices.BinarySearch(row[start:], to)
	return row[start : start+count]
}

func (p *Painter) row(v uint32) []uint32 { return p.neighbors[p.offsets[v]:p.offsets[v+1]] }

func (p *Painter) paintSmall(v uint32, row []uint32) (fits bool) {
	narrow, seen, limit := p.Narrow, &p.seen, max(v, p.Horizon)
	clear(seen[:])
	for _, u := range row {
		if u >= limit {
			break
		}
		seen[narrow[u]] = 1
	}
	color := 1 + bytes.IndexByte(seen[1:Large], 0)
	if color != None {
		narrow[v] = uint8(color)
	}
	return color != None
}

// OneIf turns a condition that no processor could predict into a number, without a branch.
func OneIf(condition bool) int {
	if condition {
		return 1
	}
	return 0
}
