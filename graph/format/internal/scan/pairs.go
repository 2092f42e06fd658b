package scan

import (
	"errors"

	"github.com/colorfleet/colorfleet/graph/format/internal/fault"
	"github.com/colorfleet/colorfleet/internal/csr"
)

// ErrOneEnd is the cause for an edge's line that stops short.
var ErrOneEnd = errors.New("an edge needs two ends")

// A PairList reads lines of two vertices and any values, as Matrix Market, DIMACS and PACE have them.
type PairList struct {
	IDs Numbering
	// Tag is the letter that usually starts an edge's line, or 0.
	Tag byte
	// Untag returns a line from its first vertex on, or nothing if the line holds no edge.
	Untag func(line []byte) ([]byte, error)
	// Width is the number of tokens in the first edge. A last line with fewer has been cut.
	Width int

	// Matrix takes the pairs as its entries, if it is set. Its size then replaces the count of IDs.
	Matrix *Matrix

	Edges *csr.EdgeSet
	Tally fault.Tally
}

func (p *PairList) Read(in *Input, from Position) (Ending, error) {
	if p.Matrix == nil {
		vertices := int64(p.IDs.Count)
		p.Matrix = &Matrix{Shape: Shape{Rows: vertices, Columns: vertices}, in: in, set: csr.NewEdgeSet(in.Threads)}
	}
	p.Edges = p.Matrix.set
	end, err := in.Scan(from, func(c *Chunk) error {
		found, err := p.parse(c)
		if err != nil {
			return err
		}
		return c.InTurn(func() error {
			p.Tally.Found += found
			return p.Matrix.Afford()
		})
	})
	return end, p.Tally.Explain(err)
}

func (p *PairList) parse(c *Chunk) (found int64, err error) {
	text, edges := c.Text, p.Matrix.Adder(c.Worker)
	first, rows, columns := p.IDs.First, uint64(p.Matrix.Rows), uint64(p.Matrix.Columns)
	for i := 0; i < len(text); {
		start := i
		if text[i] == p.Tag && p.Tag != 0 && text[i+1] == ' ' {
			start += 2
		}
		u, v, end := PlainPair(text, start, ' ')
		u, v = u-first, v-first
		if end > 0 && u < rows && v < columns && !c.Unterminated {
			if text[end] == ' ' {
				if values := c.RestOfLine(end); IsNumbers(values) {
					end += len(values)
				}
			}
			if text[end] == '\n' {
				edges.Add(uint32(u), uint32(v))
				found, i = found+1, end+1
				continue
			}
		}
		line := c.RestOfLine(i)
		isEdge, err := p.parseLine(line, c.Unterminated, edges)
		if err != nil {
			return 0, c.Refuse(i, err)
		}
		if i += len(line) + 1; isEdge {
			found++
		}
	}
	return found, nil
}

func (p *PairList) parseLine(line []byte, unterminated bool, edges EntryAdder) (isEdge bool, err error) {
	if p.Untag != nil {
		if line, err = p.Untag(line); err != nil {
			return false, err
		}
	}
	first, rest := NextToken(line)
	if len(first) == 0 {
		return false, nil
	}
	second, values := NextToken(rest)
	u, err := p.Matrix.index(first, Numbering{p.IDs.First, uint64(p.Matrix.Rows)}, "row")
	if err != nil {
		return false, err
	}
	v, err := p.Matrix.index(second, Numbering{p.IDs.First, uint64(p.Matrix.Columns)}, "column")
	if err != nil {
		return false, err
	}
	if unterminated && len(skipSeparators(values)) == 0 && p.Width > 2 {
		return false, errors.New("the entry lacks its value")
	}
	edges.Add(u, v)
	return true, checkNumbers(values)
}
