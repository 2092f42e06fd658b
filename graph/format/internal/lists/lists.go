// Package lists tells adjacency lists from edges with weights, and reads them.
// The sampled rows say whether lists are likely, and what the whole file must then prove.
package lists

import (
	"bytes"
	"slices"
	"strings"

	"github.com/colorfleet/colorfleet/graph/format/internal/naming"
	"github.com/colorfleet/colorfleet/graph/format/internal/scan"
	"github.com/colorfleet/colorfleet/graph/format/internal/table"
	"github.com/colorfleet/colorfleet/internal/lazy"
)

// A Proof is what a file must show, once it is read, to be taken for lists.
// All but Nothing also require that no vertex has two rows.
type Proof int

// The proofs, from the weakest.
const (
	Nothing   Proof = iota
	Half            // half of the vertices have a row
	Most            // three quarters do
	Closed          // all do
	Complete        // all do, and some row is empty or every edge is listed at both ends
	Symmetric       // all do, and every edge is listed at both ends
)

// Lists is a table's rows as they would be if each were a vertex and its neighbors.
type Lists struct {
	// Title is the lines above the lists, but for a header.
	Title []scan.Line

	sample  *table.Sample
	layout  table.Layout
	rows    []table.Row // with their labels as cells
	heads   *table.Column
	inner   byte // separates neighbors that share one cell, or 0
	degrees bool // the second cell counts the rest
	marked  bool // punctuation or a header calls them lists
}

var neighborsHeading = lazy.Regexp(`(?i)neighbou?rs|adjacen|^adj|^(targets|friends|connections|children|successors)$`)

// Of finds the layout that a table would have as lists.
func Of(s *table.Sample) *Lists {
	l := &Lists{sample: s, marked: s.Lists}
	if mixesSeparators(s.Rows) {
		s = s.AsNumbers()
	}
	l.layout, l.rows = s.Layout, s.All
	if len(l.rows) > 1 && len(l.rows[0].Cells) == 2 && neighborsHeading().Match(l.rows[0].Cells[1]) {
		l.rows, l.marked = l.rows[1:], true
	}
	for len(l.rows) > 1 && len(l.Title) < scan.MostTitleLines && l.startsWithTitle() {
		l.Title, l.rows = append(l.Title, l.rows[0].Line), l.rows[1:]
	}
	if l.layout.Start = (scan.Position{Line: 1}); len(l.rows) > 0 {
		l.layout.Start = l.rows[0].Here()
	}
	l.heads = table.ColumnOf(l.rows, 0)
	if !l.HeadsDiffer() && !l.marked {
		return l
	}
	l.inner, l.degrees = l.findInner(), l.findDegrees()
	if l.inner != 0 || l.degrees {
		l.rows = slices.Clone(l.rows)
		for i, r := range l.rows {
			l.rows[i].Cells = l.labels(slices.Clone(r.Cells))
		}
	}
	return l
}

// mixesSeparators reports numbers with one mark after the vertex and another between its neighbors.
func mixesSeparators(rows []table.Row) bool {
	unsplit := func(r table.Row) bool {
		return slices.ContainsFunc(r.Cells[:min(len(r.Cells), 2)], func(cell []byte) bool { return len(cell) > 0 && !scan.IsDecimal(cell) })
	}
	return slices.ContainsFunc(rows, unsplit) && !slices.ContainsFunc(rows, func(r table.Row) bool { return !scan.IsNumbers(r.Text) || slices.Contains(r.Text, '(') })
}

// startsWithTitle reports words above numbers, words that never recur, or the number of the rows below.
func (l *Lists) startsWithTitle() bool {
	first, below := l.rows[0], l.rows[1:]
	if count, isNumber := scan.WholeNumber(first.Cells[0]); isNumber {
		heads := [][]byte{below[0].Cells[0], below[len(below)/2].Cells[0]}
		fits := count == int64(len(below)) || !l.sample.Whole && count > int64(len(below))
		return len(first.Cells) == 1 && len(below) > 2 && fits && table.Counts(heads[:1]) && !bytes.Equal(heads[1], first.Cells[0]) &&
			(string(heads[0]) == "0" || table.ColumnOf(below, 0).Has(first.Cells[0]) || !l.sample.Whole)
	}
	if scan.IsDecimal(below[len(below)-1].Cells[0]) && !table.ColumnOf(below, 0).HasWords() {
		return true
	}
	if !l.sample.Whole || len(first.Cells) == 1 || l.marked {
		return false
	}
	heads := table.ColumnOf(below, 0)
	recurring := func(labels [][]byte) float64 {
		labels = labels[:min(len(labels), scan.SampleLines)]
		unknown := slices.DeleteFunc(slices.Clone(labels), heads.Has)
		return 1 - float64(len(unknown))/float64(max(len(labels), 1))
	}
	share := max(recurring(first.Cells), recurring(bytes.FieldsFunc(first.Text, func(r rune) bool { return strings.ContainsRune(" \t,;|\"", r) })))
	return len(below) > 1 && (len(l.Title) < len(l.sample.Title) && share < 1.0/3 || share == 0 && l.HasEmptyLists())
}

// findInner returns the mark within a second cell such as "b;c;d", if no vertex's own name holds it.
func (l *Lists) findInner() byte {
	if slices.ContainsFunc(l.rows, func(r table.Row) bool { return len(r.Cells) > 2 }) {
		return 0
	}
	for _, mark := range []byte{',', ';', '|', ' '} {
		var packed, known int
		for _, r := range l.rows {
			if bytes.IndexByte(r.Cells[0], mark) >= 0 {
				packed = 0
				break
			}
			if first, _, found := bytes.Cut(r.Cells[len(r.Cells)-1], []byte{mark}); found {
				if packed++; l.heads.Has(first) {
					known++
				}
			}
		}
		if packed > 0 && (known > 0 || l.marked || !l.sample.Whole && mark != ' ' && 3*packed > len(l.rows)) {
			return mark
		}
	}
	return 0
}

func (l *Lists) findDegrees() bool {
	return len(l.rows) > 3 && (!l.marked || isRagged(l.rows)) && !slices.ContainsFunc(l.rows, func(r table.Row) bool {
		degree, ok := scan.WholeNumber(r.Cells[min(1, len(r.Cells)-1)])
		return !ok || degree != int64(len(r.Cells)-2)
	})
}

// labels returns a row's vertex and neighbors.
func (l *Lists) labels(cells [][]byte) [][]byte {
	switch {
	case l.degrees && len(cells) > 1:
		cells[1] = cells[0]
		cells = cells[1:]
	case l.inner != 0 && len(cells) == 2:
		packed := cells[1]
		cells = cells[:1]
		for label := range bytes.SplitSeq(packed, []byte{l.inner}) {
			cells = append(cells, bytes.TrimSpace(label))
		}
	}
	return cells[:1+len(slices.DeleteFunc(cells[1:], func(cell []byte) bool { return len(cell) == 0 }))]
}

// HeadsDiffer reports whether every sampled row starts with another label.
func (l *Lists) HeadsDiffer() bool { return l.heads.AllDiffer() }

// HasEmptyLists reports a vertex alone on its row, other than where a cut may have left it so.
func (l *Lists) HasEmptyLists() bool {
	rows := l.body()
	if l.sample.EndsWithinLine() && len(rows) > 0 {
		rows = rows[:len(rows)-1]
	}
	return slices.ContainsFunc(rows, func(r table.Row) bool { return len(r.Cells) == 1 })
}

// body leaves out the single words at the top, which say nothing: they may be a title or a count.
func (l *Lists) body() []table.Row {
	return l.rows[max(slices.IndexFunc(l.rows, func(r table.Row) bool { return len(r.Cells) > 1 }), 0):]
}

func isRagged(rows []table.Row) bool {
	return slices.ContainsFunc(rows, func(r table.Row) bool { return len(r.Cells) != len(rows[0].Cells) })
}

// Needs reports whether lists are likely, and what the file must prove. The name or a comment may have announced them.
func (l *Lists) Needs(announced bool) (proof Proof, likely bool) {
	const mostEdgeCells = 4 // two ends, a weight and a time
	if len(l.rows) == 0 {
		return Nothing, false
	}
	widest := len(slices.MaxFunc(l.rows, func(a, b table.Row) int { return len(a.Cells) - len(b.Cells) }).Cells)
	told := announced || l.marked
	ragged := isRagged(l.body()) || told && isRagged(l.rows)
	switch {
	case !told && !l.HeadsDiffer(), !ragged && widest > 2 && (!l.HeadsDiffer() || !l.holdsOnlyIDs()):
		return Nothing, false
	case l.mayHoldWeights(widest):
		return Symmetric, true
	case told:
		return Nothing, ragged || l.HeadsDiffer() && (widest > 2 || announced)
	case !l.holdsOnlyIDs():
		return Nothing, false
	case l.inner != 0:
		return Most, true
	case widest <= 2:
		return Complete, widest == 2 && l.HasEmptyLists()
	case !ragged && !l.rowsHaveNoRepeats():
		return Nothing, false
	case !ragged:
		if confirmed, contradicted := l.mutuality(); !contradicted && (confirmed > 0 || !l.sample.Whole) {
			return Symmetric, true
		}
		return Closed, widest > mostEdgeCells && len(l.rows) > 2*mostEdgeCells
	case l.heads.HasWords():
		return Most, true
	case widest > mostEdgeCells || l.sample.Whole && l.extrasAreVertices():
		return Half, true
	}
	return Complete, true
}

// holdsOnlyIDs reports whether numbered vertices have only whole numbers beside them, and named ones no column of numbers.
func (l *Lists) holdsOnlyIDs() bool {
	if l.heads.HasWords() {
		return !slices.ContainsFunc(l.rows, func(r table.Row) bool {
			return slices.ContainsFunc(r.Cells[1:], func(cell []byte) bool { return scan.IsDecimal(cell) && !l.heads.Has(cell) })
		})
	}
	return !slices.ContainsFunc(l.rows, func(r table.Row) bool {
		return slices.ContainsFunc(r.Cells, func(cell []byte) bool { return len(cell) > 0 && !naming.IsWhole(cell) })
	})
}

func (l *Lists) rowsHaveNoRepeats() bool {
	return !slices.ContainsFunc(l.rows, func(r table.Row) bool { return distinct(r.Cells) < len(r.Cells) })
}

func distinct(cells [][]byte) int {
	return len(slices.CompactFunc(slices.SortedFunc(slices.Values(cells), bytes.Compare), bytes.Equal))
}

// mayHoldWeights reports rows that all have an even number of neighbors, every other of which repeats as weights do.
func (l *Lists) mayHoldWeights(widest int) bool {
	const enoughRows = 6
	var seconds [][]byte
	for _, r := range l.rows {
		if len(r.Cells)%2 == 0 {
			return false
		}
		for i := 2; i < len(r.Cells); i += 2 {
			seconds = append(seconds, r.Cells[i])
		}
	}
	return len(l.rows) >= enoughRows && widest > 3 && isRagged(l.rows) && !l.heads.HasWords() && distinct(seconds) < len(seconds)
}

// extrasAreVertices reports whether the cells after the second vary as neighbors do, and mostly occur as vertices.
func (l *Lists) extrasAreVertices() bool {
	const enough = 3
	var extras [][]byte
	known, seconds := 0, table.ColumnOf(l.rows, 1)
	for _, r := range l.rows {
		for _, cell := range r.Cells[min(2, len(r.Cells)):] {
			if extras = append(extras, cell); l.heads.Has(cell) || seconds.Has(cell) {
				known++
			}
		}
	}
	return len(extras) >= enough && 5*known >= 4*len(extras) && 2*distinct(extras) > len(extras) && l.rowsHaveNoRepeats()
}

// mutuality counts the neighbors whose own sampled row lists the vertex back, until one does not.
func (l *Lists) mutuality() (confirmed int, contradicted bool) {
	arcs := map[[2]string]bool{}
	for _, r := range l.rows {
		head := naming.Key(r.Cells[0])
		for _, cell := range r.Cells[1:] {
			if l.heads.Has(cell) {
				arcs[[2]string{head, naming.Key(cell)}] = true
			}
		}
	}
	for arc := range arcs {
		if !arcs[[2]string{arc[1], arc[0]}] {
			return 0, true
		}
		if arc[0] != arc[1] {
			confirmed++
		}
	}
	return confirmed, false
}

// IsMutual reports whether the sampled rows show that each edge is listed at both ends.
func (l *Lists) IsMutual() bool {
	const enough = 6
	confirmed, _ := l.mutuality()
	return confirmed >= enough
}
