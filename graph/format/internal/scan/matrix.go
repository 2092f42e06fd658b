package scan

import (
	"fmt"

	"github.com/colorfleet/colorfleet/graph"
	"github.com/colorfleet/colorfleet/graph/format/internal/budget"
	"github.com/colorfleet/colorfleet/graph/format/internal/fault"
	"github.com/colorfleet/colorfleet/internal/csr"
)

// ColorItsLines is the way out for a matrix that is no graph.
const ColorItsLines = "color its columns with --param problem=column, or its rows with --param problem=row"

// A Shape is what a header says of a matrix.
type Shape struct {
	Line          int64
	Rows, Columns int64
	// Mirrored is set if the file leaves out one triangle of a symmetric pattern.
	Mirrored bool
	// Entries and TextBytes are the least that the header promises.
	Entries, TextBytes int64
}

// A Matrix gathers a file's entries for the reading that the input asks for:
// as they are stored, or as the edges of a graph. Its readers need not know which.
type Matrix struct {
	Shape
	in       *Input
	asStored bool
	set      *csr.EdgeSet
	sorted   sortedEdges
}

// NewMatrix refuses a shape that the reading or the budget does not allow.
func (in *Input) NewMatrix(s Shape) (*Matrix, error) {
	m := &Matrix{Shape: s, in: in, asStored: in.AsStored, set: csr.NewEdgeSet(in.Threads)}
	switch {
	case s.Rows != s.Columns && !in.AsStored:
		return nil, fault.Refuse(s.Line, "the matrix is rectangular, %d by %d, and only a square one is a graph: %s", s.Rows, s.Columns, ColorItsLines)
	case !in.AsStored:
		return m, in.Admit(Claim{s.Line, s.Rows, max(s.Entries-s.Rows, 0) / 2, s.TextBytes})
	case s.Rows != s.Columns && s.Mirrored:
		return nil, fault.Refuse(s.Line, "the header calls the matrix symmetric, but it is rectangular, %d by %d", s.Rows, s.Columns)
	case max(s.Rows, s.Columns) > graph.MaxVertices:
		return nil, fault.Refuse(s.Line, "the matrix is %d by %d, and the limit is %d rows and columns", s.Rows, s.Columns, graph.MaxVertices)
	case s.TextBytes > in.mostText():
		return m, nil
	}
	return m, in.Budget.Afford(csr.PatternBytes(s.Rows, s.Columns, s.Entries), fmt.Sprintf("the matrix of %d by %d that the header declares", s.Rows, s.Columns))
}

// An EntryAdder is one worker's way into a Matrix.
type EntryAdder struct {
	adder              *csr.Adder
	asStored, mirrored bool
}

// Adder returns the given worker's EntryAdder.
func (m *Matrix) Adder(worker int) EntryAdder {
	return EntryAdder{m.set.Adder(worker), m.asStored, m.Mirrored}
}

// Add takes an entry within the matrix, counted from 0.
func (a EntryAdder) Add(row, column uint32) {
	if !a.asStored {
		a.adder.Add(row, column)
		return
	}
	if a.adder.AddEntry(row, column); a.mirrored {
		a.adder.AddEntry(column, row)
	}
}

// addAll is Add for each pair, with one call less for each edge of a graph.
func (a EntryAdder) addAll(pairs []pair) {
	for _, p := range pairs {
		if a.asStored {
			a.Add(p.u, p.v)
		} else {
			a.adder.Add(p.u, p.v)
		}
	}
}

// Afford reports whether the entries so far fit the budget.
func (m *Matrix) Afford() error {
	return m.in.Budget.Afford(m.set.Bytes()+m.sorted.bytes(), budget.EdgesSoFar)
}

// Build returns the graph or the pattern, whichever the input asks for.
func (m *Matrix) Build() (*graph.Graph, *graph.Pattern, error) {
	if !m.asStored {
		g, err := m.buildGraph()
		return g, nil, err
	}
	entries, err := m.set.Settle(m.in.Ctx)
	if err != nil {
		return nil, nil, err
	}
	what := fmt.Sprintf("reading a matrix of %d by %d with %d entries", m.Rows, m.Columns, entries)
	if err := m.in.Budget.Afford(m.set.Bytes()+csr.PatternBytes(m.Rows, m.Columns, entries), what); err != nil {
		return nil, nil, err
	}
	p, err := m.set.BuildPattern(m.in.Ctx, int(m.Rows), int(m.Columns))
	return nil, (*graph.Pattern)(p), err
}

// index reads a token as one of a matrix's rows or columns, or as a vertex.
func (m *Matrix) index(token []byte, ids Numbering, noun string) (uint32, error) {
	index, err := ids.Vertex(token)
	if _, whole := WholeNumber(token); err != nil && whole && m.asStored {
		return 0, fmt.Errorf("%s %.30s is out of range: the matrix is %d by %d, numbered from %d", noun, token, m.Rows, m.Columns, ids.First)
	}
	return index, err
}
