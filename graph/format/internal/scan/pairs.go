package format

import (
	"errors"

	"github.com/colorfleet/colorfleet/internal/csr"
)

var errOneEnd = errors.New("an edge needs two ends")

// A pairList reads lines of two vertices and any values, as Matrix Market, DIMACS and PACE have them.
type pairList struct {
	ids numbering
	// tag is the letter that usually starts an edge's line, or 0.
	tag byte
	// untag returns a line from its first vertex on, or nothing if the line holds no edge.
	untag func(line []byte) ([]byte, error)
	// width is the number of tokens in the first edge. A last line with fewer has been cut.
	width int

	edges *csr.EdgeSet
	tally tally
}

func (p *pairList) read(in *input, from position) (ending, error) {
	p.edges = csr.NewEdgeSet(in.threads)
	end, err := in.scan(from, func(c *chunk) error {
		found, err := p.parse(c)
		if err != nil {
			return err
		}
		return c.inTurn(func() error {
			p.tally.found += found
			return in.budget.afford(p.edges.Bytes(), edgesSoFar)
		})
	})
	return end, p.tally.explain(err)
}

func (p *pairList) parse(c *chunk) (found int64, err error) {
	text, ids, edges := c.text, p.ids, p.edges.Adder(c.worker)
	for i := 0; i < len(text); {
		start := i
		if text[i] == p.tag && p.tag != 0 && text[i+1] == ' ' {
			start += 2
		}
		u, v, end := plainPair(text, start, ' ')
		u, v = u-ids.first, v-ids.first
		if end > 0 && max(u, v) < ids.count && !c.unterminated {
			if text[end] == ' ' {
				if values := c.restOfLine(end); isNumbers(values) {
					end += len(values)
				}
			}
			if text[end] == '\n' {
				edges.Add(uint32(u), uint32(v))
				found, i = found+1, end+1
				continue
			}
		}
		line := c.restOfLine(i)
		isEdge, err := p.parseLine(line, c.unterminated, edges)
		if err != nil {
			return 0, c.refuse(i, err)
		}
		if i += len(line) + 1; isEdge {
			found++
		}
	}
	return found, nil
}

func (p *pairList) parseLine(line []byte, unterminated bool, edges *csr.Adder) (isEdge bool, err error) {
	if p.untag != nil {
		if line, err = p.untag(line); err != nil {
			return false, err
		}
	}
	first, rest := nextToken(line)
	if len(first) == 0 {
		return false, nil
	}
	second, values := nextToken(rest)
	u, err := p.ids.vertex(first)
	if err != nil {
		return false, err
	}
	v, err := p.ids.vertex(second)
	if err != nil {
		return false, err
	}
	if unterminated && len(skipSeparators(values)) == 0 && p.width > 2 {
		return false, errors.New("the entry lacks its value")
	}
	edges.Add(u, v)
	return true, checkNumbers(values)
}
