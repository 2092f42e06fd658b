package tasks

import (
	"context"
	"time"

	"github.com/colorfleet/colorfleet/internal/runner"
	"github.com/colorfleet/colorfleet/results"
)

// storeLabels returns the key of the vertex names, or "" for a graph with numbered vertices.
func (j *job) storeLabels(ctx context.Context, graph *runner.Graph) (string, error) {
	if graph.LabelsKey() == "" {
		return "", nil
	}
	return j.ledger.KeepLabels(ctx, graph.LabelsKey(), graph.Labels)
}

func (j *job) storeColoring(ctx context.Context, result *results.Result, found *runner.Coloring) error {
	result.Coloring = j.task.ColoringKey(found.Hash)
	// Most algorithms give one coloring at every thread count.
	if result.Coloring == j.lastColoring {
		return nil
	}
	start := time.Now()
	if err := j.ledger.Write(ctx, result.Coloring, found.Stored); err != nil {
		return err
	}
	j.lastColoring = result.Coloring
	result.StoreSeconds += time.Since(start).Seconds()
	return nil
}

// finishRun stores the first remaining run: its coloring, if it has one, and last the result that names it.
func (j *job) finishRun(ctx context.Context, result *results.Result, found *runner.Coloring) error {
	if err := j.sweep.checkStored(ctx, j.ledger); err != nil {
		return err
	}
	if result.Status == results.OK {
		if err := j.storeColoring(ctx, result, found); err != nil {
			return err
		}
	}
	if err := j.ledger.PutResult(ctx, j.task.ResultKey(j.remaining[0]), result); err != nil {
		return err
	}
	j.remaining = j.remaining[1:]
	log := j.config.Log.With("sweep", result.Sweep, "graph", result.Graph, "setting", result.Label, "threads", result.Threads, "status", result.Status)
	if result.Status == results.OK {
		log.Info("run finished", "colors", result.Colors, "seconds", result.MedianSeconds)
	} else {
		log.Info("run finished", "error", result.Error)
	}
	if j.config.OnResult != nil {
		j.config.OnResult(result)
	}
	return nil
}

func (j *job) failRemaining(ctx context.Context, failure *runner.Failure) error {
	for len(j.remaining) > 0 {
		result := j.newResult()
		result.Status, result.Error = failure.Status, failure.Cause
		if err := j.finishRun(ctx, result, nil); err != nil {
			return err
		}
	}
	return nil
}
