package stats

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"golang.org/x/perf/benchmath"

	"github.com/colorfleet/colorfleet/internal/report/internal/phrase"
	"github.com/colorfleet/colorfleet/internal/wording"
	"github.com/colorfleet/colorfleet/results"
)

const (
	confidence = 0.95
	// SamplesForInterval is the fewest samples that bound a median at that confidence.
	SamplesForInterval = 6
	// SamplesForTest is the fewest that let a U test reach p < 0.05.
	SamplesForTest = 4
)

// timeSamples returns the repeats of a single run, or else one median for each seed:
// the repeats of one seed do the same work, and pooling them would narrow the interval falsely.
func timeSamples(runs []*results.Result) *benchmath.Sample {
	var values []float64
	if len(runs) == 1 && len(runs[0].Seconds) > 0 {
		values = slices.Clone(runs[0].Seconds)
	} else {
		for _, r := range runs {
			values = append(values, r.MedianSeconds)
		}
	}
	return benchmath.NewSample(values, &benchmath.DefaultThresholds)
}

func summarize(sample *benchmath.Sample) benchmath.Summary {
	return benchmath.AssumeNothing.Summary(sample, confidence)
}

// HasInterval is false for a summary of too few samples.
func HasInterval(s benchmath.Summary) bool { return !math.IsInf(s.Lo, 0) && !math.IsInf(s.Hi, 0) }

// sameSeeds keeps the runs whose seed both lists have.
func sameSeeds(a, b []*results.Result) (keptA, keptB []*results.Result) {
	byLabel := make(map[string]*results.Result, len(a))
	for _, r := range a {
		byLabel[r.Label] = r
	}
	for _, r := range b {
		if twin := byLabel[r.Label]; twin != nil {
			keptA, keptB = append(keptA, twin), append(keptB, r)
		}
	}
	return keptA, keptB
}

// Change words the change in median time over the seeds that both cells have, with a Mann-Whitney U test.
func Change(before, after *Cell) string {
	oldRuns, newRuns := sameSeeds(before.Ok, after.Ok)
	if len(oldRuns) == 0 {
		return phrase.Missing
	}
	oldTimes, newTimes := timeSamples(oldRuns), timeSamples(newRuns)
	oldMedian := summarize(oldTimes).Center
	if oldMedian <= 0 {
		return phrase.Missing
	}
	percent := fmt.Sprintf("%+.1f%%", 100*(summarize(newTimes).Center/oldMedian-1))
	if min(len(oldTimes.Values), len(newTimes.Values)) < SamplesForTest {
		return percent + " (untested)"
	}
	test := benchmath.AssumeNothing.Compare(oldTimes, newTimes)
	if test.P > test.Alpha {
		percent = "~"
	}
	if test.P < 0.001 {
		return percent + " (p<0.001)"
	}
	return fmt.Sprintf("%s (p=%.3f)", percent, test.P)
}

// ColorsPerRepeat allows for a result that has only its fewest colors.
func ColorsPerRepeat(r *results.Result) []int {
	if len(r.ColorsPerRepeat) == 0 {
		return []int{r.Colors}
	}
	return r.ColorsPerRepeat
}

// Spread is the mean and the range of some counts.
type Spread struct {
	Mean     float64
	Min, Max int
}

// SpreadOf takes one or more counts.
func SpreadOf(counts []int) Spread {
	sum := 0
	for _, n := range counts {
		sum += n
	}
	return Spread{float64(sum) / float64(len(counts)), slices.Min(counts), slices.Max(counts)}
}

func (s Spread) String() string {
	if s.Min == s.Max {
		return strconv.Itoa(s.Min)
	}
	return fmt.Sprintf("%s (%d-%d)", wording.Digits(s.Mean), s.Min, s.Max)
}

// Geomean is the geometric mean of a positive figure over one or more items.
func Geomean[T any](items []T, figure func(T) float64) float64 {
	sum := 0.0
	for _, item := range items {
		sum += math.Log(figure(item))
	}
	return math.Exp(sum / float64(len(items)))
}
