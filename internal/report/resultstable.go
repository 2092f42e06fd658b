package report

import (
	"fmt"
	"slices"

	"github.com/colorfleet/colorfleet/internal/wording"
)

// resultsTable has a row for each cell. The cells of a graph must all be among them.
func (s *study) resultsTable(cells []*cell) *table {
	t := &table{Title: "Results", Columns: []column{
		words("graph"), words("setting"), words("sweep"), figures("threads"), figures("colors"), figures("rounds"),
		figures("time"), figures("95% interval"), figures("samples"), figures("vs " + s.sweeps[0].Plan.ID),
		figures("speed-up"), figures("baseline"), figures("efficiency"), figures("edges/s"), figures("memory"),
		words("machine"), words("notes"),
	}}
	intervals := slices.ContainsFunc(finished(cells), func(c *cell) bool { return hasInterval(c.seconds) })
	mixedBaselines := len(baselineThreads(cells)) > 1
	changes := changesFromFirstSweep(cells)
	for _, c := range cells {
		row := []string{c.graph.name, c.setting, s.sweepMark(c.sweep), threadsText(c.threads)}
		if len(c.ok) == 0 {
			t.add(append(row, missing, "", missing, "", "", "", missing, "", missing, missing, missing, "", c.notes())...)
			continue
		}
		speedup, baseline, efficiency := missing, "", missing
		if ratio, ok := c.speedup(); ok {
			speedup, efficiency = wording.Ratio(ratio), fmt.Sprintf("%.0f%%", 100*c.efficiency(ratio))
			baseline = when(mixedBaselines, wording.Counted(c.baseline.threads, "thread"))
		}
		t.add(append(row, c.colors.String(), when(c.rounds.max > 0, c.rounds.String()),
			wording.Seconds(c.time()), when(intervals, c.intervalText()), c.samplesText(), changes[c],
			speedup, baseline, efficiency, c.rateText(), memoryText(c.memory), s.envs.mark(c.env), c.notes())...)
	}
	t.dropBlankColumns()
	return t
}

// resultsNotes explains those figures of resultsTable that the cells have.
func (s *study) resultsNotes(cells []*cell) []string {
	cells = finished(cells)
	some := func(is func(*cell) bool) bool { return slices.ContainsFunc(cells, is) }
	baselines := baselineThreads(cells)
	return nonEmpty([]string{
		when(len(cells) > 0, "Time is the median of the samples, for the colorer alone. Memory is the peak resident size of the run's process."),
		when(some(func(c *cell) bool { return len(c.ok) > 1 }),
			"With several seeds, each gives one sample: the median of its repeats."),
		when(some(func(c *cell) bool { return c.colors.min < c.colors.max || c.rounds.min < c.rounds.max }),
			"Colors and rounds that vary are given as mean (fewest-most)."),
		when(some(func(c *cell) bool { return !hasInterval(c.seconds) }),
			fmt.Sprintf("Under %d samples are too few for a 95%% confidence interval: use --repeat %[1]d, or %[1]d seeds.", samplesForInterval)),
		when(len(baselines) > 0, baselineNote(baselines)),
		when(len(baselines) > 0, "Efficiency is the speed-up divided by the ratio of threads."),
		when(len(changesFromFirstSweep(cells)) > 0, fmt.Sprintf(
			"The change in time from %s is on the same hardware. ~ is no significant change (Mann-Whitney U test, which needs %d samples).",
			s.sweeps[0].Plan.ID, samplesForTest)),
		when(some(func(c *cell) bool { return c.oversubscribed }), oversubscribedNote),
	})
}

// changesFromFirstSweep compares each cell of a later sweep with its twin in the first. Versions may differ.
func changesFromFirstSweep(cells []*cell) map[*cell]string {
	type twins struct {
		graph    *input
		setting  string
		threads  int
		hardware hardware
	}
	changes := map[*cell]string{}
	for _, same := range groups(finished(cells), func(c *cell) twins { return twins{c.graph, c.setting, c.threads, c.env.hardware} }) {
		for _, c := range same {
			if same[0].sweep == 0 && c.sweep > 0 {
				changes[c] = change(same[0], c)
			}
		}
	}
	return changes
}

func (c *cell) intervalText() string {
	if !hasInterval(c.seconds) {
		return "too few"
	}
	return wording.Seconds(c.seconds.Lo) + "-" + wording.Seconds(c.seconds.Hi)
}

func (c *cell) rateText() string {
	if c.time() <= 0 || c.graph.facts.Edges == 0 {
		return missing
	}
	return wording.Metric(float64(c.graph.facts.Edges) / c.time())
}

func (c *cell) notes() string {
	missed := tally(c.missed)
	if c.planned == 1 && len(c.missed) == 1 {
		missed = statusText(c.missed[0])
	}
	return listed(c.proofText(), when(c.oversubscribed, "oversubscribed"), missed)
}

func (c *cell) proofText() string {
	optimal := len(where(c.ok, proved))
	switch bound := lowerBound(c.ok); {
	case optimal > 0 && c.colors.min == c.colors.max:
		return "optimal"
	case optimal > 0:
		return fmt.Sprintf("%d is optimal", c.colors.min)
	case bound > 0:
		return fmt.Sprintf("lower bound %d", bound)
	}
	return ""
}
