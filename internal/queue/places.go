package queue

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/hibiken/asynq"
	"github.com/redis/go-redis/v9"
)

// Place is where a task is in Redis.
type Place uint8

// The places of a task.
const (
	Absent Place = iota
	// Waiting is in the backlog. The others are asynq's states.
	Waiting
	Pending
	Active
	Retrying
	Archived
)

func placeOf(state string) Place {
	switch state {
	case "pending":
		return Pending
	case "active":
		return Active
	case "retry":
		return Retrying
	case "archived":
		return Archived
	}
	return Absent
}

// Places returns the place of each task that matters to the caller, who has just seen the offer. It asks for those
// tasks by id, or has Redis go through the queue if that is shorter, so the cost never grows with other sweeps.
func (s *Sweep) Places(ctx context.Context, o *Offer, matters func(task int) bool) ([]Place, error) {
	places := make([]Place, s.plan.Len())
	for need := range o.left {
		ranks, err := s.waiting(o, need)
		if err != nil {
			return nil, err
		}
		for _, rank := range ranks {
			places[o.backlog.tasks[rank]] = Waiting
		}
	}
	var sought []int
	for task, place := range places {
		if place == Absent && matters(task) {
			sought = append(sought, task)
		}
	}
	if len(sought) > 4*windowSize {
		if err := s.scan(ctx, places, 4*len(sought)); !errors.Is(err, redis.Nil) {
			return places, Wrap(err)
		}
	}
	for batch := range slices.Chunk(sought, batchSize) {
		states, err := probeScript.run(ctx, s.redis, s.Queue, s.taskIDs(batch)...).StringSlice()
		if err != nil {
			return nil, Wrap(err)
		}
		for i, task := range batch {
			places[task] = placeOf(states[i])
		}
	}
	return places, nil
}

// longestScan keeps one answer short enough for a slow link.
const longestScan = 10 * batchSize

// scan returns redis.Nil if the queue holds more than so many tasks.
func (s *Sweep) scan(ctx context.Context, places []Place, most int) error {
	found, err := scanScript.run(ctx, s.redis, s.Queue, s.Mark, min(most, longestScan)).StringSlice()
	for pair := range slices.Chunk(found, 2) {
		if task, planned := s.taskIndex(pair[0]); planned && places[task] != Waiting {
			places[task] = placeOf(pair[1])
		}
	}
	return err
}

// LastError returns why a task's latest attempt failed, or "" if the task is gone.
func (s *Sweep) LastError(index int) (string, error) {
	info, err := asynq.NewInspectorFromRedisClient(s.redis).GetTaskInfo(s.Queue, s.TaskID(index))
	if errors.Is(err, asynq.ErrTaskNotFound) || errors.Is(err, asynq.ErrQueueNotFound) {
		return "", nil
	}
	if err != nil {
		return "", Wrap(err)
	}
	if info.LastErr == asynq.ErrLeaseExpired.Error() {
		return "its worker died or lost Redis", nil
	}
	return cmp.Or(info.LastErr, "its task was archived by hand"), nil
}

// Remove deletes tasks from asynq, but for those that workers hold.
func (s *Sweep) Remove(ctx context.Context, tasks []int) error {
	// Each removal may go through the whole queue, and Redis does nothing else meanwhile.
	for batch := range slices.Chunk(tasks, windowSize) {
		if _, err := removeScript.did(ctx, s.redis, s.Queue, s.taskIDs(batch)...); err != nil {
			return err
		}
	}
	return nil
}

// Paused reports whether someone has paused the sweep's queue.
func (e *Entry) Paused(ctx context.Context) (bool, error) {
	found, err := e.redis.Exists(ctx, asynqKey(e.Queue, "paused")).Result()
	return found > 0, Wrap(err)
}
