package runner

import (
	"context"
	"runtime"
	"time"

	"github.com/colorfleet/colorfleet/colorers"
	"github.com/colorfleet/colorfleet/internal/coloring"
	"github.com/colorfleet/colorfleet/internal/instance"
	"github.com/colorfleet/colorfleet/internal/machine"
)

const fewVertices = 1000

// colorAndVerify does one run: it loads the graph, times and verifies each repetition, and encodes the best.
func colorAndVerify(req *request, color instance.ColorFunc) (resp response, stored []byte, err error) {
	var t tally
	start := time.Now()
	in, err := loadEntry(req.Entry, req.Key, instance.RuleOf(req.Color.Setting))
	if err != nil {
		return resp, nil, err
	}
	t.LoadSeconds = time.Since(start).Seconds()

	// Loading so few vertices leaves no garbage to speak of, and a collection takes longer than coloring them.
	collect := in.Size() > fewVertices
	err = t.repeat(req, func(timed bool) error {
		found, wall, cpu, err := timeColoring(req, in, color, collect)
		collect = true
		if err != nil {
			return failed(err)
		}
		if !timed {
			return nil
		}
		t.CPUSeconds += cpu.Seconds()
		return t.add(in, found, wall.Seconds())
	})
	if err != nil {
		return resp, nil, err
	}
	resp, stored, err = t.finish()
	resp.Outcome.PeakRSSBytes, resp.Outcome.PeakVirtualBytes = machine.PeakMemory()
	return resp, stored, err
}

func timeColoring(req *request, in *instance.Instance, color instance.ColorFunc, collect bool) (found *colorers.Result, wall, cpu time.Duration, err error) {
	runtime.GOMAXPROCS(req.Color.Threads)
	defer runtime.GOMAXPROCS(req.Cores)
	// One repetition's garbage must add neither to the next one's time nor to the peak.
	if collect {
		runtime.GC()
	}
	cpuBefore, start := machine.CPUTime(), time.Now()
	found, err = in.Color(context.Background(), color, req.Color.Setting, req.Color.Threads)
	return found, time.Since(start), machine.CPUTime() - cpuBefore, err
}

// tally gathers the repetitions of a run, by a built-in algorithm or by a user's program.
type tally struct{ instance.Tally }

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
	t.Disturbed = contention.Disturbed()
	return nil
}

func (t *tally) add(in *instance.Instance, found *colorers.Result, seconds float64) error {
	if err := t.Add(in, found, seconds); err != nil {
		return failed(err)
	}
	return nil
}

func (t *tally) finish() (resp response, stored []byte, err error) {
	colors, start := t.Finish(), time.Now()
	stored, resp.ColoringHash, err = coloring.Encode(colors)
	t.StoreSeconds = time.Since(start).Seconds()
	resp.Outcome = t.Outcome
	return resp, stored, err
}
