// Package table makes the tables of a report, for any format to write.
package table

import (
	"bufio"
	"fmt"
	"slices"
	"strings"

	"github.com/rivo/uniseg"

	"github.com/colorfleet/colorfleet/internal/wording"
)

// widestColumn keeps one very long name or message from padding every row.
const widestColumn = 80

// Table is a grid of text with notes under it.
type Table struct {
	Title   string
	Columns []column
	Rows    [][]string
	Notes   []string
}

type column struct {
	Name string
	Kind columnKind
}

// columnKind is also the column's class on a page.
type columnKind string

const (
	Numeric columnKind = "n"
	wrapped columnKind = "prose"
)

func words(name string) column   { return column{Name: name} }
func figures(name string) column { return column{Name: name, Kind: Numeric} }
func prose(name string) column   { return column{Name: name, Kind: wrapped} }

// add appends a row, making its cells printable.
func (t *Table) add(cells ...string) {
	for i, cell := range cells {
		cells[i] = wording.Printable(cell)
	}
	t.Rows = append(t.Rows, cells)
}

func (t *Table) note(text string) { t.Notes = append(t.Notes, wording.Printable(text)) }

// dropBlankColumns removes the columns in which no row has anything.
func (t *Table) dropBlankColumns() {
	for i := len(t.Columns) - 1; i >= 0 && len(t.Rows) > 0; i-- {
		if !slices.ContainsFunc(t.Rows, func(row []string) bool { return row[i] != "" }) {
			t.DropColumn(i)
		}
	}
}

func (t *Table) DropColumn(i int) {
	t.Columns = slices.Delete(t.Columns, i, i+1)
	for j, row := range t.Rows {
		t.Rows[j] = slices.Delete(row, i, i+1)
	}
}

// Padded returns the header and the rows, with every cell as wide on a terminal as its column.
func (t *Table) Padded(escape func(string) string) [][]string {
	lines := make([][]string, 1+len(t.Rows))
	for i, c := range t.Columns {
		cells := []string{escape(c.Name)}
		for _, row := range t.Rows {
			cells = append(cells, escape(row[i]))
		}
		widths := make([]int, len(cells))
		for j, cell := range cells {
			widths[j] = uniseg.StringWidth(cell)
		}
		widest := min(slices.Max(widths), widestColumn)
		for j, cell := range cells {
			if gap := strings.Repeat(" ", max(0, widest-widths[j])); c.Kind == Numeric {
				lines[j] = append(lines[j], gap+cell)
			} else {
				lines[j] = append(lines[j], cell+gap)
			}
		}
	}
	return lines
}

// WriteText leaves any error for the writer's Flush.
func (t *Table) WriteText(w *bufio.Writer) {
	if t.Title != "" {
		fmt.Fprintf(w, "%s\n\n", t.Title)
	}
	for _, cells := range t.Padded(func(s string) string { return s }) {
		fmt.Fprintln(w, strings.TrimRight(strings.Join(cells, "  "), " "))
	}
	if len(t.Notes) > 0 {
		fmt.Fprintf(w, "\n%s\n", strings.Join(t.Notes, "\n"))
	}
}

// Long says that a page should fold the table away.
func (t *Table) Long() bool {
	const mostOpenRows = 40
	return len(t.Rows) > mostOpenRows
}
