package runner

import (
	"context"
	"fmt"
	"time"

	"github.com/colorfleet/colorfleet/internal/coloring"
	"github.com/colorfleet/colorfleet/internal/machine"
	"github.com/colorfleet/colorfleet/results"
)

// Coloring is a verified coloring in its stored form.
type Coloring struct {
	Stored []byte
	Hash   string
}

// Run colors the graph under the setting and thread count in result, and fills in what
// it learns of the graph and the run. An error that is not a *Failure is worth a retry.
func (g *Graph) Run(ctx context.Context, result *results.Result, opts results.RunOptions, processors Processors) (*Coloring, error) {
	var found *Coloring
	err := g.withSoundEntry(ctx, func() error {
		if need, limit := g.entry.csrSize(), g.runner.MemoryLimit; limit > 0 && need > limit {
			return overLimit(need, limit)
		}
		runCtx, cancel := context.WithCancelCause(ctx)
		defer cancel(nil)
		if timeout := time.Duration(opts.TimeoutSeconds * float64(time.Second)); timeout > 0 {
			go enforceTimeout(runCtx, timeout, cancel)
		}
		resp, stored, err := spawn(runCtx, &request{
			Color: &colorRequest{Setting: result.Setting, RunOptions: opts, Threads: result.Threads},
			Entry: g.entry.path, Key: g.key, Cores: processors.Count, MemoryLimit: g.runner.MemoryLimit,
		}, processors.Pinned)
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
	names := coloring.Numbered(g.entry.FirstVertex)
	if g.LabelsKey() != "" {
		stored, err := g.Labels(ctx)
		if err != nil {
			return err
		}
		if names, err = coloring.DecodeNames(stored, g.entry.Vertices); err != nil {
			return err
		}
	}
	for _, v := range witness.Vertices {
		witness.Labels = append(witness.Labels, string(names(nil, int(v))))
	}
	return nil
}
