package runner

import (
	"context"
	"fmt"
	"time"

	"github.com/colorfleet/colorfleet/internal/instance"
	"github.com/colorfleet/colorfleet/internal/machine"
	"github.com/colorfleet/colorfleet/results"
)

// Coloring is a verified coloring in its stored form.
type Coloring struct {
	Stored []byte
	Hash   string
}

// Run colors the graph under the setting and thread count in result, and fills in what
// it learns of the graph and the run. An error that is not a *Failure is worth a retry,
// on another worker if it wraps catalog.ErrMissing.
func (g *Graph) Run(ctx context.Context, result *results.Result, opts results.RunOptions, processors Processors) (*Coloring, error) {
	program, err := g.runner.Program(result.Setting)
	if err != nil {
		return nil, err
	}
	var found *Coloring
	err = g.withSoundEntry(ctx, func() (err error) {
		if need, limit := g.entry.csrSize(), g.runner.MemoryLimit; limit > 0 && need > limit {
			return overLimit(need, limit)
		}
		req := &request{
			Color: &colorRequest{Setting: result.Setting, RunOptions: opts, Threads: result.Threads},
			Entry: g.entry.path, Key: g.key, Cores: processors.Count, MemoryLimit: g.runner.MemoryLimit,
		}
		var resp *response
		var stored []byte
		if program != nil {
			resp, stored, err = g.runProgram(ctx, program, req, processors.Pinned)
			if DiskFull(err) {
				g.cache.shrink(0)
				resp, stored, err = g.runProgram(ctx, program, req, processors.Pinned)
			}
		} else {
			resp, stored, err = g.spawnTimed(ctx, req, processors.Pinned)
		}
		if err == nil {
			result.Outcome, found = resp.Outcome, &Coloring{Stored: stored, Hash: resp.ColoringHash}
		}
		return err
	})
	result.GraphSHA256, result.GraphFacts = g.entry.SHA256, g.entry.GraphFacts
	if result.Cached = g.loading == nil; !result.Cached {
		result.DownloadSeconds, result.ParseSeconds = g.loading.downloadSeconds, g.loading.parseSeconds
		g.loading = nil
	}
	if err == nil && result.Witness != nil {
		err = g.spellWitness(ctx, result.Witness)
	}
	return found, err
}

// spawnTimed is spawn under the run's timeout.
func (g *Graph) spawnTimed(ctx context.Context, req *request, processors []int) (*response, []byte, error) {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	if timeout := time.Duration(req.Color.TimeoutSeconds * float64(time.Second)); timeout > 0 {
		go enforceTimeout(ctx, timeout, cancel)
	}
	return g.runner.spares.spawn(ctx, req, processors)
}

// enforceTimeout counts in steps, so that the time for which Ctrl-Z suspends the parent is not held against the run.
func enforceTimeout(ctx context.Context, timeout time.Duration, cancel context.CancelCauseFunc) {
	const step = 250 * time.Millisecond
	for left := timeout; left > 0; left -= step {
		if !machine.Sleep(ctx, min(left, step)) {
			return
		}
	}
	cancel(&Failure{Status: results.Timeout, Cause: fmt.Sprintf("the run passed its --timeout of %s", timeout)})
}

func (g *Graph) spellWitness(ctx context.Context, witness *results.Witness) error {
	return g.withSoundEntry(ctx, func() error {
		names, err := loadNames(g.entry.path, g.key)
		if err == nil {
			instance.SpellWitness(witness, names)
		}
		return err
	})
}
