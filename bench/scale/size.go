package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/redis/go-redis/v9"

	"github.com/colorfleet/colorfleet/internal/testbed"
	"github.com/colorfleet/colorfleet/results"
)

func runsLogged(worker *testbed.Process) int {
	return strings.Count(worker.Stderr.String(), "run finished")
}

func storePath(lab *testbed.Lab, key string) string { return filepath.Join(lab.S3.Dir, "results", key) }

func untilClosed(lab *testbed.Lab) error {
	return until(func() bool {
		open, _ := filepath.Glob(storePath(lab, "open/*/*"))
		return len(open) == 0
	})
}

func withRedis(lab *testbed.Lab, use func(context.Context, *redis.Client) error) error {
	client := redis.NewClient(&redis.Options{Addr: lab.Redis.Addr})
	return errors.Join(use(context.Background(), client), client.Close())
}

func wipeRedis(lab *testbed.Lab) error {
	return withRedis(lab, func(ctx context.Context, client *redis.Client) error { return client.FlushAll(ctx).Err() })
}

// measureStatus times the first status of a finished sweep for which nobody waited. To spare
// the minutes that its runs would take, their results are copies of one that a worker wrote.
func measureStatus(lab *testbed.Lab) error {
	const runs = 10_000
	err := errors.Join(lab.Run(tinySweep("s", runs, "--queue", "late")...), lab.Run(tinySweep("one", 1, "--redis=")...))
	if err != nil {
		return err
	}
	result, resultErr := os.ReadFile(storePath(lab, "sweeps/one/"+tinyGraph+"/greedy_seed=1/t1.json"))
	stored, planErr := os.ReadFile(storePath(lab, results.SweepKey("s")))
	plan, err := results.DecodeSweep(stored)
	if err := errors.Join(resultErr, planErr, err); err != nil {
		return err
	}
	for _, task := range plan.Tasks {
		if err := errors.Join(os.MkdirAll(storePath(lab, task.Key), 0o777), os.WriteFile(storePath(lab, task.ResultKey(1)), result, 0o666)); err != nil {
			return err
		}
	}
	if err := wipeRedis(lab); err != nil {
		return err
	}
	if _, err := lab.Start(lab.Worker, "--queues", "late"); err != nil {
		return err
	}
	closing, err := timed(func() error { return untilClosed(lab) })
	if err != nil {
		return err
	}
	seconds, _, output, err := watched(lab, "status", "s")
	if err == nil && !strings.Contains(output, fmt.Sprint(runs, " ok")) {
		err = errors.New("status says: " + output)
	}
	fmt.Printf("status of %d finished results: %.2f s, after a worker took %.1f s to close the sweep\n", runs, seconds, closing)
	return err
}

// watched runs submit, and returns its time, its peak memory in MiB and its output.
func watched(lab *testbed.Lab, args ...string) (seconds float64, peak int, output string, err error) {
	seconds, err = timed(func() error {
		process, err := lab.Start(lab.Submit, args...)
		if err != nil {
			return err
		}
		err = until(func() bool {
			peak = max(peak, memory(process, "VmHWM"))
			return process.Ended()
		})
		if output = process.Stdout.String(); err != nil {
			return err
		}
		return process.Succeeded()
	})
	return seconds, peak, output, err
}

// measureMillion takes each program's peak memory on a sweep of the largest size.
func measureMillion(lab *testbed.Lab) error {
	for _, args := range [][]string{tinySweep("s", 1_000_000), {"status", "s"}} {
		seconds, peak, _, err := watched(lab, args...)
		if err != nil {
			return err
		}
		fmt.Printf("a million tasks: submit %s takes %.1f s and %d MiB\n", strings.Join(args[:2], " "), seconds, peak)
	}
	worker, workerErr := lab.Start(lab.Worker)
	waiter, waiterErr := lab.Start(lab.Submit, "wait", "s")
	if err := errors.Join(workerErr, waiterErr); err != nil {
		return err
	}
	if err := until(func() bool { return runsLogged(worker) >= 50 }); err != nil {
		return err
	}
	// Bringing the sweep back is the most that a worker holds at once.
	if err := wipeRedis(lab); err != nil {
		return err
	}
	before := runsLogged(worker)
	if err := until(func() bool { return runsLogged(worker) >= before+50 }); err != nil {
		return err
	}
	return withRedis(lab, func(ctx context.Context, client *redis.Client) error {
		info := client.InfoMap(ctx, "memory")
		fmt.Printf("a million tasks, through a wipe of Redis: the worker peaks at %d MiB, submit wait at %d MiB, and Redis at %s\n",
			memory(worker, "VmHWM"), memory(waiter, "VmHWM"), info.Item("Memory", "used_memory_peak_human"))
		return info.Err()
	})
}
