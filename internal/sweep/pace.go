package sweep

import (
	"slices"
	"time"
)

const (
	// paceWindow is how many of the latest runs the estimate rests on.
	paceWindow = 500
	// runOverhead is the fixed cost of a run, as the size of a graph file that would cost the same.
	runOverhead   = 2 << 20
	shortestPause = 10 * time.Minute
)

// pace estimates the time left from how quickly the latest runs followed each other.
type pace struct{ latest []paceSample }

type paceSample struct {
	started time.Time
	weight  float64
}

// weight is a run's share of the work. Large graphs go first, so a plain count would overstate what is left.
func (t *Tracker) weight(task int) float64 {
	return float64(t.Plan.Graphs[t.Plan.GraphOf(task)].Size + runOverhead)
}

func (p *pace) add(started time.Time, weight float64) {
	p.latest = append(p.latest, paceSample{started, weight})
	if len(p.latest) >= 2*paceWindow {
		p.trim()
	}
}

func (p *pace) trim() {
	slices.SortFunc(p.latest, func(a, b paceSample) int { return b.started.Compare(a.started) })
	p.latest = p.latest[:min(len(p.latest), paceWindow)]
}

func (p *pace) movedSince(moment time.Time) bool {
	return slices.ContainsFunc(p.latest, func(sample paceSample) bool { return sample.started.After(moment) })
}

// timeFor returns how long the given work should take, or 0 if no run has finished yet.
func (p *pace) timeFor(work float64, now time.Time) time.Duration {
	if p.trim(); len(p.latest) == 0 {
		return 0
	}
	var done float64
	var elapsed time.Duration
	for i, sample := range p.latest {
		// A gap far longer than all that has run since is a pause, as before a resume.
		if gap := now.Sub(sample.started) - elapsed; i > 0 && gap > max(shortestPause, 10*elapsed) {
			break
		}
		done, elapsed = done+sample.weight, now.Sub(sample.started)
	}
	return max(time.Second, time.Duration(float64(elapsed)*work/done).Round(time.Second))
}
