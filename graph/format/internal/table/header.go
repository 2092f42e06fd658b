package table

import (
	"bytes"
	"slices"

	"github.com/colorfleet/colorfleet/graph/format/internal/scan"
)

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
		case scan.IsInteger(r.Cells[0]) && scan.IsInteger(r.Cells[1]), fits && namesEnds(r.Cells, columns), len(r.Cells[0]) == 0 && IsDefaultHeader(r.Cells[1:]):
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
	if len(first.Cells[0]) == 0 && len(first.Cells) > 2 && (isCounter(below) || IsDefaultHeader(first.Cells[1:])) { // pandas leaves its index unnamed
		return true
	}
	if isSureDefaultHeader(first, below) {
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
func (s *Sample) commentedHeader() [][]byte {
	var comment []byte
	for l := range s.In.Above(s.Start.Line) {
		if scan.IsComment(l.Text) {
			comment = bytes.TrimLeft(l.Text, "#%/ \t")
		}
	}
	for _, by := range []splitter{s.splitter, {anySeparator}} {
		if cells, _, _ := by.next(nil, comment); len(cells) == s.Width && namesEnds(cells, s.In.Columns) {
			return cells
		}
	}
	return nil
}

// hasRowNames reports a first column that R has left without a heading. Under
// two headings, the rows may as well be a path with a weight that has no name.
func (s *Sample) hasRowNames() bool {
	if len(s.Header) != s.Width-1 || len(s.Rows) == 0 {
		return false
	}
	names, first, second := s.Column(0), s.Column(1), s.Column(2)
	quotedNames := s.Rows[0].Text[0] == '"' && (names.counts() || first.kind != words)
	switch {
	case !names.AllDiffer():
		return false
	case quotedNames:
		return true
	case len(s.Header) > 2:
		return names.counts() || (s.Whole || names.rises()) && first.sameIDs(second)
	}
	if !first.sameIDs(second) || follows(names, first) && !follows(first, second) {
		return false
	}
	return names.counts() || areSurelyEnds(first, second)
}

// Counts reports whether cells are the numbers from 0 or 1 on, by which tables name rows and columns by default.
func Counts(cells [][]byte) bool {
	for i, cell := range cells {
		first, _ := scan.WholeNumber(cells[0])
		if value, ok := scan.WholeNumber(cell); !ok || first < 0 || first > 1 || value != first+int64(i) {
			return false
		}
	}
	return len(cells) > 0
}

// IsDefaultHeader reports the row 0,1,... that pandas writes above columns that have no names.
func IsDefaultHeader(cells [][]byte) bool {
	return len(cells) > 1 && string(cells[0]) == "0" && string(cells[1]) == "1" && Counts(cells)
}

// isSureDefaultHeader reports a default header that cannot be an edge: it lacks the index's column, or no end below is an integer.
func isSureDefaultHeader(first Row, below []Row) bool {
	const enoughRows = 3
	if len(below) < enoughRows || !IsDefaultHeader(first.Cells) {
		return false
	}
	if isCounter(below) && string(below[0].Cells[0]) == "0" {
		return !slices.ContainsFunc(below, func(r Row) bool { return len(r.Cells) != len(first.Cells)+1 })
	}
	return !slices.ContainsFunc(below, func(r Row) bool {
		return len(r.Cells) != len(first.Cells) || slices.ContainsFunc(r.Cells[:2], scan.IsInteger)
	})
}
