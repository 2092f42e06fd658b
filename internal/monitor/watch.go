package monitor

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/colorfleet/colorfleet/internal/ledger"
	"github.com/colorfleet/colorfleet/internal/sweep"
	"github.com/colorfleet/colorfleet/objstore"
	"github.com/colorfleet/colorfleet/results"
)

// watcher follows one sweep, and reads each of its results once.
type watcher struct {
	tracker *sweep.Tracker
	// written is when the tracker's plan was stored.
	written time.Time
	found   []found
	// disturbed counts runs.
	disturbed int

	outline  *outline
	outlined *ledger.Plan
}

// found is what the grid shows of a task's ok runs. A sweep may have a million tasks, so it is small.
type found struct {
	// Colors is the fewest of any run.
	Colors    int32
	Disturbed bool
	// state is an index into the states of a view.
	state uint8
}

// view is a sweep at one moment. It never changes.
type view struct {
	ID  string
	Err error
	// The rest is not set until the results have been read for the first time.
	Plan       *ledger.Plan
	Outline    *outline
	Summary    *sweep.Summary
	Disturbed  int
	Hindrances []string

	found  []found
	states []sweep.State
}

// cell is one task in the grid.
type cell struct {
	found
	State sweep.State
}

func (v *view) cell(task int) cell { return cell{v.found[task], v.states[v.found[task].state]} }

// look reads what has changed.
func (w *watcher) look(ctx context.Context, fleet *sweep.Fleet, id string) *view {
	if err := w.update(ctx, fleet, id); err != nil {
		return &view{ID: id, Err: err}
	}
	if plan := w.tracker.Plan; plan != w.outlined {
		w.outline, w.outlined = newOutline(plan), plan
	}
	w.fitPlan()
	v := &view{ID: id, Plan: w.tracker.Plan, Outline: w.outline, Summary: w.tracker.Summary(), Disturbed: w.disturbed, found: slices.Clone(w.found)}
	for task := range v.found {
		state := w.tracker.TaskState(task)
		if !slices.Contains(v.states, state) {
			v.states = append(v.states, state)
		}
		v.found[task].state = uint8(slices.Index(v.states, state))
	}
	if v.Summary.Queued > 0 {
		v.Hindrances = w.tracker.Hindrances(ctx)
	}
	return v
}

func (w *watcher) update(ctx context.Context, fleet *sweep.Fleet, id string) error {
	// A sweep may have been deleted, and its name used again.
	planFile, err := fleet.Store.Stat(ctx, results.SweepKey(id))
	if errors.Is(err, objstore.ErrNotFound) || err == nil && !planFile.Modified.Equal(w.written) {
		*w = watcher{}
	}
	if w.tracker == nil {
		tracker, err := fleet.Track(ctx, id)
		if err != nil {
			return err
		}
		w.tracker, w.written, tracker.OnResult = tracker, planFile.Modified, w.note
	}
	w.tracker.ForgetFailures()
	return w.tracker.Refresh(ctx)
}

// fitPlan makes room for the tasks by which the sweep has grown.
func (w *watcher) fitPlan() {
	w.found = append(w.found, make([]found, w.tracker.Plan.Len()-len(w.found))...)
}

func (w *watcher) note(_ context.Context, run sweep.Run, result *results.Result) error {
	if result.Status != results.OK {
		return nil
	}
	w.fitPlan()
	f := &w.found[run.Task]
	if colors := int32(result.Colors); f.Colors == 0 || colors < f.Colors {
		f.Colors = colors
	}
	if result.Disturbed {
		f.Disturbed = true
		w.disturbed++
	}
	return nil
}
