package report

import (
	"fmt"
	"math"
	"slices"

	"github.com/colorfleet/colorfleet/internal/report/plot"
	"github.com/colorfleet/colorfleet/internal/wording"
	"github.com/colorfleet/colorfleet/results"
)

// contender is a point of a chart of colors against time.
type contender struct {
	variant
	tradeoff
	tip            string
	oversubscribed bool
}

// colorsByTime is for the featured cells of one graph. It gives a chart for each arena.
func (st stage) colorsByTime(cells []*cell) []*figure {
	var figures []*figure
	for a, own := range groups(where(cells, func(c *cell) bool { return c.time() > 0 && c.colors.mean > 0 }), arenaOf) {
		var all []contender
		var runs []*results.Result
		for _, c := range own {
			tip := fmt.Sprintf("%s: %s colors in %s", st.describe(c), c.colors, wording.Seconds(c.time()))
			all = append(all, contender{c.variant, tradeoff{c.time(), c.colors.mean}, tip, c.oversubscribed})
			runs = append(runs, c.ok...)
		}
		p := &plot.Plot{X: timeAxis(), Y: plot.Axis{Title: "colors", Whole: true, LogBeyond: 2.5}}
		addBound(p, lowerBound(runs))
		figures = append(figures, st.tradeoffChart("Colors against time"+st.arenaSuffix(a), p, all))
	}
	return present(figures...)
}

func (st stage) rankingChart(r *ranking) *figure {
	if !r.timed {
		return nil
	}
	var all []contender
	for _, e := range r.entries {
		tip := fmt.Sprintf("%s: %.3fx the fewest colors in %s", st.name(e.variant, wording.Counted(e.threads, "thread")), e.ratios.colors, wording.Seconds(e.seconds))
		all = append(all, contender{e.variant, tradeoff{e.seconds, e.ratios.colors}, tip, e.oversubscribed})
	}
	slices.SortStableFunc(all, func(a, b contender) int { return st.byVariant(a.variant, b.variant) })
	p := &plot.Plot{X: timeAxis(), Y: plot.Axis{Title: "colors / fewest", LogBeyond: 2.5, Include: []float64{1, 1.05}, Format: ratioTick}}
	return st.tradeoffChart("Colors against time, geometric mean of "+wording.Counted(len(r.graphs), "graph")+st.arenaSuffix(r.arena), p, all)
}

func (st stage) tradeoffChart(title string, p *plot.Plot, all []contender) *figure {
	const mostPoints, mostLabels = 200, 20
	if len(all) < 2 {
		return nil
	}
	costs := make([]tradeoff, len(all))
	for i, c := range all {
		costs[i] = c.tradeoff
	}
	onFront := front(costs)
	stride := (len(all)-1)/mostPoints + 1
	p.X.Roomy, p.Y.Roomy = true, true
	// The title names the hardware, so a machine's letter is needed only to tell versions apart.
	oneMachine := len(distinct(all, func(c contender) environment { return c.env })) == 1
	for i, c := range all {
		if !onFront[i] && i%stride != 0 {
			continue
		}
		name := st.name(c.variant)
		if oneMachine {
			name = st.name(variant{sweep: c.sweep, setting: c.setting})
		}
		series := plot.Series{Style: st.styles[c.variant], Name: name, Points: []plot.Point{{
			XY: plot.XY{X: c.time, Y: c.colors}, Tip: c.tip, Strong: onFront[i], Flagged: c.oversubscribed,
			Label: when(onFront[i] || len(all) <= mostLabels, name),
		}}}
		if st.crowded[c.algo] {
			series.Style, series.Name = styleOf(c.algo, 0), wording.Printable(c.algo)
		}
		p.Series = append(p.Series, series)
	}
	return st.chart(title, p, "Rings mark the best trade-offs, which nothing beats in both time and colors.",
		when(stride > 1, fmt.Sprintf("Of the others, 1 in %d is shown.", stride)))
}

// addBound draws a lower bound on colors across a plot against time.
func addBound(p *plot.Plot, bound int) {
	if y := float64(bound); bound > 0 {
		p.Y.Include = append(p.Y.Include, y)
		p.Guides = append(p.Guides, plot.Guide{Label: fmt.Sprintf("lower bound %d", bound), Points: []plot.XY{{X: 0, Y: y}, {X: math.Inf(1), Y: y}}})
	}
}

func ratioTick(v float64) string { return plot.Number(v) + "x" }
