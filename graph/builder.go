package graph

import (
	"fmt"
	"slices"

	"github.com/colorfleet/colorfleet/internal/csr"
)

// Builder collects edges in any order. It is not safe for concurrent use.
type Builder struct {
	vertices int
	ends     []uint32
	err      error
}

// NewBuilder starts a graph on the vertices 0 to vertices-1.
func NewBuilder(vertices int) *Builder {
	b := &Builder{vertices: vertices}
	if vertices < 0 || vertices > MaxVertices {
		b.err = fmt.Errorf("a graph has 0 to %d vertices, not %d", MaxVertices, vertices)
	}
	return b
}

// AddEdge joins u and v. Loops are dropped and repeats merged; Build reports an end out of range.
func (b *Builder) AddEdge(u, v int) {
	switch {
	case b.err != nil:
	case min(u, v) < 0 || max(u, v) >= b.vertices:
		b.err = fmt.Errorf("edge %d-%d is out of range: the graph has %d vertices, numbered from 0", u, v, b.vertices)
	case u != v:
		b.ends = append(b.ends, uint32(u), uint32(v))
	}
}

// Build returns the graph of the edges added so far.
func (b *Builder) Build() (*Graph, error) {
	if b.err != nil {
		return nil, b.err
	}
	offsets := csr.Make[int64](b.vertices + 1)
	for _, v := range b.ends {
		offsets[v]++
	}
	for v := range b.vertices {
		offsets[v+1] += offsets[v]
	}
	neighbors := csr.Make[uint32](len(b.ends))
	for i, v := range b.ends {
		offsets[v]--
		neighbors[offsets[v]] = b.ends[i^1]
	}
	var kept int64
	for v := range b.vertices {
		row := neighbors[offsets[v]:offsets[v+1]]
		slices.Sort(row)
		offsets[v] = kept
		kept += int64(copy(neighbors[kept:], slices.Compact(row)))
	}
	offsets[b.vertices] = kept
	return (*Graph)(csr.Trust(offsets, neighbors[:kept])), nil
}
