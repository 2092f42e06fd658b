package tasks

import (
	"cmp"
	"context"
	"log/slog"
	"maps"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/hibiken/asynq"
	"github.com/redis/go-redis/v9"
	"golang.org/x/time/rate"

	"github.com/colorfleet/colorfleet/colorers"
	"github.com/colorfleet/colorfleet/internal/catalog"
	"github.com/colorfleet/colorfleet/internal/ledger"
	"github.com/colorfleet/colorfleet/internal/machine"
	"github.com/colorfleet/colorfleet/internal/queue"
	"github.com/colorfleet/colorfleet/internal/runner"
	"github.com/colorfleet/colorfleet/objstore"
	"github.com/colorfleet/colorfleet/results"
)

// pollInterval is asynq's rest after a look that found no task. The feeder takes its own, which a shutdown can cut short.
const pollInterval = time.Millisecond

// ServeChild does one piece of graph work and exits if a Server started this
// process, and otherwise returns. A program that runs a Server calls it first in main.
func ServeChild() { runner.ServeChild(colorers.Color) }

// ServerConfig configures a Server. Redis, Store, CacheDir and Log are required.
type ServerConfig struct {
	Redis *redis.Client
	Store objstore.Store
	// S3 returns the service that holds inputs read in place, or why there is none.
	S3 func() (*objstore.S3, error)
	// StoragePatience is how long a storage operation is retried before its task uses a retry.
	StoragePatience time.Duration

	// Queues maps names to weights. The default is the queue "default".
	Queues map[string]int
	// Concurrency is how many tasks run at once, each on cores of its own. The default is 1.
	Concurrency int
	// Grace is how long Shutdown lets running tasks go on.
	Grace time.Duration

	CacheDir string
	// CacheSize bounds the parsed graphs kept between tasks, in bytes.
	CacheSize int64
	// MemoryLimit bounds each run, in bytes. The default is an even share, for
	// each concurrent task, of the cgroup's or the machine's memory, less room for the server.
	MemoryLimit int64

	// Colorers is the folder that defines the user's own colorers, which are the only programs that the server runs.
	Colorers string
	// Alone says that no other server will come. This one then takes every task, fails those
	// whose colorer it lacks, and leaves alone the sweeps that a fleet has open in the store.
	Alone bool

	Log *slog.Logger
	// OnResult, if set, is called with each result that the server stores.
	OnResult func(*results.Result)
}

// Server takes tasks from Redis and stores their results.
type Server struct {
	config  ServerConfig
	asynq   *asynq.Server
	feeder  *queue.Feeder
	ledger  *ledger.Ledger
	runner  *runner.Runner
	machine results.Machine
	pool    *machine.Pool
	plans   planCache
	// unfitInARow counts the tasks that the worker could not run since the last that it could.
	unfitInARow atomic.Int32
	// colorersLogged is the text of what the log last said of the user's colorers.
	colorersLogged atomic.Value

	// accepting ends when shutdown begins, and alive when running tasks must stop.
	accepting, alive context.Context
	refuse, abort    context.CancelFunc

	mu      sync.Mutex
	idle    sync.Cond
	running int
}

// StartServer starts taking tasks.
func StartServer(config ServerConfig) (*Server, error) {
	config.Store = ledger.Anchored(config.Store)
	if err := ledger.CheckExclusive(context.Background(), config.Store); err != nil {
		return nil, err
	}
	config.Queues = servedQueues(config.Queues)
	config.Concurrency = max(config.Concurrency, 1)
	config.MemoryLimit = cmp.Or(config.MemoryLimit, machine.MemoryForRuns()/int64(config.Concurrency))
	known, err := catalog.Load(config.Colorers)
	if err != nil {
		return nil, err
	}
	s := &Server{config: config, machine: machine.Describe()}
	s.idle.L = &s.mu
	s.alive, s.abort = context.WithCancel(context.Background())
	s.accepting, s.refuse = context.WithCancel(s.alive)
	s.pool = machine.NewPool(machine.Processors(), s.machine.HostCores)
	s.runner = &runner.Runner{CacheDir: config.CacheDir, CacheSize: config.CacheSize, MemoryLimit: config.MemoryLimit, Catalog: known, Log: config.Log}
	occasionally := &rate.Sometimes{Interval: 10 * time.Second}
	s.ledger = &ledger.Ledger{
		Store: config.Store, S3: config.S3, Patience: config.StoragePatience,
		OnRetry: func(err error) { occasionally.Do(func() { config.Log.Error("retrying storage", "error", err) }) },
	}
	s.feeder = s.startFeeder()
	s.asynq = asynq.NewServerFromRedisClient(s.feeder, asynq.Config{
		Concurrency:              config.Concurrency,
		Queues:                   config.Queues,
		TaskCheckInterval:        pollInterval,
		DelayedTaskCheckInterval: forwardInterval,
		ShutdownTimeout:          max(config.Grace, time.Millisecond),
		RetryDelayFunc:           func(retried int, err error, _ *asynq.Task) time.Duration { return retryDelay(retried, err) },
		IsFailure:                usesRetry,
		Logger:                   queue.Logger{Log: config.Log},
	})
	if err := s.asynq.Start(asynq.HandlerFunc(s.handle)); err != nil {
		s.feeder.Leave()
		return nil, err
	}
	config.Log.Info("worker started", "store", config.Store.String(), "queues", config.Queues, "concurrency", config.Concurrency,
		"cores", s.machine.HostCores, "memory_limit", config.MemoryLimit, "cache", config.CacheDir, "version", s.machine.Version)
	return s, nil
}

// servedQueues reads the weights as asynq does, so that the feeder serves the same queues.
func servedQueues(weights map[string]int) map[string]int {
	served := maps.Clone(weights)
	maps.DeleteFunc(served, func(name string, weight int) bool { return strings.TrimSpace(name) == "" || weight < 1 })
	if len(served) == 0 {
		return map[string]int{queue.Default: 1}
	}
	return served
}

// Health returns why the server cannot take tasks from Redis, or nil if it can.
func (s *Server) Health(ctx context.Context) error { return s.feeder.Health(ctx) }

// Idle returns for how long the server has had nothing to do that it was able to.
func (s *Server) Idle() time.Duration { return s.feeder.Idle() }

// Drained signals each time that the server runs out of tasks.
func (s *Server) Drained() <-chan struct{} { return s.feeder.Drained() }

// Running returns how many tasks the server holds.
func (s *Server) Running() int {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.running
}

func (s *Server) count(change int) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.running += change
	s.idle.Broadcast()
}

// Shutdown takes no more tasks, lets running ones go on for the grace period, and
// hands the rest back without using a retry. It returns when no child process is left.
func (s *Server) Shutdown() {
	// Stop comes first, or a task handed back here could be taken again.
	s.feeder.Stop()
	s.asynq.Stop()
	s.refuse()
	s.asynq.Shutdown()
	s.abort()
	s.feeder.Leave()
	// asynq does not wait for a handler whose context has ended.
	s.mu.Lock()
	defer s.mu.Unlock()
	for s.running > 0 {
		s.idle.Wait()
	}
	s.runner.Close()
}

// Abort ends the grace period now. It does not wait.
func (s *Server) Abort() { s.abort() }
