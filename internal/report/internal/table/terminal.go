package table

import (
	"bufio"
	"fmt"
	"iter"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/rivo/uniseg"

	"github.com/colorfleet/colorfleet/internal/report/internal/phrase"
)

const (
	// widestColumn keeps one very long name or message from padding every row.
	widestColumn = 80
	// terminalWidth is where a table of groups goes on in another panel.
	terminalWidth = 120
	gap           = "  "
)

// Widths measures each column of some lines as a terminal shows them.
func Widths(lines iter.Seq[[]string]) []int {
	var widths []int
	for line := range lines {
		if widths == nil {
			widths = make([]int, len(line))
		}
		for i, text := range line {
			widths[i] = max(widths[i], min(width(text), widestColumn))
		}
	}
	return widths
}

func width(text string) int {
	if utf8.RuneCountInString(text) == len(text) {
		return len(text)
	}
	return uniseg.StringWidth(text)
}

// Pad makes the texts of a line as wide as their columns.
func Pad(line []string, columns []Column, widths []int) []string {
	padded := make([]string, len(line))
	for i, text := range line {
		if spaces := strings.Repeat(" ", max(0, widths[i]-width(text))); columns[i].Kind == Numeric {
			padded[i] = spaces + text
		} else {
			padded[i] = text + spaces
		}
	}
	return padded
}

// WriteText writes the table for a terminal. It leaves any error for the writer's Flush.
func (t *Table) WriteText(w *bufio.Writer) {
	fmt.Fprintf(w, "%s\n", t.Title)
	parts := []*Table{t}
	if t.Grouped() {
		widths := t.textWidths(t.lines())
		for i := range widths {
			widths[i] += len(gap)
		}
		parts = nil
		for _, p := range t.Panels(widths, terminalWidth) {
			parts = append(parts, t.Part(p))
		}
	}
	for _, part := range parts {
		fmt.Fprintln(w)
		lines := part.lines()
		widths := part.textWidths(lines)
		part.writeGroups(w, widths, func(g *Group) string { return g.Name })
		part.writeGroups(w, widths, func(g *Group) string { return g.Details })
		for _, line := range lines {
			writeLine(w, Pad(line, part.Columns, widths))
		}
	}
	writeNotes(w, t.Legend("A star"))
}

// lines returns the headings and the rows. Stars and marks stand out to the right, so that figures stay aligned.
func (t *Table) lines() [][]string {
	signs := func(c Cell) string { return phrase.When(c.Best, "*") + c.Marks }
	room := make([]int, len(t.Columns))
	for _, row := range t.Rows {
		for i, c := range row {
			room[i] = max(room[i], width(signs(c)))
		}
	}
	headings := make([]Cell, len(t.Columns))
	for i, c := range t.Columns {
		headings[i].Text = c.Name
	}
	var lines [][]string
	for _, row := range append([][]Cell{headings}, t.Rows...) {
		line := make([]string, len(row))
		for i, c := range row {
			line[i] = c.Text + signs(c) + strings.Repeat(" ", room[i]-width(signs(c)))
		}
		lines = append(lines, line)
	}
	return lines
}

// textWidths widens the first column of a group whose heading needs it.
func (t *Table) textWidths(lines [][]string) []int {
	widths := Widths(slices.Values(lines))
	for _, span := range t.Spans() {
		if span.Group != nil {
			widths[span.First] += max(0, max(width(span.Name), width(span.Details))-span.width(widths))
		}
	}
	return widths
}

func (s Span) width(widths []int) int {
	sum := len(gap) * (s.Count - 1)
	for _, w := range widths[s.First:][:s.Count] {
		sum += w
	}
	return sum
}

func (t *Table) writeGroups(w *bufio.Writer, widths []int, heading func(*Group) string) {
	var line []string
	for _, span := range t.Spans() {
		text := ""
		if span.Group != nil {
			text = heading(span.Group)
		}
		line = append(line, strings.Repeat(" ", span.width(widths)-width(text))+text)
	}
	if strings.TrimSpace(strings.Join(line, "")) != "" {
		writeLine(w, line)
	}
}

func writeLine(w *bufio.Writer, padded []string) {
	fmt.Fprintln(w, strings.TrimRight(strings.Join(padded, gap), " "))
}

func writeNotes(w *bufio.Writer, notes []string) {
	if len(notes) > 0 {
		fmt.Fprintf(w, "\n%s\n", strings.Join(notes, "\n"))
	}
}
