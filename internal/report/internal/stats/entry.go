package stats

import (
	"slices"

	"github.com/colorfleet/colorfleet/internal/report/internal/collect"
	"github.com/colorfleet/colorfleet/results"
)

// Entry is one variant at one thread count, over all graphs: a column of the
// comparison, a row of a ranking and a curve of a profile.
type Entry struct {
	Variant
	Threads int
	// Cells has what came of each graph, be it a failure or nothing yet. It lacks those that ran in another environment.
	Cells map[*Input]*Cell
	// planned has all the graphs that the plan gives to the recipe at these threads.
	planned map[*Input]bool
}

// Entries takes each variant at its featured thread count. Where the plan gives some graphs
// other counts, these have another entry. A recipe with no ok run has one too.
func (s *Study) Entries(by Grouping) []*Entry {
	var entries []*Entry
	for recipe, cells := range collect.Groups(s.Cells(by), func(c *Cell) Recipe { return c.Recipe }) {
		ok := Finished(cells)
		if len(ok) == 0 {
			entries = append(entries, entriesOf(Variant{Recipe: recipe}, cells, cells)...)
		}
		for v, own := range collect.Groups(ok, VariantOf) {
			entries = append(entries, entriesOf(v, own, cells)...)
		}
	}
	slices.SortStableFunc(entries, func(a, b *Entry) int { return s.ByVariant(a.Variant, b.Variant) })
	return entries
}

// entriesOf shares out the graphs of a variant's own cells, given all the cells of its recipe.
func entriesOf(v Variant, own, all []*Cell) []*Entry {
	var entries []*Entry
	for len(own) > 0 {
		e := &Entry{Variant: v, Threads: featuredThreads(own), Cells: map[*Input]*Cell{}, planned: map[*Input]bool{}}
		for _, c := range all {
			missed := len(c.Ok) == 0
			// Nobody knows what "auto" would have come to for a run that did not end ok.
			if c.Threads != e.Threads && (!missed || c.Threads != results.AutoThreads) {
				continue
			}
			e.planned[c.Graph] = true
			if held := e.Cells[c.Graph]; (missed || c.Variant == v) && (held == nil || len(held.Ok) == 0 && !missed) {
				e.Cells[c.Graph] = c
			}
		}
		left := func(c *Cell) bool { return !e.planned[c.Graph] }
		entries, own, all = append(entries, e), collect.Where(own, left), collect.Where(all, left)
	}
	return entries
}

// Has reports whether the entry's cell for any of the graphs passes a test.
func (e *Entry) Has(graphs []*Input, is func(*Cell) bool) bool {
	return slices.ContainsFunc(graphs, func(g *Input) bool { return e.Cells[g] != nil && is(e.Cells[g]) })
}

func (e *Entry) ranOK() bool {
	for _, c := range e.Cells {
		if len(c.Ok) > 0 {
			return true
		}
	}
	return false
}

// featuredThreads is the most threads that fit the cores, or else the fewest. The
// rule does not look at times, since picking the fastest would pick the luckiest.
func featuredThreads(cells []*Cell) int {
	threads := slices.MinFunc(cells, ByThreads).Threads
	for count, same := range collect.Groups(cells, ThreadsOf) {
		if !slices.ContainsFunc(same, IsOversubscribed) {
			threads = max(threads, count)
		}
	}
	return threads
}

// Featured keeps the ok cells of each variant at its featured thread count.
func Featured(cells []*Cell) []*Cell {
	var kept []*Cell
	for _, own := range collect.Groups(Finished(cells), VariantOf) {
		threads := featuredThreads(own)
		// A graph has two such cells if "auto" came to a count that was also asked for.
		for _, same := range collect.Groups(collect.Where(own, func(c *Cell) bool { return c.Threads == threads }), GraphOf) {
			kept = append(kept, same[0])
		}
	}
	return kept
}
