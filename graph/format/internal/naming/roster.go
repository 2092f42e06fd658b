package naming

import (
	"bytes"
	"context"
	"fmt"
	"strconv"

	"github.com/colorfleet/colorfleet/graph/format/internal/budget"
	"github.com/colorfleet/colorfleet/graph/format/internal/fault"
	"github.com/colorfleet/colorfleet/internal/csr"
)

// A Roster puts vertices in the order in which a file declares them. An edge may mention a vertex before that.
type Roster struct {
	ids      *Table
	declared []uint32 // for each vertex, the number of its id
	vertices []uint32 // for each id's number, its vertex, or unknown
}

// NewRoster returns a roster without vertices.
func NewRoster() *Roster { return &Roster{ids: NewTable()} }

// Bytes returns the memory that is taken.
func (r *Roster) Bytes() int64 { return r.ids.Bytes() + 4*int64(len(r.declared)+len(r.vertices)) }

// number is Add for one label.
func (t *Table) number(label []byte) (uint32, error) {
	numbers := [1]uint32{unknown}
	err := t.Add(numbers[:], [][]byte{label})
	return numbers[0], err
}

// Mention returns the number that stands for an id in edges, until Finish.
func (r *Roster) Mention(id []byte) (uint32, error) {
	number, err := r.ids.number(id)
	if err == nil && int(number) == len(r.vertices) {
		r.vertices = append(budget.Grow(r.vertices, 1), unknown)
	}
	return number, err
}

// Declare makes an id the next vertex, and returns that.
func (r *Roster) Declare(id []byte) (uint32, error) {
	number, err := r.Mention(id)
	if err != nil {
		return 0, err
	}
	if r.vertices[number] != unknown {
		return 0, fmt.Errorf("two nodes have the id %s", fault.Excerpt(id))
	}
	r.declare(number)
	return r.vertices[number], nil
}

func (r *Roster) declare(number uint32) {
	r.vertices[number] = uint32(len(r.declared))
	r.declared = append(budget.Grow(r.declared, 1), number)
}

// DeclareRest declares the ids that were only mentioned. It returns their count and the first.
func (r *Roster) DeclareRest() (count int, first []byte) {
	for number, v := range r.vertices {
		if v != unknown {
			continue
		}
		if count++; count == 1 {
			first = r.ids.at(uint32(number))
		}
		r.declare(uint32(number))
	}
	return count, first
}

// Finish renames the edges' ends to their vertices, all of which must be declared.
// The vertices take the first of the proposals that names them all, or else their ids.
func (r *Roster) Finish(ctx context.Context, edges *csr.EdgeSet, warn fault.Warn, proposals []Proposal) (Names, error) {
	for v, number := range r.declared {
		if int(number) != v {
			return r.names(warn, proposals), edges.Rename(ctx, func(number uint32) uint32 { return r.vertices[number] })
		}
	}
	return r.names(warn, proposals), nil
}

func (r *Roster) names(warn fault.Warn, proposals []Proposal) Names {
	for i := range proposals {
		if names, ok := proposals[i].Names(len(r.declared)); ok {
			return names
		}
	}
	for number := range r.declared {
		if id := r.ids.at(uint32(number)); !canBeLabel(id) {
			warn("the id %s cannot be a label, so the vertices are numbered from 1 in the file's order", fault.Excerpt(id))
			return Names{Vertices: len(r.declared), First: 1}
		}
	}
	return namesOf(r.ids.List, r.declared)
}

func canBeLabel(name []byte) bool { return len(name) > 0 && !bytes.ContainsAny(name, "\t\r\n") }

// namesOf keeps no list for labels that count up from 0 or 1.
func namesOf(labels List, order []uint32) Names {
	labels.order = order
	var count []byte
	for first := range 2 {
		v := 0
		for ; v < len(order); v++ {
			if count = strconv.AppendInt(count[:0], int64(first+v), 10); !bytes.Equal(count, labels.at(order[v])) {
				break
			}
		}
		if v == len(order) {
			return Names{Vertices: len(order), First: first}
		}
	}
	return Names{Vertices: len(order), Labels: &labels}
}

// A Proposal gathers names that a file gives its vertices beside their ids. They
// become labels only if every vertex has one of its own. The zero value has none yet.
type Proposal struct {
	names  *Table
	owners []uint32 // the vertex of each name
	failed bool
}

// Bytes returns the memory that is taken.
func (p *Proposal) Bytes() int64 {
	if p.names == nil {
		return 0
	}
	return p.names.Bytes() + 4*int64(len(p.owners))
}

// Name proposes a name for vertex v.
func (p *Proposal) Name(v uint32, name []byte) {
	if p.failed {
		return
	}
	if p.names == nil {
		p.names = NewTable()
	}
	if number, err := p.names.number(name); err != nil || int(number) != len(p.owners) || !canBeLabel(name) {
		*p = Proposal{failed: true}
		return
	}
	p.owners = append(budget.Grow(p.owners, 1), v)
}

// Names reports whether each of so many vertices has been given one name.
func (p *Proposal) Names(vertices int) (_ Names, ok bool) {
	if p.names == nil || len(p.owners) != vertices {
		return Names{}, false
	}
	order, named := make([]uint32, vertices), make([]bool, vertices)
	for number, v := range p.owners {
		if named[v] {
			return Names{}, false
		}
		order[v], named[v] = uint32(number), true
	}
	return namesOf(p.names.List, order), true
}
