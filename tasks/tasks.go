// Package tasks is colorfleet's asynq task type: its payload, how it is enqueued,
// how it is retried, and the server that handles it.
package tasks

import (
	"context"

	"github.com/redis/go-redis/v9"

	"github.com/colorfleet/colorfleet/internal/ledger"
	"github.com/colorfleet/colorfleet/internal/queue"
	"github.com/colorfleet/colorfleet/results"
)

// Type is the task's name on the wire.
const Type = queue.TaskType

// Payload points at one task of a stored plan. docs/storage.md describes its fields.
type Payload queue.Payload

// Enqueue queues the given tasks of a stored plan, and returns how many were not in Redis already.
// Any worker may take them, and they stay lost if Redis loses them, until `submit resume` opens the sweep.
func Enqueue(ctx context.Context, client *redis.Client, storeID string, plan *results.Sweep, indexes []int) (int, error) {
	return queue.Enqueue(ctx, client, storeID, ledger.NewPlan(*plan), indexes)
}
