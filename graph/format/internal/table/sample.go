package table

import "github.com/colorfleet/colorfleet/graph/format/internal/scan"

// What the sampled rows say about columns that have no telling names.

type columnKind int

const (
	words columnKind = iota
	integers
	fractions
)

// kindOf returns what at least nine in ten of a column's filled cells hold.
func kindOf(rows []Row, column int) columnKind {
	var filled, whole, numbers int
	for _, r := range rows {
		if column < len(r.Cells) && len(r.Cells[column]) > 0 {
			filled++
			if cell := r.Cells[column]; scan.IsInteger(cell) {
				whole, numbers = whole+1, numbers+1
			} else if isQuantity(cell) {
				numbers++
			}
		}
	}
	switch {
	case filled == 0 || 10*numbers < 9*filled:
		return words
	case whole == numbers:
		return integers
	}
	return fractions
}

// isCounter reports whether the first column numbers the rows.
func isCounter(rows []Row) bool {
	for i, r := range rows {
		first, _ := scan.WholeNumber(rows[0].Cells[0])
		if value, ok := scan.WholeNumber(r.Cells[0]); !ok || first > 1 || value != first+int64(i) {
			return false
		}
	}
	return len(rows) > 0
}

// isAdjacencyMatrix reports a table that is square with a zero diagonal, or wide with only 0 and 1.
func isAdjacencyMatrix(rows []Row, width int) bool {
	binary, zeroDiagonal := true, true
	for i, r := range rows {
		for j, cell := range r.Cells {
			value, whole := scan.WholeNumber(cell)
			binary = binary && whole && (value == 0 || value == 1)
			zeroDiagonal = zeroDiagonal && (i != j || whole && value == 0)
		}
	}
	return len(rows) == min(width, scan.SampleLines) && (binary || zeroDiagonal) || binary && width > 4
}

// firstTwoMatch reports whether the first two columns can be ids of one kind.
// Among three columns of words, the second may be a relation between the other two.
func firstTwoMatch(rows []Row, width int) bool {
	first, second, third := kindOf(rows, 0), kindOf(rows, 1), kindOf(rows, 2)
	switch {
	case first != second:
		return width == 3 && third == fractions && first != fractions && second != fractions || sharedValues(rows, 0, 1) > 0 && second != third
	case first == words && third == words:
		return sharedValues(rows, 0, 1) > 0 && sharedValues(rows, 0, 2) == 0 && sharedValues(rows, 1, 2) == 0
	}
	return true
}

// firstTwoInDoubt reports whether the first column looks like a row number or a time, with ids after it.
func firstTwoInDoubt(rows []Row, width int) bool {
	const enoughRows = 20
	if kindOf(rows, 2) != integers || kindOf(rows, 1) != integers {
		return false
	}
	if width > 4 {
		return true
	}
	alike := sharedValues(rows, 1, 2)
	return len(rows) >= enoughRows && alike > 4 && (sharedValues(rows, 0, 1) == 0 || isCounter(rows) && sharedValues(rows, 0, 1) < len(rows)/2)
}

// sharedValues counts the distinct values that two columns have in common.
func sharedValues(rows []Row, a, b int) (shared int) {
	inA := map[string]bool{}
	for _, r := range rows {
		if a < len(r.Cells) {
			inA[string(r.Cells[a])] = true
		}
	}
	for _, r := range rows {
		if b < len(r.Cells) && inA[string(r.Cells[b])] {
			shared++
			delete(inA, string(r.Cells[b]))
		}
	}
	return shared
}
