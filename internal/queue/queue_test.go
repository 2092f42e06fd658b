package queue

import (
	"encoding/json"
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/hibiken/asynq"
	"github.com/redis/go-redis/v9"

	"github.com/colorfleet/colorfleet/results"
)

// TestLayoutIsAsynqs holds the Redis keys that this package reads to what asynq writes.
func TestLayoutIsAsynqs(t *testing.T) {
	r := newRig(t)
	plan := newPlan("my-sweep", 4, nil)
	share := ForSweep(r.client, "ours", plan)
	if id := share.TaskID(2); !strings.HasPrefix(id, "my_sweep:2:a.graph:jp_seed=2:") {
		t.Errorf("the task id is %s", id)
	}
	for store, indexes := range map[string][]int{"ours": {0, 1, 2, 2}, "theirs": {1, 2, 3}} {
		added, err := Enqueue(t.Context(), r.client, store, plan, indexes)
		if r.check(err); added != 3 {
			t.Errorf("%s: added %d tasks, want 3", store, added)
		}
	}
	r.check(r.inspector.ArchiveTask(testQueue, share.TaskID(1)))
	want := []Place{Pending, Archived, Pending, Absent}
	if places := r.places(share); !slices.Equal(places, want) {
		t.Errorf("the places are %v", places)
	}
	scanned := make([]Place, 4)
	if r.check(share.scan(t.Context(), scanned, 100)); !slices.Equal(scanned, want) {
		t.Errorf("a scan finds %v", scanned)
	}
	r.check(share.Remove(t.Context(), []int{0, 1, 3}))
	if info, err := r.inspector.GetQueueInfo(testQueue); err != nil || info.Pending != 4 || info.Archived != 0 {
		t.Errorf("after the removal: %+v, %v", info, err)
	}
}

func TestWindowHoldsRealTasksLargestGraphFirst(t *testing.T) {
	r := newRig(t)
	plan := newPlan("s", 100, func(i int, task *results.Task) { task.Graph = i / 90 })
	plan.Retries = 3
	sweep := r.offer(plan)
	pending, err := r.inspector.ListPendingTasks(testQueue, asynq.PageSize(1000))
	if r.check(err); len(pending) != windowSize {
		t.Fatalf("asynq has %d tasks", len(pending))
	}
	first := pending[0]
	payload, err := DecodePayload(first.Payload)
	if r.check(err); first.ID != sweep.TaskID(90) || first.Type != TaskType || first.MaxRetry != 3+spareRetries || first.Timeout != noTimeout ||
		payload.Task != 90 || payload.Store != "store" || payload.Label != "b: jp seed=90" || pending[10].ID != sweep.TaskID(0) {
		t.Errorf("the first task is %+v with %+v", first, payload)
	}
	if places := r.places(sweep); places[21] != Pending || places[22] != Waiting || places[89] != Waiting || places[99] != Pending {
		t.Errorf("the places are %v", places)
	}

	// This is how the first release reads a payload, and it hands back a task of another store.
	var old struct {
		Format int    `json:"format"`
		Store  string `json:"store"`
	}
	if r.check(json.Unmarshal(first.Payload, &old)); old.Format != 1 || old.Store == "" || old.Store == "store" {
		t.Errorf("a worker of the first release would see %+v", old)
	}

	r.check(sweep.Withdraw(t.Context()))
	if keys := r.client.Keys(t.Context(), "*").Val(); !slices.Equal(keys, []string{"asynq:queues"}) {
		t.Errorf("the withdrawn sweep left %v", keys)
	}
}

func TestOfferIsReplacedOnlyByOneWhoSawIt(t *testing.T) {
	r := newRig(t)
	sweep := r.offer(newPlan("s", 3, nil))
	var current, stale Offer
	r.check(sweep.Look(t.Context(), &current))
	r.check(sweep.Look(t.Context(), &stale))
	did := func(done bool, err error) bool {
		r.check(err)
		return done
	}
	if !did(sweep.Renew(t.Context(), &current, Renewal{Held: []int{0, 1, 2}, Lifted: "first cancel"})) {
		t.Error("the current offer was not replaced")
	}
	if did(sweep.Renew(t.Context(), &stale, Renewal{})) || did(sweep.WithdrawOffer(t.Context(), &stale)) {
		t.Error("one who saw an earlier offer changed the current one")
	}
	if did(sweep.WithdrawCanceled(t.Context(), "first cancel")) || slices.Contains(r.places(sweep), Absent) {
		t.Error("a cancel that was lifted took tasks away")
	}
	if !did(sweep.WithdrawCanceled(t.Context(), "second cancel")) || slices.Contains(r.places(sweep), Pending) {
		t.Error("a new cancel left tasks")
	}
}

func TestSubmittingAndLookingCostLittleBesideALongQueue(t *testing.T) {
	r := newRig(t)
	r.check(r.client.Eval(t.Context(), `for i = 1, 150000 do redis.call("LPUSH", KEYS[1], "other:" .. i) end return 0`, []string{asynqKey(testQueue, "pending")}).Err())
	var sweep *Sweep
	if commands, bytes := r.cost(func() { sweep = r.offer(newPlan("large", 100_000, nil)) }); commands > 300 || bytes > 30_000 {
		t.Errorf("offering 100,000 tasks took %d commands and %d bytes", commands, bytes)
	}
	if commands, bytes := r.cost(func() { r.places(sweep) }); commands > 100 || bytes > 15_000 {
		t.Errorf("a look at them took %d commands and %d bytes", commands, bytes)
	}
	unopened := ForSweep(r.client, "store", newPlan("small", 300, nil))
	if commands, bytes := r.cost(func() { r.places(unopened) }); commands > 400 || bytes > 30_000 {
		t.Errorf("a look at 300 tasks that are not offered took %d commands and %d bytes", commands, bytes)
	}
}

func TestHalfArchivedTaskCanBeRemovedAndArchiveStaysSmall(t *testing.T) {
	r := newRig(t)
	sweep := r.offer(newPlan("s", 1, nil))
	id, archive := sweep.TaskID(0), asynqKey(testQueue, "archived")
	r.check(r.inspector.ArchiveTask(testQueue, id))
	r.check(r.client.HSet(t.Context(), asynqKey(testQueue, "t:"+id), "state", "active").Err())
	r.check(r.client.Eval(t.Context(), `for i = 1, 9000 do redis.call("ZADD", KEYS[1], i, i) redis.call("HSET", ARGV[1] .. i, "state", "archived") end return 0`,
		[]string{archive}, asynqKey(testQueue, "t:")).Err())
	r.feeder(Profile{})
	if kept, keys := r.client.ZCard(t.Context(), archive).Val(), r.client.DBSize(t.Context()).Val(); kept != 1000 || keys > 1020 || r.places(sweep)[0] != Archived {
		t.Errorf("the archive has %d tasks, Redis has %d keys, and the newest task is at %v", kept, keys, r.places(sweep))
	}
	if r.check(sweep.Remove(t.Context(), []int{0})); r.places(sweep)[0] != Absent || !errors.Is(r.client.ZScore(t.Context(), archive, id).Err(), redis.Nil) {
		t.Error("the task is still there")
	}
}

func TestTakers(t *testing.T) {
	mine := map[string]string{"mine": "v1"}
	roster := Roster{
		{Host: "a", Cores: 2, MemoryLimit: 9000, Colorers: mine},
		{Host: "b", Cores: 4, MemoryLimit: 1000, Colorers: mine},
		{Host: "c", Cores: 8, MemoryLimit: 1001, Colorers: map[string]string{"mine": "v2"}},
		{Host: "d", Cores: 8, MemoryLimit: 2000},
	}
	for need, want := range map[Need]string{
		{Cores: 1}:                 "abcd",
		{Cores: 4}:                 "bcd",
		{Cores: 64}:                "cd",
		{Cores: 1, Memory: 1000}:   "ad",
		{Cores: 8, Memory: 2000}:   "a",
		{Cores: 8, Memory: 100000}: "cd",
		{Cores: 8, Colorer: "mine", Fingerprint: "v1"}: "b",
		{Cores: 1, Colorer: "mine", Fingerprint: "v3"}: "",
	} {
		got := ""
		for _, worker := range roster.Takers(need) {
			got += worker.Host
		}
		if got != want || parseNeed(need.lane()) != need {
			t.Errorf("%+v goes to %q, want %q; its lane is %s", need, got, want, need.lane())
		}
	}
}

func TestNeedOf(t *testing.T) {
	for _, c := range []struct {
		threads     []int
		cores, want int
		anyWorker   bool
	}{
		{threads: []int{2, 8, 4}, want: 8},
		{threads: []int{results.AutoThreads}, want: 1},
		{threads: []int{results.AutoThreads}, cores: 4, want: 4},
		{threads: []int{8}, cores: 4, want: 4},
		{threads: []int{2}, cores: 4, want: 2},
		{threads: []int{8}, anyWorker: true, want: 1},
	} {
		plan := newPlan("s", 1, func(_ int, task *results.Task) { task.Threads, task.ColorerSHA256 = c.threads, "v1" })
		plan.Cores, plan.AnyWorker = c.cores, c.anyWorker
		if got := NeedOf(plan, 0); got != (Need{Cores: c.want, Colorer: "jp", Fingerprint: "v1"}) {
			t.Errorf("%+v needs %+v", c, got)
		}
	}
}
