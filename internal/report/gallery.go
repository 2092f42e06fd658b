package report

import (
	"fmt"
	"maps"
	"slices"

	"github.com/colorfleet/colorfleet/internal/report/plot"
)

// mostChartedGraphs keeps a page quick however large the sweep.
const mostChartedGraphs = 48

// gallery is the charts of a study.
type gallery struct {
	Overview []*Figure
	// Charted has the graphs that have charts of their own.
	Charted []*Input
	Notes   []string

	stage           stage
	load            Loader
	drawn           []*Input
	cells, anywhere map[*Input][]*Cell
}

// NewGallery makes the charts over all graphs, given the study's cells across seeds and their rankings.
func NewGallery(s *Study, cells []*Cell, rankings []*Ranking, load Loader) *gallery {
	ok := Finished(cells)
	st, graphs := newStage(s, plot.Large, ok), Distinct(ok, GraphOf)
	g := &gallery{
		Charted: Sampled(graphs, mostChartedGraphs), stage: st, load: load,
		cells: maps.Collect(Groups(ok, GraphOf)), anywhere: maps.Collect(Groups(Finished(s.Cells(AcrossMachines)), GraphOf)),
	}
	g.drawn = Sampled(Where(g.Charted, drawable), MostDrawings)
	for _, r := range rankings {
		if len(r.Graphs) > 1 {
			g.Overview = append(g.Overview, st.rankingChart(r))
		}
	}
	if len(Distinct(Where(ok, func(c *Cell) bool { return c.Baseline != nil }), GraphOf)) > 1 {
		g.Overview = append(g.Overview, st.speedupByThreads(ok))
	}
	g.Overview = present(append(g.Overview, st.bySize(Featured(ok))...)...)
	g.Notes = NonEmpty([]string{
		st.note(), When(len(ok) == 0, "No run has ended ok, so there is nothing to chart."),
		When(len(g.Charted) < len(graphs), fmt.Sprintf("%d of the %d graphs, evenly spread, have charts of their own.", len(g.Charted), len(graphs))),
	})
	return g
}

// OfGraph makes the charts of one of the charted graphs.
func (g *gallery) OfGraph(in *Input) []*Figure {
	figures := g.stage.forGraph(g.cells[in]).graphFigures(g.cells[in], g.anywhere[in])
	if g.load != nil && slices.Contains(g.drawn, in) {
		figures = append(figures, coloredGraph(g.cells[in], g.load))
	}
	return figures
}

// graphFigures charts one graph, from its cells across seeds and across machines.
func (st stage) graphFigures(cells, anywhere []*Cell) []*Figure {
	chosen := Featured(cells)
	return present(slices.Concat(
		st.byParameters(Featured(anywhere)),
		st.colorsByTime(chosen),
		[]*Figure{
			st.timeByThreads(cells), st.speedupByThreads(cells), st.searchProgress(chosen),
			st.activeByRound(chosen), st.classSizes(chosen), st.timeByPhase(chosen),
		},
	)...)
}
