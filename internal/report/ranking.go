package report

import (
	"cmp"
	"math"
	"slices"

	"github.com/colorfleet/colorfleet/internal/wording"
)

// arena is where variants compete: one problem on one kind of hardware.
type arena struct {
	hardware    hardware
	distanceTwo bool
}

func arenaOf(c *cell) arena { return arena{c.env.hardware, c.distanceTwo} }

// ranking compares variants by geometric means over one set of graphs.
type ranking struct {
	arena
	// timed is false for the ranking by colors alone, which spans all hardware.
	timed   bool
	graphs  []*input
	entries []*entry
	// unranked entries have too few of the graphs.
	unranked []*entry
}

// entry is one variant at its featured thread count.
type entry struct {
	variant
	threads        int
	oversubscribed bool
	// cells holds the graphs that the entry can be ranked on.
	cells map[*input]*cell

	// ratios are against the fastest, and the fewest colors, on each graph.
	ratios  tradeoff
	seconds float64
	wins    int
	onFront bool
}

// rankings returns one for each arena with two or more variants, and first,
// where the hardware is mixed, one by colors alone.
func (s *study) rankings(cells []*cell) []*ranking {
	var all []*ranking
	if s.mixedHardware() {
		for a, own := range groups(featured(s.cells(acrossMachines)), arenaOf) {
			all = append(all, rank(ranking{arena: a}, entriesOf(own, false))...)
		}
	}
	for a, own := range groups(featured(cells), arenaOf) {
		all = append(all, rank(ranking{arena: a, timed: true}, entriesOf(own, true))...)
	}
	return all
}

func (s *study) mixedHardware() bool {
	return slices.ContainsFunc(s.envs, func(e environment) bool { return e.hardware != s.envs[0].hardware })
}

func entriesOf(cells []*cell, timed bool) []*entry {
	var entries []*entry
	for v, own := range groups(cells, variantOf) {
		e := &entry{variant: v, threads: own[0].threads, cells: map[*input]*cell{}}
		for _, c := range own {
			e.oversubscribed = e.oversubscribed || c.oversubscribed
			// A geometric mean cannot take a zero.
			if c.complete() && c.colors.mean > 0 && (!timed || c.time() > 0) {
				e.cells[c.graph] = c
			}
		}
		entries = append(entries, e)
	}
	return entries
}

// rank fills in r. Sweeps that get no place in it, as they are about other graphs, are ranked among themselves.
func rank(r ranking, entries []*entry) []*ranking {
	r.admit(entries)
	if len(r.entries) == 0 {
		return nil
	}
	placed := func(e *entry) bool {
		return slices.ContainsFunc(r.entries, func(in *entry) bool { return in.sweep == e.sweep })
	}
	others := rank(ranking{arena: r.arena, timed: r.timed}, where(r.unranked, func(e *entry) bool { return !placed(e) }))
	if len(r.entries) == 1 {
		return others
	}
	if len(others) > 0 {
		r.unranked = where(r.unranked, placed)
	}
	r.score()
	return append([]*ranking{&r}, others...)
}

// admit picks the entries and the graphs that all of them have. So that one variant's failures do not
// shrink the set for all, an entry stays out if it would leave under half of what its sweep could have.
func (r *ranking) admit(entries []*entry) {
	entries = slices.Clone(entries)
	slices.SortStableFunc(entries, func(a, b *entry) int { return len(b.cells) - len(a.cells) })
	if len(entries) == 0 {
		return
	}
	leader := entries[0]
	for g := range leader.cells {
		r.graphs = append(r.graphs, g)
	}
	slices.SortFunc(r.graphs, func(a, b *input) int { return a.index - b.index })
	possible := map[int]int{}
	for _, e := range entries {
		possible[e.sweep] = max(possible[e.sweep], len(e.among(r.graphs)))
	}
	ceiling := len(r.graphs)
	for _, e := range entries {
		most := min(ceiling, possible[e.sweep])
		if shared := e.among(r.graphs); len(shared) > 0 && 2*len(shared) >= most {
			r.entries, r.graphs, ceiling = append(r.entries, e), shared, most
		} else {
			r.unranked = append(r.unranked, e)
		}
	}
}

func (e *entry) among(graphs []*input) []*input {
	return where(graphs, func(g *input) bool { return e.cells[g] != nil })
}

func (r *ranking) score() {
	best := map[*input]tradeoff{}
	for _, g := range r.graphs {
		least := tradeoff{math.Inf(1), math.Inf(1)}
		for _, e := range r.entries {
			least = tradeoff{min(least.time, e.cells[g].time()), min(least.colors, e.cells[g].colors.mean)}
		}
		best[g] = least
	}
	ratios := make([]tradeoff, len(r.entries))
	for i, e := range r.entries {
		e.wins = len(where(r.graphs, func(g *input) bool { return e.cells[g].colors.mean == best[g].colors }))
		e.ratios.colors = geomean(r.graphs, func(g *input) float64 { return e.cells[g].colors.mean / best[g].colors })
		if r.timed {
			e.seconds = geomean(r.graphs, func(g *input) float64 { return e.cells[g].time() })
			e.ratios.time = geomean(r.graphs, func(g *input) float64 { return e.cells[g].time() / best[g].time })
		}
		ratios[i] = e.ratios
	}
	for i, on := range front(ratios) {
		r.entries[i].onFront = on && r.timed
	}
	slices.SortStableFunc(r.entries, func(a, b *entry) int {
		return cmp.Or(cmp.Compare(a.ratios.time, b.ratios.time), cmp.Compare(a.ratios.colors, b.ratios.colors))
	})
}

// arenaSuffix ends a title with what sets an arena apart.
func (s *study) arenaSuffix(a arena) string {
	suffix := when(a.distanceTwo, ", at distance 2")
	switch {
	case !s.mixedHardware():
		return suffix
	case a.hardware == hardware{}:
		return suffix + ", by colors, on all hardware"
	}
	return suffix + ", on " + wording.Printable(a.hardware.String())
}
