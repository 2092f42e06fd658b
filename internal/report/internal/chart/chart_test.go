package chart

import (
	"fmt"
	"strings"
	"testing"

	"github.com/colorfleet/colorfleet/colorers"
	"github.com/colorfleet/colorfleet/internal/report/internal/fixture"
	"github.com/colorfleet/colorfleet/internal/report/internal/plot"
	"github.com/colorfleet/colorfleet/internal/report/internal/stats"
	"github.com/colorfleet/colorfleet/results"
)

// numbers returns those of the overview's figure of a name, a row to a line.
func numbers(t *testing.T, name string, runs ...*results.Result) string {
	t.Helper()
	s, err := stats.NewStudy([]stats.Sweep{fixture.Sweep("s", runs...)})
	if err != nil {
		t.Fatal(err)
	}
	var lines strings.Builder
	for _, f := range NewGallery(s, nil, ForFiles).Overview {
		if f.Name == name {
			for _, row := range f.Chart.Numbers() {
				fmt.Fprintln(&lines, strings.Join(row, "|"))
			}
		}
	}
	return lines.String()
}

func TestEveryAlgorithmHasItsOwnStyle(t *testing.T) {
	owners := map[plot.Color]string{}
	for _, a := range colorers.Algorithms() {
		style, known := styles[a.Name]
		if owner, taken := owners[style.Color]; taken || !known {
			t.Errorf("%s has no color, or that of %q", a.Name, owner)
		}
		owners[style.Color] = a.Name
	}
	others := map[plot.Style]bool{}
	for i := range 33 {
		style := otherStyle(i)
		if owners[style.Color] != "" || others[style] {
			t.Errorf("the style %v of a user's colorer is taken", style)
		}
		others[style] = true
	}
}

func TestAProcessTimeIsNoBestTradeoffAndInNoProfileOfTime(t *testing.T) {
	var runs []*results.Result
	for _, g := range []string{"a", "b"} {
		runs = append(runs, fixture.Ran(g, "mine", 1, 4, 1, fixture.ProcessTimed), fixture.Ran(g, "jp", 1, 8, 2), fixture.Ran(g, "ldf", 1, 8, 4, fixture.Disturbed))
	}
	fixture.Has(t, numbers(t, "colors-by-time", runs...), "mine (process time)||1|1|||\n", "jp||2|2|||best trade-off\n", "ldf||4|2|||disturbed\n")
	fixture.Has(t, numbers(t, "time-profile", runs...), "series|point|factor|share|", "jp||1|1|", "ldf (disturbed)||1|0|", "ldf (disturbed)||2|1|", "!mine")
	fixture.Has(t, numbers(t, "colors-profile", runs...), "mine (process time)||1|1|", "ldf||2|1|")
}

func TestProblemsHaveChartsOfTheirOwn(t *testing.T) {
	var runs []*results.Result
	for i, g := range []string{"a", "b"} {
		size := fixture.Detailed(10 + i)
		runs = append(runs, fixture.Ran(g, "speculative", 1, 4, 4, size), fixture.Ran(g, "speculative", 2, 4, 1, size),
			fixture.Ran(g, "speculative problem=row", 1, 9, 3, size), fixture.Ran(g, "speculative problem=row", 2, 9, 2, size))
	}
	fixture.Has(t, numbers(t, "speed-up", runs...), "speculative||2|4|", "!row")
	fixture.Has(t, numbers(t, "speed-up, for row coloring", runs...), "speculative problem=row||2|1.5|")
	fixture.Has(t, numbers(t, "time-by-size", runs...), "speculative|b|66|1|", "!row")
}
