package report

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/colorfleet/colorfleet/internal/report/plot"
	"github.com/colorfleet/colorfleet/internal/wording"
)

const (
	// Lines through a few graphs help the eye. Through many, of different kinds, they
	// only zigzag, so there they go through the means of some bands of sizes.
	mostJoinedGraphs = 12
	sizeBands        = 7
	mostSizePoints   = 1200
)

// bySize plots time and memory of the featured cells against the size of their graphs.
func (st stage) bySize(cells []*cell) []*figure {
	cells = where(st.shown(cells), func(c *cell) bool { return c.graph.size() > 0 })
	slices.SortStableFunc(cells, func(a, b *cell) int { return cmp.Compare(a.graph.size(), b.graph.size()) })
	graphs := distinct(cells, graphOf)
	if len(graphs) < 2 {
		return nil
	}
	slices.SortStableFunc(cells, func(a, b *cell) int { return st.byVariant(a.variant, b.variant) })
	return present(
		st.sizeChart("Time", timeAxis(), cells, graphs, (*cell).time, wording.Seconds),
		st.sizeChart("Memory", plot.Axis{Title: "peak memory, MiB", LogBeyond: 5}, cells, graphs,
			func(c *cell) float64 { return float64(c.memory) / (1 << 20) },
			func(mebibytes float64) string { return wording.Bytes(int64(mebibytes * (1 << 20))) }))
}

func (st stage) sizeChart(what string, y plot.Axis, cells []*cell, graphs []*input, cost func(*cell) float64, spell func(float64) string) *figure {
	y.Include = []float64{0}
	p := &plot.Plot{X: plot.Axis{Title: "vertices + edges", Whole: true, LogBeyond: 5}, Y: y}
	many, shown := len(graphs) > mostJoinedGraphs, sampled(graphs, max(mostJoinedGraphs, mostSizePoints/len(st.styles)))
	var trends []plot.Series
	for v, own := range groups(cells, variantOf) {
		trend := plot.Series{Style: st.styles[v], Name: st.name(v), Line: true}
		for _, band := range fullBands(own, graphs) {
			mean := geomean(band, cost)
			trend.Points = append(trend.Points, plot.Point{
				XY:      plot.XY{X: geomean(band, func(c *cell) float64 { return c.graph.size() }), Y: mean},
				Tip:     fmt.Sprintf("%s: %s, mean of %s", st.describe(band[0]), spell(mean), wording.Counted(len(band), "graph")),
				Flagged: band[0].oversubscribed,
			})
		}
		each := plot.Series{Style: trend.Style, Name: trend.Name, Line: !many, Faint: len(trend.Points) > 0}
		for _, c := range where(own, func(c *cell) bool { return slices.Contains(shown, c.graph) }) {
			each.Points = append(each.Points, plot.Point{
				XY:      plot.XY{X: c.graph.size(), Y: cost(c)},
				Tip:     fmt.Sprintf("%s, %s: %s", wording.Printable(c.graph.name), st.describe(c), spell(cost(c))),
				Flagged: c.oversubscribed && !each.Faint,
			})
		}
		p.Series, trends = append(p.Series, each), append(trends, trend)
	}
	p.Series = append(p.Series, trends...)
	return st.chart(what+" against graph size", p, featuredNote,
		when(many, "Lines join geometric means over graphs of like size, where a setting has them all."),
		when(len(shown) < len(graphs), fmt.Sprintf("%d of the %d graphs have points of their own.", len(shown), len(graphs))))
}

// fullBands splits many graphs, which are in order of size, into bands. It returns a variant's cells in those
// where it has every graph: a mean without the graph that timed out would make the variant look fast.
func fullBands(cells []*cell, graphs []*input) [][]*cell {
	if len(graphs) <= mostJoinedGraphs {
		return nil
	}
	var bands [][]*cell
	for band := range slices.Chunk(graphs, (len(graphs)-1)/sizeBands+1) {
		if own := where(cells, func(c *cell) bool { return c.complete() && slices.Contains(band, c.graph) }); len(own) == len(band) {
			bands = append(bands, own)
		}
	}
	return bands
}
