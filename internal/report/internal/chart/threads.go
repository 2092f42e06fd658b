package chart

import (
	"slices"
	"strconv"

	"github.com/colorfleet/colorfleet/internal/report/internal/collect"
	"github.com/colorfleet/colorfleet/internal/report/internal/phrase"
	"github.com/colorfleet/colorfleet/internal/report/internal/plot"
	"github.com/colorfleet/colorfleet/internal/report/internal/stats"
	"github.com/colorfleet/colorfleet/internal/wording"
)

const marksPerLine = 8

// timeByThreads is for the cells of one graph. A sequential algorithm is a single point.
func (st stage) timeByThreads(cells []*stats.Cell) *Figure {
	cells = st.shown(cells)
	if len(stats.BaselineThreads(cells)) == 0 {
		return nil
	}
	p := &plot.Plot{X: threadsAxis(cells), Y: timeAxis(), ShadeFrom: oversubscription(cells)}
	p.Y.Include = []float64{0}
	for v, own := range collect.Groups(cells, stats.VariantOf) {
		var points []plot.Point
		for _, c := range own {
			points = append(points, plot.Point{
				XY: plot.XY{X: float64(c.Threads), Y: c.Time()}, Low: c.Seconds.Lo, High: c.Seconds.Hi, Tip: st.describe(c) + ": " + wording.Seconds(c.Time()),
				Badges: plot.Badges{Oversubscribed: c.Oversubscribed && p.ShadeFrom == 0, Disturbed: c.Disturbed},
			})
		}
		p.Series = append(p.Series, plot.Series{Style: st.styles[v], Name: st.Name(v), Line: true, Points: thinMarks(points, marksPerLine)})
	}
	intervals := slices.ContainsFunc(cells, func(c *stats.Cell) bool { return stats.HasInterval(c.Seconds) })
	return figure("time-by-threads", "Time against threads", p, phrase.When(intervals, "Bars are 95% confidence intervals of the median."))
}

// speedupByThreads gives the geometric mean over the graphs on which every line has all its points.
func (st stage) speedupByThreads(cells []*stats.Cell) *Figure {
	cells = collect.Where(st.shown(cells), func(c *stats.Cell) bool { _, ok := c.Speedup(); return ok })
	several := len(collect.Distinct(cells, stats.GraphOf)) > 1
	if cells = onFullGraphs(cells); len(cells) == 0 {
		return nil
	}
	p := &plot.Plot{X: threadsAxis(cells), ShadeFrom: oversubscription(cells)}
	highest := 1.0
	for v, own := range collect.Groups(cells, stats.VariantOf) {
		var points []plot.Point
		for threads, same := range collect.Groups(own, stats.ThreadsOf) {
			mean := stats.Geomean(same, func(c *stats.Cell) float64 { speedup, _ := c.Speedup(); return speedup })
			highest = max(highest, mean)
			points = append(points, plot.Point{
				XY: plot.XY{X: float64(threads), Y: mean}, Tip: st.describe(same[0]) + ": " + wording.Ratio(mean),
				Badges: plot.Badges{Oversubscribed: same[0].Oversubscribed && p.ShadeFrom == 0, Disturbed: slices.ContainsFunc(same, (*stats.Cell).SpeedupDisturbed)},
			})
		}
		p.Series = append(p.Series, plot.Series{Style: st.styles[v], Name: st.Name(v), Line: true, Points: thinMarks(points, marksPerLine)})
	}

	baselines, most := stats.BaselineThreads(cells), float64(slices.MaxFunc(cells, stats.ByThreads).Threads)
	for _, from := range baselines {
		p.Guides = append(p.Guides, plot.Guide{Label: "ideal", Points: []plot.XY{{X: float64(from), Y: 1}, {X: most, Y: most / float64(from)}}})
	}
	// Both axes are of one kind, so that the ideal is straight; it leaves the frame where it would flatten the data.
	top := min(most/float64(slices.Min(baselines)), 2*highest)
	p.Y = plot.Axis{Title: "speed-up", Heading: "speedup", LogBeyond: min(p.X.LogBeyond, 1), Include: []float64{0, top}, Format: ratioTick}
	over := "Geometric mean over " + wording.Counted(len(collect.Distinct(cells, stats.GraphOf)), "graph") + " on which all these runs ended ok."
	return figure("speed-up", "Speed-up against threads", p, phrase.When(several, over), phrase.BaselineNote(baselines))
}

// onFullGraphs keeps the graphs that have a cell for every variant and thread count that any has.
func onFullGraphs(cells []*stats.Cell) []*stats.Cell {
	type point struct {
		stats.Variant
		threads int
	}
	pointOf := func(c *stats.Cell) point { return point{c.Variant, c.Threads} }
	all := len(collect.Distinct(cells, pointOf))
	var kept []*stats.Cell
	for _, own := range collect.Groups(cells, stats.GraphOf) {
		if len(collect.Distinct(own, pointOf)) == all {
			kept = append(kept, own...)
		}
	}
	return kept
}

// threadsAxis is linear for counts such as 1..40, and logarithmic for those such as 1,2,4,8.
func threadsAxis(cells []*stats.Cell) plot.Axis {
	counts := collect.Distinct(cells, stats.ThreadsOf)
	slices.Sort(counts)
	axis := plot.Axis{Title: "threads", Whole: true}
	if n := len(counts); n > 2 && counts[n-1] >= 8*counts[0] && counts[n-1]-counts[n-2] >= 4*(counts[1]-counts[0]) && 2*counts[n-1] >= 3*counts[n-2] {
		axis.LogBeyond = 1
	}
	if len(counts) <= 12 || axis.LogBeyond > 0 {
		for _, n := range counts {
			axis.Ticks = append(axis.Ticks, plot.Tick{At: float64(n), Label: strconv.Itoa(n)})
		}
	}
	return axis
}

// oversubscription returns where to shade from: just beyond the cores, if all cells had the same.
func oversubscription(cells []*stats.Cell) float64 {
	cores := collect.Distinct(cells, func(c *stats.Cell) int { return c.Env.Hardware.Cores })
	if len(cores) > 1 || slices.MaxFunc(cells, stats.ByThreads).Threads <= cores[0] || cores[0] < 1 {
		return 0
	}
	return float64(cores[0]) + 0.3
}
