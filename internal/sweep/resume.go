package sweep

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/colorfleet/colorfleet/internal/queue"
	"github.com/colorfleet/colorfleet/internal/wording"
	"github.com/colorfleet/colorfleet/results"
)

// Resume lifts a cancel, and opens the sweep with exactly the tasks that lack a result. With failed, it first deletes
// the results that are not ok. It returns how many tasks Redis lacked. The tracker learns of all this at its next Refresh.
func (t *Tracker) Resume(ctx context.Context, failed bool) (int, error) {
	r := t.fleet.newTracker(t.Plan, t.storeID)
	r.skim = !failed
	if err := r.refreshAll(ctx); err != nil {
		return 0, err
	}
	var renewal queue.Renewal
	if r.canceled {
		renewal.Lifted = r.cancelStamp
		if err := r.fleet.Delete(ctx, results.CanceledKey(r.Plan.ID)); err != nil {
			return 0, err
		}
		// Workers have been dropping tasks until now.
		if err := r.refreshAll(ctx); err != nil {
			return 0, err
		}
	}
	if failed {
		if err := r.deleteFailures(ctx); err != nil {
			return 0, err
		}
	}
	lacking := r.lacking()
	for {
		if opened, err := r.open(ctx, renewal); opened || err != nil {
			return lacking, err
		}
		if err := r.refreshAll(ctx); err != nil {
			return 0, err
		}
	}
}

// refreshAll is Refresh for those who cannot do without Redis.
func (t *Tracker) refreshAll(ctx context.Context) error {
	err := t.Refresh(ctx)
	return cmp.Or(err, t.queueErr)
}

// lacking counts the unfinished tasks that Redis will not hand out.
func (t *Tracker) lacking() (tasks int) {
	for task, place := range t.places {
		if (place == queue.Absent || place == queue.Archived) && t.ended.unfinished(task) {
			tasks++
		}
	}
	return tasks
}

// open offers every unfinished task. It reports false if someone else has made an offer since the last Refresh.
func (t *Tracker) open(ctx context.Context, renewal queue.Renewal) (bool, error) {
	if t.ended.complete() {
		return true, nil
	}
	renewal.Wanted, renewal.Held = t.unfinishedTasks()
	if err := cmp.Or(t.dropTally(ctx), t.markOpen(ctx)); err != nil {
		return false, err
	}
	if renewed, err := t.share.Renew(ctx, &t.offer, renewal); !renewed || err != nil {
		return false, err
	}
	// Whoever was closing the sweep just now may have taken the first marker.
	return true, t.markOpen(ctx)
}

// unfinishedTasks tells those that belong in the backlog from those that asynq has.
func (t *Tracker) unfinishedTasks() (wanted []int32, held []int) {
	for task, place := range t.places {
		switch {
		case !t.ended.unfinished(task):
		case place == queue.Pending || place == queue.Active || place == queue.Retrying:
			held = append(held, task)
		default:
			wanted = append(wanted, int32(task))
		}
	}
	return wanted, held
}

func (t *Tracker) markOpen(ctx context.Context) error {
	if t.fleet.Embedded {
		return nil
	}
	return t.fleet.Write(ctx, t.share.Key(), nil)
}

// repeatableFailures leaves out those of a colorer's version that is gone, since nothing could replace them.
func (t *Tracker) repeatableFailures(ctx context.Context) ([]Run, error) {
	gone, err := t.goneVersions(ctx)
	if err != nil {
		return nil, err
	}
	all := slices.Collect(t.ended.failures())
	repeatable := slices.DeleteFunc(all, func(run Run) bool { return gone[t.versionOf(run.Task)] })
	if kept := len(all) - len(repeatable); kept > 0 {
		t.fleet.Note(fmt.Sprintf("keeping %s whose colorer is missing or has changed; to repeat them, give the --colorers folder that has their version", wording.Counted(kept, "failed run")))
	}
	return repeatable, nil
}

func (t *Tracker) deleteFailures(ctx context.Context) error {
	failures, err := t.repeatableFailures(ctx)
	if err != nil {
		return err
	}
	failedTasks := make(map[int]bool)
	for _, run := range failures {
		failedTasks[run.Task] = true
	}
	places, err := t.share.Places(ctx, &t.offer, func(task int) bool { return failedTasks[task] })
	if err != nil {
		return err
	}
	var archived []int
	for task := range failedTasks {
		if t.places[task] = places[task]; places[task] == queue.Archived {
			archived = append(archived, task)
		}
	}
	// The archived tasks go first, or a waiter would store their causes again.
	if err := t.share.Remove(ctx, archived); err != nil {
		return err
	}
	kept := 0
	for _, run := range failures {
		if places[run.Task] == queue.Active {
			// Its worker has passed this run, and would end the task without it.
			kept++
		} else if err := t.deleteFailure(ctx, run); err != nil {
			return err
		}
	}
	if kept > 0 {
		t.fleet.Note(fmt.Sprintf("%d failed runs belong to tasks that are still running; resume them when those have ended", kept))
	}
	return nil
}

func (t *Tracker) deleteFailure(ctx context.Context, run Run) error {
	// Another resume may have turned it into an ok result meanwhile.
	current, err := t.fleet.Result(ctx, t.ResultKey(run))
	if err != nil && !errors.Is(err, results.ErrMalformed) || current != nil && current.Status == results.OK {
		return err
	}
	t.ended.set(run, outcome{})
	return t.fleet.Delete(ctx, t.ResultKey(run))
}
