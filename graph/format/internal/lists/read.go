package lists

import (
	"errors"
	"fmt"

	"github.com/colorfleet/colorfleet/graph/format/internal/fault"
	"github.com/colorfleet/colorfleet/graph/format/internal/naming"
	"github.com/colorfleet/colorfleet/graph/format/internal/table"
	"github.com/colorfleet/colorfleet/internal/csr"
)

// Content is what lists hold.
type Content struct {
	table.Content
	// Heads is the number of vertices that have a row.
	Heads int
}

// Read returns neither content nor an error if the file fails the proof.
func (l *Lists) Read(proof Proof, warn fault.Warn) (*Content, error) {
	r := &reader{Lists: l, proof: proof, numbered: !l.heads.HasWords()}
	content, err := l.layout.ReadRecords(l.sample.In, r, warn)
	if r.disproved || fault.IsRefusal(err) && proof >= Closed && !l.sample.Lists {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	vertices, symmetric := content.Names.Vertices, r.arcs == 2*content.Graph.Edges()
	proven := map[Proof]bool{
		Nothing:   true,
		Half:      2*r.owners >= vertices || l.IsMutual(),
		Most:      4*r.owners >= 3*vertices || l.IsMutual(),
		Closed:    r.owners >= vertices,
		Complete:  r.owners >= vertices && (symmetric || r.empty),
		Symmetric: r.owners >= vertices && symmetric || l.IsMutual(), // a cut is refused later
	}
	if !proven[proof] {
		return nil, nil
	}
	return &Content{content, r.owners}, nil
}

type reader struct {
	*Lists
	proof    Proof
	numbered bool

	hasRow    []uint64 // a bit for each label
	owners    int
	arcs      int64
	empty     bool // some row has no neighbors
	disproved bool
}

func (r *reader) Begin() { r.hasRow, r.owners, r.arcs, r.empty = nil, 0, 0, false }

func (r *reader) Labels(cells [][]byte) ([][]byte, error) {
	cells = r.labels(cells)
	for i := 1; r.numbered && i < len(cells); i++ {
		if !naming.IsWhole(cells[i]) && naming.IsWhole(cells[0]) {
			return nil, fmt.Errorf("the neighbor %s is no whole number as the vertices are; lists with weights cannot be read", fault.Excerpt(cells[i]))
		}
	}
	return cells, nil
}

func (r *reader) Join(_ []byte, vertices []uint32, edges *csr.Adder) error {
	head := vertices[0]
	word, bit := int(head/64), uint64(1)<<(head%64)
	if word >= len(r.hasRow) {
		r.hasRow = append(r.hasRow, make([]uint64, word+1-len(r.hasRow))...)
	}
	if r.hasRow[word]&bit == 0 {
		r.hasRow[word], r.owners = r.hasRow[word]|bit, r.owners+1
	} else if r.disproved = r.proof != Nothing; r.disproved {
		return errors.New("a vertex has a second row")
	}
	r.empty = r.empty || len(vertices) == 1
	for _, v := range vertices[1:] {
		if edges.Add(head, v); v != head {
			r.arcs++
		}
	}
	return nil
}
