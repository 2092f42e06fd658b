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
func (st stage) bySize(cells []*Cell) []*Figure {
	cells = Where(st.shown(cells), func(c *Cell) bool { return c.Graph.Size() > 0 })
	slices.SortStableFunc(cells, func(a, b *Cell) int { return cmp.Compare(a.Graph.Size(), b.Graph.Size()) })
	graphs := Distinct(cells, GraphOf)
	if len(graphs) < 2 {
		return nil
	}
	slices.SortStableFunc(cells, func(a, b *Cell) int { return st.ByVariant(a.Variant, b.Variant) })
	return present(
		st.sizeChart("Time", timeAxis(), cells, graphs, (*Cell).Time, wording.Seconds),
		st.sizeChart("Memory", plot.Axis{Title: "peak memory, MiB", LogBeyond: 5}, cells, graphs,
			func(c *Cell) float64 { return float64(c.Memory) / (1 << 20) },
			func(mebibytes float64) string { return wording.Bytes(int64(mebibytes * (1 << 20))) }))
}

func (st stage) sizeChart(what string, y plot.Axis, cells []*Cell, graphs []*Input, cost func(*Cell) float64, spell func(float64) string) *Figure {
	y.Include = []float64{0}
	p := &plot.Plot{X: plot.Axis{Title: "vertices + edges", Whole: true, LogBeyond: 5}, Y: y}
	many, shown := len(graphs) > mostJoinedGraphs, Sampled(graphs, max(mostJoinedGraphs, mostSizePoints/len(st.styles)))
	var trends []plot.Series
	for v, own := range Groups(cells, VariantOf) {
		trend := plot.Series{Style: st.styles[v], Name: st.Name(v), Line: true}
		for _, band := range fullBands(own, graphs) {
			mean := Geomean(band, cost)
			trend.Points = append(trend.Points, plot.Point{
				XY:      plot.XY{X: Geomean(band, func(c *Cell) float64 { return c.Graph.Size() }), Y: mean},
				Tip:     fmt.Sprintf("%s: %s, mean of %s", st.describe(band[0]), spell(mean), wording.Counted(len(band), "graph")),
				Flagged: band[0].Oversubscribed,
			})
		}
		each := plot.Series{Style: trend.Style, Name: trend.Name, Line: !many, Faint: len(trend.Points) > 0}
		for _, c := range Where(own, func(c *Cell) bool { return slices.Contains(shown, c.Graph) }) {
			each.Points = append(each.Points, plot.Point{
				XY:      plot.XY{X: c.Graph.Size(), Y: cost(c)},
				Tip:     fmt.Sprintf("%s, %s: %s", wording.Printable(c.Graph.Name), st.describe(c), spell(cost(c))),
				Flagged: c.Oversubscribed && !each.Faint,
			})
		}
		p.Series, trends = append(p.Series, each), append(trends, trend)
	}
	p.Series = append(p.Series, trends...)
	return st.chart(what+" against graph size", p, FeaturedNote,
		When(many, "Lines join geometric means over graphs of like size, where a setting has them all."),
		When(len(shown) < len(graphs), fmt.Sprintf("%d of the %d graphs have points of their own.", len(shown), len(graphs))))
}

// fullBands splits many graphs, which are in order of size, into bands. It returns a variant's cells in those
// where it has every graph: a mean without the graph that timed out would make the variant look fast.
func fullBands(cells []*Cell, graphs []*Input) [][]*Cell {
	if len(graphs) <= mostJoinedGraphs {
		return nil
	}
	var bands [][]*Cell
	for band := range slices.Chunk(graphs, (len(graphs)-1)/sizeBands+1) {
		if own := Where(cells, func(c *Cell) bool { return c.Complete() && slices.Contains(band, c.Graph) }); len(own) == len(band) {
			bands = append(bands, own)
		}
	}
	return bands
}
