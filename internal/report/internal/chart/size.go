package chart

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/colorfleet/colorfleet/internal/report/internal/collect"
	"github.com/colorfleet/colorfleet/internal/report/internal/phrase"
	"github.com/colorfleet/colorfleet/internal/report/internal/plot"
	"github.com/colorfleet/colorfleet/internal/report/internal/stats"
	"github.com/colorfleet/colorfleet/internal/wording"
)

const (
	// Lines through a few graphs help the eye. Through many, of different kinds, they
	// only zigzag, so there they go through the means of some bands of sizes.
	mostJoinedGraphs = 12
	sizeBands        = 7
	mostSizePoints   = 1200
)

// bySize plots time and memory of the featured cells of one problem against the size of their graphs.
func (st stage) bySize(cells []*stats.Cell) []*Figure {
	cells = collect.Where(st.shown(cells), func(c *stats.Cell) bool { return c.Graph.Size() > 0 })
	slices.SortStableFunc(cells, func(a, b *stats.Cell) int { return cmp.Compare(a.Graph.Size(), b.Graph.Size()) })
	graphs := collect.Distinct(cells, stats.GraphOf)
	if len(graphs) < 2 {
		return nil
	}
	slices.SortStableFunc(cells, func(a, b *stats.Cell) int { return st.ByVariant(a.Variant, b.Variant) })
	return present(
		st.sizeChart("Time", timeAxis(), cells, graphs, (*stats.Cell).Time, wording.Seconds),
		st.sizeChart("Memory", plot.Axis{Title: "peak memory, MiB", Heading: "peak_rss_mib", LogBeyond: 5}, cells, graphs,
			func(c *stats.Cell) float64 { return float64(c.Memory) / (1 << 20) },
			func(mebibytes float64) string { return wording.Bytes(int64(mebibytes * (1 << 20))) }))
}

func (st stage) sizeChart(what string, y plot.Axis, cells []*stats.Cell, graphs []*stats.Input, cost func(*stats.Cell) float64, spell func(float64) string) *Figure {
	y.Include = []float64{0}
	unit := graphs[0].Unit
	p := &plot.Plot{X: plot.Axis{Title: unit.Plural() + " + " + unit.Links(), Heading: "size", Whole: true, LogBeyond: 5}, Y: y}
	many, shown := len(graphs) > mostJoinedGraphs, collect.Set(collect.Sampled(graphs, max(mostJoinedGraphs, mostSizePoints/len(st.styles))))
	badges := func(cells ...*stats.Cell) plot.Badges {
		b := badgesOf(cells...)
		b.Disturbed = b.Disturbed && y.Heading == timeAxis().Heading
		return b
	}
	var trends []plot.Series
	for v, own := range collect.Groups(cells, stats.VariantOf) {
		trend := plot.Series{Style: st.styles[v], Name: st.Name(v), Line: true}
		for _, band := range fullBands(own, graphs) {
			mean := stats.Geomean(band, cost)
			trend.Points = append(trend.Points, plot.Point{
				XY:  plot.XY{X: stats.Geomean(band, func(c *stats.Cell) float64 { return c.Graph.Size() }), Y: mean},
				Tip: fmt.Sprintf("%s: %s, mean of %s", st.describe(band[0]), spell(mean), wording.Counted(len(band), "graph")),
				Of:  "mean of " + wording.Counted(len(band), "graph"), Badges: badges(band...),
			})
		}
		each := plot.Series{Style: trend.Style, Name: trend.Name, Line: !many, Faint: len(trend.Points) > 0}
		for _, c := range collect.Where(own, func(c *stats.Cell) bool { return shown[c.Graph] }) {
			each.Points = append(each.Points, plot.Point{
				XY:  plot.XY{X: c.Graph.Size(), Y: cost(c)},
				Tip: fmt.Sprintf("%s, %s: %s", wording.Printable(c.Graph.Name), st.describe(c), spell(cost(c))),
				Of:  c.Graph.Name, Badges: badges(c),
			})
		}
		p.Series, trends = append(p.Series, each), append(trends, trend)
	}
	p.Series = append(p.Series, trends...)
	return figure(strings.ToLower(what)+"-by-size", what+" against graph size", p, phrase.FeaturedNote,
		phrase.When(many, "Lines join geometric means over graphs of like size, where a setting has them all."),
		phrase.When(len(shown) < len(graphs), fmt.Sprintf("%d of the %d graphs have points of their own.", len(shown), len(graphs))))
}

// fullBands splits many graphs, which are in order of size, into bands. It returns a variant's cells in those
// where it has every graph: a mean without the graph that timed out would make the variant look fast.
func fullBands(cells []*stats.Cell, graphs []*stats.Input) [][]*stats.Cell {
	if len(graphs) <= mostJoinedGraphs {
		return nil
	}
	var bands [][]*stats.Cell
	for band := range slices.Chunk(graphs, (len(graphs)-1)/sizeBands+1) {
		in := collect.Set(band)
		if own := collect.Where(cells, func(c *stats.Cell) bool { return c.Complete() && in[c.Graph] }); len(own) == len(band) {
			bands = append(bands, own)
		}
	}
	return bands
}
