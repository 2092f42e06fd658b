package report

import (
	"slices"
	"strconv"

	"github.com/colorfleet/colorfleet/internal/report/plot"
	"github.com/colorfleet/colorfleet/internal/wording"
)

const marksPerLine = 8

// timeByThreads is for the cells of one graph. A sequential algorithm is a single point.
func (st stage) timeByThreads(cells []*cell) *figure {
	cells = st.shown(cells)
	if len(baselineThreads(cells)) == 0 {
		return nil
	}
	p := &plot.Plot{X: threadsAxis(cells), Y: timeAxis(), ShadeFrom: oversubscription(cells)}
	p.Y.Include = []float64{0}
	for v, own := range groups(cells, variantOf) {
		var points []plot.Point
		for _, c := range own {
			point := timePoint(float64(c.threads), c, st.describe(c)+": "+wording.Seconds(c.time()))
			point.Flagged = c.oversubscribed && p.ShadeFrom == 0
			points = append(points, point)
		}
		p.Series = append(p.Series, plot.Series{Style: st.styles[v], Name: st.name(v), Line: true, Points: thinMarks(points, marksPerLine)})
	}
	intervals := slices.ContainsFunc(cells, func(c *cell) bool { return hasInterval(c.seconds) })
	return st.chart("Time against threads", p, when(intervals, "Bars are 95% confidence intervals of the median."))
}

// speedupByThreads gives the geometric mean over the graphs on which every line has all its points.
func (st stage) speedupByThreads(cells []*cell) *figure {
	cells = where(st.shown(cells), func(c *cell) bool { _, ok := c.speedup(); return ok })
	several := len(distinct(cells, graphOf)) > 1
	if cells = onFullGraphs(cells); len(cells) == 0 {
		return nil
	}
	p := &plot.Plot{X: threadsAxis(cells), ShadeFrom: oversubscription(cells)}
	highest := 1.0
	for v, own := range groups(cells, variantOf) {
		var points []plot.Point
		for threads, same := range groups(own, threadsOf) {
			mean := geomean(same, func(c *cell) float64 { speedup, _ := c.speedup(); return speedup })
			highest = max(highest, mean)
			points = append(points, plot.Point{
				XY: plot.XY{X: float64(threads), Y: mean}, Tip: st.describe(same[0]) + ": " + wording.Ratio(mean),
				Flagged: same[0].oversubscribed && p.ShadeFrom == 0,
			})
		}
		p.Series = append(p.Series, plot.Series{Style: st.styles[v], Name: st.name(v), Line: true, Points: thinMarks(points, marksPerLine)})
	}

	baselines, most := baselineThreads(cells), float64(slices.MaxFunc(cells, byThreads).threads)
	for _, from := range baselines {
		p.Guides = append(p.Guides, plot.Guide{Label: "ideal", Points: []plot.XY{{X: float64(from), Y: 1}, {X: most, Y: most / float64(from)}}})
	}
	// Both axes are of one kind, so that the ideal is straight; it leaves the frame where it would flatten the data.
	top := min(most/float64(slices.Min(baselines)), 2*highest)
	p.Y = plot.Axis{Title: "speed-up", LogBeyond: min(p.X.LogBeyond, 1), Include: []float64{0, top}, Format: ratioTick}
	over := "Geometric mean over " + wording.Counted(len(distinct(cells, graphOf)), "graph") + " on which all these runs ended ok."
	return st.chart("Speed-up against threads", p, when(several, over), baselineNote(baselines))
}

// onFullGraphs keeps the graphs that have a cell for every variant and thread count that any has.
func onFullGraphs(cells []*cell) []*cell {
	type point struct {
		variant
		threads int
	}
	pointOf := func(c *cell) point { return point{c.variant, c.threads} }
	all := len(distinct(cells, pointOf))
	var kept []*cell
	for _, own := range groups(cells, graphOf) {
		if len(distinct(own, pointOf)) == all {
			kept = append(kept, own...)
		}
	}
	return kept
}

// threadsAxis is linear for counts such as 1..40, and logarithmic for those such as 1,2,4,8.
func threadsAxis(cells []*cell) plot.Axis {
	counts := distinct(cells, threadsOf)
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
func oversubscription(cells []*cell) float64 {
	cores := distinct(cells, func(c *cell) int { return c.env.hardware.cores })
	if len(cores) > 1 || slices.MaxFunc(cells, byThreads).threads <= cores[0] || cores[0] < 1 {
		return 0
	}
	return float64(cores[0]) + 0.3
}
