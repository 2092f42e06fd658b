package queue

import (
	"context"

	"github.com/redis/go-redis/v9"
)

// This file knows asynq's Redis keys, for what its API lacks or makes costly.
// The tests hold it to the asynq version in use.

func asynqKey(queue, part string) string { return "asynq:{" + queue + "}:" + part }

// Place is where a task is in Redis.
type Place uint8

// The places of a task.
const (
	Absent Place = iota
	Pending
	Active
	Retrying
	Archived
)

// Places returns the place of each task at one instant. asynq's paged lists
// would miss a task that moves between two calls, and so make it look lost.
func (s *Sweep) Places(ctx context.Context) ([]Place, error) {
	name := s.plan.Queue
	pipe := s.redis.TxPipeline()
	lists := []struct {
		place Place
		ids   *redis.StringSliceCmd
	}{
		{Archived, pipe.ZRange(ctx, asynqKey(name, "archived"), 0, -1)},
		{Retrying, pipe.ZRange(ctx, asynqKey(name, "retry"), 0, -1)},
		{Pending, pipe.LRange(ctx, asynqKey(name, "pending"), 0, -1)},
		{Active, pipe.LRange(ctx, asynqKey(name, "active"), 0, -1)},
	}
	if _, err := pipe.Exec(ctx); err != nil {
		return nil, Wrap(err)
	}
	places := make([]Place, s.plan.Len())
	for _, list := range lists {
		for _, id := range list.ids.Val() {
			if index, ours := s.taskIndex(id); ours {
				places[index] = list.place
			}
		}
	}
	return places, nil
}

// Paused reports whether someone has paused the sweep's queue.
func (s *Sweep) Paused(ctx context.Context) (bool, error) {
	found, err := s.redis.Exists(ctx, asynqKey(s.plan.Queue, "paused")).Result()
	return found > 0, Wrap(err)
}

// asynq pushes on the left and pops on the right.
var promote = redis.NewScript(`
if redis.call("LREM", KEYS[1], 1, ARGV[1]) == 0 then
	return 0
end
redis.call("RPUSH", KEYS[1], ARGV[1])
return 1`)

// Promote moves a pending task to the head of the queue, and reports whether it was pending.
func (s *Sweep) Promote(ctx context.Context, index int) (bool, error) {
	moved, err := promote.Run(ctx, s.redis, []string{asynqKey(s.plan.Queue, "pending")}, s.TaskID(index)).Bool()
	return moved, Wrap(err)
}
