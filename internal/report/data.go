package report

import (
	"bufio"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"strings"

	"github.com/colorfleet/colorfleet/internal/wording"
	"github.com/colorfleet/colorfleet/results"
)

func (s *study) writeCSV(w *bufio.Writer) error {
	fields, out := s.fields(), csv.NewWriter(w)
	row := make([]string, len(fields))
	for i, f := range fields {
		row[i] = spreadsheetText(text(f.name))
	}
	if err := out.Write(row); err != nil {
		return err
	}
	for _, r := range s.records() {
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

// writeJSON writes one array, with a flat object on each line.
func (s *study) writeJSON(w *bufio.Writer) error {
	fields := s.fields()
	names := make([][]byte, len(fields))
	for i, f := range fields {
		name, err := json.Marshal(f.name)
		if err != nil {
			return err
		}
		names[i] = name
	}
	fmt.Fprint(w, "[")
	for n, r := range s.records() {
		fmt.Fprint(w, when(n > 0, ","), "\n{")
		for i, f := range fields {
			value, err := jsonValue(f.value(r))
			if err != nil {
				return fmt.Errorf("%s of %s on %s: %w", f.name, r.Label, r.Graph, err)
			}
			fmt.Fprintf(w, "%s%s:%s", when(i > 0, ","), names[i], value)
		}
		fmt.Fprint(w, "}")
	}
	fmt.Fprint(w, "\n]\n")
	return nil
}

func jsonValue(v results.Value) ([]byte, error) {
	if v == none {
		return []byte("null"), nil
	}
	return v.MarshalJSON()
}
