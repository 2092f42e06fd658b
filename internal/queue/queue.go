// Package queue is all that colorfleet keeps in Redis.
//
// Redis holds little of a sweep. Its offer is a bitmap of the tasks that lacked a result when it was made.
// Those that need the same of a worker form a lane, and only a window of each lane is in asynq as real
// tasks; the rest is the backlog. A worker's Feeder picks its next task from the windows, and tops them up.
package queue

import (
	"fmt"

	"github.com/colorfleet/colorfleet/internal/lazy"
)

// Default is the queue of a sweep or worker that names none.
const Default = "default"

const maxQueueName = 64

var queueName = lazy.Regexp(`^[A-Za-z0-9][\w.-]*$`)

// CheckName refuses a name that could not stand in a Redis key, a URL and a list of weights.
func CheckName(name string) error {
	if len(name) > maxQueueName || !queueName().MatchString(name) {
		return fmt.Errorf("%q is no queue name: use up to %d letters, digits, dots, dashes and underscores", name, maxQueueName)
	}
	return nil
}
