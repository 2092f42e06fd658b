//go:build counted

package team

import (
	"iter"
	"slices"
)

// With the counted build tag, a team runs on simulated processors, as many as it
// has threads. Each has a clock that counted work moves forward, and the one
// whose clock is earliest runs. So the real code meets the waits and conflicts
// that it would on so many cores, and the clock at the end is the longest chain
// of work. Only one coloring may run at a time.

const counting = true

// The clocks count bytes. An edge or a vertex is one unit of work.
const (
	unit = 8
	// stepDelay is the cost of starting and joining a parallel step, and waitDelay
	// that of learning another thread's result. A unit takes about half a nanosecond.
	stepDelay, waitDelay = 5000 * unit, 100 * unit
	// turn is how far a processor's clock may move before another runs.
	turn = 64 * unit
)

type processor struct {
	clock, turnEnds int64
	awaits          func() bool
	yield           func(struct{}) bool // nil outside a parallel step
	resume          func() (struct{}, bool)
}

var (
	running = &processor{}
	total   Cost
)

// Measure runs a coloring, and returns its work and its longest chain in units.
func Measure(run func()) (cost Cost, work, chain int64) {
	running, total = &processor{}, Cost{}
	run()
	return total, total.ticks() / unit, running.clock / unit
}

func (c Cost) ticks() int64 { return unit*int64(c.Edges+c.Vertices) + int64(c.Bytes) }

// Count records work that the calling thread has done. Other threads may run meanwhile.
func Count(c Cost) {
	total = Cost{total.Edges + c.Edges, total.Vertices + c.Vertices, total.Bytes + c.Bytes}
	p := running
	if p.clock += c.ticks(); p.yield != nil && p.clock >= p.turnEnds {
		p.yield(struct{}{})
	}
}

func simulateWait(ready func() bool) {
	if p := running; !ready() {
		p.awaits = ready
		p.yield(struct{}{})
	}
}

func simulate(threads, tasks int, run func(task int)) {
	caller, claimed := running, 0
	busy := make([]*processor, threads)
	for i := range busy {
		p := &processor{clock: caller.clock + stepDelay}
		p.resume, _ = iter.Pull(func(yield func(struct{}) bool) {
			for p.yield = yield; claimed < tasks; yield(struct{}{}) {
				claimed++
				run(claimed - 1)
			}
		})
		busy[i] = p
	}
	for len(busy) > 0 {
		p := earliest(busy)
		running, p.turnEnds = p, p.clock+turn
		if _, more := p.resume(); !more {
			busy = slices.DeleteFunc(busy, func(other *processor) bool { return other == p })
			caller.clock = max(caller.clock, p.clock)
		}
		for _, waiter := range busy {
			// Whatever p did, it did before its turn was over.
			if waiter.awaits != nil && waiter.awaits() {
				waiter.awaits, waiter.clock = nil, max(waiter.clock, min(p.clock, p.turnEnds))+waitDelay
			}
		}
	}
	running = caller
}

func earliest(processors []*processor) (first *processor) {
	for _, p := range processors {
		if p.awaits == nil && (first == nil || p.clock < first.clock) {
			first = p
		}
	}
	if first == nil {
		panic("team: every thread waits for another")
	}
	return first
}
