package queue

import (
	"context"
	"fmt"
	"log/slog"
	"regexp"
	"sync"
	"testing"
	"time"

	"github.com/hibiken/asynq"
	"github.com/redis/go-redis/v9"

	"github.com/colorfleet/colorfleet/internal/ledger"
	"github.com/colorfleet/colorfleet/internal/testbed"
	"github.com/colorfleet/colorfleet/objstore"
	"github.com/colorfleet/colorfleet/results"
)

const testQueue = "q"

// rig is a real Redis, on which workers do their tasks by noting them.
type rig struct {
	*testing.T
	client    *redis.Client
	inspector *asynq.Inspector
	store     *ledger.Ledger
	plans     sync.Map
	settled   chan string
}

func newRig(t *testing.T, redisArgs ...string) *rig {
	t.Parallel()
	r := &rig{T: t, client: redis.NewClient(&redis.Options{Addr: testbed.Redis(t, redisArgs...).Addr}), settled: make(chan string, 100)}
	store, err := objstore.NewDir(t.TempDir())
	r.check(err)
	r.inspector, r.store = asynq.NewInspectorFromRedisClient(r.client), &ledger.Ledger{Store: store}
	return r
}

func (r *rig) check(err error) {
	r.Helper()
	if err != nil {
		r.Fatal(err)
	}
}

func (r *rig) until(what string, holds func() bool) {
	r.Helper()
	for deadline := time.Now().Add(90 * time.Second); !holds(); time.Sleep(10 * time.Millisecond) {
		if time.Now().After(deadline) {
			r.Fatalf("waited in vain until %s", what)
		}
	}
}

// newPlan returns a plan of so many tasks on one graph, which vary may change.
func newPlan(id string, tasks int, vary func(int, *results.Task)) *ledger.Plan {
	plan := ledger.NewPlan(results.Sweep{ID: id, Queue: testQueue, Graphs: []results.Graph{{Name: "a", Size: 1}, {Name: "b", Size: 2}}})
	for i := range tasks {
		task := results.Task{Setting: ledger.WithSeed(results.Setting{Algo: "jp", Label: "jp"}, uint64(i)), Threads: []int{1}}
		if vary != nil {
			vary(i, &task)
		}
		task.Key = ledger.TaskKey(fmt.Sprintf("sweeps/%s/%s.graph", id, plan.Graphs[task.Graph].Name), &task.Setting)
		plan.Add(task)
	}
	return plan
}

// offer opens a sweep with all its tasks.
func (r *rig) offer(plan *ledger.Plan) *Sweep {
	r.Helper()
	r.plans.Store(plan.ID, plan)
	sweep, wanted := ForSweep(r.client, "store", plan), make([]int32, plan.Len())
	for i := range wanted {
		wanted[i] = int32(i)
	}
	if renewed, err := sweep.Renew(r.Context(), &Offer{}, Renewal{Wanted: wanted}); !renewed || err != nil {
		r.Fatalf("renewed: %t, %v", renewed, err)
	}
	return sweep
}

func (r *rig) places(sweep *Sweep) []Place {
	r.Helper()
	var offer Offer
	r.check(sweep.Look(r.Context(), &offer))
	places, err := sweep.Places(r.Context(), &offer, func(int) bool { return true })
	r.check(err)
	return places
}

// feeder starts a Feeder for a worker with the given profile.
func (r *rig) feeder(profile Profile) *Feeder {
	f := StartFeeder(FeederConfig{
		Redis: r.client, Ledger: r.store, Queues: []string{testQueue}, Log: slog.New(slog.DiscardHandler),
		Describe: func() Profile { return profile },
		Plan: func(_ context.Context, entry *Entry, _ int) (*ledger.Plan, error) {
			plan, _ := r.plans.Load(entry.ID)
			return plan.(*ledger.Plan), nil
		},
		Settle: func(ctx context.Context, entry *Entry) error {
			r.settled <- entry.ID
			return entry.Withdraw(ctx)
		},
	})
	r.Cleanup(f.Leave)
	return f
}

// serve runs asynq's server on a Feeder.
func (r *rig) serve(f *Feeder, handle func(*Payload)) {
	r.serveFailing(f, func(p *Payload) error {
		handle(p)
		return nil
	})
}

func (r *rig) serveFailing(f *Feeder, handle func(*Payload) error) {
	server := asynq.NewServerFromRedisClient(f, asynq.Config{
		Concurrency: 1, Queues: map[string]int{testQueue: 1}, TaskCheckInterval: time.Millisecond, Logger: Logger{slog.New(slog.DiscardHandler)},
		RetryDelayFunc: func(int, error, *asynq.Task) time.Duration { return time.Second },
	})
	r.check(server.Start(asynq.HandlerFunc(func(_ context.Context, task *asynq.Task) error {
		defer f.Done(true)
		payload, err := DecodePayload(task.Payload())
		if err == nil {
			err = handle(payload)
		}
		return err
	})))
	r.Cleanup(func() {
		f.Stop()
		server.Shutdown()
	})
}

// take dequeues one task as asynq would, and returns its id, or "" if there is none for the worker.
func (r *rig) take(f *Feeder) string {
	r.Helper()
	for range 3 {
		if _, err := f.dequeue(f.posts[testQueue]); err == nil {
			return r.client.LIndex(r.Context(), asynqKey(testQueue, "active"), 0).Val()
		}
	}
	return ""
}

// backdate makes it so that the worker has had unbroken contact with Redis for so long, and beats.
func (r *rig) backdate(f *Feeder, contact time.Duration) {
	r.Helper()
	p := f.posts[testQueue]
	p.beats.Lock()
	p.mu.Lock()
	p.last = r.client.Time(r.Context()).Val().UnixMilli()
	p.since = p.last - contact.Milliseconds()
	p.mu.Unlock()
	p.beats.Unlock()
	r.check(f.beat(p))
}

// cost returns how many commands Redis ran, those of scripts included, and how many bytes it received and sent.
func (r *rig) cost(do func()) (commands, bytes int) {
	r.check(r.client.ConfigResetStat(r.Context()).Err())
	do()
	stats := r.client.Info(r.Context(), "stats").Val()
	stat := func(name string) int { return number(regexp.MustCompile(name + `:(\d+)`).FindStringSubmatch(stats)[1]) }
	return stat("total_commands_processed"), stat("total_net_input_bytes") + stat("total_net_output_bytes")
}
