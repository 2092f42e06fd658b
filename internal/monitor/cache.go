package monitor

import (
	"context"
	"maps"
	"slices"
	"sync"
	"time"

	"github.com/colorfleet/colorfleet/internal/ledger"
	"github.com/colorfleet/colorfleet/internal/report"
	"github.com/colorfleet/colorfleet/internal/sweep"
	"github.com/colorfleet/colorfleet/results"
)

const (
	// A view is fresh for this long, and for refreshRest times what it took to make.
	liveFreshness    = 500 * time.Millisecond
	settledFreshness = 5 * time.Second
	refreshRest      = 3
	refreshesAtOnce  = 4
)

// sweepCache follows the sweeps that someone is looking at, so that no page rereads finished results.
type sweepCache struct {
	ctx   context.Context
	fleet *sweep.Fleet
	turns chan struct{}

	mu     sync.Mutex
	sweeps map[string]*watched

	// Only the sweep last reported on has all its results in memory.
	reportMu   sync.Mutex
	collection *sweep.Collection
}

// watched is one sweep. The cache's mutex guards the first three fields; the rest belong to the refresh under way.
type watched struct {
	view       *view
	freshUntil time.Time
	refreshing chan struct{}

	tracker *sweep.Tracker
	written time.Time
	// fewest has, for each task, the fewest colors that a run found.
	fewest []int
}

// view is a sweep at one moment. It never changes.
type view struct {
	ID       string
	Err      error
	Plan     *ledger.Plan
	Summary  *sweep.Summary
	Cells    []cell
	Unserved string
}

// cell is one task in the grid.
type cell struct {
	State  sweep.State
	Colors int
}

func newSweepCache(ctx context.Context, fleet *sweep.Fleet) *sweepCache {
	return &sweepCache{ctx: ctx, fleet: fleet, turns: make(chan struct{}, refreshesAtOnce), sweeps: make(map[string]*watched)}
}

// look starts a refresh if one is due, and returns a function that waits for it until
// its context ends. That gives the latest view, which lacks a summary if there is none yet.
func (c *sweepCache) look(id string) func(context.Context) *view {
	c.mu.Lock()
	defer c.mu.Unlock()
	w := c.sweeps[id]
	if w == nil {
		w = &watched{view: &view{ID: id}}
		c.sweeps[id] = w
	}
	if w.refreshing == nil && time.Now().After(w.freshUntil) {
		w.refreshing = make(chan struct{})
		go c.refresh(id, w)
	}
	refreshing := w.refreshing
	return func(ctx context.Context) *view {
		if refreshing != nil {
			select {
			case <-refreshing:
			case <-ctx.Done():
			}
		}
		c.mu.Lock()
		defer c.mu.Unlock()
		return w.view
	}
}

func (c *sweepCache) refresh(id string, w *watched) {
	c.turns <- struct{}{}
	start := time.Now()
	next := &view{ID: id}
	if next.Err = w.update(c.ctx, c.fleet, id); next.Err == nil {
		w.describe(c.ctx, next)
	}
	freshness := liveFreshness
	if next.Err == nil && next.Summary.State == sweep.Finished {
		freshness = settledFreshness
	}
	<-c.turns

	c.mu.Lock()
	defer c.mu.Unlock()
	w.view, w.freshUntil = next, time.Now().Add(max(freshness, min(refreshRest*time.Since(start), 2*settledFreshness)))
	close(w.refreshing)
	w.refreshing = nil
	if w.tracker == nil {
		delete(c.sweeps, id)
	}
}

func (w *watched) update(ctx context.Context, fleet *sweep.Fleet, id string) error {
	// A sweep may have been deleted, and its name used again.
	planFile, err := fleet.Store.Stat(ctx, results.SweepKey(id))
	if w.tracker == nil || err != nil || !planFile.Modified.Equal(w.written) {
		tracker, err := fleet.Track(ctx, id)
		if err != nil {
			return err
		}
		w.tracker, w.written, w.fewest = tracker, planFile.Modified, make([]int, tracker.Plan.Len())
		tracker.OnResult = w.note
	}
	w.tracker.ForgetFailures()
	return w.tracker.Refresh(ctx)
}

func (w *watched) note(_ context.Context, run sweep.Run, result *results.Result) error {
	if fewest := &w.fewest[run.Task]; result.Status == results.OK && (*fewest == 0 || result.Colors < *fewest) {
		*fewest = result.Colors
	}
	return nil
}

func (w *watched) describe(ctx context.Context, v *view) {
	v.Plan, v.Summary, v.Cells = w.tracker.Plan, w.tracker.Summary(), make([]cell, len(w.fewest))
	for task := range v.Cells {
		v.Cells[task] = cell{State: w.tracker.TaskState(task), Colors: w.fewest[task]}
	}
	if v.Summary.Queued > 0 {
		v.Unserved = w.tracker.Unserved(ctx)
	}
}

// changed makes the next look at a sweep start afresh, since one under way may predate the change.
func (c *sweepCache) changed(ctx context.Context, id string) {
	c.look(id)(ctx)
	c.mu.Lock()
	defer c.mu.Unlock()
	if w := c.sweeps[id]; w != nil {
		w.freshUntil = time.Time{}
	}
}

// keepOnly forgets the sweeps that have been deleted.
func (c *sweepCache) keepOnly(ids []string) {
	c.mu.Lock()
	defer c.mu.Unlock()
	maps.DeleteFunc(c.sweeps, func(id string, _ *watched) bool { return !slices.Contains(ids, id) })
}

// reportOn returns a sweep with all its results.
func (c *sweepCache) reportOn(ctx context.Context, plan *ledger.Plan) ([]report.Sweep, error) {
	c.reportMu.Lock()
	defer c.reportMu.Unlock()
	if c.collection == nil || c.collection.Plan != plan {
		tracker, err := c.fleet.TrackPlan(ctx, plan)
		if err != nil {
			return nil, err
		}
		c.collection = sweep.Collect(tracker)
	}
	c.collection.ForgetFailures()
	if err := c.collection.Refresh(ctx); err != nil {
		return nil, err
	}
	return []report.Sweep{{Plan: plan, Runs: c.collection.Results()}}, nil
}
