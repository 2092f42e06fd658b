package queue

import (
	"context"
	"errors"

	"github.com/hibiken/asynq"
	"github.com/redis/go-redis/v9"

	"github.com/colorfleet/colorfleet/internal/ledger"
	"github.com/colorfleet/colorfleet/results"
)

// Enqueue hands the given tasks of a stored plan straight to asynq, and returns how many were not there already.
// It opens no sweep, so they are strays: any worker takes them, and none brings them back if Redis loses them.
func Enqueue(ctx context.Context, client *redis.Client, storeID string, plan *ledger.Plan, indexes []int) (int, error) {
	// An asynq client registers a queue only once, so an old one would not after Redis was wiped.
	producer := asynq.NewClientFromRedisClient(client)
	sweep := ForSweep(client, storeID, plan)
	fenced := plan.NeededFormat() > results.Format
	added := 0
	for _, index := range inRunningOrder(plan, indexes) {
		payload, err := sweep.payload(index, fenced)
		if err != nil {
			return added, err
		}
		_, err = producer.EnqueueContext(ctx, asynq.NewTask(TaskType, payload), asynq.TaskID(sweep.TaskID(index)),
			asynq.Queue(plan.Queue), asynq.Timeout(noTimeout), asynq.MaxRetry(plan.Retries+spareRetries))
		switch {
		case err == nil:
			added++
		case ctx.Err() != nil:
			return added, ctx.Err()
		case !errors.Is(err, asynq.ErrTaskIDConflict):
			return added, Wrap(err)
		}
	}
	return added, nil
}
