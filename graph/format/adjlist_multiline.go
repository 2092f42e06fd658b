package format

import (
	"bytes"
	"fmt"

	"github.com/colorfleet/colorfleet/graph/format/internal/fault"
	"github.com/colorfleet/colorfleet/graph/format/internal/naming"
	"github.com/colorfleet/colorfleet/graph/format/internal/scan"
	"github.com/colorfleet/colorfleet/graph/format/internal/table"
	"github.com/colorfleet/colorfleet/internal/csr"
)

// NetworkX's multiline adjacency list: a row "vertex count", and then that many
// rows of a neighbor, each perhaps with its attributes or its weight.

func readMultiline(in *scan.Input) (*File, error) { return withGuess(in, (*guess).readCountedLists) }

// guessMultiline wants neighbors' rows that cannot be edges, since any rows of two numbers may count each other by chance.
func guessMultiline(g *guess) (*File, error) {
	var owed, neighbors int64
	for _, r := range g.All {
		if owed > 0 {
			if len(r.Cells) > 1 && !isAttribute(r.Cells[1]) {
				return nil, nil
			}
			owed, neighbors = owed-1, neighbors+1
			continue
		}
		if len(r.Cells) != 2 || !scan.IsInteger(r.Cells[1]) {
			return nil, nil
		}
		owed, _ = scan.WholeNumber(r.Cells[1])
	}
	if g.Lists || neighbors == 0 || neighbors == 1 && !bytes.Contains(g.In.Text, []byte(" {")) {
		return nil, nil
	}
	return g.readCountedLists()
}

func isAttribute(cell []byte) bool {
	return len(cell) > 0 && cell[0] == '{' || scan.IsDecimal(cell) && !naming.IsWhole(cell)
}

func (g *guess) readCountedLists() (*File, error) {
	f, lists := &File{Format: multilineName}, &countedLists{layout: g.Layout}
	lists.layout.Start = scan.Position{Line: 1}
	content, err := lists.layout.ReadRecords(g.In, lists, f.warn)
	if err != nil {
		return nil, err
	}
	f.take(content)
	if lists.owed > 0 {
		return nil, fault.Tally{Noun: "neighbors for the last vertex", Declared: lists.count, Found: lists.count - lists.owed}.Check(content.LastLine)
	}
	if lists.owners < content.Names.Vertices {
		return f, f.judgeMissingLists(content, lists.owners, g.isFromNetworkX())
	}
	return f, nil
}

type countedLists struct {
	layout      table.Layout
	owner       uint32
	owners      int
	count, owed int64 // of the owner's neighbors
}

func (l *countedLists) Begin() { l.owners, l.owed = 0, 0 }

func (*countedLists) Labels(cells [][]byte) ([][]byte, error) { return cells[:1], nil }

func (l *countedLists) Join(line []byte, vertices []uint32, edges *csr.Adder) error {
	if l.owed > 0 {
		l.owed--
		edges.Add(l.owner, vertices[0])
		return nil
	}
	if cells, _ := l.layout.Split(nil, line); len(cells) == 2 {
		if count, ok := scan.WholeNumber(cells[1]); ok && count >= 0 {
			l.owner, l.owners, l.count, l.owed = vertices[0], l.owners+1, count, count
			return nil
		}
	}
	return fmt.Errorf("expected a vertex and the number of its neighbors, found %s", fault.Excerpt(line))
}
