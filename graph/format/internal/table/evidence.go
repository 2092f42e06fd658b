package table

import (
	"math"
	"slices"
	"strconv"

	"github.com/colorfleet/colorfleet/graph/format/internal/naming"
	"github.com/colorfleet/colorfleet/graph/format/internal/scan"
)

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

// isCounter reports whether the first column numbers the rows, from 0 or 1.
func isCounter(rows []Row) bool {
	first := make([][]byte, len(rows))
	for i, r := range rows {
		first[i] = r.Cells[0]
	}
	return Counts(first)
}

// A Column is the sampled cells of one column.
type Column struct {
	kind columnKind
	// ids is the kind of a column of vertices, in which 7.0 is an integer.
	ids columnKind

	cells    []string // one for each row, as naming.Key has them; empty where a row is short
	distinct map[string]bool
	values   []float64 // one for each row, or nil unless all are numbers
	min, max float64
}

// Column returns a column of the rows of data, counted from 0.
func (s *Sample) Column(at int) *Column {
	if s.columns[at] == nil {
		if s.columns == nil {
			s.columns = map[int]*Column{}
		}
		s.columns[at] = ColumnOf(s.Rows, at)
	}
	return s.columns[at]
}

// ColumnOf returns a column of any rows.
func ColumnOf(rows []Row, at int) *Column {
	c := &Column{kind: kindOf(rows, at), distinct: make(map[string]bool, len(rows)), min: math.Inf(1), max: math.Inf(-1)}
	allWhole := true
	for _, r := range rows {
		var key string
		if at < len(r.Cells) && len(r.Cells[at]) > 0 {
			key = naming.Key(r.Cells[at])
			c.distinct[key] = true
			allWhole = allWhole && (scan.IsInteger([]byte(key)) || !isQuantity(r.Cells[at]))
		}
		if c.cells = append(c.cells, key); scan.IsDecimal([]byte(key)) {
			value, _ := strconv.ParseFloat(key, 64) // an odd spelling counts as 0
			c.values, c.min, c.max = append(c.values, value), min(c.min, value), max(c.max, value)
		}
	}
	if len(c.values) < len(rows) {
		c.values = nil
	}
	if c.ids = c.kind; c.kind == fractions && allWhole {
		c.ids = integers
	}
	return c
}

// HasWords reports whether the column's cells are mostly not numbers.
func (c *Column) HasWords() bool { return c.kind == words }

// Has reports whether the column holds a label.
func (c *Column) Has(label []byte) bool { return c.distinct[naming.Key(label)] }

// Distinct returns the number of different cells.
func (c *Column) Distinct() int { return len(c.distinct) }

// AllDiffer reports whether every row has a cell of its own.
func (c *Column) AllDiffer() bool { return len(c.distinct) == len(c.cells) }

// ShareIn returns the share of c's distinct cells that the other column holds too.
func (c *Column) ShareIn(other *Column) float64 {
	shared := 0
	for cell := range c.distinct {
		if other.distinct[cell] {
			shared++
		}
	}
	return float64(shared) / float64(max(len(c.distinct), 1))
}

// overlap returns the smaller of the two columns' shares in each other.
func overlap(a, b *Column) float64 { return min(a.ShareIn(b), b.ShareIn(a)) }

// sameIDs reports whether both columns can hold the vertices of one graph.
func (c *Column) sameIDs(other *Column) bool { return c.ids == other.ids && c.ids != fractions }

// commonSpan returns the share of two ranges of numbers that lies in both.
func commonSpan(a, b *Column) float64 {
	if a.values == nil || b.values == nil {
		return 0
	}
	if whole := max(a.max, b.max) - min(a.min, b.min); whole > 0 {
		return (min(a.max, b.max) - max(a.min, b.min)) / whole
	}
	return 1
}

func spansAlike(a, b *Column) bool { return commonSpan(a, b) >= 0.5 }

// isBelow reports whether each of a's numbers is less than b's in its row.
func isBelow(a, b *Column) bool {
	return a.values != nil && slices.EqualFunc(a.values, b.values, func(x, y float64) bool { return x < y })
}

// rises reports numbers that never fall.
func (c *Column) rises() bool { return c.values != nil && slices.IsSorted(c.values) }

// counts reports numbers that go up by one.
func (c *Column) counts() bool {
	return c.ids == integers && c.rises() && c.AllDiffer() && c.max-c.min == float64(len(c.cells)-1)
}

// hasFewValues reports a column such as ratings or signs, beside one of ids.
func (c *Column) hasFewValues(ids *Column) bool {
	const few = 10
	return len(c.distinct) <= few && 3*len(c.distinct) <= len(ids.distinct) || len(c.distinct) == 1 && len(c.cells) > 2
}

// follows reports whether each of b's numbers is one more than a's, as along a path. The last may close a cycle.
func follows(a, b *Column) bool {
	for i := range b.values {
		if a.values == nil || b.values[i] != a.values[i]+1 && (i < 2 || i < len(b.values)-1) {
			return false
		}
	}
	return b.values != nil
}

// flaws counts the loops and the repeated rows that two columns would have as an edge's ends.
func flaws(a, b *Column) (loops, repeats int) {
	seen := make(map[[2]string]bool, len(a.cells))
	for i := range a.cells {
		pair := [2]string{a.cells[i], b.cells[i]}
		if pair[0] == pair[1] {
			loops++
		} else if seen[pair] {
			repeats++
		}
		seen[pair] = true
	}
	return loops, repeats
}

// areSurelyEnds reports two columns that weights would hardly resemble. They have no loop
// or repeat, and either hold the same values or are in the order in which programs list edges.
func areSurelyEnds(a, b *Column) bool {
	const fewRows, enoughRows, enoughTies = 5, 8, 6
	if len(a.cells) < fewRows || !a.sameIDs(b) {
		return false
	}
	if loops, repeats := flaws(a, b); loops+repeats > 0 {
		return false
	}
	if len(a.cells) >= enoughRows && overlap(a, b) >= 0.75 {
		return true
	}
	if !a.rises() || b.values == nil || b.rises() {
		return false
	}
	ties, sorted := 0, true
	for i := range a.values {
		if i > 0 && a.values[i] == a.values[i-1] {
			ties, sorted = ties+1, sorted && b.values[i] > b.values[i-1]
		}
	}
	ids := float64(len(a.distinct))*(1-a.ShareIn(b)) + float64(len(b.distinct))
	return sorted && ties >= enoughTies || isBelow(a, b) && math.Round(ids) == b.max-a.min+1
}
