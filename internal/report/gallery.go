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
	overview []*figure
	// charted has the graphs that have charts of their own.
	charted []*input
	notes   []string

	stage           stage
	load            Loader
	drawn           []*input
	cells, anywhere map[*input][]*cell
}

// newGallery makes the charts over all graphs, given the study's cells across seeds and their rankings.
func newGallery(s *study, cells []*cell, rankings []*ranking, load Loader) *gallery {
	ok := finished(cells)
	st, graphs := newStage(s, plot.Large, ok), distinct(ok, graphOf)
	g := &gallery{
		charted: sampled(graphs, mostChartedGraphs), stage: st, load: load,
		cells: maps.Collect(groups(ok, graphOf)), anywhere: maps.Collect(groups(finished(s.cells(acrossMachines)), graphOf)),
	}
	g.drawn = sampled(where(g.charted, (*input).drawable), mostDrawings)
	for _, r := range rankings {
		if len(r.graphs) > 1 {
			g.overview = append(g.overview, st.rankingChart(r))
		}
	}
	if len(distinct(where(ok, func(c *cell) bool { return c.baseline != nil }), graphOf)) > 1 {
		g.overview = append(g.overview, st.speedupByThreads(ok))
	}
	g.overview = present(append(g.overview, st.bySize(featured(ok))...)...)
	g.notes = nonEmpty([]string{
		st.note(), when(len(ok) == 0, "No run has ended ok, so there is nothing to chart."),
		when(len(g.charted) < len(graphs), fmt.Sprintf("%d of the %d graphs, evenly spread, have charts of their own.", len(g.charted), len(graphs))),
	})
	return g
}

// ofGraph makes the charts of one of the charted graphs.
func (g *gallery) ofGraph(in *input) []*figure {
	figures := g.stage.forGraph(g.cells[in]).graphFigures(g.cells[in], g.anywhere[in])
	if g.load != nil && slices.Contains(g.drawn, in) {
		figures = append(figures, coloredGraph(g.cells[in], g.load))
	}
	return figures
}

// graphFigures charts one graph, from its cells across seeds and across machines.
func (st stage) graphFigures(cells, anywhere []*cell) []*figure {
	chosen := featured(cells)
	return present(slices.Concat(
		st.byParameters(featured(anywhere)),
		st.colorsByTime(chosen),
		[]*figure{
			st.timeByThreads(cells), st.speedupByThreads(cells), st.searchProgress(chosen),
			st.activeByRound(chosen), st.classSizes(chosen), st.timeByPhase(chosen),
		},
	)...)
}
