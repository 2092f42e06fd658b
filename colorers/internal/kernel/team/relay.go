package team

import (
	"context"
	"sync"
	"sync/atomic"
	"time"
)

// longestSpin outlasts any task, unless its thread has lost its processor.
const longestSpin = 2 * time.Millisecond

// A Relay hands out tasks in order, so that a task may wait for earlier ones.
type Relay struct {
	claimed atomic.Int64
	_       [120]byte    // keeps the claims off the cache line of the rest
	stalled atomic.Int64 // tasks that have given up spinning
	mu      sync.Mutex
	ended   sync.Cond // a task has ended
	crowded bool      // there are more threads than processors
}

// Run calls run for the tasks 0 to tasks-1 on some of a team's threads, which
// it numbers from 0. Once ctx ends it begins no more. A relay runs only once.
func (r *Relay) Run(ctx context.Context, t *Team, threads, tasks int, run func(thread, task int)) {
	r.ended.L, r.crowded = &r.mu, !t.spin
	over := make(chan struct{})
	end := sync.OnceFunc(func() { close(over) })
	t.Each(min(threads, tasks), func(thread int) {
		defer end()
		for r.giveWay(over) && ctx.Err() == nil {
			task := int(r.claimed.Add(1) - 1)
			if task >= tasks {
				return
			}
			run(thread, task)
			if r.stalled.Load() > 0 {
				r.mu.Lock()
				r.ended.Broadcast()
				r.mu.Unlock()
			}
		}
	})
}

// Claimed returns how many tasks have been handed out, or more if all have.
func (r *Relay) Claimed() int { return int(r.claimed.Load()) }

// Await returns once ready holds, which it must when all earlier tasks have ended.
func (r *Relay) Await(ready func() bool) {
	if counting {
		simulateWait(ready)
		return
	}
	patience := spinTime
	if !r.crowded {
		patience = longestSpin
	}
	if Spin(patience, ready) {
		return
	}
	r.stalled.Add(1)
	defer r.stalled.Add(-1)
	r.mu.Lock()
	defer r.mu.Unlock()
	for !ready() {
		r.ended.Wait()
	}
}

// giveWay pauses while a task is stalled, and reports whether there may be tasks
// left. A stall means that some thread has lost its processor. More tasks would
// only queue up behind it, and each would then need a wake-up of its own.
func (r *Relay) giveWay(over <-chan struct{}) bool {
	const longestPause = 8 * time.Millisecond
	for pause := spinTime; r.stalled.Load() > 0; pause = min(2*pause, longestPause) {
		select {
		case <-over:
			return false
		case <-time.After(pause):
		}
	}
	return true
}
