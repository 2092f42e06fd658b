package report

import (
	"regexp"
	"strings"
	"testing"

	"github.com/colorfleet/colorfleet/internal/report/internal/fixture"
)

func written(t *testing.T, format string, sweeps ...Sweep) string {
	t.Helper()
	var out strings.Builder
	if err := Write(&out, format, sweeps, nil); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

var columnGap = regexp.MustCompile(`  +`)

// checkTable looks for the text in the table format, with a bar for each gap between columns.
func checkTable(t *testing.T, sweeps []Sweep, want ...string) {
	t.Helper()
	fixture.Has(t, columnGap.ReplaceAllString(written(t, "table", sweeps...), "|"), want...)
}
