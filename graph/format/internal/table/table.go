package format

import (
	"bytes"
	"slices"
)

// A table is the layout of an edge list.
type table struct {
	splitter
	start  position // of the first row of data
	width  int      // cells in a row
	ends   [2]int   // the columns of an edge's ends
	header [][]byte // nil if there is none
	// chosen is set if the user or the header has named the ends, so that other columns cannot be neighbors.
	chosen bool
	// numbersOnly refuses words as labels.
	numbersOnly bool
	// declared is the number of rows that a comment promises, or 0.
	declared int64
}

// findTable works out the layout from the head. It returns the sampled rows of data too.
func findTable(in *input, f *File) (*table, []row, error) {
	t := &table{splitter: chooseSplitter(in), ends: [2]int{0, 1}, width: 2}
	rows := t.sample(in)
	if len(rows) == 0 {
		t.start = position{0, 1}
		return t, nil, nil
	}
	top := firstOfTable(in, rows)
	var title []line
	for _, r := range rows[:top] {
		title = append(title, r.line)
	}
	f.warnOfTitle(title)
	rows = rows[top:]
	t.start = rows[0].here()
	if isHeader(rows, in.columns) {
		t.header, t.start = rows[0].cells, rows[0].next()
		t.start.line += int64(bytes.Count(in.text[rows[0].start:rows[0].end-1], []byte{'\n'}))
		rows = rows[1:]
	}
	t.width = usualWidth(rows)
	switch {
	case t.header == nil:
		t.header = t.commentedHeader(in)
	case len(t.header) == t.width-1 && isCounter(rows): // R gives its row names no heading, and quotes them
		if rows[0].text[0] == '"' {
			t.header = slices.Insert(t.header, 0, nil)
		} else if in.columns == nil {
			return nil, nil, refuse(rows[0].number, "the rows have one more column than the header, and the first may number them: number the ends with --columns")
		}
	case t.isCSV() || len(rows) == 0:
		t.width = len(t.header)
	}
	return t, rows, t.findEnds(in.columns, rows, f)
}

// usualWidth returns the most frequent number of cells; of two as frequent, the later.
func usualWidth(rows []row) int {
	usual, frequency := 2, map[int]int{}
	for _, r := range rows {
		if width := len(r.cells); width > 1 {
			if frequency[width]++; frequency[width] >= frequency[usual] {
				usual = width
			}
		}
	}
	return usual
}

// firstOfTable returns the index of the header or the first row of data. The rows above it are a title.
func firstOfTable(in *input, rows []row) int {
	width, columns := usualWidth(rows), in.columns
	for i, r := range rows[:min(len(rows), mostTitleLines+1)] {
		below := rows[i+1:]
		fits := len(r.cells) == width
		switch {
		case len(r.cells) < 2: // a title
		case isInteger(r.cells[0]) && isInteger(r.cells[1]), fits && namesEnds(r.cells, columns):
			return i
		case len(below) > 0 && namesEnds(below[0].cells, columns) && isHeader(below, columns): // a title over a known header
		case fits && !hasNumber(r.cells) && overNumbers(below) && len(below[0].cells) == width: // over any other header
		case fits && overNumbers(rows[i:]) && isComment(in.text[r.end:below[0].start]): // over the comments
		case fits, namesEnds(r.cells, columns):
			return i
		case allNumbers(r.cells[2:]) && namesRecur(r, below): // an edge with more or fewer weights
			return i
		}
	}
	return 0
}

// isQuantity also accepts a decimal comma.
func isQuantity(cell []byte) bool {
	whole, fraction, _ := bytes.Cut(cell, []byte{','})
	return isDecimal(cell) || isDecimal(whole) && isDecimal(fraction)
}

func hasNumber(cells [][]byte) bool { return slices.ContainsFunc(cells, isQuantity) }

func allNumbers(cells [][]byte) bool {
	return !slices.ContainsFunc(cells, func(cell []byte) bool { return !isQuantity(cell) })
}

// isHeader reports whether the first row names the columns.
func isHeader(rows []row, columns []string) bool {
	first, below := rows[0], rows[1:]
	if len(first.cells) < 2 {
		return false
	}
	if hasNames(first.cells, columns) {
		return true
	}
	if len(first.cells[0]) == 0 && len(first.cells) > 2 && isCounter(below) { // pandas leaves its index unnamed
		return true
	}
	if namesRecur(first, below) {
		return false
	}
	ends, known := knownEnds(first.cells)
	if known && !resemblesLabels(first.cells[ends[0]], ends, below) {
		return true
	}
	return overNumbers(rows)
}

// overNumbers reports whether the first row is words, with a column of numbers below one of them.
func overNumbers(rows []row) bool {
	if len(rows) < 2 || hasNumber(rows[0].cells) {
		return false
	}
	for column := range rows[0].cells {
		if kindOf(rows[1:], column) != words {
			return true
		}
	}
	return false
}

// namesRecur reports whether one of a row's first two cells is a label further down, outside a repeated header.
func namesRecur(first row, below []row) bool {
	return slices.ContainsFunc(below, func(r row) bool {
		return len(r.cells) > 1 && !slices.EqualFunc(r.cells, first.cells, bytes.Equal) && slices.ContainsFunc(r.cells[:2], func(cell []byte) bool {
			return len(cell) > 0 && (bytes.Equal(cell, first.cells[0]) || bytes.Equal(cell, first.cells[1]))
		})
	})
}

// resemblesLabels tells the edge "v1 v2" or "u v" from the header by the labels below it.
func resemblesLabels(name []byte, ends [2]int, below []row) bool {
	stem := func(label []byte) []byte { return bytes.TrimRight(label, "0123456789") }
	return slices.ContainsFunc(below, func(r row) bool {
		if len(r.cells) <= max(ends[0], ends[1]) {
			return false
		}
		label := r.cells[ends[0]]
		if isDecimal(label) || bytes.Equal(label, name) {
			return false
		}
		return len(name) == 1 && len(label) == 1 || bytes.Equal(stem(label), stem(name))
	})
}

// commentedHeader returns the column names in the last comment above the data, as SNAP has them, or nil.
func (t *table) commentedHeader(in *input) [][]byte {
	var comment []byte
	for l := range in.above(t.start.line) {
		if isComment(l.text) {
			comment = bytes.TrimLeft(l.text, "#%/ \t")
		}
	}
	for _, s := range []splitter{t.splitter, {anySeparator}} {
		if cells, _, _ := s.next(nil, comment); len(cells) == t.width && namesEnds(cells, in.columns) {
			return cells
		}
	}
	return nil
}
