package table

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/colorfleet/colorfleet/internal/report/internal/phrase"
	"github.com/colorfleet/colorfleet/internal/report/internal/stats"
	"github.com/colorfleet/colorfleet/internal/wording"
)

// Rankings returns a table for each of the study's rankings.
func Rankings(s *stats.Study) []*Table {
	var tables []*Table
	for _, r := range s.Rankings() {
		tables = append(tables, ranking(s, r))
	}
	return tables
}

func ranking(s *stats.Study, r *stats.Ranking) *Table {
	t := &Table{Title: "Ranking over " + wording.Counted(len(r.Graphs), "graph") + s.ArenaSuffix(r.Arena), Columns: []Column{
		key("setting"), key("sweep"), threadsKey, figures("by time"), figures("time"), figures("vs fastest"),
		figures("by colors"), figures("vs fewest"), figures("fewest on"), words("machine"), words("notes"),
	}}
	byTime := places(r, func(e *stats.Standing) float64 { return e.Ratios.Time })
	byColors := places(r, func(e *stats.Standing) float64 { return e.Ratios.Colors })
	var anyDisturbed, anyProcess bool
	for i, e := range r.Standings {
		place, seconds, ratio := phrase.Missing, wording.Seconds(e.Seconds), phrase.Missing
		if e.RankedByTime() {
			place, ratio = byTime[i], wording.Ratio(e.Ratios.Time)
		}
		disturbed := r.Timed && e.Has(r.Graphs, stats.IsDisturbed)
		anyDisturbed, anyProcess = anyDisturbed || disturbed, anyProcess || !e.OwnTime()
		t.add(s.Label(e.Recipe), s.SweepMark(e.Sweep), phrase.ThreadsText(e.Threads),
			phrase.When(r.Timed, place), phrase.When(r.Timed, seconds), phrase.When(r.Timed, ratio),
			byColors[i], fmt.Sprintf("%.3fx", e.Ratios.Colors), fmt.Sprintf("%d of %d", e.Wins, len(r.Graphs)), s.Envs.Mark(e.Env),
			phrase.Listed(phrase.When(e.OnFront, phrase.BestTradeoff), marks(e.Timing, e.Has(r.Graphs, stats.IsOversubscribed), disturbed, false)))
	}
	t.dropBlankColumns()
	if r.Timed {
		t.note("Geometric means over the same graphs, of the time and of the ratios to the fastest and the fewest colors on each.",
			phrase.FeaturedNote+" "+phrase.FrontNote, phrase.When(anyProcess, phrase.ProcessNote), phrase.When(anyDisturbed, phrase.DisturbedNote))
	} else {
		t.note("Geometric mean over the same graphs of the ratio to the fewest colors on each. Times on different hardware are not compared.")
	}
	noteExclusions(s, t, r)
	return t
}

// places numbers the entries by a rising figure. Ties share a place.
func places(r *stats.Ranking, figure func(*stats.Standing) float64) []string {
	const rounding = 1 - 1e-12
	sorted := make([]float64, len(r.Standings))
	for i, e := range r.Standings {
		sorted[i] = figure(e)
	}
	slices.Sort(sorted)
	places := make([]string, len(r.Standings))
	for i, e := range r.Standings {
		lower, _ := slices.BinarySearch(sorted, figure(e)*rounding)
		places[i] = strconv.Itoa(lower + 1)
	}
	return places
}

func noteExclusions(s *stats.Study, t *Table, r *stats.Ranking) {
	var graphs, variants []string
	for _, g := range r.LeftOut() {
		graphs = append(graphs, g.Name)
	}
	if len(graphs) > 0 {
		t.note("Left out, as some setting lacks an ok run with colors and a time above zero: " + phrase.SomeOf(graphs) + ".")
	}
	for _, e := range r.Excluded {
		variants = append(variants, s.Name(e.Variant, fmt.Sprintf("has %d of the %d", e.Graphs, len(r.Graphs))))
	}
	if len(variants) > 0 {
		t.note("Not ranked, for lack of ok runs on these graphs: " + phrase.SomeOf(variants) + ".")
	}
}
