package instance

import (
	"fmt"
	"slices"
	"time"

	"github.com/colorfleet/colorfleet/colorers"
	"github.com/colorfleet/colorfleet/internal/coloring"
	"github.com/colorfleet/colorfleet/results"
)

// maxClassSizes is the most classes that a result lists one by one.
const maxClassSizes = 4096

// Tally gathers the repetitions of a run into its outcome. The zero value is ready to use.
type Tally struct {
	results.Outcome
	best   *colorers.Result
	phases [][]colorers.Phase
}

// Add verifies a timed repetition, and keeps its coloring if it is the best so far.
func (t *Tally) Add(in *Instance, found *colorers.Result, seconds float64) error {
	start := time.Now()
	sizes, err := in.check(found)
	if err != nil {
		return fmt.Errorf("verification failed: %w", err)
	}
	t.VerifySeconds += time.Since(start).Seconds()
	t.Seconds, t.phases = append(t.Seconds, seconds), append(t.phases, found.Phases)
	t.ColorsPerRepeat = append(t.ColorsPerRepeat, found.NumColors)
	if t.best == nil || found.NumColors < t.best.NumColors {
		t.best, t.ClassSizes = found, sizes
	}
	return nil
}

// Finish completes the outcome of one repetition or more, and returns the best coloring.
func (t *Tally) Finish() []uint32 {
	t.Verified = true
	t.recordTimes()
	t.recordColoring(t.best)
	return t.best.Colors
}

// check tests every claim that a result makes, and returns the size of each class.
func (in *Instance) check(found *colorers.Result) ([]int, error) {
	if err := in.Verify(found.Colors); err != nil {
		return nil, err
	}
	colors := found.Colors
	if in.Fixed != nil {
		for v, color := range in.Fixed {
			if color != 0 && colors[v] != color {
				return nil, fmt.Errorf("vertex %d has color %d, and not its preset %d", v, colors[v], color)
			}
		}
		colors, _ = coloring.Foreign{Colors: colors}.Renumbered() // presets may leave gaps
	}
	sizes, err := classSizes(colors, found.NumColors)
	if err != nil {
		return nil, err
	}
	return sizes, in.checkBound(found)
}

func classSizes(colors []uint32, claimed int) ([]int, error) {
	if claimed < 0 || claimed > len(colors) {
		return nil, fmt.Errorf("%d colors are claimed for %d vertices", claimed, len(colors))
	}
	sizes := make([]int, claimed)
	for _, color := range colors {
		if int(color) > len(sizes) {
			return nil, fmt.Errorf("color %d is used, but only %d are claimed", color, len(sizes))
		}
		sizes[color-1]++
	}
	if unused := slices.Index(sizes, 0); unused >= 0 {
		return nil, fmt.Errorf("color %d of %d is not used", unused+1, len(sizes))
	}
	return sizes, nil
}

func (in *Instance) checkBound(found *colorers.Result) (err error) {
	var proved int
	if in.Matrix != nil {
		proved, err = colorers.VerifyColumnWitness(in.columns(), found.Witness)
	} else {
		proved, err = colorers.VerifyWitness(in.Graph, found.Witness)
	}
	if proved = max(proved, in.LowerBound()); err == nil && proved != found.LowerBound {
		err = fmt.Errorf("the lower bound is %d, but its witness proves %d", found.LowerBound, proved)
	}
	return err
}

func (t *Tally) recordColoring(found *colorers.Result) {
	t.Colors, t.Rounds, t.Conflicts, t.ActivePerRound = found.NumColors, found.Rounds, found.Conflicts, found.ActivePerRound
	if sizes := t.ClassSizes; len(sizes) > maxClassSizes {
		slices.Sort(sizes)
		t.ClassSizes = nil
		t.ClassSummary = &results.ClassSummary{Min: sizes[0], Median: sizes[len(sizes)/2], Max: sizes[len(sizes)-1]}
	}
	if found.LowerBound > 0 || found.Optimal || len(found.Progress) > 0 {
		t.LowerBound, t.Optimal = &found.LowerBound, &found.Optimal
	}
	if found.Witness != nil {
		t.Witness = &results.Witness{Kind: found.Witness.Kind, Vertices: found.Witness.Vertices}
	}
	for _, step := range found.Progress {
		t.Progress = append(t.Progress, results.Step{Seconds: step.Time.Seconds(), Colors: step.Colors})
	}
}

// recordTimes takes the phases from the middle repetition or two, so that they add up to the median.
func (t *Tally) recordTimes() {
	sorted := slices.Sorted(slices.Values(t.Seconds))
	t.Phases = make(map[string]float64)
	for _, seconds := range []float64{sorted[(len(sorted)-1)/2], sorted[len(sorted)/2]} {
		t.MedianSeconds += seconds / 2
		for _, phase := range t.phases[slices.Index(t.Seconds, seconds)] {
			t.Phases[phase.Name] += phase.Time.Seconds() / 2
		}
	}
}

// SpellWitness adds to a witness the names of its vertices.
func SpellWitness(w *results.Witness, names coloring.Names) {
	for _, v := range w.Vertices {
		w.Labels = append(w.Labels, string(names(nil, int(v))))
	}
}
