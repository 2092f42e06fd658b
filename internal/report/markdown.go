package report

import (
	"bufio"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/colorfleet/colorfleet/internal/report/internal/phrase"
	"github.com/colorfleet/colorfleet/internal/report/internal/stats"
	"github.com/colorfleet/colorfleet/internal/report/internal/table"
)

func writeMarkdown(w *bufio.Writer, s *stats.Study, _ Loader) error {
	heading := "#"
	for _, t := range table.All(s) {
		fmt.Fprintf(w, "%s %s\n\n", heading, escapeMarkdown(t.Title))
		writeMarkdownTable(t, w)
		heading = "\n##"
	}
	return nil
}

func writeMarkdownTable(t *table.Table, w *bufio.Writer) {
	lines := [][]string{make([]string, len(t.Columns))}
	for i, c := range t.Columns {
		// Markdown has no heading over several columns.
		if lines[0][i] = escapeMarkdown(c.Name); c.Group != nil {
			lines[0][i] = escapeMarkdown(phrase.Detailed(c.Group.Name, c.Group.Details) + " " + c.Name)
		}
	}
	for _, row := range t.Rows {
		line := make([]string, len(row))
		for i, c := range row {
			bold := phrase.When(c.Best, "**")
			line[i] = bold + escapeMarkdown(c.Text) + bold + escapeMarkdown(c.Marks)
		}
		lines = append(lines, line)
	}
	widths, rule := table.Widths(slices.Values(lines)), make([]string, len(t.Columns))
	for i, c := range t.Columns {
		rule[i] = strings.Repeat("-", widths[i])
		if c.Kind == table.Numeric {
			rule[i] = rule[i][1:] + ":"
		}
	}
	for _, line := range slices.Insert(lines, 1, rule) {
		fmt.Fprintf(w, "| %s |\n", strings.Join(table.Pad(line, t.Columns, widths), " | "))
	}
	for i, note := range t.Legend("Bold") {
		// A note may start with a sign that would open a list of its own.
		fmt.Fprintf(w, "%s- %s%s\n", phrase.When(i == 0, "\n"), phrase.When(strings.HasPrefix(note, "+"), `\`), escapeMarkdown(note))
	}
}

// escapeMarkdown keeps text from being read as markup, a link, math or the end of a table's cell.
func escapeMarkdown(text string) string {
	runes := []rune(text)
	inWord := func(i int) bool {
		return i >= 0 && i < len(runes) && (unicode.IsLetter(runes[i]) || unicode.IsDigit(runes[i]))
	}
	var out strings.Builder
	for i, r := range runes {
		// An underscore inside a word is plain text, and common in file names.
		if strings.ContainsRune("\\`*[]<>|&~$", r) || r == '_' && (!inWord(i-1) || !inWord(i+1)) {
			out.WriteByte('\\')
		}
		out.WriteRune(r)
	}
	return out.String()
}
