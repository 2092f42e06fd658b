package queue_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/hibiken/asynq"
	"github.com/redis/go-redis/v9"

	"github.com/colorfleet/colorfleet/internal/ledger"
	"github.com/colorfleet/colorfleet/internal/queue"
	"github.com/colorfleet/colorfleet/internal/testbed"
	"github.com/colorfleet/colorfleet/results"
)

// TestLayoutIsAsynqs holds the Redis keys that this package reads to what asynq writes.
func TestLayoutIsAsynqs(t *testing.T) {
	check := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	client := redis.NewClient(&redis.Options{Addr: testbed.Redis(t).Addr})
	inspector := asynq.NewInspectorFromRedisClient(client)
	plan := ledger.NewPlan(results.Sweep{ID: "my-sweep", Queue: "q", Graphs: []results.Graph{{Name: "a"}}})
	for i := range 4 {
		plan.Add(results.Task{Key: fmt.Sprint("sweeps/my-sweep/a.graph/jp_seed=", i)})
	}
	share := queue.ForSweep(client, "ours", plan)
	if id := share.TaskID(2); !strings.HasPrefix(id, "my_sweep:2:a.graph:jp_seed=2:") {
		t.Errorf("the task id is %s", id)
	}
	for store, indexes := range map[string][]int{"ours": {0, 1, 2, 2}, "theirs": {1, 2, 3}} {
		added, err := queue.Enqueue(t.Context(), client, store, plan, indexes)
		if check(err); added != 3 {
			t.Errorf("%s: added %d tasks, want 3", store, added)
		}
	}
	check(inspector.ArchiveTask("q", share.TaskID(1)))
	places, err := share.Places(t.Context())
	if check(err); !slices.Equal(places, []queue.Place{queue.Pending, queue.Archived, queue.Pending, queue.Absent}) {
		t.Errorf("the places are %v", places)
	}

	moved, err := share.Promote(t.Context(), 2)
	check(err)
	pending, err := inspector.ListPendingTasks("q")
	if check(err); !moved || len(pending) != 5 || pending[0].ID != share.TaskID(2) {
		t.Errorf("moved: %t; the head of %d tasks is %s", moved, len(pending), pending[0].ID)
	}
	if moved, _ := share.Promote(t.Context(), 1); moved {
		t.Error("an archived task was promoted")
	}
}
