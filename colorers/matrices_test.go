package colorers

import (
	"slices"
	"testing"
	"time"

	"github.com/colorfleet/colorfleet/graph"
	"github.com/colorfleet/colorfleet/graph/format"
	"github.com/colorfleet/colorfleet/internal/testbed/corpus"
)

// A contest is one problem on one public matrix, and the fewest colors so far.
type contest struct {
	file            string
	pattern         *graph.Pattern
	problem         Problem
	densest         int
	colPack, colors int
	optimal         bool
}

func TestPublicMatrices(t *testing.T) {
	var contests []*contest
	for _, row := range corpus.Matrices(t) {
		m, err := format.ReadMatrixFile(t.Context(), row.Path, format.Options{})
		if err != nil {
			t.Fatal(err)
		}
		for _, c := range []struct {
			problem                    Problem
			densest, firstFit, colPack int
		}{
			{Column, row.DensestRow, row.ColumnFirstFit, row.ColPackColumn},
			{Row, row.DensestColumn, row.RowFirstFit, row.ColPackRow},
			{problem: Star, colPack: row.ColPackStar},
			{problem: Acyclic, colPack: row.ColPackAcyclic},
		} {
			if c.colPack == 0 {
				continue
			}
			r := solved(t, m.Pattern, c.problem, "first-fit", 1)
			if c.problem.OfMatrix() && (r.NumColors != c.firstFit || r.LowerBound != c.densest) {
				t.Errorf("%s, %s: first-fit gives %d colors and the bound %d, want %d and %d", row.File, c.problem, r.NumColors, r.LowerBound, c.firstFit, c.densest)
			}
			contests = append(contests, &contest{row.File, m.Pattern, c.problem, c.densest, c.colPack, r.NumColors, false})
		}
	}
	// The detector slows the search tenfold, and has the same code to watch in the other tests.
	if !raceDetector {
		wantBestBeatsColPack(t, contests)
	}
}

// wantBestBeatsColPack gives best ever more time, but only where it is still needed. A busy machine just takes more rounds.
func wantBestBeatsColPack(t *testing.T, contests []*contest) {
	const wantWins = 13
	behind := func(c *contest) bool { return c.colors > c.colPack }
	wins := func() int {
		return len(slices.DeleteFunc(slices.Clone(contests), func(c *contest) bool { return !c.problem.OfMatrix() || c.colors >= c.colPack }))
	}
	for limit := 25 * time.Millisecond; limit < 10*time.Second; limit *= 4 {
		for _, c := range contests {
			winnable := c.problem.OfMatrix() && c.colors == c.colPack && c.colors > c.densest && !c.optimal
			if behind(c) || winnable && wins() < wantWins {
				r := solved(t, c.pattern, c.problem, "best time="+limit.String(), 2)
				c.colors, c.optimal = min(c.colors, r.NumColors), r.Optimal
			}
		}
		t.Logf("with %v for each, best has fewer colors than ColPack in %d cases", limit, wins())
		if wins() >= wantWins && !slices.ContainsFunc(contests, behind) {
			return
		}
	}
	for _, c := range contests {
		t.Logf("%s, %s: %d colors, and ColPack %d", c.file, c.problem, c.colors, c.colPack)
	}
	t.Errorf("best must match ColPack everywhere, and beat it on the columns or rows in %d cases", wantWins)
}
