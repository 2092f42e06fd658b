package colorers

import (
	"fmt"
	"slices"

	"github.com/colorfleet/colorfleet/graph"
)

// This file shares no code with the colorers, so that one bug cannot hide in both.

// OverlapError names two columns of one color that both have an entry in the row Line, or
// under [Row] two such rows and their column. All are numbered from 0.
type OverlapError struct {
	Problem    Problem
	U, V, Line int
	Color      uint32
}

func (e *OverlapError) Error() string {
	if e.Problem == Row {
		return fmt.Sprintf("rows %d and %d share column %d, and both have color %d", e.U, e.V, e.Line, e.Color)
	}
	return fmt.Sprintf("columns %d and %d share row %d, and both have color %d", e.U, e.V, e.Line, e.Color)
}

// VerifyColumns checks that every column has a positive color, and that no row has entries in
// two columns of one color. It reports the first row that has as an [*OverlapError].
func VerifyColumns(p *graph.Pattern, colors []uint32) error { return verifyLines(p, colors, Column) }

// VerifyRows is [VerifyColumns] with rows and columns exchanged.
func VerifyRows(p *graph.Pattern, colors []uint32) error {
	return verifyLines(p.Transpose(), colors, Row)
}

func verifyLines(p *graph.Pattern, colors []uint32, problem Problem) error {
	if len(colors) != p.Columns() {
		return fmt.Errorf("the coloring has %d %ss, but the matrix has %d", len(colors), problem, p.Columns())
	}
	if j := slices.Index(colors, 0); j >= 0 {
		return fmt.Errorf("%s %d has no color: colors start at 1", problem, j)
	}
	classes, count := classesOf(colors)
	seenIn := make([]uint32, count) // the latest row with each class, plus one
	for i := range p.Rows() {
		row := p.Row(i)
		for _, j := range row {
			if seenIn[classes[j]] == uint32(i+1) {
				first := row[slices.IndexFunc(row, func(k uint32) bool { return colors[k] == colors[j] })]
				return &OverlapError{Problem: problem, U: int(first), V: int(j), Line: i, Color: colors[j]}
			}
			seenIn[classes[j]] = uint32(i + 1)
		}
	}
	return nil
}

// classesOf returns numbers below count that are equal just where the colors are, and fit to be indexes.
func classesOf(colors []uint32) (classes []uint32, count int) {
	if len(colors) == 0 {
		return nil, 0
	}
	if highest := int64(slices.Max(colors)); highest <= int64(len(colors)) {
		return colors, int(highest) + 1
	}
	palette := slices.Compact(slices.Sorted(slices.Values(colors)))
	for _, color := range colors {
		rank, _ := slices.BinarySearch(palette, color)
		classes = append(classes, uint32(rank))
	}
	return classes, len(palette)
}
