package team

import (
	"context"
	"sync/atomic"
	"testing"
	"time"
)

// Each task waits for the one before, and some are so slow that the others go to sleep.
func TestRelayWakesEveryWaiter(t *testing.T) {
	const tasks = 300
	for _, size := range []int{1, 2, 3, 40} {
		team := New(size)
		var relay Relay
		var ended atomic.Int64
		relay.Run(t.Context(), team, size, tasks, func(_, task int) {
			relay.Await(func() bool { return int(ended.Load()) == task })
			if task%100 == 0 {
				time.Sleep(2 * longestSpin)
			}
			ended.Add(1)
		})
		team.Close()
		if ended.Load() != tasks {
			t.Errorf("%d threads: %d tasks ended, want %d", size, ended.Load(), tasks)
		}
	}
}

func TestRelayBeginsNothingOnceCanceled(t *testing.T) {
	const size, last = 4, 10
	team := New(size)
	defer team.Close()
	ctx, cancel := context.WithCancel(t.Context())
	var relay Relay
	relay.Run(ctx, team, size, 1000, func(_, task int) {
		if task == last {
			cancel()
		}
		relay.Await(func() bool { return task <= last || ctx.Err() != nil })
	})
	if relay.Claimed() > last+size {
		t.Errorf("%d tasks were begun, though task %d canceled", relay.Claimed(), last)
	}
}
