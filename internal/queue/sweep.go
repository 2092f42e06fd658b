package queue

import (
	"fmt"
	"path"
	"strconv"
	"strings"
	"time"

	"github.com/redis/go-redis/v9"

	"github.com/colorfleet/colorfleet/internal/ledger"
)

// markLength is known to take.lua too.
const markLength = 10

// Mark tells a sweep from one of the same name in another store, and from a deleted one. It ends each task's id.
func Mark(storeID, sweep string, created time.Time) string {
	return ledger.Digest(storeID, sweep, created.UTC().Format(time.RFC3339Nano))[:markLength]
}

// Entry is what Redis has of one sweep, for those who lack its plan.
type Entry struct {
	ledger.OpenSweep
	// Store is the id of the store that holds the plan.
	Store string
	redis redis.UniversalClient
}

// Sweep is an Entry with its plan.
type Sweep struct {
	Entry
	plan *ledger.Plan
}

// ForSweep returns the entry of the sweep with the given plan, in the store with the given id.
func ForSweep(client redis.UniversalClient, storeID string, plan *ledger.Plan) *Sweep {
	open := ledger.OpenSweep{Queue: plan.Queue, ID: plan.ID, Mark: Mark(storeID, plan.ID, plan.Created)}
	return &Sweep{Entry{OpenSweep: open, Store: storeID, redis: client}, plan}
}

// idSpelling avoids what asynqmon cannot show: it breaks on a slash, and cuts an id at its first dash.
var idSpelling = strings.NewReplacer("/", ":", "-", "_")

// TaskID returns a task's id, which a person can read. Being fixed, it keeps a task from being queued twice.
func (s *Sweep) TaskID(index int) string {
	folder, setting := path.Split(s.plan.Task(index).Key)
	return idSpelling.Replace(fmt.Sprintf("%s:%d:%s:%s:%s", s.ID, index, path.Base(folder), setting, s.Mark))
}

func (s *Sweep) taskIDs(indexes []int) []any {
	ids := make([]any, len(indexes))
	for i, index := range indexes {
		ids[i] = s.TaskID(index)
	}
	return ids
}

func (s *Sweep) taskIndex(id string) (index int, planned bool) {
	_, rest, _ := strings.Cut(id, ":")
	number, _, _ := strings.Cut(rest, ":")
	index, err := strconv.Atoi(number)
	return index, err == nil && index >= 0 && index < s.plan.Len()
}
