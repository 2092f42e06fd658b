// Package table works out the delimiter, the header and the end columns of an edge list, and reads its rows.
package table

import (
	"bytes"
	"slices"

	"github.com/colorfleet/colorfleet/graph/format/internal/fault"
	"github.com/colorfleet/colorfleet/graph/format/internal/scan"
)

// A Layout is the layout of an edge list.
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

// Find works out the layout from the head. It returns the sampled rows of data too.
func Find(in *scan.Input, warn fault.Warn) (*Layout, []Row, error) {
	t := &Layout{splitter: chooseSplitter(in), ends: [2]int{0, 1}, Width: 2}
	rows := t.sample(in)
	if len(rows) == 0 {
		t.Start = scan.Position{Offset: 0, Line: 1}
		return t, nil, nil
	}
	top := firstOfTable(in, rows)
	var title []scan.Line
	for _, r := range rows[:top] {
		title = append(title, r.Line)
	}
	scan.WarnOfTitle(warn, title)
	rows = rows[top:]
	t.Start = rows[0].Here()
	if isHeader(rows, in.Columns) {
		t.Header, t.Start = rows[0].Cells, rows[0].Next()
		t.Start.Line += int64(bytes.Count(in.Text[rows[0].Start:rows[0].End-1], []byte{'\n'}))
		rows = rows[1:]
	}
	t.Width = usualWidth(rows)
	switch {
	case t.Header == nil:
		t.Header = t.commentedHeader(in)
	case len(t.Header) == t.Width-1 && isCounter(rows): // R gives its row names no heading, and quotes them
		if rows[0].Text[0] == '"' {
			t.Header = slices.Insert(t.Header, 0, nil)
		} else if in.Columns == nil {
			return nil, nil, fault.Refuse(rows[0].Number, "the rows have one more column than the header, and the first may number them: number the ends with --columns")
		}
	case t.isCSV() || len(rows) == 0:
		t.Width = len(t.Header)
	}
	return t, rows, t.findEnds(in.Columns, rows, warn)
}

// usualWidth returns the most frequent number of cells; of two as frequent, the later.
func usualWidth(rows []Row) int {
	usual, frequency := 2, map[int]int{}
	for _, r := range rows {
		if width := len(r.Cells); width > 1 {
			if frequency[width]++; frequency[width] >= frequency[usual] {
				usual = width
			}
		}
	}
	return usual
}

// firstOfTable returns the index of the header or the first row of data. The rows above it are a title.
func firstOfTable(in *scan.Input, rows []Row) int {
	width, columns := usualWidth(rows), in.Columns
	for i, r := range rows[:min(len(rows), scan.MostTitleLines+1)] {
		below := rows[i+1:]
		fits := len(r.Cells) == width
		switch {
		case len(r.Cells) < 2: // a title
		case scan.IsInteger(r.Cells[0]) && scan.IsInteger(r.Cells[1]), fits && namesEnds(r.Cells, columns):
			return i
		case len(below) > 0 && namesEnds(below[0].Cells, columns) && isHeader(below, columns): // a title over a known header
		case fits && !HasNumber(r.Cells) && overNumbers(below) && len(below[0].Cells) == width: // over any other header
		case fits && overNumbers(rows[i:]) && scan.IsComment(in.Text[r.End:below[0].Start]): // over the comments
		case fits, namesEnds(r.Cells, columns):
			return i
		case allNumbers(r.Cells[2:]) && namesRecur(r, below): // an edge with more or fewer weights
			return i
		}
	}
	return 0
}

// isQuantity also accepts a decimal comma.
func isQuantity(cell []byte) bool {
	whole, fraction, _ := bytes.Cut(cell, []byte{','})
	return scan.IsDecimal(cell) || scan.IsDecimal(whole) && scan.IsDecimal(fraction)
}

// HasNumber reports whether any of the cells is a number.
func HasNumber(cells [][]byte) bool { return slices.ContainsFunc(cells, isQuantity) }

func allNumbers(cells [][]byte) bool {
	return !slices.ContainsFunc(cells, func(cell []byte) bool { return !isQuantity(cell) })
}

// isHeader reports whether the first row names the columns.
func isHeader(rows []Row, columns []string) bool {
	first, below := rows[0], rows[1:]
	if len(first.Cells) < 2 {
		return false
	}
	if hasNames(first.Cells, columns) {
		return true
	}
	if len(first.Cells[0]) == 0 && len(first.Cells) > 2 && isCounter(below) { // pandas leaves its index unnamed
		return true
	}
	if namesRecur(first, below) {
		return false
	}
	ends, known := knownEnds(first.Cells)
	if known && !resemblesLabels(first.Cells[ends[0]], ends, below) {
		return true
	}
	return overNumbers(rows)
}

// overNumbers reports whether the first row is words, with a column of numbers below one of them.
func overNumbers(rows []Row) bool {
	if len(rows) < 2 || HasNumber(rows[0].Cells) {
		return false
	}
	for column := range rows[0].Cells {
		if kindOf(rows[1:], column) != words {
			return true
		}
	}
	return false
}

// namesRecur reports whether one of a row's first two cells is a label further down, outside a repeated header.
func namesRecur(first Row, below []Row) bool {
	return slices.ContainsFunc(below, func(r Row) bool {
		return len(r.Cells) > 1 && !slices.EqualFunc(r.Cells, first.Cells, bytes.Equal) && slices.ContainsFunc(r.Cells[:2], func(cell []byte) bool {
			return len(cell) > 0 && (bytes.Equal(cell, first.Cells[0]) || bytes.Equal(cell, first.Cells[1]))
		})
	})
}

// resemblesLabels tells the edge "v1 v2" or "u v" from the header by the labels below it.
func resemblesLabels(name []byte, ends [2]int, below []Row) bool {
	stem := func(label []byte) []byte { return bytes.TrimRight(label, "0123456789") }
	return slices.ContainsFunc(below, func(r Row) bool {
		if len(r.Cells) <= max(ends[0], ends[1]) {
			return false
		}
		label := r.Cells[ends[0]]
		if scan.IsDecimal(label) || bytes.Equal(label, name) {
			return false
		}
		return len(name) == 1 && len(label) == 1 || bytes.Equal(stem(label), stem(name))
	})
}

// commentedHeader returns the column names in the last comment above the data, as SNAP has them, or nil.
func (t *Layout) commentedHeader(in *scan.Input) [][]byte {
	var comment []byte
	for l := range in.Above(t.Start.Line) {
		if scan.IsComment(l.Text) {
			comment = bytes.TrimLeft(l.Text, "#%/ \t")
		}
	}
	for _, s := range []splitter{t.splitter, {anySeparator}} {
		if cells, _, _ := s.next(nil, comment); len(cells) == t.Width && namesEnds(cells, in.Columns) {
			return cells
		}
	}
	return nil
}
