package stats

import (
	"cmp"
	"math"
	"slices"

	"github.com/colorfleet/colorfleet/internal/report/internal/collect"
	"github.com/colorfleet/colorfleet/internal/report/internal/phrase"
	"github.com/colorfleet/colorfleet/internal/wording"
)

// Arena is where variants compete: one problem on one kind of hardware.
type Arena struct {
	hardware    Hardware
	distanceTwo bool
}

func ArenaOf(c *Cell) Arena { return Arena{c.Env.Hardware, c.DistanceTwo} }

// Ranking compares variants by geometric means over one set of graphs.
type Ranking struct {
	Arena
	// Timed is false for the ranking by colors alone, which spans all hardware.
	Timed   bool
	Graphs  []*Input
	Entries []*Entry
	// Unranked entries have too few of the graphs.
	Unranked []*Entry
}

// Entry is one variant at its featured thread count.
type Entry struct {
	Variant
	Threads        int
	Oversubscribed bool
	// cells holds the graphs that the entry can be ranked on.
	cells map[*Input]*Cell

	// Ratios are against the fastest, and the fewest colors, on each graph.
	Ratios  Tradeoff
	Seconds float64
	Wins    int
	OnFront bool
}

// Rankings returns one for each arena with two or more variants, and first,
// where the hardware is mixed, one by colors alone.
func (s *Study) Rankings(cells []*Cell) []*Ranking {
	var all []*Ranking
	if s.mixedHardware() {
		for a, own := range collect.Groups(Featured(s.Cells(AcrossMachines)), ArenaOf) {
			all = append(all, rank(Ranking{Arena: a}, entriesOf(own, false))...)
		}
	}
	for a, own := range collect.Groups(Featured(cells), ArenaOf) {
		all = append(all, rank(Ranking{Arena: a, Timed: true}, entriesOf(own, true))...)
	}
	return all
}

func (s *Study) mixedHardware() bool {
	return slices.ContainsFunc(s.Envs, func(e Environment) bool { return e.Hardware != s.Envs[0].Hardware })
}

func entriesOf(cells []*Cell, timed bool) []*Entry {
	var entries []*Entry
	for v, own := range collect.Groups(cells, VariantOf) {
		e := &Entry{Variant: v, Threads: own[0].Threads, cells: map[*Input]*Cell{}}
		for _, c := range own {
			e.Oversubscribed = e.Oversubscribed || c.Oversubscribed
			// A geometric mean cannot take a zero.
			if c.Complete() && c.Colors.Mean > 0 && (!timed || c.Time() > 0) {
				e.cells[c.Graph] = c
			}
		}
		entries = append(entries, e)
	}
	return entries
}

// rank fills in r. Sweeps that get no place in it, as they are about other graphs, are ranked among themselves.
func rank(r Ranking, entries []*Entry) []*Ranking {
	r.admit(entries)
	if len(r.Entries) == 0 {
		return nil
	}
	placed := func(e *Entry) bool {
		return slices.ContainsFunc(r.Entries, func(in *Entry) bool { return in.Sweep == e.Sweep })
	}
	others := rank(Ranking{Arena: r.Arena, Timed: r.Timed}, collect.Where(r.Unranked, func(e *Entry) bool { return !placed(e) }))
	if len(r.Entries) == 1 {
		return others
	}
	if len(others) > 0 {
		r.Unranked = collect.Where(r.Unranked, placed)
	}
	r.score()
	return append([]*Ranking{&r}, others...)
}

// admit picks the entries and the graphs that all of them have. So that one variant's failures do not
// shrink the set for all, an entry stays out if it would leave under half of what its sweep could have.
func (r *Ranking) admit(entries []*Entry) {
	entries = slices.Clone(entries)
	slices.SortStableFunc(entries, func(a, b *Entry) int { return len(b.cells) - len(a.cells) })
	if len(entries) == 0 {
		return
	}
	leader := entries[0]
	for g := range leader.cells {
		r.Graphs = append(r.Graphs, g)
	}
	slices.SortFunc(r.Graphs, func(a, b *Input) int { return a.index - b.index })
	possible := map[int]int{}
	for _, e := range entries {
		possible[e.Sweep] = max(possible[e.Sweep], len(e.Among(r.Graphs)))
	}
	ceiling := len(r.Graphs)
	for _, e := range entries {
		most := min(ceiling, possible[e.Sweep])
		if shared := e.Among(r.Graphs); len(shared) > 0 && 2*len(shared) >= most {
			r.Entries, r.Graphs, ceiling = append(r.Entries, e), shared, most
		} else {
			r.Unranked = append(r.Unranked, e)
		}
	}
}

func (e *Entry) Among(graphs []*Input) []*Input {
	return collect.Where(graphs, func(g *Input) bool { return e.cells[g] != nil })
}

func (r *Ranking) score() {
	best := map[*Input]Tradeoff{}
	for _, g := range r.Graphs {
		least := Tradeoff{math.Inf(1), math.Inf(1)}
		for _, e := range r.Entries {
			least = Tradeoff{min(least.Time, e.cells[g].Time()), min(least.Colors, e.cells[g].Colors.Mean)}
		}
		best[g] = least
	}
	ratios := make([]Tradeoff, len(r.Entries))
	for i, e := range r.Entries {
		e.Wins = len(collect.Where(r.Graphs, func(g *Input) bool { return e.cells[g].Colors.Mean == best[g].Colors }))
		e.Ratios.Colors = Geomean(r.Graphs, func(g *Input) float64 { return e.cells[g].Colors.Mean / best[g].Colors })
		if r.Timed {
			e.Seconds = Geomean(r.Graphs, func(g *Input) float64 { return e.cells[g].Time() })
			e.Ratios.Time = Geomean(r.Graphs, func(g *Input) float64 { return e.cells[g].Time() / best[g].Time })
		}
		ratios[i] = e.Ratios
	}
	for i, on := range Front(ratios) {
		r.Entries[i].OnFront = on && r.Timed
	}
	slices.SortStableFunc(r.Entries, func(a, b *Entry) int {
		return cmp.Or(cmp.Compare(a.Ratios.Time, b.Ratios.Time), cmp.Compare(a.Ratios.Colors, b.Ratios.Colors))
	})
}

// ArenaSuffix ends a title with what sets an arena apart.
func (s *Study) ArenaSuffix(a Arena) string {
	suffix := phrase.When(a.distanceTwo, ", at distance 2")
	switch {
	case !s.mixedHardware():
		return suffix
	case a.hardware == Hardware{}:
		return suffix + ", by colors, on all hardware"
	}
	return suffix + ", on " + wording.Printable(a.hardware.String())
}
