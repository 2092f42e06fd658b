// Package queue looks into asynq's queues, for one sweep or for the whole fleet.
package queue

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/hibiken/asynq"
	"github.com/redis/go-redis/v9"

	"github.com/colorfleet/colorfleet/internal/ledger"
)

// Default is the queue of a sweep or worker that names none.
const Default = "default"

// ErrUnavailable wraps every error that comes from Redis.
var ErrUnavailable = errors.New("cannot use Redis")

// Wrap marks a non-nil error as coming from Redis.
func Wrap(err error) error {
	if err == nil || errors.Is(err, context.Canceled) {
		return err
	}
	return fmt.Errorf("%w: %w", ErrUnavailable, err)
}

const maxQueueName = 64

var queueName = regexp.MustCompile(`^[A-Za-z0-9][\w.-]*$`)

// CheckName refuses a name that could not stand in a Redis key, a URL and a list of weights.
func CheckName(name string) error {
	if len(name) > maxQueueName || !queueName.MatchString(name) {
		return fmt.Errorf("%q is no queue name: use up to %d letters, digits, dots, dashes and underscores", name, maxQueueName)
	}
	return nil
}

// Sweep is one sweep's share of its queue.
type Sweep struct {
	redis     *redis.Client
	inspector *asynq.Inspector
	plan      *ledger.Plan
	// suffix ends each task id, and tells the sweep from one of the same name in another store.
	suffix string
}

// ForSweep returns the share of the sweep with the given plan, in the store with the given id.
func ForSweep(client *redis.Client, storeID string, plan *ledger.Plan) *Sweep {
	return &Sweep{
		redis: client, inspector: asynq.NewInspectorFromRedisClient(client), plan: plan,
		suffix: ":" + ledger.Digest(storeID, plan.ID, plan.Created.UTC().Format(time.RFC3339Nano))[:10],
	}
}

// idSpelling avoids what asynqmon cannot show: it breaks on a slash, and cuts an id at its first dash.
var idSpelling = strings.NewReplacer("/", ":", "-", "_")

// TaskID returns a task's id, which a person can read. Being fixed, it keeps a task from being queued twice.
func (s *Sweep) TaskID(index int) string {
	folder, setting := path.Split(s.plan.Task(index).Key)
	return idSpelling.Replace(fmt.Sprintf("%s:%d:%s:%s", s.plan.ID, index, path.Base(folder), setting)) + s.suffix
}

func (s *Sweep) taskIndex(id string) (index int, ours bool) {
	if !strings.HasSuffix(id, s.suffix) {
		return 0, false
	}
	_, rest, _ := strings.Cut(id, ":")
	number, _, _ := strings.Cut(rest, ":")
	index, err := strconv.Atoi(number)
	return index, err == nil && index >= 0 && index < s.plan.Len()
}

// LastError returns why a task's latest attempt failed, or "" if the task is gone.
func (s *Sweep) LastError(index int) (string, error) {
	info, err := s.inspector.GetTaskInfo(s.plan.Queue, s.TaskID(index))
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

// Remove deletes a task, unless it is gone or a worker has just taken it.
func (s *Sweep) Remove(index int) error {
	err := s.inspector.DeleteTask(s.plan.Queue, s.TaskID(index))
	if err == nil || errors.Is(err, asynq.ErrTaskNotFound) || errors.Is(err, asynq.ErrQueueNotFound) ||
		strings.Contains(err.Error(), "active state") {
		return nil
	}
	return Wrap(err)
}
