package table

import (
	"bufio"
	"fmt"
	"strings"
	"testing"

	"github.com/colorfleet/colorfleet/internal/report/internal/fixture"
	"github.com/colorfleet/colorfleet/internal/report/internal/stats"
	"github.com/colorfleet/colorfleet/results"
)

func comparisons(t *testing.T, runs ...*results.Result) string {
	t.Helper()
	s, err := stats.NewStudy([]stats.Sweep{fixture.Sweep("s", runs...)})
	if err != nil {
		t.Fatal(err)
	}
	var out strings.Builder
	w := bufio.NewWriter(&out)
	for _, table := range Comparisons(s) {
		table.WriteText(w)
	}
	if err := w.Flush(); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestComparisonOfARaggedPlan(t *testing.T) {
	fixture.Has(t, comparisons(t,
		fixture.Ran("tie", "jp", 4, 5, 1), fixture.Ran("tie", "bks seed=1", 8, 5, 2), fixture.Ran("tie", "bks seed=2", 8, 5, 4),
		fixture.Ran("mean", "jp", 4, 9, 7), fixture.Ran("mean", "bks seed=1", 8, 7, 2), fixture.Ran("mean", "bks seed=2", 8, 8, 4),
		fixture.Ran("lucky", "jp", 4, 9, 7), fixture.Ran("lucky", "bks seed=1", 8, 3, 1), fixture.Ran("lucky", "bks seed=2", 8, 0, 0, fixture.TimedOut),
		fixture.Ran("failed", "jp", 4, 9, 7), fixture.Ran("failed", "bks seed=1", 8, 0, 0, fixture.TimedOut),
		fixture.Ran("alone", "jp", 4, 9, 7),
	), `
                     jp                bks
              4 threads          8 threads
graph   colors    time    colors    time
tie          5*  1.00s*        5*  3.00s+
mean         9   7.00s       7.5*  3.00s*+
lucky        9*  7.00s*        3   1.00s+?
failed       9*  7.00s*  timeout       -
alone        9   7.00s
`, "\n+ An oversubscribed", "\n? Some seeds", "!†")
}

func TestTimesOnOtherHardwareDoNotCompete(t *testing.T) {
	fixture.Has(t, comparisons(t, fixture.Ran("a", "jp", 1, 5, 2), fixture.Ran("a", "ldf", 1, 6, 3), fixture.Ran("a", "sdl", 1, 4, 1, fixture.OnSlowCPU)),
		"2.00s*", "4*  1.00s\n", "machine B", "only on the same hardware")
}

func TestManySettingsGoOnInPanelsWithOneBest(t *testing.T) {
	var runs []*results.Result
	for i := range 70 {
		runs = append(runs, fixture.Ran("a", fmt.Sprint("bks bias=", i), 1, 100-i, float64(1+i)))
	}
	got := comparisons(t, runs...)
	fixture.Has(t, got, "settings 61 to 70 of 70", "31*", "1.00s*")
	if stars, times := strings.Count(got, "*"), strings.Count(got, "0s"); stars != 2 || times != 70 {
		t.Errorf("%d stars and %d times in\n%s", stars, times, got)
	}
	for line := range strings.Lines(got) {
		if strings.Contains(line, "  ") && len(line) > terminalWidth {
			t.Errorf("too wide: %s", line)
		}
	}
}
