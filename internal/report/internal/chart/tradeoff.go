package chart

import (
	"fmt"
	"math"
	"slices"

	"github.com/colorfleet/colorfleet/internal/report/internal/collect"
	"github.com/colorfleet/colorfleet/internal/report/internal/phrase"
	"github.com/colorfleet/colorfleet/internal/report/internal/plot"
	"github.com/colorfleet/colorfleet/internal/report/internal/stats"
	"github.com/colorfleet/colorfleet/internal/wording"
	"github.com/colorfleet/colorfleet/results"
)

// contender is a point of a chart of colors against time.
type contender struct {
	stats.Variant
	cost   stats.Tradeoff
	tip    string
	badges plot.Badges
}

// colorsByTime is for the featured cells of one graph. It gives a chart for each arena.
func (st stage) colorsByTime(cells []*stats.Cell) []*Figure {
	var figures []*Figure
	for a, own := range collect.Groups(collect.Where(cells, func(c *stats.Cell) bool { return c.Time() > 0 && c.Colors.Mean > 0 }), (*stats.Cell).Arena) {
		var all []*contender
		var runs []*results.Result
		for _, c := range own {
			tip := fmt.Sprintf("%s: %s colors in %s", st.describe(c), c.Colors, wording.Seconds(c.Time()))
			all = append(all, &contender{c.Variant, stats.Tradeoff{Time: c.Time(), Colors: c.Colors.Mean}, tip, badgesOf(c)})
			runs = append(runs, c.Ok...)
		}
		p := &plot.Plot{X: timeAxis(), Y: plot.Axis{Title: "colors", Whole: true, LogBeyond: 2.5}}
		addBound(p, stats.LowerBound(runs))
		figures = append(figures, about(st.ArenaSuffix(a), st.tradeoffChart("Colors against time", p, all))...)
	}
	return figures
}

func (st stage) rankingChart(r *stats.Ranking) []*Figure {
	var all []*contender
	for _, e := range r.Standings {
		tip := fmt.Sprintf("%s: %.3fx the fewest colors in %s", st.Name(e.Variant, phrase.Threads(e.Threads)), e.Ratios.Colors, wording.Seconds(e.Seconds))
		badges := plot.Badges{Oversubscribed: e.Has(r.Graphs, stats.IsOversubscribed), Disturbed: e.Has(r.Graphs, stats.IsDisturbed)}
		all = append(all, &contender{e.Variant, stats.Tradeoff{Time: e.Seconds, Colors: e.Ratios.Colors}, tip, badges})
	}
	slices.SortStableFunc(all, func(a, b *contender) int { return st.ByVariant(a.Variant, b.Variant) })
	p := &plot.Plot{X: timeAxis(), Y: plot.Axis{Title: "colors / fewest", Heading: "colors_ratio", LogBeyond: 2.5, Include: []float64{1, 1.05}, Format: ratioTick}}
	return about(st.ArenaSuffix(r.Arena), st.tradeoffChart("Colors against time, geometric mean of "+wording.Counted(len(r.Graphs), "graph"), p, all))
}

func (st stage) tradeoffChart(title string, p *plot.Plot, all []*contender) *Figure {
	const mostPoints, mostLabels = 200, 20
	if len(all) < 2 {
		return nil
	}
	racing := collect.Where(all, (*contender).OwnTime)
	for _, c := range stats.Front(racing, func(c *contender) stats.Tradeoff { return c.cost }) {
		c.badges.BestTradeoff = len(racing) > 1
	}
	stride := (len(all)-1)/mostPoints + 1
	p.X.Roomy, p.Y.Roomy = true, true
	// The title names the hardware, so a machine's letter is needed only to tell versions apart.
	oneMachine := len(collect.Distinct(all, func(c *contender) stats.Environment { return c.Env })) == 1
	for i, c := range all {
		if !c.badges.BestTradeoff && i%stride != 0 {
			continue
		}
		name := st.Name(c.Variant)
		if oneMachine {
			name = st.Name(stats.Variant{Recipe: c.Recipe, Timing: c.Timing})
		}
		series := plot.Series{Style: st.styles[c.Variant], Name: name, Points: []plot.Point{{
			XY: plot.XY{X: c.cost.Time, Y: c.cost.Colors}, Tip: c.tip, Badges: c.badges,
			Label: phrase.When(c.badges.BestTradeoff || len(all) <= mostLabels, name),
		}}}
		if st.crowded[c.Algo] {
			series.Style, series.Points[0].Of = st.styleOf(c.Algo, 0), name
			series.Name = phrase.Detailed(wording.Printable(c.Algo), phrase.When(!c.OwnTime(), phrase.ProcessTime))
		}
		p.Series = append(p.Series, series)
	}
	return figure("colors-by-time", title, p, phrase.When(len(racing) > 1, "Rings mark the best trade-offs, which nothing beats in both time and colors."),
		phrase.When(len(racing) < len(all), phrase.ProcessNote), phrase.When(stride > 1, fmt.Sprintf("Of the others, 1 in %d is shown.", stride)))
}

// addBound draws a lower bound on colors across a plot against time.
func addBound(p *plot.Plot, bound int) {
	if y := float64(bound); bound > 0 {
		p.Y.Include = append(p.Y.Include, y)
		p.Guides = append(p.Guides, plot.Guide{Label: fmt.Sprintf("lower bound %d", bound), Points: []plot.XY{{X: 0, Y: y}, {X: math.Inf(1), Y: y}}})
	}
}
