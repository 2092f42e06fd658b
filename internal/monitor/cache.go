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

// watched is one sweep. The cache's mutex guards its fields, but for the watcher, which belongs to the refresh under way.
type watched struct {
	view       *view
	freshUntil time.Time
	refreshing chan struct{}
	watcher    watcher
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
	next := w.watcher.look(c.ctx, c.fleet, id)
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
	if w.watcher.tracker == nil && c.sweeps[id] == w {
		delete(c.sweeps, id)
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
	// A report that is under way keeps its results, until a later call.
	if c.reportMu.TryLock() {
		defer c.reportMu.Unlock()
		if c.collection != nil && !slices.Contains(ids, c.collection.Plan.ID) {
			c.collection = nil
		}
	}
}

// reportOn returns a sweep with all its results, and with whatever it has grown by since the plan.
func (c *sweepCache) reportOn(ctx context.Context, plan *ledger.Plan) ([]report.Sweep, report.Loader, error) {
	c.reportMu.Lock()
	defer c.reportMu.Unlock()
	if c.collection == nil || c.collection.Plan.Original() != plan.Original() {
		tracker, err := c.fleet.TrackPlan(ctx, plan)
		if err != nil {
			return nil, nil, err
		}
		c.collection = sweep.Collect(tracker)
	}
	c.collection.ForgetFailures()
	if err := c.collection.Refresh(ctx); err != nil {
		return nil, nil, err
	}
	return []report.Sweep{{Plan: c.collection.Plan, Runs: c.collection.Results()}}, c.fleet.Loader(ctx, c.collection.Plan), nil
}
