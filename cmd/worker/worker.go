package main

import (
	"context"
	"errors"
	"io"
	"log/slog"
	"os"
	"os/signal"
	"sync"
	"time"

	"github.com/redis/go-redis/v9"
	"github.com/spf13/cobra"

	"github.com/colorfleet/colorfleet/cmd/internal/cli"
	"github.com/colorfleet/colorfleet/config"
	"github.com/colorfleet/colorfleet/internal/ledger"
	"github.com/colorfleet/colorfleet/internal/queue"
	"github.com/colorfleet/colorfleet/tasks"
)

// lastWords bounds how long a second signal waits for tasks to be handed back, which takes moments unless Redis is down.
const lastWords = 2 * time.Second

// run runs the command until it is signaled, and returns its exit code.
func run(args []string, stdout, stderr io.Writer) int {
	var opts options
	root := &cobra.Command{
		Use:   "worker --redis URL --store STORE [flags]",
		Short: "Take graph coloring tasks from Redis, and store their verified results",
		Long:  "Take graph coloring tasks from Redis, and store their verified results.\nEach flag can also be set as COLORFLEET_<FLAG>, such as COLORFLEET_REDIS.",
		Args:  cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if err := config.ApplyEnvironment(cmd.Flags(), "help", "version"); err != nil {
				return err
			}
			return opts.run(cmd.Context(), stderr)
		},
	}
	opts.addFlags(root.Flags())
	return cli.Execute(context.Background(), root, args, stdout, stderr)
}

func (o *options) run(ctx context.Context, stderr io.Writer) error {
	server, err := o.serverConfig(ctx, stderr)
	if err != nil {
		return err
	}
	client, warning, err := o.OpenRedis(ctx)
	if err != nil {
		return err
	}
	defer func() { _ = client.Close() }()
	if server.Redis = client; warning != "" {
		server.Log.Warn(warning)
	}
	warnOfNeighbors(ctx, client, server.Log)
	var status *statusServer
	if o.listen != "" {
		if status, err = listen(o.listen); err != nil {
			return err
		}
		defer status.close()
		server.OnResult = status.count
	}

	signals := make(chan os.Signal, 2)
	signal.Notify(signals, cli.StopSignals()...)
	running, err := tasks.StartServer(server)
	if err != nil {
		return err
	}
	if status != nil {
		server.Log.Info("serving health and metrics", "address", status.serve(running))
	}
	o.await(running, signals, server.Log)
	return stop(running, signals, server.Log)
}

// await returns at the first signal, or when the worker has been idle for long enough.
func (o *options) await(server *tasks.Server, signals <-chan os.Signal, log *slog.Logger) {
	for {
		var check <-chan time.Time
		if o.exitWhenIdle > 0 {
			left := o.exitWhenIdle - server.Idle()
			if left <= 0 {
				log.Info("the worker has had nothing to do", "for", o.exitWhenIdle)
				return
			}
			check = time.After(left)
		}
		select {
		case <-signals:
			return
		case <-check:
		}
	}
}

// serverConfig checks all settings but Redis. A store that does not exist yet is fine: submit creates it.
func (o *options) serverConfig(ctx context.Context, stderr io.Writer) (server tasks.ServerConfig, err error) {
	if err := o.check(); err != nil {
		return server, err
	}
	server = tasks.ServerConfig{
		S3: sync.OnceValues(o.OpenS3), StoragePatience: o.StoragePatience, Concurrency: o.concurrency, Grace: o.grace,
		CacheSize: o.CacheSize, MemoryLimit: o.MemoryLimit, Colorers: o.Colorers,
	}
	var logErr, queuesErr, storeErr error
	server.Log, logErr = o.logger(stderr)
	server.Queues, queuesErr = parseQueues(o.queues)
	server.Store, storeErr = o.OpenStore()
	if err := errors.Join(logErr, queuesErr, storeErr, o.PrepareCache()); err != nil {
		return server, err
	}
	server.CacheDir = o.CacheDir
	return server, ledger.Probe(ctx, server.Store)
}

func warnOfNeighbors(ctx context.Context, client *redis.Client, log *slog.Logger) {
	host, _ := os.Hostname()
	workers, _ := queue.Workers(ctx, client)
	for _, other := range workers {
		if other.Host == host && other.PID != os.Getpid() {
			log.Warn("another worker was just seen on this host; two disturb each other's times, which one with --concurrency avoids", "pid", other.PID)
			return
		}
	}
}

func stop(server *tasks.Server, signals <-chan os.Signal, log *slog.Logger) error {
	log.Info("stopping; a second signal stops at once", "running", server.Running())
	stopped := make(chan struct{})
	go func() {
		server.Shutdown()
		close(stopped)
	}()
	select {
	case <-stopped:
		log.Info("worker stopped")
		return nil
	case <-signals:
	}
	server.Abort()
	select {
	case <-stopped:
	case <-time.After(lastWords):
	}
	return context.Canceled
}
