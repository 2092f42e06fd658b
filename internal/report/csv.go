package report

import (
	"bufio"
	"encoding/csv"
	"strings"

	"github.com/colorfleet/colorfleet/internal/report/internal/stats"
	"github.com/colorfleet/colorfleet/internal/wording"
	"github.com/colorfleet/colorfleet/results"
)

func writeCSV(w *bufio.Writer, s *stats.Study, _ Loader) error {
	fields, out := fieldsOf(s), csv.NewWriter(w)
	row := make([]string, len(fields))
	for i, f := range fields {
		row[i] = spreadsheetText(text(f.name))
	}
	if err := out.Write(row); err != nil {
		return err
	}
	for _, r := range recordsOf(s) {
		for i, f := range fields {
			row[i] = spreadsheetText(f.value(r))
		}
		if err := out.Write(row); err != nil {
			return err
		}
	}
	out.Flush()
	return out.Error()
}

// spreadsheetText keeps text on one line, and puts an apostrophe before what a spreadsheet would run as a formula.
func spreadsheetText(v results.Value) string {
	if v.Literal {
		return v.Text
	}
	line := wording.Printable(v.Text)
	if strings.IndexAny(strings.TrimSpace(line), "=+-@") == 0 {
		return "'" + line
	}
	return line
}
