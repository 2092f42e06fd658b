// Package fit holds the one tuned loop that the greedy colorers share: give a
// vertex the smallest color that none of its neighbors has.
//
// The loop is bound by random reads of the neighbors' colors, so it reads them
// from an array of bytes, which stays in cache four times as long. It hands a
// vertex that needs a color beyond a byte, or that has a neighbor whose color is
// still to come, to the slower and more general survey.
package fit

import (
	"context"
	"iter"
	"math"
	"slices"

	"github.com/colorfleet/colorfleet/colorers/internal/kernel/team"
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

	cells      cells
	offsets    []int64
	neighbors  []uint32
	maskRows   int64       // the loop tries a register mask on rows shorter than this
	surveyRows int64       // and leaves rows of this length or more to the survey
	maskBit    [256]uint64 // each narrow value's bit in that mask
	heeds      [256]uint8  // nonzero for the marks that stop a run
	seen       [256]uint8  // nonzero for each narrow value around the current vertex
	survey
}

// The two extremes of a horizon.
const (
	Ascending = 0 // vertices are colored in the order of their indices
	AnyOrder  = math.MaxUint32
)

// markBit stands for every heeded mark in a mask. The bits below it stand for colors.
const markBit = 63

// NewPainter returns a painter that may read the whole canvas. No other thread
// may meanwhile write the colors that it reads.
func NewPainter(g *graph.Graph, c Canvas) *Painter {
	p := &Painter{Canvas: c, To: uint32(g.Vertices()), Horizon: AnyOrder, cells: newCells(c.Narrow, false)}
	p.maskRows, p.surveyRows = 256, math.MaxInt64
	p.taken = make([]uint8, firstLargeSlot)
	p.unusual[c.large] = 1
	p.offsets, p.neighbors = g.CSR()
	for color := range markBit {
		p.maskBit[color] = 1 << color
	}
	p.Heed(Pending, true)
	return p
}

// NewSharingPainter returns a painter that works beside others of its kind on
// the same vertices. They keep out of each other's way by marks.
func NewSharingPainter(g *graph.Graph, c Canvas) *Painter {
	p := NewPainter(g, c)
	p.cells = newCells(c.Narrow, true)
	return p
}

// Heed sets whether a mark stops this painter. One that does not counts as None.
func (p *Painter) Heed(mark uint8, stops bool) {
	p.heeds[mark], p.maskBit[mark] = uint8(-OneIf(stops)), uint64(OneIf(stops))<<markBit
	p.unusual[mark] = p.heeds[mark]
}

// Fill gives all the vertices a mark, or None.
func (p *Painter) Fill(vertices []uint32, value uint8) {
	team.Count(team.Cost{Vertices: len(vertices)})
	cells := p.cells
	for _, v := range vertices {
		cells.set(v, value)
	}
}

// Stop says why a run ended.
type Stop int

// The reasons to stop. The vertex that stops a run is left as it was.
const (
	Done        Stop = iota
	Outside          // the vertex has a neighbor outside From..To
	SawMark          // a neighbor had a mark that the painter heeds
	needsSurvey      // the vertex needs a large color, or its row is as long as surveyRows
)

// Run colors the vertices in order until one of them stops it, and returns that one's position.
func (p *Painter) Run(vertices []uint32) (position int, why Stop) {
	p.surveyed = false
	for ; position < len(vertices); position++ {
		passed, why := p.loop(vertices[position:])
		position += passed
		if why == Done || why == Outside || why == SawMark && len(p.row(vertices[position])) < shortestSurvey {
			return position, why
		}
		p.expectLarge = p.expectLarge || why == needsSurvey && int64(len(p.row(vertices[position]))) < p.surveyRows
		p.prefetchRow(vertices[min(position+2, len(vertices)-1)])
		if !p.paintBySurvey(vertices[position]) {
			p.surveyed = true
			return position, SawMark
		}
	}
	return position, Done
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
	// A burst of rows shorter than shortRow has its colors fetched too, if they lie farther than this.
	shortRow, far = 4, 1 << 16
)

// Prefetch starts to fetch the rows that a run over the vertices needs first.
func (p *Painter) Prefetch(vertices []uint32) {
	prefetchRows(p.offsets, p.neighbors, vertices[:min(len(vertices), 2*burst)])
	for _, v := range vertices[:min(len(vertices), lookahead)] {
		p.prefetchRow(v)
	}
}

func (p *Painter) prefetchRow(v uint32) {
	row := p.row(v)
	prefetchLines(row[:min(len(row), longRow)])
}

// PrefetchRows starts to fetch the beginning of each vertex's row.
func PrefetchRows(g *graph.Graph, vertices []uint32) {
	offsets, neighbors := g.CSR()
	prefetchRows(offsets, neighbors, vertices)
}

// Between returns the part of an ascending row that lies in from..to.
func Between(row []uint32, from, to uint32) []uint32 {
	start, _ := slices.BinarySearch(row, from)
	count, _ := slices.BinarySearch(row[start:], to)
	return row[start : start+count]
}

func (p *Painter) row(v uint32) []uint32 { return p.neighbors[p.offsets[v]:p.offsets[v+1]] }

func (p *Painter) reachesOutside(row []uint32) bool {
	return p.From > 0 && row[0] < p.From || int(p.To) < len(p.Narrow) && row[len(row)-1] >= p.To
}

// OneIf turns a condition that no processor could predict into a number, without a branch.
func OneIf(condition bool) int {
	if condition {
		return 1
	}
	return 0
}
