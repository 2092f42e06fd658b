package columns

import (
	"context"
	"math"

	"github.com/colorfleet/colorfleet/colorers/internal/kernel/team"
	"github.com/colorfleet/colorfleet/graph"
	"github.com/colorfleet/colorfleet/internal/csr"
)

// A Walker lists the columns that share a row with a given one. It is not safe for concurrent use.
type Walker struct {
	rows, columns csr.Lines
	longest       int // of the rows that are walked
	turn          uint32
	listedIn      []uint32 // each column's latest turn
	list          []uint32
}

// NewWalker returns a walker for ordering the columns. It leaves out the dense rows, whose
// cost would be quadratic and which say next to nothing about one column against another.
// As in COLAMD (Davis and others, 2004), these have more than 10√n entries.
func NewWalker(p *graph.Pattern) *Walker {
	const alwaysAffordable = 2048
	return newWalker(p, max(alwaysAffordable, int(10*math.Sqrt(float64(p.Columns())))))
}

func newWalker(p *graph.Pattern, longest int) *Walker {
	rows, columns := (*csr.Pattern)(p).Lines()
	n := columns.Len()
	return &Walker{rows: rows, columns: columns, longest: longest, listedIn: csr.Make[uint32](n), list: csr.Make[uint32](n)}
}

// Neighbors returns the other columns in the rows of column j, in no order. The next call overwrites them.
func (w *Walker) Neighbors(j int) []uint32 {
	w.turn++
	turn, listedIn, list, count := w.turn, w.listedIn, w.list, 0
	listedIn[j] = turn
	for _, i := range w.columns.Line(j) {
		row := w.rows.Line(int(i))
		if len(row) > w.longest {
			continue
		}
		for _, other := range row {
			// Written first and kept afterward, which needs no branch.
			if list[count] = other; listedIn[other] != turn {
				count++
			}
			listedIn[other] = turn
		}
	}
	return list[:count]
}

// degree counts a dense row's columns as if no other row had them.
func (w *Walker) degree(j int) int {
	degree := len(w.Neighbors(j))
	for _, i := range w.columns.Line(j) {
		if length := len(w.rows.Line(int(i))); length > w.longest {
			degree += length - 1
		}
	}
	return min(degree, w.columns.Len()-1)
}

// Degrees returns how many columns each one shares a row with.
func (w *Walker) Degrees(ctx context.Context) ([]uint32, error) {
	degrees := csr.Make[uint32](w.columns.Len())
	for j := range degrees {
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		degrees[j] = uint32(w.degree(j))
	}
	return degrees, nil
}

// Intersections returns the graph that joins columns which share a row, or nil if it would take more than room bytes or ctx ends.
func Intersections(ctx context.Context, p *graph.Pattern, room int64, t *team.Team) *graph.Graph {
	n, densest := p.Columns(), p.DensestRow()
	if float64(densest)*float64(densest) > float64(room)/4 {
		return nil
	}
	offsets := csr.Make[int64](n + 1)
	walk := func(use func(j int, neighbors []uint32)) func(from, to int) {
		return func(from, to int) {
			for w := newWalker(p, densest); from < to && ctx.Err() == nil; from++ {
				use(from, w.Neighbors(from))
			}
		}
	}
	t.Ranges(n, walk(func(j int, neighbors []uint32) { offsets[j+1] = int64(len(neighbors)) }))
	for j := range n {
		offsets[j+1] += offsets[j]
	}
	if ctx.Err() != nil || csr.Bytes(int64(n), offsets[n]/2) > room {
		return nil
	}
	// The graph is symmetric, so handing each column in turn to its neighbors fills every row in order.
	neighbors, filled := csr.Make[uint32](int(offsets[n])), csr.Make[uint32](n)
	walk(func(j int, others []uint32) {
		for _, other := range others {
			neighbors[offsets[other]+int64(filled[other])] = uint32(j)
			filled[other]++
		}
	})(0, n)
	if ctx.Err() != nil {
		return nil
	}
	return (*graph.Graph)(csr.Trust(offsets, neighbors))
}
