package stats

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"golang.org/x/perf/benchmath"

	"github.com/colorfleet/colorfleet/internal/report/internal/collect"
	"github.com/colorfleet/colorfleet/internal/wording"
	"github.com/colorfleet/colorfleet/results"
)

// Variant is what a report compares: one setting of one sweep in one environment.
type Variant struct {
	Sweep         int
	Algo, Setting string
	// DistanceTwo marks another problem, whose colors and times do not compare with the usual one's.
	DistanceTwo bool
	Env         Environment
}

// Cell holds the runs of one variant on one graph at one thread count. They differ only in their seeds.
type Cell struct {
	Variant
	Graph   *Input
	Threads int
	Ok      []*results.Result
	// Missed has the status of each run that did not end ok.
	Missed []results.Status
	// Planned counts the runs of all seeds, also those that ran in another environment.
	Planned int

	// The rest is set where there is an ok run.
	Oversubscribed bool
	Colors, Rounds Spread
	Seconds        benchmath.Summary
	Memory         int64
	// Baseline is the cell of the same graph and variant with the fewest threads, if there are two or more.
	Baseline *Cell
}

// grouping says which runs share a cell.
type grouping int

const (
	AcrossSeeds grouping = iota
	// AcrossMachines also ignores the environment, so its times mean nothing.
	AcrossMachines
	EachRun
)

// slot is a place in the plan. It has several cells if its seeds ran in several environments.
type slot struct {
	Variant
	graph   *Input
	planned int
}

// Cells groups the runs, in the order of graph, setting, sweep and threads.
func (s *Study) Cells(by grouping) []*Cell {
	var cells []*Cell
	for place, runs := range collect.Groups(s.Runs, by.slotOf) {
		cells = append(cells, by.split(place, runs)...)
	}
	for _, ladder := range collect.Groups(Finished(cells), ladderOf) {
		if len(ladder) > 1 {
			baseline := slices.MinFunc(ladder, ByThreads)
			for _, c := range ladder {
				c.Baseline = baseline
			}
		}
	}
	slices.SortStableFunc(cells, func(a, b *Cell) int {
		return cmp.Or(a.Graph.index-b.Graph.index, s.ByVariant(a.Variant, b.Variant), ByThreads(a, b))
	})
	return cells
}

func (s *Study) ByVariant(a, b Variant) int {
	return cmp.Or(s.settings[a.Setting]-s.settings[b.Setting], a.Sweep-b.Sweep)
}

func (by grouping) slotOf(r Run) slot {
	v := Variant{Sweep: r.SweepIndex, Algo: r.Algo, Setting: r.SettingName(), DistanceTwo: r.Params["distance"].Text == "2"}
	if by == EachRun {
		v.Setting = r.Label
	}
	return slot{v, r.Input, r.planned}
}

func (by grouping) split(place slot, runs []Run) []*Cell {
	var cells []*Cell
	var missed []results.Status
	for _, r := range runs {
		if r.Status != results.OK {
			missed = append(missed, r.Status)
			continue
		}
		v, threads := place.Variant, place.planned
		if by != AcrossMachines {
			v.Env, threads = EnvironmentOf(r.Result), r.Threads
		}
		at := slices.IndexFunc(cells, func(c *Cell) bool { return c.Variant == v && c.Threads == threads })
		if at < 0 {
			at = len(cells)
			cells = append(cells, &Cell{Variant: v, Graph: place.graph, Threads: threads, Planned: len(runs)})
		}
		cells[at].Ok = append(cells[at].Ok, r.Result)
	}
	for _, c := range cells {
		c.measure()
	}
	if len(cells) == 0 {
		cells = append(cells, &Cell{Variant: place.Variant, Graph: place.graph, Threads: place.planned, Planned: len(runs)})
	}
	cells[0].Missed = missed
	return cells
}

func (c *Cell) measure() {
	var colors, rounds []int
	for _, r := range c.Ok {
		colors = append(colors, ColorsPerRepeat(r)...)
		rounds = append(rounds, r.Rounds)
		c.Memory = max(c.Memory, r.PeakRSSBytes)
		c.Oversubscribed = c.Oversubscribed || r.Oversubscribed
	}
	c.Colors, c.Rounds = SpreadOf(colors), SpreadOf(rounds)
	c.Seconds = summarize(timeSamples(c.Ok))
}

func (c *Cell) Time() float64 { return c.Seconds.Center }

// Complete is false for a cell that lacks some seeds, whose figures may flatter it.
func (c *Cell) Complete() bool { return len(c.Ok) == c.Planned }

// Fewest returns the first run with the fewest colors.
func (c *Cell) Fewest() *results.Result {
	return slices.MinFunc(c.Ok, func(a, b *results.Result) int { return a.Colors - b.Colors })
}

// Speedup divides the baseline's median time by the cell's, over the seeds that both have.
func (c *Cell) Speedup() (float64, bool) {
	if c.Baseline == nil {
		return 0, false
	}
	before, after := sameSeeds(c.Baseline.Ok, c.Ok)
	if len(before) == 0 {
		return 0, false
	}
	ratio := summarize(timeSamples(before)).Center / summarize(timeSamples(after)).Center
	return ratio, ratio > 0 && !math.IsInf(ratio, 0)
}

// Efficiency is a speed-up as a share of the ideal one.
func (c *Cell) Efficiency(speedup float64) float64 {
	return speedup * float64(c.Baseline.Threads) / float64(c.Threads)
}

type ladder struct {
	Variant
	graph *Input
}

func ladderOf(c *Cell) ladder   { return ladder{c.Variant, c.Graph} }
func VariantOf(c *Cell) Variant { return c.Variant }
func GraphOf(c *Cell) *Input    { return c.Graph }
func ThreadsOf(c *Cell) int     { return c.Threads }
func ByThreads(a, b *Cell) int  { return a.Threads - b.Threads }

func Finished(cells []*Cell) []*Cell {
	return collect.Where(cells, func(c *Cell) bool { return len(c.Ok) > 0 })
}

// Featured keeps one thread count of each variant: the most that fit the cores, or else the
// fewest. The rule does not look at times, since picking the fastest would pick the luckiest.
func Featured(cells []*Cell) []*Cell {
	var kept []*Cell
	for _, own := range collect.Groups(Finished(cells), VariantOf) {
		threads := slices.MinFunc(own, ByThreads).Threads
		for count, same := range collect.Groups(own, ThreadsOf) {
			if !slices.ContainsFunc(same, func(c *Cell) bool { return c.Oversubscribed }) {
				threads = max(threads, count)
			}
		}
		// A graph has two such cells if "auto" came to a count that was also asked for.
		for _, same := range collect.Groups(collect.Where(own, func(c *Cell) bool { return c.Threads == threads }), GraphOf) {
			kept = append(kept, same[0])
		}
	}
	return kept
}

func BaselineThreads(cells []*Cell) []int {
	return collect.Distinct(collect.Where(cells, func(c *Cell) bool { return c.Baseline != nil }), func(c *Cell) int { return c.Baseline.Threads })
}

func (c *Cell) SamplesText() string {
	switch {
	case !c.Complete():
		return fmt.Sprintf("%d of %d seeds", len(c.Ok), c.Planned)
	case len(c.Ok) > 1:
		return wording.Counted(len(c.Ok), "seed")
	}
	return strconv.Itoa(len(timeSamples(c.Ok).Values))
}

// LowerBound is the highest that any of the runs found, or 0.
func LowerBound(runs []*results.Result) int {
	bound := 0
	for _, r := range runs {
		if r.LowerBound != nil {
			bound = max(bound, *r.LowerBound)
		}
	}
	return bound
}
