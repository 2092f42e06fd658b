package machine

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"time"
)

const (
	// tick is the unit in which the kernel reports each processor's time.
	tick = 10 * time.Millisecond
	// shortestJudged is too short a time for a rival to get a turn.
	shortestJudged = 2 * time.Millisecond
	// A span that is too short for the kernel's ticks to decide is drawn out, in steps, by at most so much.
	longestExtension, extensionStep = 250 * time.Millisecond, 4 * time.Millisecond

	// A run is disturbed if it lost more than lostShare of the processors that its threads need, besides
	// daemonLoad of one processor, or if others used more than busyShare of all that it was given.
	lostShare, daemonLoad, busyShare = 0.1, 0.1, 0.25
)

// load is a reading of clocks, each summed over the processors that this process may use.
type load struct {
	wall time.Duration
	// ours is the time of this process, of its ended children, and of the worker, whose errands are no rival's.
	ours time.Duration
	// unclaimed is time that the processors were idle or served interrupts, and stolen what the hypervisor kept.
	unclaimed, stolen time.Duration
}

// addProcessors adds the given processors' lines of /proc/stat. It reports false if the system keeps no real account.
func (l *load) addProcessors(stat string, processors []int) bool {
	found := 0
	for line := range strings.Lines(stat) {
		var id int
		var user, nice, system, idle, iowait, irq, softirq, steal time.Duration
		if !strings.HasPrefix(line, "cpu") || strings.HasPrefix(line, "cpu ") {
			continue
		}
		_, err := fmt.Sscan(line[len("cpu"):], &id, &user, &nice, &system, &idle, &iowait, &irq, &softirq, &steal)
		if err == nil && slices.Contains(processors, id) && user+system+idle > 0 {
			l.unclaimed, l.stolen = l.unclaimed+(idle+iowait+irq+softirq)*tick, l.stolen+steal*tick
			found++
		}
	}
	return found == len(processors)
}

// Contention finds out whether others take processor time from a run. Only Linux can tell.
//
// What the processors spent neither idle nor on us, they spent on others. The run's own threads thus never
// count against it, however many there are, and neither does work on processors that it is not pinned to.
type Contention struct {
	// The run has threads, was given cores, and may use any of allowed, which are more under a cgroup's quota.
	threads, cores, allowed int

	read  func() (load, bool)
	sleep func(time.Duration)
	start load
	known bool
}

// WatchContention starts the span that Disturbed judges.
func WatchContention(threads, cores int) *Contention {
	processors := Processors()
	c := &Contention{threads: threads, cores: cores, allowed: len(processors), sleep: time.Sleep}
	c.read = func() (load, bool) { return readLoad(processors) }
	c.start, c.known = c.read()
	return c
}

// Disturbed reports whether other processes or the hypervisor have taken a real share of the processors.
func (c *Contention) Disturbed() bool {
	end, known := c.read()
	if !known || !c.known || end.wall-c.start.wall < shortestJudged {
		return false
	}
	// Each processor's count is off by up to a tick, and such errors partly cancel.
	noise := 2 * tick.Seconds() * (1 + math.Sqrt(float64(c.allowed)))
	for now := end; known && now.wall-end.wall < longestExtension; now, known = c.read() {
		if excess := c.excess(now); excess <= 0 || excess > noise {
			return excess > 0
		}
		c.sleep(extensionStep)
	}
	return false
}

// excess returns the seconds of processor time that others have taken beyond what is harmless.
func (c *Contention) excess(now load) float64 {
	wall, ours := (now.wall - c.start.wall).Seconds(), (now.ours - c.start.ours).Seconds()
	stolen := (now.stolen - c.start.stolen).Seconds()
	others := float64(c.allowed)*wall - (now.unclaimed - c.start.unclaimed).Seconds() - stolen - ours
	needed := float64(min(c.threads, c.cores, c.allowed))

	// Others fill the spare processors first, and the hypervisor steals from all that run alike.
	lost := max(0, others-(float64(c.allowed)-needed)*wall)
	if ours > 0 {
		lost += stolen * ours / (ours + max(others, 0))
	}
	excess := lost - (lostShare*needed+daemonLoad)*wall
	if c.allowed <= c.cores {
		// Rivals on spare processors still take cache, memory bandwidth and clock speed.
		excess = max(excess, others-busyShare*float64(c.allowed)*wall)
	}
	return excess
}
