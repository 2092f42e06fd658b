// Package columns is first fit on the columns of a matrix, where two columns that
// share a row must differ: partial distance-2 coloring, in the words of Gebremedhin,
// Manne and Pothen ("What color is your Jacobian?", 2005).
//
// Their walk from a column to its rows and on to the rows' columns costs the sum of
// the squared row lengths. Here each row keeps a bit set of its colors instead, so
// a column reads one word for each of its entries.
package columns

import (
	"context"
	"math/bits"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/colorfleet/colorfleet/graph"
	"github.com/colorfleet/colorfleet/internal/csr"
)

const (
	wordBits = 64
	full     = ^uint64(0)
	// shared is the bit of color 0 in a row's first word. It marks a row that several
	// threads write, so that a column learns for free whether it needs atomic writes.
	shared = 1
	// batch is how many columns are colored between two looks at the context.
	batch = 256
)

// Coloring is a coloring of the columns in the making. In its bit sets, bit c stands for color c.
type Coloring struct {
	Colors []uint32

	rows, columns csr.Lines
	low           []uint64 // each row's first word
	high          func() *highColors
}

// New returns a coloring with no column colored.
func New(p *graph.Pattern) *Coloring {
	rows, columns := (*csr.Pattern)(p).Lines()
	return &Coloring{
		Colors: csr.Make[uint32](columns.Len()), rows: rows, columns: columns, low: csr.Make[uint64](rows.Len()),
		high: sync.OnceValue(func() *highColors { return newHighColors(rows) }),
	}
}

// Fix gives a column a color that no column in its rows has.
func (c *Coloring) Fix(column, color uint32) { c.record(column, color, false) }

// Paint colors the columns in order, until ctx ends.
func (c *Coloring) Paint(ctx context.Context, order []uint32) {
	p := painter{Coloring: c}
	for columns := range slices.Chunk(order, batch) {
		if ctx.Err() != nil {
			return
		}
		p.paint(columns)
	}
}

// A painter is one thread's way to color.
type painter struct {
	*Coloring
	walked    colorSet // the colors in the rows that had to be walked
	remaining []uint32 // the rows that still have a say in the column's color
}

func (p *painter) paint(columns []uint32) {
	offsets, indices, low := p.columns.Offsets, p.columns.Indices, p.low
	for _, j := range columns {
		rows := indices[offsets[j]:offsets[j+1]]
		var taken uint64
		for _, i := range rows {
			taken |= atomic.LoadUint64(&low[i])
		}
		color := uint32(bits.TrailingZeros64(^(taken | shared)))
		switch contended := taken&shared != 0; {
		case color == wordBits:
			p.record(j, p.firstHighColor(rows), contended)
		case contended:
			p.record(j, color, true)
		default:
			p.Colors[j] = color
			for _, i := range rows {
				low[i] |= 1 << (color % wordBits)
			}
		}
	}
}

// record colors a column, with atomic writes if other threads may be in its rows.
func (c *Coloring) record(column, color uint32, contended bool) {
	rows := c.columns.Line(int(column))
	atomic.StoreUint32(&c.Colors[column], color)
	if color >= wordBits {
		c.high().add(rows, color, contended)
		return
	}
	for _, i := range rows {
		atomic.OrUint64(&c.low[i], 1<<color)
	}
}
