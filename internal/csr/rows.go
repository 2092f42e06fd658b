package csr

import (
	"context"
)

// RowFunc appends the neighbors of v to dst, in ascending order.
type RowFunc func(dst []uint32, v int) []uint32

// FromRows builds the graph whose rows are given by a rule, which it trusts as
// Trust does. It asks for each row twice, and so needs no memory but the result's.
func FromRows(ctx context.Context, threads, vertices int, row RowFunc) (*Graph, error) {
	const rowsPerPart = 512
	eachRow := func(use func(v int, row []uint32)) error {
		return Each(ctx, threads, vertices/rowsPerPart+1, func(_, part int) error {
			var scratch []uint32
			for v := part * rowsPerPart; v < min(vertices, (part+1)*rowsPerPart); v++ {
				scratch = row(scratch[:0], v)
				use(v, scratch)
			}
			return nil
		})
	}
	offsets := Make[int64](vertices + 1)
	if err := eachRow(func(v int, row []uint32) { offsets[v+1] = int64(len(row)) }); err != nil {
		return nil, err
	}
	for v := range vertices {
		offsets[v+1] += offsets[v]
	}
	neighbors := Make[uint32](int(offsets[vertices]))
	if err := eachRow(func(v int, row []uint32) { copy(neighbors[offsets[v]:], row) }); err != nil {
		return nil, err
	}
	return Trust(offsets, neighbors), nil
}

// Bytes returns the size of the arrays of a graph.
func Bytes(vertices, edges int64) int64 { return 8*(vertices+1) + 8*edges }
