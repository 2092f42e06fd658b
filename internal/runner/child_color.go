package runner

import (
	"context"
	"fmt"
	"runtime"
	"slices"
	"time"

	"github.com/colorfleet/colorfleet/colorers"
	"github.com/colorfleet/colorfleet/graph"
	"github.com/colorfleet/colorfleet/internal/coloring"
	"github.com/colorfleet/colorfleet/internal/machine"
	"github.com/colorfleet/colorfleet/results"
)

// maxClassSizes is the most classes that a result lists one by one.
const maxClassSizes = 4096

// colorAndVerify does one run: it loads the graph, times and verifies each repetition, and encodes the best.
func colorAndVerify(req *request, color ColorFunc) (resp response, stored []byte, err error) {
	var t tally
	start := time.Now()
	g, err := loadEntry(req.Entry, req.Key)
	if err != nil {
		return resp, nil, err
	}
	t.out.LoadSeconds = time.Since(start).Seconds()

	err = t.repeat(req, func(timed bool) error {
		found, wall, cpu, err := timeColoring(req, g, color)
		if err != nil {
			return failed(err)
		}
		if !timed {
			return nil
		}
		t.out.CPUSeconds += cpu.Seconds()
		return t.add(g, found, wall.Seconds(), req.Color.Params)
	})
	if err != nil {
		return resp, nil, err
	}
	resp, stored, err = t.finish()
	resp.Outcome.PeakRSSBytes, resp.Outcome.PeakVirtualBytes = machine.PeakMemory()
	return resp, stored, err
}

func timeColoring(req *request, g *graph.Graph, color ColorFunc) (found *colorers.Result, wall, cpu time.Duration, err error) {
	opts := colorers.Options{Threads: req.Color.Threads, Params: req.Color.Params.Texts()}
	if req.Color.Seed != nil {
		opts.Seed = *req.Color.Seed
	}
	runtime.GOMAXPROCS(opts.Threads)
	defer runtime.GOMAXPROCS(req.Cores)
	// One repetition's garbage must add neither to the next one's time nor to the peak.
	runtime.GC()
	cpuBefore, start := machine.CPUTime(), time.Now()
	found, err = color(context.Background(), g, req.Color.Algo, opts)
	return found, time.Since(start), machine.CPUTime() - cpuBefore, err
}

// tally gathers the repetitions of a run, by a built-in algorithm or by a user's program.
type tally struct {
	out    results.Outcome
	best   *colorers.Result
	phases [][]colorers.Phase
}

// repeat calls once for each warm-up and each timed repetition, and notes whether others disturbed the latter.
func (t *tally) repeat(req *request, once func(timed bool) error) error {
	for range req.Color.Warmup {
		if err := once(false); err != nil {
			return err
		}
	}
	contention := machine.WatchContention(req.Color.Threads, req.Cores)
	for range req.Color.Repeat {
		if err := once(true); err != nil {
			return err
		}
	}
	t.out.Disturbed = contention.Disturbed()
	return nil
}

// add verifies a timed repetition, and keeps its coloring if it is the best so far.
func (t *tally) add(g *graph.Graph, found *colorers.Result, seconds float64, params results.Params) error {
	start := time.Now()
	sizes, err := verify(g, found, params)
	if err != nil {
		return failed(fmt.Errorf("verification failed: %w", err))
	}
	t.out.VerifySeconds += time.Since(start).Seconds()
	t.out.Seconds, t.phases = append(t.out.Seconds, seconds), append(t.phases, found.Phases)
	t.out.ColorsPerRepeat = append(t.out.ColorsPerRepeat, found.NumColors)
	if t.best == nil || found.NumColors < t.best.NumColors {
		t.best, t.out.ClassSizes = found, sizes
	}
	return nil
}

func (t *tally) finish() (resp response, stored []byte, err error) {
	t.out.Verified = true
	recordTimes(&t.out, t.phases)
	recordColoring(&t.out, t.best)

	start := time.Now()
	stored, resp.ColoringHash, err = coloring.Encode(t.best.Colors)
	t.out.StoreSeconds = time.Since(start).Seconds()
	resp.Outcome = t.out
	return resp, stored, err
}

// verify checks every claim that a result makes, and returns the size of each class.
func verify(g *graph.Graph, found *colorers.Result, params results.Params) ([]int, error) {
	check := colorers.Verify
	if params["distance"].Text == "2" {
		check = colorers.VerifyDistance2
	}
	if err := check(g, found.Colors); err != nil {
		return nil, err
	}
	if found.NumColors < 0 || found.NumColors > g.Vertices() {
		return nil, fmt.Errorf("%d colors are claimed for %d vertices", found.NumColors, g.Vertices())
	}
	sizes := make([]int, found.NumColors)
	for _, color := range found.Colors {
		if int(color) > len(sizes) {
			return nil, fmt.Errorf("color %d is used, but only %d are claimed", color, len(sizes))
		}
		sizes[color-1]++
	}
	if unused := slices.Index(sizes, 0); unused >= 0 {
		return nil, fmt.Errorf("color %d of %d is not used", unused+1, len(sizes))
	}
	proved, err := colorers.VerifyWitness(g, found.Witness)
	if err == nil && proved != found.LowerBound {
		err = fmt.Errorf("the lower bound is %d, but its witness proves %d", found.LowerBound, proved)
	}
	return sizes, err
}

func recordColoring(out *results.Outcome, found *colorers.Result) {
	out.Colors, out.Rounds, out.Conflicts, out.ActivePerRound = found.NumColors, found.Rounds, found.Conflicts, found.ActivePerRound
	if sizes := out.ClassSizes; len(sizes) > maxClassSizes {
		slices.Sort(sizes)
		out.ClassSizes = nil
		out.ClassSummary = &results.ClassSummary{Min: sizes[0], Median: sizes[len(sizes)/2], Max: sizes[len(sizes)-1]}
	}
	if found.LowerBound > 0 || found.Optimal || len(found.Progress) > 0 {
		out.LowerBound, out.Optimal = &found.LowerBound, &found.Optimal
	}
	if found.Witness != nil {
		out.Witness = &results.Witness{Kind: found.Witness.Kind, Vertices: found.Witness.Vertices}
	}
	for _, step := range found.Progress {
		out.Progress = append(out.Progress, results.Step{Seconds: step.Time.Seconds(), Colors: step.Colors})
	}
}

// recordTimes takes the phases from the middle repetition or two, so that they add up to the median.
func recordTimes(out *results.Outcome, phases [][]colorers.Phase) {
	sorted := slices.Sorted(slices.Values(out.Seconds))
	out.Phases = make(map[string]float64)
	for _, seconds := range []float64{sorted[(len(sorted)-1)/2], sorted[len(sorted)/2]} {
		out.MedianSeconds += seconds / 2
		for _, phase := range phases[slices.Index(out.Seconds, seconds)] {
			out.Phases[phase.Name] += phase.Time.Seconds() / 2
		}
	}
}
