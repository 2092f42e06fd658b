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
	maySort := p.Matrix != nil && !in.AsStored
	if p.Matrix == nil {
		vertices := int64(p.IDs.Count)
		p.Matrix = &Matrix{Shape: Shape{Rows: vertices, Columns: vertices}, in: in, set: csr.NewEdgeSet(in.Threads)}
	}
	m := p.Matrix
	p.Edges = m.set
	scratch := make([]struct {
		pairs  []pair
		sorted sortedChunk
	}, in.Threads)
	end, err := in.Scan(from, func(c *Chunk) (err error) {
		own := &scratch[c.Worker]
		if own.pairs, err = p.parse(own.pairs[:0], c); err != nil {
			return err
		}
		isSorted := maySort && own.sorted.fill(own.pairs)
		if err := c.InTurn(func() error {
			p.Tally.Found += int64(len(own.pairs))
			if isSorted = isSorted && own.sorted.first > m.sorted.last; isSorted {
				return m.appendSorted(&own.sorted)
			}
			return m.Afford()
		}); err != nil || isSorted {
			return err
		}
		m.Adder(c.Worker).addAll(own.pairs)
		return nil
	})
	return end, p.Tally.Explain(err)
}

func (p *PairList) parse(pairs []pair, c *Chunk) ([]pair, error) {
	text := c.Text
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
				pairs, i = append(pairs, pair{uint32(u), uint32(v)}), end+1
				continue
			}
		}
		line := c.RestOfLine(i)
		var err error
		if pairs, err = p.parseLine(pairs, line, c.Unterminated); err != nil {
			return nil, c.Refuse(i, err)
		}
		i += len(line) + 1
	}
	return pairs, nil
}

func (p *PairList) parseLine(pairs []pair, line []byte, unterminated bool) (_ []pair, err error) {
	if p.Untag != nil {
		if line, err = p.Untag(line); err != nil {
			return nil, err
		}
	}
	first, rest := NextToken(line)
	if len(first) == 0 {
		return pairs, nil
	}
	second, values := NextToken(rest)
	u, err := p.Matrix.index(first, Numbering{p.IDs.First, uint64(p.Matrix.Rows)}, "row")
	if err != nil {
		return nil, err
	}
	v, err := p.Matrix.index(second, Numbering{p.IDs.First, uint64(p.Matrix.Columns)}, "column")
	if err != nil {
		return nil, err
	}
	if unterminated && len(skipSeparators(values)) == 0 && p.Width > 2 {
		return nil, errors.New("the entry lacks its value")
	}
	return append(pairs, pair{u, v}), checkNumbers(values)
}
