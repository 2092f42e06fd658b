// Package table reads text whose rows are cells. A Sample of its head has the
// delimiter, the title and the header, and the evidence for which columns are an
// edge's ends; a Layout reads the rows.
package table

import (
	"bytes"

	"github.com/colorfleet/colorfleet/graph/format/internal/scan"
)

// A Layout says where a table's rows start and how they are split.
type Layout struct {
	splitter
	Start  scan.Position // of the first row of data
	Width  int           // cells in a row
	ends   [2]int        // the columns of an edge's ends
	Header [][]byte      // nil if there is none
	// chosen is set if the user or the header has named the ends, so that other columns cannot be neighbors.
	chosen bool
	// numbersOnly refuses words as labels.
	numbersOnly bool
	// Declared is the number of rows that a comment promises, or 0.
	Declared int64
}

// OfNumbers returns the layout of rows that hold only numbers, of which the first two are the ends.
func OfNumbers(start scan.Position, width int) *Layout {
	return &Layout{splitter: splitter{anySeparator}, Width: width, ends: [2]int{0, 1}, Start: start, numbersOnly: true}
}

// Split appends a line's cells, but for empty ones at its end. A comment has none.
func (t *Layout) Split(cells [][]byte, line []byte) ([][]byte, error) {
	cells, _, err := t.next(cells, line)
	return cells, err
}

// Room returns the number of cells that a line's delimiters make room for, or 0 where cells cannot be empty.
func (t *Layout) Room(line []byte) int {
	if !t.isCSV() {
		return 0
	}
	return 1 + bytes.Count(line, []byte{t.delimiter})
}
