package graph

import (
	"context"
	"fmt"
	"runtime"
	"slices"

	"github.com/colorfleet/colorfleet/internal/csr"
)

// Pattern says where a sparse matrix has entries. Rows and columns count from 0.
// It is safe for concurrent use. The zero value is the matrix of size 0 by 0.
type Pattern csr.Pattern

func (p *Pattern) byRow() csr.Lines {
	rows, _ := (*csr.Pattern)(p).Lines()
	return rows
}

func (p *Pattern) byColumn() csr.Lines {
	_, columns := (*csr.Pattern)(p).Lines()
	return columns
}

// Rows returns the number of rows.
func (p *Pattern) Rows() int { return p.byRow().Len() }

// Columns returns the number of columns.
func (p *Pattern) Columns() int { return p.byColumn().Len() }

// Entries returns the number of entries.
func (p *Pattern) Entries() int64 { return int64(len(p.byRow().Indices)) }

// Row returns the columns in which row i has entries, in ascending order. The slice must not be changed.
func (p *Pattern) Row(i int) []uint32 { return p.byRow().Line(i) }

// Column returns the rows in which column j has entries, in ascending order. The slice must not be changed.
func (p *Pattern) Column(j int) []uint32 { return p.byColumn().Line(j) }

// DensestRow returns the most entries in one row. No coloring of the columns has fewer colors.
func (p *Pattern) DensestRow() int { return p.byRow().Longest() }

// DensestColumn returns the most entries in one column. No coloring of the rows has fewer colors.
func (p *Pattern) DensestColumn() int { return p.byColumn().Longest() }

// Transpose returns the pattern with rows and columns exchanged. It copies nothing.
func (p *Pattern) Transpose() *Pattern { return (*Pattern)(csr.TrustPattern(p.byColumn(), p.byRow())) }

// Graph returns the graph of a square pattern: an entry off the diagonal joins its row to its column.
func (p *Pattern) Graph() (*Graph, error) {
	if p.Rows() != p.Columns() {
		return nil, fmt.Errorf("a matrix of %d rows and %d columns is not square, and so is no graph", p.Rows(), p.Columns())
	}
	g, err := csr.FromRows(context.Background(), runtime.GOMAXPROCS(0), p.Rows(), func(dst []uint32, v int) []uint32 {
		row, column := p.Row(v), p.Column(v)
		if dst = append(dst, row...); !slices.Equal(row, column) {
			dst = append(dst, column...)
			slices.Sort(dst)
		}
		return slices.DeleteFunc(slices.Compact(dst), func(u uint32) bool { return int(u) == v })
	})
	return (*Graph)(g), err
}

// Pattern returns the graph's adjacency matrix with a full diagonal.
func (g *Graph) Pattern() *Pattern {
	return (*Pattern)((*csr.Graph)(g).Pattern(func(int) bool { return true }))
}

// PatternBuilder collects the entries of a matrix in any order. It is not safe for concurrent use.
type PatternBuilder struct {
	rows, columns int
	entries       *csr.EdgeSet
	err           error
}

// NewPatternBuilder starts a matrix of the given size.
func NewPatternBuilder(rows, columns int) *PatternBuilder {
	b := &PatternBuilder{rows: rows, columns: columns, entries: csr.NewEdgeSet(1)}
	if min(rows, columns) < 0 || max(rows, columns) > MaxVertices {
		b.err = fmt.Errorf("a matrix has 0 to %d rows and columns, not %d by %d", MaxVertices, rows, columns)
	}
	return b
}

// Add puts an entry in row i and column j. Repeats are merged; Build reports an entry out of range.
func (b *PatternBuilder) Add(i, j int) {
	switch {
	case b.err != nil:
	case min(i, j) < 0 || i >= b.rows || j >= b.columns:
		b.err = fmt.Errorf("entry (%d, %d) is out of range: the matrix has %d rows and %d columns, numbered from 0", i, j, b.rows, b.columns)
	default:
		b.entries.Adder(0).AddEntry(uint32(i), uint32(j))
	}
}

// Build returns the pattern of the entries added so far.
func (b *PatternBuilder) Build() (*Pattern, error) {
	if b.err != nil {
		return nil, b.err
	}
	p, err := b.entries.BuildPattern(context.Background(), b.rows, b.columns)
	return (*Pattern)(p), err
}
