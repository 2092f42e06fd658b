package table

import (
	"fmt"
	"slices"

	"github.com/colorfleet/colorfleet/internal/report/internal/collect"
	"github.com/colorfleet/colorfleet/internal/report/internal/phrase"
	"github.com/colorfleet/colorfleet/internal/report/internal/stats"
	"github.com/colorfleet/colorfleet/internal/wording"
)

// Results has a row for each cell. The cells of a graph must all be among them.
func Results(s *stats.Study, cells []*stats.Cell) *Table {
	t := &Table{Title: "Results", Columns: []column{
		words("graph"), words("setting"), words("sweep"), figures("threads"), figures("colors"), figures("rounds"),
		figures("time"), figures("95% interval"), figures("samples"), figures("vs " + s.Sweeps[0].Plan.ID),
		figures("speed-up"), figures("baseline"), figures("efficiency"), figures("edges/s"), figures("memory"),
		words("machine"), words("notes"),
	}}
	intervals := slices.ContainsFunc(stats.Finished(cells), func(c *stats.Cell) bool { return stats.HasInterval(c.Seconds) })
	mixedBaselines := len(stats.BaselineThreads(cells)) > 1
	changes := changesFromFirstSweep(cells)
	for _, c := range cells {
		row := []string{c.Graph.Name, c.Setting, s.SweepMark(c.Sweep), phrase.ThreadsText(c.Threads)}
		if len(c.Ok) == 0 {
			t.add(append(row, phrase.Missing, "", phrase.Missing, "", "", "", phrase.Missing, "", phrase.Missing, phrase.Missing, phrase.Missing, "", notes(c))...)
			continue
		}
		speedup, baseline, efficiency := phrase.Missing, "", phrase.Missing
		if ratio, ok := c.Speedup(); ok {
			speedup, efficiency = wording.Ratio(ratio), fmt.Sprintf("%.0f%%", 100*c.Efficiency(ratio))
			baseline = phrase.When(mixedBaselines, wording.Counted(c.Baseline.Threads, "thread"))
		}
		t.add(append(row, c.Colors.String(), phrase.When(c.Rounds.Max > 0, c.Rounds.String()),
			wording.Seconds(c.Time()), phrase.When(intervals, intervalText(c)), c.SamplesText(), changes[c],
			speedup, baseline, efficiency, rateText(c), phrase.MemoryText(c.Memory), s.Envs.Mark(c.Env), notes(c))...)
	}
	t.dropBlankColumns()
	return t
}

// ResultsNotes explains those figures of resultsTable that the cells have.
func ResultsNotes(s *stats.Study, cells []*stats.Cell) []string {
	cells = stats.Finished(cells)
	some := func(is func(*stats.Cell) bool) bool { return slices.ContainsFunc(cells, is) }
	baselines := stats.BaselineThreads(cells)
	return phrase.NonEmpty([]string{
		phrase.When(len(cells) > 0, "Time is the median of the samples, for the colorer alone. Memory is the peak resident size of the run's process."),
		phrase.When(some(func(c *stats.Cell) bool { return len(c.Ok) > 1 }),
			"With several seeds, each gives one sample: the median of its repeats."),
		phrase.When(some(func(c *stats.Cell) bool { return c.Colors.Min < c.Colors.Max || c.Rounds.Min < c.Rounds.Max }),
			"Colors and rounds that vary are given as mean (fewest-most)."),
		phrase.When(some(func(c *stats.Cell) bool { return !stats.HasInterval(c.Seconds) }),
			fmt.Sprintf("Under %d samples are too few for a 95%% confidence interval: use --repeat %[1]d, or %[1]d seeds.", stats.SamplesForInterval)),
		phrase.When(len(baselines) > 0, phrase.BaselineNote(baselines)),
		phrase.When(len(baselines) > 0, "Efficiency is the speed-up divided by the ratio of threads."),
		phrase.When(len(changesFromFirstSweep(cells)) > 0, fmt.Sprintf(
			"The change in time from %s is on the same hardware. ~ is no significant change (Mann-Whitney U test, which needs %d samples).",
			s.Sweeps[0].Plan.ID, stats.SamplesForTest)),
		phrase.When(some(func(c *stats.Cell) bool { return c.Oversubscribed }), phrase.OversubscribedNote),
	})
}

// changesFromFirstSweep compares each cell of a later sweep with its twin in the first. Versions may differ.
func changesFromFirstSweep(cells []*stats.Cell) map[*stats.Cell]string {
	type twins struct {
		graph    *stats.Input
		setting  string
		threads  int
		hardware stats.Hardware
	}
	changes := map[*stats.Cell]string{}
	for _, same := range collect.Groups(stats.Finished(cells), func(c *stats.Cell) twins { return twins{c.Graph, c.Setting, c.Threads, c.Env.Hardware} }) {
		for _, c := range same {
			if same[0].Sweep == 0 && c.Sweep > 0 {
				changes[c] = stats.Change(same[0], c)
			}
		}
	}
	return changes
}

func intervalText(c *stats.Cell) string {
	if !stats.HasInterval(c.Seconds) {
		return "too few"
	}
	return wording.Seconds(c.Seconds.Lo) + "-" + wording.Seconds(c.Seconds.Hi)
}

func rateText(c *stats.Cell) string {
	if c.Time() <= 0 || c.Graph.Facts.Edges == 0 {
		return phrase.Missing
	}
	return wording.Metric(float64(c.Graph.Facts.Edges) / c.Time())
}

func notes(c *stats.Cell) string {
	missed := phrase.Tally(c.Missed)
	if c.Planned == 1 && len(c.Missed) == 1 {
		missed = phrase.StatusText(c.Missed[0])
	}
	return phrase.Listed(proofText(c), phrase.When(c.Oversubscribed, "oversubscribed"), missed)
}

func proofText(c *stats.Cell) string {
	optimal := len(collect.Where(c.Ok, phrase.Proved))
	switch bound := stats.LowerBound(c.Ok); {
	case optimal > 0 && c.Colors.Min == c.Colors.Max:
		return "optimal"
	case optimal > 0:
		return fmt.Sprintf("%d is optimal", c.Colors.Min)
	case bound > 0:
		return fmt.Sprintf("lower bound %d", bound)
	}
	return ""
}
