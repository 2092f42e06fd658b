// Package embedded is a fleet of one inside submit: a Redis in memory, and a worker on it.
package embedded

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"log/slog"
	"os"

	"github.com/alicebob/miniredis/v2"
	"github.com/gofrs/flock"
	"github.com/redis/go-redis/v9"

	"github.com/colorfleet/colorfleet/config"
	"github.com/colorfleet/colorfleet/internal/ledger"
	"github.com/colorfleet/colorfleet/tasks"
)

// ErrBusy is for a sweep that another submit is running. A second would spoil the timings of both.
var ErrBusy = errors.New("another submit on this machine is running the sweep")

// Fleet is a running embedded fleet.
type Fleet struct {
	Redis  *redis.Client
	memory *miniredis.Miniredis
	server *tasks.Server
	lock   *flock.Flock
	worker tasks.ServerConfig
}

// Start starts the Redis of a fleet for one sweep.
func Start(ctx context.Context, settings *config.Settings, store *ledger.Ledger, plan *ledger.Plan, log *slog.Logger) (*Fleet, error) {
	lock, err := lockPath(ctx, settings, store, plan.ID)
	if err != nil {
		return nil, err
	}
	if settings.Colorers == "" {
		if err := checkOnlyBuiltInsRemain(ctx, store, plan); err != nil {
			return nil, err
		}
	}
	f := &Fleet{memory: miniredis.NewMiniRedis(), lock: flock.New(lock)}
	// Where the file system cannot lock, the sweep runs all the same.
	if free, err := f.lock.TryLock(); !free && err == nil {
		return nil, ErrBusy
	}
	// Other users of the machine can reach loopback too.
	password := rand.Text()
	f.memory.RequireAuth(password)
	if err = f.memory.StartAddr("127.0.0.1:0"); err == nil {
		f.Redis = redis.NewClient(&redis.Options{Addr: f.memory.Addr(), Password: password})
		f.worker = tasks.ServerConfig{
			Redis: f.Redis, Store: store.Store, S3: store.S3, StoragePatience: settings.StoragePatience,
			Queues: map[string]int{plan.Queue: 1}, Log: log,
			CacheDir: settings.CacheDir, CacheSize: settings.CacheSize, MemoryLimit: settings.MemoryLimit,
			Colorers: settings.Colorers, Alone: true,
		}
	}
	if err != nil {
		f.Close()
		return nil, err
	}
	return f, nil
}

// checkOnlyBuiltInsRemain keeps a forgotten flag from failing all of a colorer's runs.
func checkOnlyBuiltInsRemain(ctx context.Context, store *ledger.Ledger, plan *ledger.Plan) error {
	for _, task := range plan.Tasks() {
		if task.ColorerSHA256 == "" {
			continue
		}
		done, err := store.Exists(ctx, task.ResultKey(task.Threads[len(task.Threads)-1]))
		if err != nil {
			return err
		}
		if !done {
			return fmt.Errorf("sweep %s has runs left for the colorer %s: give the --colorers folder that defines it", plan.ID, task.Algo)
		}
	}
	return nil
}

// Work starts the worker, and returns its signal for having run out of tasks.
// It comes after enqueueing, which would disturb the first runs' times.
func (f *Fleet) Work() (drained <-chan struct{}, err error) {
	if f.server, err = tasks.StartServer(f.worker); err != nil {
		return nil, err
	}
	return f.server.Drained(), nil
}

// Close stops the fleet, and any run with it.
func (f *Fleet) Close() {
	if f.server != nil {
		f.server.Shutdown()
	}
	if f.Redis != nil {
		_ = f.Redis.Close()
	}
	f.memory.Close()
	_, _ = os.Remove(f.lock.Path()), f.lock.Close()
}
