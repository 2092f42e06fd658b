package machine

import (
	"fmt"
	"math/rand/v2"
	"testing"
	"time"
)

// scene is a run on a made-up machine. Loads are in processors.
type scene struct {
	threads, cores, allowed int
	span                    time.Duration
	// ours and stolen last for the span. Others want so much throughout, and get what is left.
	ours, others, stolen float64
}

// judge gives Contention the counts of the scene as the kernel would: in whole ticks, from any phase.
func (s scene) judge(random *rand.Rand) (disturbed bool, delay time.Duration) {
	phases := make([]float64, 2*s.allowed)
	for i := range phases {
		phases[i] = 1 + random.Float64()
	}
	processors, all := make([]int, s.allowed), float64(s.allowed)
	var now time.Duration
	c := &Contention{threads: s.threads, cores: s.cores, allowed: s.allowed, sleep: func(d time.Duration) { now += d }}
	c.read = func() (load, bool) {
		during, after := float64(min(now, s.span))/float64(tick), float64(max(now-s.span, 0))/float64(tick)
		idle := during*max(0, all-s.ours-s.others-s.stolen) + after*max(0, all-s.others)
		// The first line is the sum, and processor 999 is another task's.
		stat := fmt.Sprintf("cpu  9 9 9 9 9 9 9 9 0 0\ncpu999 %d 0 0 1 0 0 0 0 0 0\n", now/tick)
		for id := range processors {
			processors[id] = id
			stat += fmt.Sprintf("cpu%d 5 0 5 %d 0 0 0 %d 0 0\n", id, int(phases[2*id]+idle/all), int(phases[2*id+1]+during*s.stolen/all))
		}
		l := load{wall: now, ours: time.Duration(during * s.ours * float64(tick))}
		known := l.addProcessors(stat, processors)
		return l, known
	}
	c.start, c.known = c.read()
	now = s.span
	return c.Disturbed(), now - s.span
}

func TestDisturbed(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	spans := []time.Duration{3 * time.Millisecond, 17 * time.Millisecond, 200 * time.Millisecond, time.Minute}
	for name, c := range map[string]struct {
		scene
		spans []time.Duration
		want  bool
	}{
		"quiet":                          {scene{threads: 2, cores: 2, allowed: 2, ours: 1.9, others: 0.05}, spans, false},
		"quiet, with a sequential phase": {scene{threads: 2, cores: 2, allowed: 2, ours: 1.1}, spans, false},
		"quiet and oversubscribed":       {scene{threads: 40, cores: 2, allowed: 2, ours: 2}, spans, false},
		"quiet and pinned":               {scene{threads: 1, cores: 1, allowed: 1, ours: 1}, spans, false},
		"one rival among many cores":     {scene{threads: 4, cores: 32, allowed: 32, ours: 4, others: 1}, spans, false},
		"neighbors beyond the quota":     {scene{threads: 2, cores: 2, allowed: 16, ours: 2, others: 9}, spans, false},
		"too short to tell":              {scene{threads: 2, cores: 2, allowed: 2, ours: 1, others: 4}, []time.Duration{time.Millisecond}, false},
		"a busy machine":                 {scene{threads: 2, cores: 2, allowed: 2, ours: 1, others: 2}, spans, true},
		"a busy machine, one thread":     {scene{threads: 1, cores: 2, allowed: 2, ours: 0.7, others: 2}, spans, true},
		"one rival on two cores":         {scene{threads: 2, cores: 2, allowed: 2, ours: 1.4, others: 1}, spans[2:], true},
		"neighbors within the quota":     {scene{threads: 2, cores: 2, allowed: 16, ours: 1.2, others: 16}, spans[3:], true},
		"the hypervisor":                 {scene{threads: 1, cores: 16, allowed: 16, ours: 0.6, stolen: 0.4}, spans[3:], true},
	} {
		for _, c.span = range c.spans {
			for range 10 {
				if got, delay := c.judge(random); got != c.want || delay > longestExtension+extensionStep {
					t.Errorf("%s, for %s: disturbed is %t, after %s more", name, c.span, got, delay)
					break
				}
			}
		}
	}
}

func TestASystemWithoutAccountsIsNeverDisturbed(t *testing.T) {
	for _, stat := range []string{"", "cpu0 0 0 0 0 0 0 0 0 0 0\n", "cpu1 1 1 1 1 1 1 1 1 0 0\n"} {
		if new(load).addProcessors(stat, []int{0}) {
			t.Errorf("%q passed for an account", stat)
		}
	}
}
