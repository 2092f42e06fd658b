package report

import (
	"bufio"
	"fmt"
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
	lines := t.Padded(escapeMarkdown)
	rule := make([]string, len(t.Columns))
	for i, c := range t.Columns {
		rule[i] = strings.Repeat("-", len(lines[0][i]))
		if c.Kind == table.Numeric {
			rule[i] = rule[i][1:] + ":"
		}
	}
	for _, cells := range append([][]string{lines[0], rule}, lines[1:]...) {
		fmt.Fprintf(w, "| %s |\n", strings.Join(cells, " | "))
	}
	for i, note := range t.Notes {
		fmt.Fprintf(w, "%s- %s\n", phrase.When(i == 0, "\n"), escapeMarkdown(note))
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
