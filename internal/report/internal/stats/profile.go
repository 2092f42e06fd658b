package stats

import (
	"math"
	"slices"

	"github.com/colorfleet/colorfleet/internal/report/internal/collect"
)

// Profile is a performance profile, after Dolan and Moré, "Benchmarking optimization software with performance
// profiles" (2002): for each entry, the share of the graphs on which its cost is within a factor of the least.
// Unlike a ranking it keeps a graph on which an entry failed, as one that is within no factor.
type Profile struct {
	*Contest
	// Curves has the steps of each entry, the first of which is at the factor 1.
	Curves [][]Step
}

// Step is a factor at which a curve rises, and the number of graphs that are within it.
type Step struct {
	Factor float64
	Graphs int
}

// TimeProfiles returns one for each contest. The time of a whole process takes no part.
func (s *Study) TimeProfiles() []*Profile {
	return profiles(collect.Where(s.Entries(AcrossSeeds), (*Entry).OwnTime), hasTime, (*Cell).Time)
}

// ColorProfiles returns one for each contest, over all hardware.
func (s *Study) ColorProfiles() []*Profile {
	by := AcrossSeeds
	if s.mixedHardware() {
		by = AcrossMachines
	}
	return profiles(s.Entries(by), hasColors, meanColors)
}

func profiles(entries []*Entry, solved counts, figure func(*Cell) float64) []*Profile {
	cost := func(c *Cell) float64 {
		if solved(c) {
			return figure(c)
		}
		return math.Inf(1)
	}
	var all []*Profile
	for _, c := range counts(func(c *Cell) bool { return solved(c) || c.Failed() }).contests(entries) {
		p, lowest := &Profile{Contest: c}, least(c.Graphs, c.Entries, cost)
		for _, e := range c.Entries {
			var factors []float64
			for _, g := range solved.among(e, c.Graphs) {
				factors = append(factors, cost(e.Cells[g])/lowest[g])
			}
			p.Curves = append(p.Curves, stepsOf(factors))
		}
		all = append(all, p)
	}
	return all
}

func stepsOf(factors []float64) []Step {
	slices.Sort(factors)
	steps := []Step{{Factor: 1}}
	for i, factor := range factors {
		if factor > steps[len(steps)-1].Factor {
			steps = append(steps, Step{Factor: factor})
		}
		steps[len(steps)-1].Graphs = i + 1
	}
	return steps
}
