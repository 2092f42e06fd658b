package stats

import (
	"maps"
	"slices"

	"github.com/colorfleet/colorfleet/internal/report/internal/collect"
	"github.com/colorfleet/colorfleet/internal/wording"
)

// Arena is where variants compete: one problem on one kind of hardware, or on all if that is the zero value.
type Arena struct {
	hardware Hardware
	Problem  Problem
}

// Arena returns where the variant competes.
func (v Variant) Arena() Arena { return Arena{v.Env.Hardware, v.Problem} }

// ArenaSuffix ends a title with what sets an arena apart.
func (s *Study) ArenaSuffix(a Arena) string {
	suffix := a.Problem.Suffix()
	switch {
	case !s.mixedHardware():
	case a.hardware == Hardware{}:
		suffix += ", by colors, on all hardware"
	default:
		suffix += ", on " + a.hardware.String()
	}
	return wording.Printable(suffix)
}

// Contest is two or more entries of an arena, and graphs that all of them have.
type Contest struct {
	Arena
	Graphs  []*Input
	Entries []*Entry
	// Excluded entries have too few of the graphs, and no place in another contest.
	Excluded []Exclusion
}

// Exclusion is an entry with the number of a contest's graphs that it has.
type Exclusion struct {
	*Entry
	Graphs int
}

// LeftOut returns the graphs that the plan gives to some of the entries, but that are not in the contest.
func (c *Contest) LeftOut() []*Input {
	out := map[*Input]bool{}
	for _, e := range c.Entries {
		maps.Copy(out, e.planned)
	}
	for _, g := range c.Graphs {
		delete(out, g)
	}
	return slices.SortedFunc(maps.Keys(out), ByGraph)
}

// counts says whether a cell lets its graph into a contest.
type counts func(*Cell) bool

// contests returns those of each arena. There are several if its entries are about different graphs.
func (has counts) contests(entries []*Entry) []*Contest {
	var all []*Contest
	for _, own := range collect.Groups(collect.Where(entries, (*Entry).ranOK), (*Entry).Arena) {
		all = append(all, has.contestsInArena(own)...)
	}
	return all
}

func (has counts) contestsInArena(waiting []*Entry) []*Contest {
	// A plan that gives every graph its own settings would otherwise have a contest for each.
	const most = 20
	var all []*Contest
	var admitted []*Entry
	placed := map[*Entry]bool{}
	for turn := 0; turn < most && len(waiting) > 0; turn++ {
		c, refused := has.admit(waiting)
		sweeps := map[int]bool{}
		for _, e := range c.Entries {
			sweeps[e.Sweep] = true
		}
		// An entry gets another turn if it is about other graphs, but not if it failed on these.
		waiting = collect.Where(refused, func(e *Entry) bool {
			planned := collect.Where(c.Graphs, func(g *Input) bool { return e.planned[g] })
			return len(c.Entries) > 0 && (!sweeps[e.Sweep] || 2*len(planned) < len(c.Graphs))
		})
		earlier := collect.Where(admitted, func(e *Entry) bool { return len(has.among(e, c.Graphs)) == len(c.Graphs) })
		admitted = append(admitted, c.Entries...)
		if c.Entries = append(earlier, c.Entries...); len(c.Entries) < 2 || len(c.Graphs) == 0 {
			continue
		}
		for _, e := range c.Entries {
			placed[e] = true
		}
		for _, e := range refused {
			c.Excluded = append(c.Excluded, Exclusion{e, len(has.among(e, c.Graphs))})
		}
		all = append(all, c)
	}
	for _, c := range all {
		c.Excluded = collect.Where(c.Excluded, func(e Exclusion) bool { return !placed[e.Entry] })
	}
	return all
}

// admit picks entries and the graphs that all of them have. So that one variant's failures do not
// shrink the set for all, an entry stays out if it would leave under half of what its sweep could have.
func (has counts) admit(entries []*Entry) (c *Contest, refused []*Entry) {
	graphs := map[*Entry][]*Input{}
	for _, e := range entries {
		graphs[e] = has.among(e, slices.SortedFunc(maps.Keys(e.Cells), ByGraph))
	}
	entries = slices.Clone(entries)
	slices.SortStableFunc(entries, func(a, b *Entry) int { return len(graphs[b]) - len(graphs[a]) })
	c = &Contest{Arena: entries[0].Arena(), Graphs: graphs[entries[0]]}
	possible := map[int]int{}
	for _, e := range entries {
		possible[e.Sweep] = max(possible[e.Sweep], len(has.among(e, c.Graphs)))
	}
	ceiling := len(c.Graphs)
	for _, e := range entries {
		most := min(ceiling, possible[e.Sweep])
		if shared := has.among(e, c.Graphs); len(shared) > 0 && 2*len(shared) >= most {
			c.Entries, c.Graphs, ceiling = append(c.Entries, e), shared, most
		} else {
			refused = append(refused, e)
		}
	}
	return c, refused
}

func (has counts) among(e *Entry, graphs []*Input) []*Input {
	return collect.Where(graphs, func(g *Input) bool { return e.Cells[g] != nil && has(e.Cells[g]) })
}

// hasColors and hasTime ask for every seed, and for a figure that a ratio can be taken to.
func hasColors(c *Cell) bool { return c.Complete() && c.Colors.Mean > 0 }
func hasTime(c *Cell) bool   { return hasColors(c) && c.Time() > 0 }
