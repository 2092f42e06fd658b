package table

import (
	"fmt"
	"slices"

	"github.com/colorfleet/colorfleet/internal/report/internal/collect"
	"github.com/colorfleet/colorfleet/internal/report/internal/phrase"
	"github.com/colorfleet/colorfleet/internal/report/internal/stats"
	"github.com/colorfleet/colorfleet/internal/wording"
	"github.com/colorfleet/colorfleet/results"
)

var threadsKey = Column{Name: "threads", Kind: Numeric, key: true}

// Results has a row for each cell. The cells of a graph must all be among them.
func Results(s *stats.Study, cells []*stats.Cell) *Table {
	t := &Table{Title: "Results", Columns: []Column{
		key("graph"), key("setting"), key("sweep"), threadsKey, figures("colors"), figures("rounds"),
		figures("time"), figures("95% interval"), figures("samples"), figures("vs " + s.Sweeps[0].Plan.ID), figures("vs old"),
		figures("speed-up"), figures("baseline"), figures("efficiency"), figures("cpu time"), figures("edges/s"), figures("memory"),
		words("machine"), words("notes"),
	}}
	intervals := slices.ContainsFunc(stats.Finished(cells), func(c *stats.Cell) bool { return stats.HasInterval(c.Seconds) })
	mixedBaselines := len(stats.BaselineThreads(cells)) > 1
	inFirstSweep, ofOldRevision := stats.Counterparts(cells)
	for _, c := range cells {
		row := []string{c.Graph.Name, s.Label(c.Recipe), s.SweepMark(c.Sweep), phrase.ThreadsText(c.Threads)}
		if none := phrase.Missing; len(c.Ok) == 0 {
			t.add(append(row, none, "", none, "", "", "", "", none, "", none, "", none, none, "", missedText(c))...)
			continue
		}
		speedup, baseline, efficiency := phrase.Missing, "", phrase.Missing
		ratio, hasSpeedup := c.Speedup()
		if hasSpeedup {
			speedup, efficiency = wording.Ratio(ratio), fmt.Sprintf("%.0f%%", 100*c.Efficiency(ratio))
			baseline = phrase.When(mixedBaselines, phrase.Threads(c.Baseline.Threads))
		}
		t.add(append(row, c.Colors.String(), phrase.When(c.Rounds.Max > 0, c.Rounds.String()),
			wording.Seconds(c.Time()), phrase.When(intervals, intervalText(c)), c.SamplesText(), changeText(inFirstSweep[c], c), changeText(ofOldRevision[c], c),
			speedup, baseline, efficiency, phrase.When(c.CPUSeconds > 0, wording.Seconds(c.CPUSeconds)), rateText(c), phrase.MemoryText(c.Memory), s.Envs.Mark(c.Env),
			phrase.Listed(proofText(c), marks(c.Timing, c.Oversubscribed, c.Disturbed, hasSpeedup && c.SpeedupDisturbed()), missedText(c)))...)
	}
	t.dropBlankColumns()
	return t
}

// ResultsNotes explains those figures of Results that the cells have.
func ResultsNotes(s *stats.Study, cells []*stats.Cell) []string {
	cells = stats.Finished(cells)
	some := func(is func(*stats.Cell) bool) bool { return slices.ContainsFunc(cells, is) }
	baselines := stats.BaselineThreads(cells)
	inFirstSweep, ofOldRevision := stats.Counterparts(cells)
	processTimes := some(func(c *stats.Cell) bool { return !c.OwnTime() })
	return phrase.NonEmpty([]string{
		phrase.When(len(cells) > 0, "Time is the median of the samples, for the colorer alone"+phrase.When(processTimes, " unless it is a process time")+
			". Memory is the peak resident size of the run's process."),
		phrase.When(processTimes, phrase.ProcessNote),
		phrase.When(some(func(c *stats.Cell) bool { return c.CPUSeconds > 0 }), "CPU time is the mean for one repeat, over all its threads."),
		phrase.When(some(func(c *stats.Cell) bool { return c.Graph.Unit != stats.Vertex }), "For the columns or rows of a matrix, edges/s counts its entries."),
		phrase.When(some(func(c *stats.Cell) bool { return len(c.Ok) > 1 }),
			"With several seeds, each gives one sample: the median of its repeats."),
		phrase.When(some(func(c *stats.Cell) bool { return c.Colors.Min < c.Colors.Max || c.Rounds.Min < c.Rounds.Max }),
			"Colors and rounds that vary are given as mean (fewest-most)."),
		phrase.When(some(func(c *stats.Cell) bool { return !stats.HasInterval(c.Seconds) }),
			fmt.Sprintf("Under %d samples are too few for a 95%% confidence interval: use --repeat %[1]d, or %[1]d seeds.", stats.SamplesForInterval)),
		phrase.When(len(baselines) > 0, phrase.BaselineNote(baselines)),
		phrase.When(len(baselines) > 0, "Efficiency is the speed-up divided by the ratio of threads."),
		phrase.When(len(inFirstSweep) > 0, changeNote(s.Sweeps[0].Plan.ID)),
		phrase.When(len(ofOldRevision) > 0, changeNote("the colorer's previous fingerprint")),
		phrase.When(some(stats.IsOversubscribed), phrase.OversubscribedNote),
		phrase.When(some(stats.IsDisturbed), phrase.DisturbedNote),
	})
}

func changeNote(from string) string {
	return fmt.Sprintf("The change in time from %s is on the same hardware. ~ is no significant change (Mann-Whitney U test, which needs %d samples).",
		from, stats.SamplesForTest)
}

func changeText(before, after *stats.Cell) string {
	if before == nil {
		return ""
	}
	return phrase.Listed(stats.Change(before, after), phrase.When(before.Disturbed || after.Disturbed, phrase.Disturbed))
}

// marks lists the reasons for care with a time, or with the speed-up beside it.
func marks(timing results.Timing, oversubscribed, disturbed, disturbedBaseline bool) string {
	return phrase.Listed(phrase.When(timing != "", phrase.ProcessTime), phrase.When(oversubscribed, phrase.Oversubscribed),
		phrase.When(disturbed, phrase.Disturbed), phrase.When(disturbedBaseline && !disturbed, phrase.DisturbedBaseline))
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

func missedText(c *stats.Cell) string {
	if c.Planned == 1 && len(c.Missed) == 1 {
		return phrase.StatusText(c.Missed[0])
	}
	return phrase.Tally(c.Missed)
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
