package table

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/colorfleet/colorfleet/internal/report/internal/phrase"
	"github.com/colorfleet/colorfleet/internal/report/internal/stats"
	"github.com/colorfleet/colorfleet/internal/wording"
)

func RankingTable(s *stats.Study, r *stats.Ranking) *Table {
	t := &Table{Title: "Ranking over " + wording.Counted(len(r.Graphs), "graph") + s.ArenaSuffix(r.Arena), Columns: []column{
		words("setting"), words("sweep"), figures("threads"), figures("by time"), figures("time"), figures("vs fastest"),
		figures("by colors"), figures("vs fewest"), figures("fewest on"), words("machine"), words("notes"),
	}}
	byTime := places(r, func(e *stats.Entry) float64 { return e.Ratios.Time })
	byColors := places(r, func(e *stats.Entry) float64 { return e.Ratios.Colors })
	for i, e := range r.Entries {
		t.add(e.Setting, s.SweepMark(e.Sweep), phrase.ThreadsText(e.Threads),
			phrase.When(r.Timed, byTime[i]), phrase.When(r.Timed, wording.Seconds(e.Seconds)), phrase.When(r.Timed, wording.Ratio(e.Ratios.Time)),
			byColors[i], fmt.Sprintf("%.3fx", e.Ratios.Colors), fmt.Sprintf("%d of %d", e.Wins, len(r.Graphs)),
			s.Envs.Mark(e.Env), phrase.Listed(phrase.When(e.OnFront, "best trade-off"), phrase.When(e.Oversubscribed, "oversubscribed")))
	}
	t.dropBlankColumns()
	if r.Timed {
		t.note("Geometric means over the same graphs, of the time and of the ratios to the fastest and the fewest colors on each.")
		t.note(phrase.FeaturedNote + " " + phrase.FrontNote)
	} else {
		t.note("Geometric mean over the same graphs of the ratio to the fewest colors on each. Times on different hardware are not compared.")
	}
	noteExclusions(s, t, r)
	return t
}

// places numbers the entries by a rising figure. Ties share a place.
func places(r *stats.Ranking, figure func(*stats.Entry) float64) []string {
	const rounding = 1 - 1e-12
	sorted := make([]float64, len(r.Entries))
	for i, e := range r.Entries {
		sorted[i] = figure(e)
	}
	slices.Sort(sorted)
	places := make([]string, len(r.Entries))
	for i, e := range r.Entries {
		lower, _ := slices.BinarySearch(sorted, figure(e)*rounding)
		places[i] = strconv.Itoa(lower + 1)
	}
	return places
}

func noteExclusions(s *stats.Study, t *Table, r *stats.Ranking) {
	ranked := map[*stats.Input]bool{}
	for _, g := range r.Graphs {
		ranked[g] = true
	}
	var graphs, variants []string
	for _, g := range s.Graphs {
		if !ranked[g] {
			graphs = append(graphs, g.Name)
		}
	}
	if len(graphs) > 0 {
		t.note("Left out, as some setting lacks an ok run with colors and a time above zero: " + phrase.SomeOf(graphs) + ".")
	}
	for _, e := range r.Unranked {
		variants = append(variants, s.Name(e.Variant, fmt.Sprintf("has %d of the %d", len(e.Among(r.Graphs)), len(r.Graphs))))
	}
	if len(variants) > 0 {
		t.note("Not ranked, for lack of ok runs on these graphs: " + phrase.SomeOf(variants) + ".")
	}
}
