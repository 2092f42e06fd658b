package stats

import (
	"cmp"
	"math"
	"slices"

	"github.com/colorfleet/colorfleet/internal/report/internal/collect"
)

// Ranking compares the entries of a contest by geometric means over its graphs.
type Ranking struct {
	*Contest
	// Timed is false for the ranking by colors alone, which spans all hardware.
	Timed     bool
	Standings []*Standing
}

// Standing is how an entry did in a ranking.
type Standing struct {
	*Entry
	// Ratios are against the fastest, and the fewest colors, on each graph.
	// That of time is infinite for an entry that is not ranked by time.
	Ratios  Tradeoff
	Seconds float64
	// Wins counts the graphs on which the entry has the fewest colors.
	Wins    int
	OnFront bool
}

// RankedByTime is false for the time of a whole process, and in a ranking by colors alone.
func (s *Standing) RankedByTime() bool { return !math.IsInf(s.Ratios.Time, 0) }

// Rankings returns one for each contest, and first, where the hardware is mixed, those by colors alone.
func (s *Study) Rankings() []*Ranking {
	if s.rankings != nil {
		return s.rankings
	}
	all := []*Ranking{}
	if s.mixedHardware() {
		for _, c := range counts(hasColors).contests(s.Entries(AcrossMachines)) {
			all = append(all, rank(c, false))
		}
	}
	for _, c := range counts(hasTime).contests(s.Entries(AcrossSeeds)) {
		all = append(all, rank(c, true))
	}
	s.rankings = all
	return all
}

func rank(c *Contest, timed bool) *Ranking {
	r := &Ranking{Contest: c, Timed: timed}
	racing := func(e *Entry) bool { return timed && e.OwnTime() }
	fewest := least(c.Graphs, c.Entries, meanColors)
	fastest := least(c.Graphs, collect.Where(c.Entries, racing), (*Cell).Time)
	for _, e := range c.Entries {
		s := &Standing{Entry: e, Ratios: Tradeoff{Time: math.Inf(1)}}
		s.Wins = len(collect.Where(c.Graphs, func(g *Input) bool { return meanColors(e.Cells[g]) == fewest[g] }))
		s.Ratios.Colors = Geomean(c.Graphs, func(g *Input) float64 { return meanColors(e.Cells[g]) / fewest[g] })
		if timed {
			s.Seconds = Geomean(c.Graphs, func(g *Input) float64 { return e.Cells[g].Time() })
		}
		if racing(e) {
			s.Ratios.Time = Geomean(c.Graphs, func(g *Input) float64 { return e.Cells[g].Time() / fastest[g] })
		}
		r.Standings = append(r.Standings, s)
	}
	if raced := collect.Where(r.Standings, (*Standing).RankedByTime); len(raced) > 1 {
		for _, s := range Front(raced, func(s *Standing) Tradeoff { return s.Ratios }) {
			s.OnFront = true
		}
	}
	slices.SortStableFunc(r.Standings, func(a, b *Standing) int { return byTradeoff(a.Ratios, b.Ratios) })
	return r
}

func meanColors(c *Cell) float64 { return c.Colors.Mean }

// least finds the lowest cost that any of the entries has on each graph.
func least(graphs []*Input, entries []*Entry, cost func(*Cell) float64) map[*Input]float64 {
	lowest := make(map[*Input]float64, len(graphs))
	for _, g := range graphs {
		lowest[g] = math.Inf(1)
		for _, e := range entries {
			lowest[g] = min(lowest[g], cost(e.Cells[g]))
		}
	}
	return lowest
}

// Tradeoff is a cost in time and in colors.
type Tradeoff struct{ Time, Colors float64 }

func byTradeoff(a, b Tradeoff) int {
	return cmp.Or(cmp.Compare(a.Time, b.Time), cmp.Compare(a.Colors, b.Colors))
}

// Front returns the items for which no other is as good in both respects and better in one.
func Front[T any](items []T, cost func(T) Tradeoff) []T {
	items = slices.Clone(items)
	slices.SortStableFunc(items, func(a, b T) int { return byTradeoff(cost(a), cost(b)) })
	var front []T
	last := Tradeoff{Colors: math.Inf(1)}
	for _, item := range items {
		if c := cost(item); c.Colors < last.Colors || c == last {
			front, last = append(front, item), c
		}
	}
	return front
}
