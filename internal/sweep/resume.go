package sweep

import (
	"context"
	"errors"
	"fmt"

	"github.com/colorfleet/colorfleet/internal/queue"
	"github.com/colorfleet/colorfleet/results"
)

// Resume lifts a cancel and enqueues exactly the tasks that lack a result and are
// not in the queue. With failed, it first deletes the results that are not ok.
// It returns how many tasks it enqueued.
func (t *Tracker) Resume(ctx context.Context, failed bool) (int, error) {
	if err := t.Refresh(ctx); err != nil {
		return 0, err
	}
	if t.queueErr != nil {
		return 0, t.queueErr
	}
	if t.canceled {
		if err := t.fleet.Delete(ctx, results.CanceledKey(t.Plan.ID)); err != nil {
			return 0, err
		}
		// Workers have been dropping tasks until now.
		if err := errors.Join(t.Refresh(ctx), t.queueErr); err != nil {
			return 0, err
		}
	}
	if failed {
		if err := t.deleteFailures(ctx); err != nil {
			return 0, err
		}
	}
	for task := range t.places {
		if t.unfinished(task) {
			if err := t.unarchive(task); err != nil {
				return 0, err
			}
		}
	}
	return t.enqueueAbsent(ctx)
}

// unarchive frees a task's id. Running it from the archive would keep its used retries.
func (t *Tracker) unarchive(task int) error {
	if t.places[task] != queue.Archived {
		return nil
	}
	t.places[task] = queue.Absent
	return t.share.Remove(task)
}

func (t *Tracker) deleteFailures(ctx context.Context) error {
	kept := 0
	for run := range t.causes {
		if t.places[run.Task] == queue.Active {
			// Its worker has passed this run, and would end the task without it.
			kept++
			continue
		}
		// The archived task goes first, or a waiter would store its cause again.
		if err := t.unarchive(run.Task); err != nil {
			return err
		}
		// Another resume may have turned it into an ok result meanwhile.
		current, err := t.fleet.Result(ctx, t.ResultKey(run))
		if err != nil && !errors.Is(err, results.ErrMalformed) {
			return err
		}
		if current == nil || current.Status != results.OK {
			if err := t.fleet.Delete(ctx, t.ResultKey(run)); err != nil {
				return err
			}
		}
		t.ended[run.Task][run.Slot] = ""
		delete(t.causes, run)
	}
	if kept > 0 {
		t.fleet.Note(fmt.Sprintf("%d failed runs belong to tasks that are still running; resume them when those have ended", kept))
	}
	return nil
}

func (t *Tracker) enqueueAbsent(ctx context.Context) (int, error) {
	var absent []int
	for task, place := range t.places {
		if place == queue.Absent && t.unfinished(task) {
			absent = append(absent, task)
		}
	}
	return queue.Enqueue(ctx, t.fleet.Redis, t.storeID, t.Plan, absent)
}

// Unserved returns a warning if no live worker takes tasks from the sweep's queue, and otherwise "".
func (t *Tracker) Unserved(ctx context.Context) string {
	if t.share == nil {
		return ""
	}
	if paused, _ := t.share.Paused(ctx); paused {
		return fmt.Sprintf("the queue %q is paused; the monitor's Queues page resumes it", t.Plan.Queue)
	}
	if served, err := t.share.Served(); served || err != nil {
		return ""
	}
	return fmt.Sprintf("no live worker serves the queue %q; the tasks wait until one starts", t.Plan.Queue)
}
