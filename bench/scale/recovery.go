package main

import (
	"context"
	"errors"
	"fmt"
	"syscall"

	"github.com/redis/go-redis/v9"

	"github.com/colorfleet/colorfleet/internal/queue"
	"github.com/colorfleet/colorfleet/internal/testbed"
)

// freeze is Linux's SIGSTOP, which Windows has no name for.
const freeze = syscall.Signal(19)

// measureRecovery times how long a task that never ends is without a worker after each fault, with nobody waiting.
func measureRecovery(lab *testbed.Lab) error {
	workers := make(map[int]*testbed.Process)
	for range 4 {
		worker, err := lab.Start(lab.Worker)
		if err != nil {
			return err
		}
		workers[worker.PID()] = worker
	}
	err := errors.Join(lab.Run("gen", "rgg", "--param", "n=2^16", "-o", "slow.graph"), lab.Run("--algo", "dsatur", "--warmup", "1000000", "slow.graph"))
	if err != nil {
		return err
	}
	return withRedis(lab, func(ctx context.Context, client *redis.Client) error {
		var holder *testbed.Process
		passedOn := func() bool {
			live, _ := queue.Workers(ctx, client)
			for _, worker := range live {
				if len(worker.Doing) > 0 && workers[worker.PID] != holder {
					holder = workers[worker.PID]
					return true
				}
			}
			return false
		}
		if err := until(passedOn); err != nil {
			return err
		}
		for _, fault := range []struct {
			name   string
			signal syscall.Signal
		}{{"killed", syscall.SIGKILL}, {"frozen", freeze}} {
			holder.Signal(fault.signal)
			seconds, err := timed(func() error { return until(passedOn) })
			if err != nil {
				return err
			}
			fmt.Printf("a %s worker's task runs again after %.1f s\n", fault.name, seconds)
		}
		holder.Kill()
		seconds, err := timed(func() error {
			if err := client.FlushAll(ctx).Err(); err != nil {
				return err
			}
			return until(func() bool { return client.Exists(ctx, "asynq:{default}:active").Val() > 0 })
		})
		fmt.Printf("after a wipe of Redis, the task runs again after %.1f s\n", seconds)
		return err
	})
}
