// Package team runs the parallel steps of one coloring on a fixed set of threads.
package team

import (
	"runtime"
	"sync"
	"sync/atomic"
	"time"
)

// MinWork is about the fewest edges that repay handing a step to other threads.
const MinWork = 1 << 13

// spinTime is how long an idle thread watches for work before it sleeps. Waking
// a thread takes longer than many a round of coloring.
const spinTime = 200 * time.Microsecond

// Team is the calling goroutine and its helpers, which start when first needed.
// Only the goroutine that made it may call its methods.
type Team struct {
	size    int
	spin    bool
	current atomic.Pointer[step]
	mu      sync.Mutex
	changed sync.Cond
	helpers sync.WaitGroup
}

// A step is a set of tasks, each run by the first thread to claim it.
type step struct {
	run               func(task int) // nil dismisses the helpers
	tasks             int64
	claimed, finished atomic.Int64
}

// New returns a team of size threads. The caller must close it.
func New(size int) *Team {
	t := &Team{size: size, spin: maySpin(size)}
	t.changed.L = &t.mu
	return t
}

// maySpin is false with more threads than processors, where a spinning thread only delays the one it waits for.
func maySpin(threads int) bool { return threads <= min(runtime.NumCPU(), runtime.GOMAXPROCS(0)) }

// Size returns the number of threads.
func (t *Team) Size() int { return t.size }

// Parts returns how many threads a step on this many edges can keep busy.
func (t *Team) Parts(work int64) int { return int(min(int64(t.size), work/MinWork+1)) }

// Each calls run(0) to run(tasks-1) side by side and returns when all have.
func (t *Team) Each(tasks int, run func(task int)) {
	if tasks <= 1 || t.size == 1 {
		for task := range tasks {
			run(task)
		}
		return
	}
	if counting {
		simulate(min(t.size, tasks), tasks, run)
		return
	}
	s := &step{run: run, tasks: int64(tasks)}
	if t.current.Swap(s) == nil {
		for range t.size - 1 {
			t.helpers.Go(t.help)
		}
	}
	t.announce()
	t.work(s)
	t.await(func() bool { return s.finished.Load() == s.tasks })
}

// Ranges divides 0..n into ranges of equal length and calls run on them side by side.
func (t *Team) Ranges(n int, run func(from, to int)) {
	parts := t.Parts(int64(n))
	t.Each(parts, func(part int) { run(n*part/parts, n*(part+1)/parts) })
}

// Close returns when the helpers have ended.
func (t *Team) Close() {
	t.current.Store(&step{})
	t.announce()
	t.helpers.Wait()
}

func (t *Team) help() {
	var last *step
	for {
		t.await(func() bool { return t.current.Load() != last })
		if last = t.current.Load(); last.run == nil {
			return
		}
		t.work(last)
	}
}

func (t *Team) work(s *step) {
	for task := s.claimed.Add(1); task <= s.tasks; task = s.claimed.Add(1) {
		s.run(int(task - 1))
		if s.finished.Add(1) == s.tasks {
			t.announce()
		}
	}
}

func (t *Team) announce() {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.changed.Broadcast()
}

func (t *Team) await(ready func() bool) {
	if t.spin && Spin(spinTime, ready) {
		return
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	for !ready() {
		t.changed.Wait()
	}
}

// Spin polls ready for at most the given time, and reports whether it became true.
func Spin(patience time.Duration, ready func() bool) bool {
	if ready() {
		return true
	}
	for start := time.Now(); time.Since(start) < patience; {
		if ready() {
			return true
		}
	}
	return false
}

// Receiver returns a function that receives from c, and spins for a while before it sleeps.
func Receiver[T any](c <-chan T, threads int) func() (value T, ok bool) {
	spin := maySpin(threads)
	return func() (value T, ok bool) {
		arrived := func() bool {
			select {
			case value, ok = <-c:
				return true
			default:
				return false
			}
		}
		if !spin || !Spin(spinTime, arrived) {
			value, ok = <-c
		}
		return value, ok
	}
}
