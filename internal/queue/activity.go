package queue

import (
	"context"
	"encoding/json"
	"errors"
	"time"

	"github.com/redis/go-redis/v9"
)

// activityLife is how long an activity outlasts its worker's last word.
const activityLife = 15 * time.Second

// Activity is what a worker is doing with a task. asynq's own heartbeat is too slow to show short tasks.
type Activity struct {
	Sweep   string    `json:"sweep"`
	Graph   string    `json:"graph"`
	Setting string    `json:"setting"`
	Host    string    `json:"host"`
	PID     int       `json:"pid"`
	Started time.Time `json:"started"`
	Stage   string    `json:"stage"`
}

func activityKey(taskID string) string { return "colorfleet:activity:" + taskID }

// Announce publishes a task's activity for a short while.
func (s *Sweep) Announce(ctx context.Context, index int, activity Activity) error {
	data, err := json.Marshal(activity)
	if err != nil {
		return err
	}
	return Wrap(s.redis.Set(ctx, activityKey(s.TaskID(index)), data, activityLife).Err())
}

// Retract withdraws a task's activity.
func (s *Sweep) Retract(ctx context.Context, index int) error {
	return Wrap(s.redis.Del(ctx, activityKey(s.TaskID(index))).Err())
}

// Activity returns what is being done with a task, or nil if no worker says.
func (s *Sweep) Activity(ctx context.Context, index int) (*Activity, error) {
	return readActivity(ctx, s.redis, s.TaskID(index))
}

func readActivity(ctx context.Context, client redis.UniversalClient, taskID string) (*Activity, error) {
	data, err := client.Get(ctx, activityKey(taskID)).Bytes()
	if errors.Is(err, redis.Nil) {
		return nil, nil
	}
	if err != nil {
		return nil, Wrap(err)
	}
	var activity Activity
	return &activity, json.Unmarshal(data, &activity)
}
