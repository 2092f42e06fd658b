package tasks

import (
	"cmp"
	"context"
	"log/slog"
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

// pollInterval is how often an idle server looks for a task.
const pollInterval = 100 * time.Millisecond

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
	// each concurrent task, of nine tenths of the cgroup's or the machine's memory.
	MemoryLimit int64

	// Colorers is the folder that defines the user's own colorers, which are the only programs that the server runs.
	Colorers string
	// Alone says that no other server will come, so that a task whose colorer is missing fails rather than waits.
	Alone bool

	Log *slog.Logger
	// OnResult, if set, is called with each result that the server stores.
	OnResult func(*results.Result)
}

// Server takes tasks from Redis and stores their results.
type Server struct {
	config  ServerConfig
	asynq   *asynq.Server
	ledger  *ledger.Ledger
	runner  *runner.Runner
	machine results.Machine
	pool    *machine.Pool
	plans   planCache
	// unfitInARow counts the tasks that the worker could not run since the last that it could.
	unfitInARow atomic.Int32

	// accepting ends when shutdown begins, and alive when running tasks must stop.
	accepting, alive context.Context
	refuse, abort    context.CancelFunc

	mu      sync.Mutex
	idle    sync.Cond
	running int
}

// StartServer starts taking tasks.
func StartServer(config ServerConfig) (*Server, error) {
	config.Concurrency = max(config.Concurrency, 1)
	config.MemoryLimit = cmp.Or(config.MemoryLimit, machine.Memory()/10*9/int64(config.Concurrency))
	known, err := catalog.Load(config.Colorers)
	if err != nil {
		return nil, err
	}
	offered, warnings := known.Offered()
	for _, warning := range warnings {
		config.Log.Warn("a colorer cannot run here", "error", warning)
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
	s.asynq = asynq.NewServerFromRedisClient(config.Redis, asynq.Config{
		Concurrency:              config.Concurrency,
		Queues:                   config.Queues,
		TaskCheckInterval:        pollInterval,
		DelayedTaskCheckInterval: forwardInterval,
		ShutdownTimeout:          max(config.Grace, time.Millisecond),
		RetryDelayFunc:           s.onRetry,
		IsFailure:                usesRetry,
		Logger:                   queue.Logger{Log: config.Log},
	})
	if err := s.asynq.Start(asynq.HandlerFunc(s.handle)); err != nil {
		return nil, err
	}
	config.Log.Info("worker started", "store", config.Store.String(), "queues", config.Queues, "concurrency", config.Concurrency,
		"cores", s.machine.HostCores, "memory_limit", config.MemoryLimit, "cache", config.CacheDir, "colorers", offered, "version", s.machine.Version)
	return s, nil
}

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
	s.asynq.Stop()
	s.refuse()
	s.asynq.Shutdown()
	s.abort()
	// asynq does not wait for a handler whose context has ended.
	s.mu.Lock()
	defer s.mu.Unlock()
	for s.running > 0 {
		s.idle.Wait()
	}
}

// Abort ends the grace period now. It does not wait.
func (s *Server) Abort() { s.abort() }
