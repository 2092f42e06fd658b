package table

import (
	"errors"
	"fmt"

	"github.com/colorfleet/colorfleet/graph"
	"github.com/colorfleet/colorfleet/graph/format/internal/budget"
	"github.com/colorfleet/colorfleet/graph/format/internal/fault"
	"github.com/colorfleet/colorfleet/graph/format/internal/naming"
	"github.com/colorfleet/colorfleet/graph/format/internal/scan"
	"github.com/colorfleet/colorfleet/internal/csr"
)

// Content is what a table holds.
type Content struct {
	Graph *graph.Graph
	Names naming.Names
	Rows  int64
	// Uneven is set if cells that could be further neighbors were left unread.
	Uneven bool
	scan.Ending
}

// A pass goes over a table once, and turns its labels into numbers. Exactly one of small and names is set.
type pass struct {
	in    *scan.Input
	small *naming.SmallIDs
	names *naming.Table
	edges *csr.EdgeSet
}

// errLargeLabel ends a pass that took all labels for small integers.
var errLargeLabel = errors.New("a label is no small integer")

// runPass tries the fast pass, and starts over if a label needs the general one.
func runPass(in *scan.Input, read func(*pass) (scan.Ending, error)) (*pass, scan.Ending, error) {
	p := &pass{in: in, small: naming.NewSmallIDs(in.File.Size()), edges: csr.NewEdgeSet(in.Threads)}
	end, err := read(p)
	if errors.Is(err, errLargeLabel) {
		held := p.edges.Bytes()
		*p = pass{in: in, names: naming.NewTable(), edges: csr.NewEdgeSet(in.Threads)}
		budget.Release(held)
		end, err = read(p)
	}
	return p, end, err
}

// chunkLabels holds a chunk's labels: small integers as numbers, or else all as text until they are resolved.
type chunkLabels struct {
	numbers []uint32
	labels  [][]byte
}

func (l chunkLabels) emptied() chunkLabels { return chunkLabels{l.numbers[:0], l.labels[:0]} }

func (p *pass) add(label []byte, to *chunkLabels) error {
	if p.small != nil {
		id, ok := p.small.Parse(label)
		if !ok {
			return errLargeLabel
		}
		to.numbers = append(to.numbers, id)
		return nil
	}
	if hasControls(label) {
		return CheckLabel(label)
	}
	to.labels = append(to.labels, label)
	return nil
}

func hasControls(label []byte) bool {
	for _, b := range label {
		if b < ' ' && b != '\x1b' { // some Japanese code pages use escapes
			return true
		}
	}
	return false
}

// CheckLabel refuses a label that the output could not hold.
func CheckLabel(label []byte) error {
	if hasControls(label) {
		return fmt.Errorf("the label %s holds a tab, a line break or binary data", fault.Excerpt(label))
	}
	return nil
}

// resolve gives every label its number, and then calls commit in the chunk's turn.
func (p *pass) resolve(c *scan.Chunk, l *chunkLabels, commit func() error) error {
	if p.names != nil {
		l.numbers = p.names.LookUp(l.numbers, l.labels)
	}
	err := c.InTurn(func() error {
		held := p.edges.Bytes()
		if p.names != nil {
			if err := p.names.Add(l.numbers, l.labels); err != nil {
				return c.Refuse(0, err)
			}
			held += p.names.Bytes()
		}
		if err := commit(); err != nil {
			return err
		}
		return p.in.Budget.Afford(held, budget.EdgesSoFar)
	})
	if err == nil && p.small != nil {
		p.small.Mark(l.numbers)
	}
	return err
}

func (p *pass) content(warn fault.Warn) (content Content, err error) {
	if p.small != nil {
		content.Names, err = p.small.Number(p.in.Ctx, p.edges)
	} else {
		content.Names, err = p.names.Number(p.in.Ctx, p.in.Threads, p.edges, warn)
	}
	if err == nil {
		content.Graph, err = p.in.Build(p.edges, int64(content.Names.Vertices))
	}
	return content, err
}
