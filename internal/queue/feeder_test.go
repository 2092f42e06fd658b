package queue

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/hibiken/asynq"
	"github.com/redis/go-redis/v9"

	"github.com/colorfleet/colorfleet/internal/ledger"
	"github.com/colorfleet/colorfleet/results"
)

var plainWorker = Profile{Cores: 1, MemoryLimit: 1000}

// fill makes Redis full, whatever is freed meanwhile.
func (r *rig) fill() {
	r.check(r.client.ConfigSet(r.Context(), "maxmemory", "100kb").Err())
	if err := r.client.Set(r.Context(), "more", "x", 0).Err(); !redis.IsOOMError(err) {
		r.Fatalf("Redis is not full: %v", err)
	}
}

func TestEachOfManyTasksIsDoneOnceOnASmallRedisThatFills(t *testing.T) {
	r := newRig(t, "--maxmemory", "4mb", "--maxmemory-policy", "noeviction")
	const tasks = 20_000
	r.offer(newPlan("s", tasks, func(i int, task *results.Task) { task.Graph = i % 2 }))
	var done [tasks]atomic.Int32
	for range 3 {
		r.serve(r.feeder(plainWorker), func(p *Payload) { done[p.Task].Add(1) })
	}
	r.until("the sweep is under way", func() bool { return done[tasks/2+1].Load() > 0 })
	r.fill()
	r.until("the sweep is settled", func() bool { return len(r.settled) == 1 })
	for task := range done {
		if times := done[task].Load(); times != 1 {
			t.Fatalf("task %d was done %d times", task, times)
		}
	}
}

func TestSweepsAndStraysTakeTurns(t *testing.T) {
	r := newRig(t)
	strays := make([]int, 600)
	for i := range strays {
		strays[i] = i
	}
	_, err := Enqueue(t.Context(), r.client, "store", newPlan("old", len(strays), nil), strays)
	r.check(err)
	r.offer(newPlan("first", 600, nil))
	r.offer(newPlan("second", 600, nil))
	f := r.feeder(plainWorker)
	taken := func(tasks int) map[string]int {
		bySweep := make(map[string]int)
		for range tasks {
			sweep, _, _ := strings.Cut(r.take(f), ":")
			bySweep[sweep]++
		}
		return bySweep
	}
	if got := taken(120); min(got["old"], got["first"], got["second"]) < 25 {
		t.Errorf("the turns went %v", got)
	}
	r.offer(newPlan("late", 1, nil))
	if got := taken(2); got["late"] != 1 {
		t.Errorf("after a late sweep came, the turns went %v", got)
	}
}

func TestTasksWaitForTheWorkersThatFitAndNoLonger(t *testing.T) {
	r := newRig(t)
	large := r.feeder(Profile{Cores: 4, MemoryLimit: 1000})
	small := r.feeder(plainWorker)
	r.backdate(small, rosterFills)
	sweep := r.offer(newPlan("s", 200, func(i int, task *results.Task) {
		switch {
		case i == 199:
		case i < 100:
			task.ColorerSHA256 = "nobody has it"
		default:
			task.Threads = []int{2, 8}
		}
	}))
	if got := r.take(small); got != sweep.TaskID(199) {
		t.Errorf("the small worker took %q", got)
	}
	start := time.Now()
	commands, _ := r.cost(func() {
		if got := r.take(small); got != "" {
			t.Errorf("the small worker took %s", got)
		}
	})
	if rate := float64(commands) / time.Since(start).Seconds(); rate > 150 {
		t.Errorf("with nothing that it fits, the worker costs %.0f commands a second", rate)
	}
	r.backdate(large, rosterFills)
	if got := r.take(large); got != sweep.TaskID(100) {
		t.Errorf("the worker with the most cores took %q", got)
	}
	large.Leave()
	if got := r.take(small); got != sweep.TaskID(101) {
		t.Errorf("once the large worker had gone, the small one took %q", got)
	}
}

func TestDeadWorkerLeavesTheRoster(t *testing.T) {
	r := newRig(t)
	dead, live := r.feeder(Profile{Cores: 4, MemoryLimit: 1000}), r.feeder(plainWorker)
	dead.stopBeating()
	dead.loops.Wait()
	sweep := r.offer(newPlan("s", 1, func(_ int, task *results.Task) { task.Threads = []int{4} }))
	lastHeard := r.client.Time(t.Context()).Val().Add(-workerLife).UnixMilli()
	r.check(r.client.ZAdd(t.Context(), "colorfleet:{q}:beats", redis.Z{Member: dead.id, Score: float64(lastHeard)}).Err())
	r.backdate(live, rosterFills)
	if got := r.take(live); got != sweep.TaskID(0) {
		t.Errorf("the live worker took %q", got)
	}
}

// age makes it so that a task's lease was last renewed so long ago.
func (r *rig) age(id string, silence time.Duration) {
	expiry := r.client.Time(r.Context()).Val().Add(30*time.Second - silence).Unix()
	r.check(r.client.ZAdd(r.Context(), asynqKey(testQueue, "lease"), redis.Z{Member: id, Score: float64(expiry)}).Err())
}

func (r *rig) wantTask(id, when string, state asynq.TaskState, retried int) {
	r.Helper()
	info, err := r.inspector.GetTaskInfo(testQueue, id)
	if r.check(err); info.State != state || info.Retried != retried {
		r.Fatalf("%s, the task is %s after %d retries", when, info.State, info.Retried)
	}
}

func TestSilentWorkersTaskComesBackACountedNumberOfTimes(t *testing.T) {
	r := newRig(t)
	plan := newPlan("s", 2, nil)
	plan.Retries = 1
	sweep, f := r.offer(plan), r.feeder(plainWorker)
	id := r.take(f)
	r.backdate(f, workerLife)
	r.wantTask(id, "with a fresh lease", asynq.TaskStateActive, 0)

	r.check(sweep.Announce(t.Context(), 0, Activity{}))
	r.age(id, workerLife)
	r.backdate(f, workerLife)
	r.wantTask(id, "while its worker says what it does", asynq.TaskStateActive, 0)

	// The judge itself has been cut off for as long.
	p := f.posts[testQueue]
	p.beats.Lock()
	p.mu.Lock()
	p.since, p.last = p.since-workerLife.Milliseconds(), p.last-workerLife.Milliseconds()
	p.mu.Unlock()
	p.beats.Unlock()
	r.check(sweep.Retract(t.Context(), 0))
	r.check(f.beat(p))
	r.wantTask(id, "just after an outage", asynq.TaskStateActive, 0)

	r.fill()
	for returns := 1; returns <= plan.Retries+1; returns++ {
		r.backdate(f, workerLife)
		r.wantTask(id, "after a silence", asynq.TaskStatePending, returns)
		if again := r.take(f); again != id {
			t.Fatalf("%s was taken first", again)
		}
		r.check(r.client.ConfigSet(t.Context(), "maxmemory", "0").Err())
		r.age(id, workerLife)
	}
	r.backdate(f, workerLife)
	r.wantTask(id, "when its retries are used", asynq.TaskStateArchived, plan.Retries+1)
	if cause, err := sweep.LastError(0); err != nil || !strings.Contains(cause, "its worker died") {
		t.Errorf("the cause is %q, %v", cause, err)
	}
}

func TestDueRetryIsTakenOnAFullRedis(t *testing.T) {
	r := newRig(t)
	r.offer(newPlan("s", 1, nil))
	var attempts atomic.Int32
	f := r.feeder(plainWorker)
	r.fill()
	r.serveFailing(f, func(*Payload) error {
		if attempts.Add(1) == 1 {
			return errors.New("trouble")
		}
		return nil
	})
	r.until("the sweep is settled", func() bool { return len(r.settled) == 1 })
	if info := r.client.ZCard(t.Context(), asynqKey(testQueue, "retry")); attempts.Load() != 2 || info.Val() != 0 {
		t.Errorf("after %d attempts, %d tasks wait for another", attempts.Load(), info.Val())
	}
}

// To a worker whose clock is fast, every lease looks as the aged one does here.
func TestWorkersClockDoesNotCount(t *testing.T) {
	r := newRig(t)
	r.offer(newPlan("s", 2, nil))
	f := r.feeder(plainWorker)
	id := r.take(f)
	r.age(id, 90*time.Second)
	var served atomic.Bool
	// asynq's server recovers what it takes for expired as soon as it starts.
	r.serve(r.feeder(plainWorker), func(*Payload) { served.Store(true) })
	r.until("the other worker runs", served.Load)
	r.wantTask(id, "after another worker started", asynq.TaskStateActive, 0)

	for _, skew := range []time.Duration{-90 * time.Second, 90 * time.Second} {
		key := asynqKey(testQueue, "lease")
		r.check(f.ZAddXX(t.Context(), key, redis.Z{Member: id, Score: float64(time.Now().Add(skew).Unix())}).Err())
		if left := int64(r.client.ZScore(t.Context(), key, id).Val()) - r.client.Time(t.Context()).Val().Unix(); left < 1 || left > 30 {
			t.Errorf("a clock that is off by %s renewed the lease for %d s", skew, left)
		}
	}
}

func TestAsynqRenewsLeasesThroughTheFeeder(t *testing.T) {
	r := newRig(t)
	id, release := r.offer(newPlan("s", 1, nil)).TaskID(0), make(chan struct{})
	defer close(release)
	r.serve(r.feeder(plainWorker), func(*Payload) { <-release })
	lease := func() float64 { return r.client.ZScore(t.Context(), asynqKey(testQueue, "lease"), id).Val() }
	r.until("the task is taken", func() bool { return lease() > 0 })
	// A full Redis refuses asynq's own command.
	r.fill()
	first := lease()
	r.until("the lease is renewed", func() bool { return lease() > first })
}

func TestOnlyWhatTheStoreCallsOpenComesBackAfterAWipe(t *testing.T) {
	r := newRig(t)
	for i, queue := range []string{testQueue, "another"} {
		open := ledger.OpenSweep{Queue: queue, ID: fmt.Sprint("v1.", i), Mark: "0123456789"}
		r.check(r.store.Write(t.Context(), open.Key(), nil))
	}
	r.serve(r.feeder(plainWorker), func(*Payload) {})
	r.until("the worker has found the sweep as it started", func() bool { return len(r.settled) == 1 })
	r.check(r.client.FlushAll(t.Context()).Err())
	r.until("the worker has found it again", func() bool { return len(r.settled) == 2 })
	if settled := []string{<-r.settled, <-r.settled}; !slices.Equal(settled, []string{"v1.0", "v1.0"}) {
		t.Errorf("the worker settled %v", settled)
	}
}
