package queue

import (
	"context"
	"crypto/rand"
	"log/slog"
	"math"
	"slices"
	"sync"
	"time"

	"github.com/redis/go-redis/v9"

	"github.com/colorfleet/colorfleet/internal/ledger"
)

// ailingFor is how long nothing is kept for a worker that could not run a task.
const ailingFor = time.Minute

// FeederConfig is what a Feeder needs of its worker.
type FeederConfig struct {
	Redis  redis.UniversalClient
	Ledger *ledger.Ledger
	Queues []string
	// Describe returns the worker as it is now.
	Describe func() Profile
	// Plan returns an open sweep's plan, with at least so many extensions, or nil once it has withdrawn a deleted one.
	Plan func(ctx context.Context, entry *Entry, revision int) (*ledger.Plan, error)
	// Settle closes a sweep of which Redis holds no more tasks, or offers what it still lacks.
	Settle func(context.Context, *Entry) error
	// Alone is for the only worker of a private Redis. It takes every task, and brings no sweep back from the store.
	Alone bool
	Log   *slog.Logger
}

// Feeder is the Redis client that a worker gives to its asynq server. It passes on all but a few requests.
// It answers the dequeue itself, with the task whose turn it is among those that the worker fits; it renews leases
// by Redis's clock; and it hides expired ones, since its heartbeat recovers those tasks sooner and more safely.
type Feeder struct {
	redis.UniversalClient
	config FeederConfig
	id     string
	posts  map[string]*post
	// feeding ends when the worker takes no more tasks, and beating when it leaves the roster.
	feeding, beating         context.Context
	stopFeeding, stopBeating context.CancelFunc
	loops                    sync.WaitGroup
	// picker belongs to asynq's one goroutine that dequeues.
	picker  picker
	drained chan struct{}

	mu      sync.Mutex
	profile Profile
	tickets map[string]Ticket
	// busy counts the tasks and chores in hand.
	busy                  int
	lastBusy, ailingUntil time.Time
	takeErr               error
}

// Ticket is what the Feeder knows of a task that it took.
type Ticket struct {
	// Stray is set for a task of no open sweep, of which nothing else is known.
	Stray bool
	Need  Need
	// Revision is how many extensions the sweep has at least.
	Revision int
}

// StartFeeder puts the worker on its queues' rosters, and keeps it there until Leave.
func StartFeeder(config FeederConfig) *Feeder {
	f := &Feeder{
		UniversalClient: config.Redis, config: config, id: rand.Text(), posts: make(map[string]*post),
		profile: config.Describe(), tickets: make(map[string]Ticket), lastBusy: time.Now(), picker: newPicker(), drained: make(chan struct{}, 1),
	}
	f.beating, f.stopBeating = context.WithCancel(context.Background())
	f.feeding, f.stopFeeding = context.WithCancel(f.beating)
	for _, name := range config.Queues {
		f.posts[name] = &post{queue: name}
	}
	f.beatAll()
	f.loops.Go(f.keepBeating)
	return f
}

// Drained signals each time that the worker runs out of tasks.
func (f *Feeder) Drained() <-chan struct{} { return f.drained }

// Stop makes the Feeder take no more tasks.
func (f *Feeder) Stop() { f.stopFeeding() }

// Leave takes the worker off the rosters.
func (f *Feeder) Leave() {
	f.stopBeating()
	f.loops.Wait()
	ctx, cancel := context.WithTimeout(context.Background(), beatInterval)
	defer cancel()
	for name := range f.posts {
		// If Redis does not hear this, the worker's entry lapses.
		_ = beatScript.run(ctx, f.UniversalClient, name, f.id, "", "", "", 0, 0, workerLife.Milliseconds())
	}
}

// EvalSha knows asynq's scripts by their keys.
func (f *Feeder) EvalSha(ctx context.Context, sha string, keys []string, args ...any) *redis.Cmd {
	for name, p := range f.posts {
		switch {
		case slices.Equal(keys, []string{asynqKey(name, "pending"), asynqKey(name, "paused"), asynqKey(name, "active"), asynqKey(name, "lease")}):
			return redis.NewCmdResult(f.dequeue(p))
		case slices.Equal(keys, []string{asynqKey(name, "lease")}):
			return redis.NewCmdResult([]any{}, nil)
		}
	}
	return f.UniversalClient.EvalSha(ctx, sha, keys, args...)
}

// ZAddXX is how asynq renews leases.
func (f *Feeder) ZAddXX(ctx context.Context, key string, leases ...redis.Z) *redis.IntCmd {
	for name := range f.posts {
		if key == asynqKey(name, "lease") {
			ids := make([]any, len(leases))
			for i, lease := range leases {
				ids[i] = lease.Member
			}
			return redis.NewIntResult(renewScript.run(ctx, f.UniversalClient, name, ids...).Int64())
		}
	}
	return f.UniversalClient.ZAddXX(ctx, key, leases...)
}

// Subscribe keeps asynq off its channel for canceling tasks, which we do through the store. It would
// free the task's slot while the run goes on, and leak a connection for each subscription that Redis refuses.
func (f *Feeder) Subscribe(ctx context.Context, _ ...string) *redis.PubSub {
	none := f.UniversalClient.Subscribe(ctx)
	_ = none.Close()
	return none
}

// Health returns why Redis gives the worker no tasks or takes no new ones, or nil if all is well.
func (f *Feeder) Health(ctx context.Context) error {
	if err := tryWrite(ctx, f.UniversalClient); err != nil {
		return Wrap(err)
	}
	f.mu.Lock()
	defer f.mu.Unlock()
	return f.takeErr
}

// Ticket returns the ticket of a task that asynq has just passed to its handler. Done must follow.
func (f *Feeder) Ticket(taskID string) Ticket {
	f.mu.Lock()
	defer f.mu.Unlock()
	ticket, issued := f.tickets[taskID]
	delete(f.tickets, taskID)
	ticket.Stray = ticket.Stray || !issued
	return ticket
}

// Done says that the handler has ended, and whether the worker was able to run the task.
func (f *Feeder) Done(able bool) {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.busy--; able {
		f.lastBusy, f.ailingUntil = time.Now(), time.Time{}
	} else {
		f.ailingUntil = time.Now().Add(ailingFor)
	}
}

// Idle returns for how long the worker has had nothing to do, or nothing that it was able to.
func (f *Feeder) Idle() time.Duration {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.busy > 0 {
		return 0
	}
	return time.Since(f.lastBusy)
}

// LeaveToRoomier keeps a task that ran out of memory for the workers with a higher limit, and reports whether there is one.
func (f *Feeder) LeaveToRoomier(ctx context.Context, sweep *Sweep, task int, ticket Ticket) bool {
	p := f.posts[sweep.Queue]
	if ticket.Stray || p == nil {
		return false
	}
	need := ticket.Need
	need.Memory = f.described().MemoryLimit
	if _, roster, _ := p.view(); !slices.ContainsFunc(roster.Sound().Takers(need), func(p *Profile) bool { return p.hasMemory(need) }) {
		return false
	}
	// If Redis does not hear this, the worst is that the task comes here again.
	_ = assignScript.run(ctx, f.UniversalClient, sweep.Queue, sweep.Mark, ticket.Need.lane(), sweep.TaskID(task), math.MinInt32, need.lane())
	return true
}

func (f *Feeder) described() Profile {
	f.mu.Lock()
	defer f.mu.Unlock()
	profile := f.profile
	profile.Ailing = f.feeding.Err() != nil || time.Now().Before(f.ailingUntil)
	return profile
}
