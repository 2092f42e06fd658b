// Package table makes the tables of a report, for any format to write.
package table

import (
	"slices"

	"github.com/colorfleet/colorfleet/internal/wording"
)

// Table is a grid of printable text with notes under it.
type Table struct {
	Title   string
	Columns []Column
	Rows    [][]Cell
	Notes   []string
	// best says what the best cells are, for a note that also says how a format shows them.
	best string
}

// Column is the heading and the kind of one column.
type Column struct {
	Name string
	Kind Kind
	// Group, if there is one, is a heading that neighbors share.
	Group *Group
	// key columns say what a row is about, and so are in each panel of a wide table.
	key bool
}

// Kind says how a column is aligned. It is also the column's class on a page.
type Kind string

// The kinds besides that of a few words.
const (
	Numeric Kind = "n"
	Prose   Kind = "prose"
)

// Group is a heading over several columns.
type Group struct{ Name, Details string }

// Cell is one place in a table.
type Cell struct {
	Text string
	Best bool
	// Marks are signs that the notes explain.
	Marks string
}

func key(name string) Column     { return Column{Name: name, key: true} }
func words(name string) Column   { return Column{Name: name} }
func figures(name string) Column { return Column{Name: name, Kind: Numeric} }
func prose(name string) Column   { return Column{Name: name, Kind: Prose} }

// add appends a row, making its cells printable.
func (t *Table) add(texts ...string) {
	row := make([]Cell, len(texts))
	for i, text := range texts {
		row[i].Text = wording.Printable(text)
	}
	t.Rows = append(t.Rows, row)
}

// note appends the notes that are not empty.
func (t *Table) note(texts ...string) {
	for _, text := range texts {
		if text != "" {
			t.Notes = append(t.Notes, wording.Printable(text))
		}
	}
}

// Legend returns the notes, and before them one on the best cells, which a format shows by some emphasis such as "Bold".
func (t *Table) Legend(emphasis string) []string {
	if t.best == "" {
		return t.Notes
	}
	return append([]string{emphasis + " marks " + t.best + "."}, t.Notes...)
}

// dropBlankColumns removes the columns in which no row has anything.
func (t *Table) dropBlankColumns() {
	for i := len(t.Columns) - 1; i >= 0 && len(t.Rows) > 0; i-- {
		if !slices.ContainsFunc(t.Rows, func(row []Cell) bool { return row[i].Text != "" }) {
			t.DropColumn(i)
		}
	}
}

// DropColumn removes a column.
func (t *Table) DropColumn(i int) {
	t.Columns = slices.Delete(t.Columns, i, i+1)
	for j, row := range t.Rows {
		t.Rows[j] = slices.Delete(row, i, i+1)
	}
}

// Span is the columns of one group, or a single one that has none.
type Span struct {
	*Group
	First, Count int
}

// Spans covers the columns from left to right.
func (t *Table) Spans() []Span {
	var spans []Span
	for i, c := range t.Columns {
		if c.Group != nil && i > 0 && c.Group == t.Columns[i-1].Group {
			spans[len(spans)-1].Count++
		} else {
			spans = append(spans, Span{c.Group, i, 1})
		}
	}
	return spans
}

// Grouped reports whether some columns have a group.
func (t *Table) Grouped() bool {
	return slices.ContainsFunc(t.Columns, func(c Column) bool { return c.Group != nil })
}

// Panel is the indexes of the columns that are shown together.
type Panel []int

// Panels splits the columns so that their widths fit in some room. Each panel
// has the key columns and at least one other, and no group is torn apart.
func (t *Table) Panels(widths []int, room int) []Panel {
	var keys Panel
	for i, c := range t.Columns {
		if c.key {
			keys, room = append(keys, i), room-widths[i]
		}
	}
	panels, used := []Panel{slices.Clone(keys)}, 0
	for _, span := range t.Spans() {
		if t.Columns[span.First].key {
			continue
		}
		width := 0
		for _, w := range widths[span.First:][:span.Count] {
			width += w
		}
		if used > 0 && used+width > room {
			panels, used = append(panels, slices.Clone(keys)), 0
		}
		used += width
		for i := range span.Count {
			panels[len(panels)-1] = append(panels[len(panels)-1], span.First+i)
		}
	}
	return panels
}

// Pick returns the items of a panel's columns.
func Pick[T any](p Panel, byColumn []T) []T {
	picked := make([]T, len(p))
	for i, column := range p {
		picked[i] = byColumn[column]
	}
	return picked
}

// Part returns the grid of one panel, without the rows that have nothing in it but their keys.
func (t *Table) Part(p Panel) *Table {
	part := &Table{Columns: Pick(p, t.Columns)}
	for _, row := range t.Rows {
		if slices.ContainsFunc(p, func(i int) bool { return !t.Columns[i].key && row[i].Text != "" }) {
			part.Rows = append(part.Rows, Pick(p, row))
		}
	}
	return part
}
