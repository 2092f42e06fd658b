package report

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/colorfleet/colorfleet/internal/wording"
)

func (s *study) rankingTable(r *ranking) *table {
	t := &table{Title: "Ranking over " + wording.Counted(len(r.graphs), "graph") + s.arenaSuffix(r.arena), Columns: []column{
		words("setting"), words("sweep"), figures("threads"), figures("by time"), figures("time"), figures("vs fastest"),
		figures("by colors"), figures("vs fewest"), figures("fewest on"), words("machine"), words("notes"),
	}}
	byTime := r.places(func(e *entry) float64 { return e.ratios.time })
	byColors := r.places(func(e *entry) float64 { return e.ratios.colors })
	for i, e := range r.entries {
		t.add(e.setting, s.sweepMark(e.sweep), threadsText(e.threads),
			when(r.timed, byTime[i]), when(r.timed, wording.Seconds(e.seconds)), when(r.timed, wording.Ratio(e.ratios.time)),
			byColors[i], fmt.Sprintf("%.3fx", e.ratios.colors), fmt.Sprintf("%d of %d", e.wins, len(r.graphs)),
			s.envs.mark(e.env), listed(when(e.onFront, "best trade-off"), when(e.oversubscribed, "oversubscribed")))
	}
	t.dropBlankColumns()
	if r.timed {
		t.note("Geometric means over the same graphs, of the time and of the ratios to the fastest and the fewest colors on each.")
		t.note(featuredNote + " " + frontNote)
	} else {
		t.note("Geometric mean over the same graphs of the ratio to the fewest colors on each. Times on different hardware are not compared.")
	}
	s.noteExclusions(t, r)
	return t
}

// places numbers the entries by a rising figure. Ties share a place.
func (r *ranking) places(figure func(*entry) float64) []string {
	const rounding = 1 - 1e-12
	sorted := make([]float64, len(r.entries))
	for i, e := range r.entries {
		sorted[i] = figure(e)
	}
	slices.Sort(sorted)
	places := make([]string, len(r.entries))
	for i, e := range r.entries {
		lower, _ := slices.BinarySearch(sorted, figure(e)*rounding)
		places[i] = strconv.Itoa(lower + 1)
	}
	return places
}

func (s *study) noteExclusions(t *table, r *ranking) {
	ranked := map[*input]bool{}
	for _, g := range r.graphs {
		ranked[g] = true
	}
	var graphs, variants []string
	for _, g := range s.graphs {
		if !ranked[g] {
			graphs = append(graphs, g.name)
		}
	}
	if len(graphs) > 0 {
		t.note("Left out, as some setting lacks an ok run with colors and a time above zero: " + someOf(graphs) + ".")
	}
	for _, e := range r.unranked {
		variants = append(variants, s.name(e.variant, fmt.Sprintf("has %d of the %d", len(e.among(r.graphs)), len(r.graphs))))
	}
	if len(variants) > 0 {
		t.note("Not ranked, for lack of ok runs on these graphs: " + someOf(variants) + ".")
	}
}
