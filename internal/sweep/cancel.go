package sweep

import (
	"context"
	"time"

	"github.com/colorfleet/colorfleet/internal/queue"
)

// removalBudget bounds the time spent on the tasks of a sweep that the first release queued
// whole, where each removal scans the queue. Workers drop whatever is left as they come to it.
const removalBudget = 30 * time.Second

// Cancel stops a sweep and keeps its results. The marker in the store does the
// stopping: asynq would retry a canceled task, and Redis may be down or restored.
func (t *Tracker) Cancel(ctx context.Context) error {
	if err := t.fleet.Cancel(ctx, t.Plan.ID); err != nil {
		return err
	}
	storeID, err := t.fleet.StoreID(ctx)
	if err == nil {
		err = t.fleet.Delete(ctx, queue.ForSweep(nil, storeID, t.Plan).Key())
	}
	if err != nil || t.share == nil {
		return err
	}
	var offer queue.Offer
	if err := t.share.Look(ctx, &offer); err != nil {
		return err
	}
	if err := t.share.Withdraw(ctx); err != nil || offer.Epoch != "" {
		return err
	}
	return t.removeStrays(ctx)
}

func (t *Tracker) removeStrays(ctx context.Context) error {
	places, err := t.share.Places(ctx, &queue.Offer{}, everyTask)
	if err != nil {
		return err
	}
	var queued []int
	for task, place := range places {
		if place == queue.Pending || place == queue.Retrying {
			queued = append(queued, task)
		}
	}
	budget, cancel := context.WithTimeout(ctx, removalBudget)
	defer cancel()
	if err := t.share.Remove(budget, queued); budget.Err() == nil {
		return err
	}
	return ctx.Err()
}
