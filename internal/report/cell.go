package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"golang.org/x/perf/benchmath"

	"github.com/colorfleet/colorfleet/internal/wording"
	"github.com/colorfleet/colorfleet/results"
)

// variant is what a report compares: one setting of one sweep in one environment.
type variant struct {
	sweep         int
	algo, setting string
	// distanceTwo marks another problem, whose colors and times do not compare with the usual one's.
	distanceTwo bool
	env         environment
}

// cell holds the runs of one variant on one graph at one thread count. They differ only in their seeds.
type cell struct {
	variant
	graph   *input
	threads int
	ok      []*results.Result
	// missed has the status of each run that did not end ok.
	missed []results.Status
	// planned counts the runs of all seeds, also those that ran in another environment.
	planned int

	// The rest is set where there is an ok run.
	oversubscribed bool
	colors, rounds spread
	seconds        benchmath.Summary
	memory         int64
	// baseline is the cell of the same graph and variant with the fewest threads, if there are two or more.
	baseline *cell
}

// grouping says which runs share a cell.
type grouping int

const (
	acrossSeeds grouping = iota
	// acrossMachines also ignores the environment, so its times mean nothing.
	acrossMachines
	eachRun
)

// slot is a place in the plan. It has several cells if its seeds ran in several environments.
type slot struct {
	variant
	graph   *input
	planned int
}

// cells groups the runs, in the order of graph, setting, sweep and threads.
func (s *study) cells(by grouping) []*cell {
	var cells []*cell
	for place, runs := range groups(s.runs, by.slotOf) {
		cells = append(cells, by.split(place, runs)...)
	}
	for _, ladder := range groups(finished(cells), ladderOf) {
		if len(ladder) > 1 {
			baseline := slices.MinFunc(ladder, byThreads)
			for _, c := range ladder {
				c.baseline = baseline
			}
		}
	}
	slices.SortStableFunc(cells, func(a, b *cell) int {
		return cmp.Or(a.graph.index-b.graph.index, s.byVariant(a.variant, b.variant), byThreads(a, b))
	})
	return cells
}

func (s *study) byVariant(a, b variant) int {
	return cmp.Or(s.settings[a.setting]-s.settings[b.setting], a.sweep-b.sweep)
}

func (by grouping) slotOf(r run) slot {
	v := variant{sweep: r.sweep, algo: r.Algo, setting: r.setting(), distanceTwo: r.Params["distance"].Text == "2"}
	if by == eachRun {
		v.setting = r.Label
	}
	return slot{v, r.graph, r.planned}
}

func (by grouping) split(place slot, runs []run) []*cell {
	var cells []*cell
	var missed []results.Status
	for _, r := range runs {
		if r.Status != results.OK {
			missed = append(missed, r.Status)
			continue
		}
		v, threads := place.variant, place.planned
		if by != acrossMachines {
			v.env, threads = environmentOf(r.Result), r.Threads
		}
		at := slices.IndexFunc(cells, func(c *cell) bool { return c.variant == v && c.threads == threads })
		if at < 0 {
			at = len(cells)
			cells = append(cells, &cell{variant: v, graph: place.graph, threads: threads, planned: len(runs)})
		}
		cells[at].ok = append(cells[at].ok, r.Result)
	}
	for _, c := range cells {
		c.measure()
	}
	if len(cells) == 0 {
		cells = append(cells, &cell{variant: place.variant, graph: place.graph, threads: place.planned, planned: len(runs)})
	}
	cells[0].missed = missed
	return cells
}

func (c *cell) measure() {
	var colors, rounds []int
	for _, r := range c.ok {
		colors = append(colors, colorsPerRepeat(r)...)
		rounds = append(rounds, r.Rounds)
		c.memory = max(c.memory, r.PeakRSSBytes)
		c.oversubscribed = c.oversubscribed || r.Oversubscribed
	}
	c.colors, c.rounds = spreadOf(colors), spreadOf(rounds)
	c.seconds = summarize(timeSamples(c.ok))
}

func (c *cell) time() float64 { return c.seconds.Center }

// complete is false for a cell that lacks some seeds, whose figures may flatter it.
func (c *cell) complete() bool { return len(c.ok) == c.planned }

// fewest returns the first run with the fewest colors.
func (c *cell) fewest() *results.Result {
	return slices.MinFunc(c.ok, func(a, b *results.Result) int { return a.Colors - b.Colors })
}

// speedup divides the baseline's median time by the cell's, over the seeds that both have.
func (c *cell) speedup() (float64, bool) {
	if c.baseline == nil {
		return 0, false
	}
	before, after := sameSeeds(c.baseline.ok, c.ok)
	if len(before) == 0 {
		return 0, false
	}
	ratio := summarize(timeSamples(before)).Center / summarize(timeSamples(after)).Center
	return ratio, ratio > 0 && !math.IsInf(ratio, 0)
}

// efficiency is a speed-up as a share of the ideal one.
func (c *cell) efficiency(speedup float64) float64 {
	return speedup * float64(c.baseline.threads) / float64(c.threads)
}

type ladder struct {
	variant
	graph *input
}

func ladderOf(c *cell) ladder   { return ladder{c.variant, c.graph} }
func variantOf(c *cell) variant { return c.variant }
func graphOf(c *cell) *input    { return c.graph }
func threadsOf(c *cell) int     { return c.threads }
func byThreads(a, b *cell) int  { return a.threads - b.threads }

func finished(cells []*cell) []*cell {
	return where(cells, func(c *cell) bool { return len(c.ok) > 0 })
}

// featured keeps one thread count of each variant: the most that fit the cores, or else the
// fewest. The rule does not look at times, since picking the fastest would pick the luckiest.
func featured(cells []*cell) []*cell {
	var kept []*cell
	for _, own := range groups(finished(cells), variantOf) {
		threads := slices.MinFunc(own, byThreads).threads
		for count, same := range groups(own, threadsOf) {
			if !slices.ContainsFunc(same, func(c *cell) bool { return c.oversubscribed }) {
				threads = max(threads, count)
			}
		}
		// A graph has two such cells if "auto" came to a count that was also asked for.
		for _, same := range groups(where(own, func(c *cell) bool { return c.threads == threads }), graphOf) {
			kept = append(kept, same[0])
		}
	}
	return kept
}

func baselineThreads(cells []*cell) []int {
	return distinct(where(cells, func(c *cell) bool { return c.baseline != nil }), func(c *cell) int { return c.baseline.threads })
}

func (c *cell) samplesText() string {
	switch {
	case !c.complete():
		return fmt.Sprintf("%d of %d seeds", len(c.ok), c.planned)
	case len(c.ok) > 1:
		return wording.Counted(len(c.ok), "seed")
	}
	return strconv.Itoa(len(timeSamples(c.ok).Values))
}

// lowerBound is the highest that any of the runs found, or 0.
func lowerBound(runs []*results.Result) int {
	bound := 0
	for _, r := range runs {
		if r.LowerBound != nil {
			bound = max(bound, *r.LowerBound)
		}
	}
	return bound
}
