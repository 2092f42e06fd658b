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

// Recipe is one setting of one sweep, whatever its seeds.
type Recipe struct {
	Sweep         int
	Algo, Setting string
	// Fingerprint is that of a user's own colorer.
	Fingerprint string
	Problem     Problem
}

// Variant is what a report compares: a recipe in one environment, timed in one way.
type Variant struct {
	Recipe
	Env    Environment
	Timing results.Timing
}

// OwnTime is false where the time is that of a whole process, which must not compete with a colorer's own.
func (v Variant) OwnTime() bool { return v.Timing == "" }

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
	Oversubscribed, Disturbed bool
	Colors, Rounds            Spread
	Seconds                   benchmath.Summary
	// CPUSeconds is the mean processor time of a repeat, or 0 if that is not known.
	CPUSeconds float64
	Memory     int64
	// Baseline is the cell of the same graph and variant with the fewest threads, if there are two or more.
	Baseline *Cell
}

// Grouping says which runs share a cell.
type Grouping int

const (
	// AcrossSeeds pools the seeds of a variant.
	AcrossSeeds Grouping = iota
	// AcrossMachines pools all the runs of a recipe, so its times mean nothing.
	AcrossMachines
	// EachRun pools nothing.
	EachRun
)

// slot is a place in the plan. It has several cells if its seeds ran in several environments.
type slot struct {
	Recipe
	graph   *Input
	planned int
}

// Cells groups the runs, in the order of graph, setting, sweep and threads. The caller must not change the list.
func (s *Study) Cells(by Grouping) []*Cell {
	if s.cells[by] == nil {
		s.cells[by] = s.group(by)
	}
	return s.cells[by]
}

func (s *Study) group(by Grouping) []*Cell {
	var cells []*Cell
	for place, runs := range collect.Groups(s.Runs, by.slotOf) {
		cells = append(cells, s.split(by, place, runs)...)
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
		return cmp.Or(ByGraph(a.Graph, b.Graph), s.ByVariant(a.Variant, b.Variant), ByThreads(a, b))
	})
	return cells
}

// ByVariant orders variants by setting, then by sweep, then from old to new.
func (s *Study) ByVariant(a, b Variant) int {
	revisions := s.Revisions[a.Algo]
	return cmp.Or(s.settings[a.Setting]-s.settings[b.Setting], a.Sweep-b.Sweep,
		slices.Index(revisions, a.Fingerprint)-slices.Index(revisions, b.Fingerprint))
}

func (by Grouping) slotOf(r Run) slot {
	recipe := r.Recipe()
	if by == EachRun {
		recipe.Setting = r.Label
	}
	return slot{recipe, r.Input, r.planned}
}

func (s *Study) split(by Grouping, place slot, runs []Run) []*Cell {
	var cells []*Cell
	var missed []results.Status
	for _, r := range runs {
		if r.Status != results.OK {
			missed = append(missed, r.Status)
			continue
		}
		v, threads := Variant{Recipe: place.Recipe}, place.planned
		if by != AcrossMachines {
			v.Env, v.Timing, threads = s.environmentOf(r.Result), r.Timing, r.Threads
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
		cells = append(cells, &Cell{Variant: Variant{Recipe: place.Recipe}, Graph: place.graph, Threads: place.planned, Planned: len(runs)})
	}
	cells[0].Missed = missed
	return cells
}

func (c *Cell) measure() {
	var colors, rounds []int
	var cpu float64
	var cpuRepeats int
	for _, r := range c.Ok {
		colors = append(colors, ColorsPerRepeat(r)...)
		rounds = append(rounds, r.Rounds)
		c.Memory = max(c.Memory, r.PeakRSSBytes)
		c.Oversubscribed = c.Oversubscribed || r.Oversubscribed
		c.Disturbed = c.Disturbed || r.Disturbed
		if r.CPUSeconds > 0 {
			cpu, cpuRepeats = cpu+r.CPUSeconds, cpuRepeats+len(r.Seconds)
		}
	}
	c.CPUSeconds = cpu / float64(max(cpuRepeats, 1))
	c.Colors, c.Rounds = SpreadOf(colors), SpreadOf(rounds)
	c.Seconds = summarize(timeSamples(c.Ok))
}

// Time is the median of the samples.
func (c *Cell) Time() float64 { return c.Seconds.Center }

// Complete is false for a cell that lacks some seeds, whose figures may flatter it.
func (c *Cell) Complete() bool { return len(c.Ok) == c.Planned }

// Failed reports whether some seed failed, timed out or ran out of memory.
func (c *Cell) Failed() bool {
	return slices.ContainsFunc(c.Missed, func(s results.Status) bool { return s != "" && s != results.Canceled })
}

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

// SpeedupDisturbed reports whether a speed-up is made from a disturbed run, be it the cell's or its baseline's.
func (c *Cell) SpeedupDisturbed() bool {
	return c.Baseline != nil && (c.Disturbed || c.Baseline.Disturbed)
}

// Efficiency is a speed-up as a share of the ideal one.
func (c *Cell) Efficiency(speedup float64) float64 {
	return speedup * float64(c.Baseline.Threads) / float64(c.Threads)
}

type ladder struct {
	Variant
	graph *Input
}

func ladderOf(c *Cell) ladder { return ladder{c.Variant, c.Graph} }

// VariantOf is a key to group cells by.
func VariantOf(c *Cell) Variant { return c.Variant }

// GraphOf is a key to group cells by.
func GraphOf(c *Cell) *Input { return c.Graph }

// ThreadsOf is a key to group cells by.
func ThreadsOf(c *Cell) int { return c.Threads }

// ByThreads orders cells by rising threads.
func ByThreads(a, b *Cell) int { return a.Threads - b.Threads }

// IsOversubscribed is a test to filter cells by.
func IsOversubscribed(c *Cell) bool { return c.Oversubscribed }

// IsDisturbed is a test to filter cells by.
func IsDisturbed(c *Cell) bool { return c.Disturbed }

// Finished keeps the cells that have an ok run.
func Finished(cells []*Cell) []*Cell {
	return collect.Where(cells, func(c *Cell) bool { return len(c.Ok) > 0 })
}

// BaselineThreads returns the thread counts that the speed-ups of the cells are measured against.
func BaselineThreads(cells []*Cell) []int {
	return collect.Distinct(collect.Where(cells, func(c *Cell) bool { return c.Baseline != nil }), func(c *Cell) int { return c.Baseline.Threads })
}

// SamplesText says what the median is taken over.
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

// Counterparts finds the cells that others are a change from: for a cell of a later sweep its twin in the first, and
// for a cell of a user's colorer its twin of the previous fingerprint. Versions of colorfleet may differ.
// The cells must be in the order of Cells.
func Counterparts(cells []*Cell) (inFirstSweep, ofOldRevision map[*Cell]*Cell) {
	type twins struct {
		graph    *Input
		setting  string
		threads  int
		hardware Hardware
		timing   results.Timing
	}
	inFirstSweep, ofOldRevision = map[*Cell]*Cell{}, map[*Cell]*Cell{}
	for _, same := range collect.Groups(Finished(cells), func(c *Cell) twins { return twins{c.Graph, c.Setting, c.Threads, c.Env.Hardware, c.Timing} }) {
		for i, c := range same {
			for _, earlier := range same[:i] {
				if held := inFirstSweep[c]; earlier.Sweep == 0 && c.Sweep > 0 && (held == nil || held.Fingerprint != c.Fingerprint) {
					inFirstSweep[c] = earlier
				}
				if earlier.Sweep == c.Sweep && earlier.Fingerprint != c.Fingerprint {
					ofOldRevision[c] = earlier
				}
			}
		}
	}
	return inFirstSweep, ofOldRevision
}
