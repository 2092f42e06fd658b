package queue

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"slices"
	"time"

	"github.com/hibiken/asynq"
	"github.com/redis/go-redis/v9"

	"github.com/colorfleet/colorfleet/internal/ledger"
	"github.com/colorfleet/colorfleet/results"
)

// noTimeout stands for none, since asynq reads 0 as 30 minutes. A sweep's own timeout applies to each run.
const noTimeout = 10 * 365 * 24 * time.Hour

// spareRetries leaves it to the handler to say when retries have run out.
// On its own last attempt, asynq archives even a task that is only handed back.
const spareRetries = 1

// Enqueue queues the given tasks of a stored plan, and returns how many were not in Redis already.
// The largest graph goes first, so that it is not left for last, and each graph's
// tasks stay together, so that workers find it in their caches.
func Enqueue(ctx context.Context, client *redis.Client, storeID string, plan *ledger.Plan, indexes []int) (int, error) {
	ordered := slices.SortedFunc(slices.Values(indexes), func(i, j int) int {
		a, b := plan.GraphOf(i), plan.GraphOf(j)
		return cmp.Or(cmp.Compare(plan.Graphs[b].Size, plan.Graphs[a].Size), cmp.Compare(a, b), cmp.Compare(i, j))
	})
	// An asynq client registers a queue only once, so an old one would not after Redis was wiped.
	producer := asynq.NewClientFromRedisClient(client)
	ids := ForSweep(client, storeID, plan)
	added := 0
	for _, index := range ordered {
		task := plan.Task(index)
		payload, err := json.Marshal(Payload{
			Format: results.Format, Label: plan.Graphs[task.Graph].Name + ": " + task.Label,
			Sweep: plan.ID, Task: index, Store: storeID, Created: plan.Created,
		})
		if err != nil {
			return added, err
		}
		_, err = producer.EnqueueContext(ctx, asynq.NewTask(TaskType, payload), asynq.TaskID(ids.TaskID(index)),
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
