package report

import (
	"bufio"
	"encoding/json"
	"fmt"

	"github.com/colorfleet/colorfleet/internal/report/internal/phrase"
	"github.com/colorfleet/colorfleet/internal/report/internal/stats"
	"github.com/colorfleet/colorfleet/results"
)

// writeJSON writes one array, with a flat object on each line.
func writeJSON(w *bufio.Writer, s *stats.Study, _ Loader) error {
	fields := fieldsOf(s)
	names := make([][]byte, len(fields))
	for i, f := range fields {
		name, err := json.Marshal(f.name)
		if err != nil {
			return err
		}
		names[i] = name
	}
	fmt.Fprint(w, "[")
	for n, r := range recordsOf(s) {
		fmt.Fprint(w, phrase.When(n > 0, ","), "\n{")
		for i, f := range fields {
			value, err := jsonValue(f.value(r))
			if err != nil {
				return fmt.Errorf("%s of %s on %s: %w", f.name, r.Label, r.Input.Name, err)
			}
			fmt.Fprintf(w, "%s%s:%s", phrase.When(i > 0, ","), names[i], value)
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
