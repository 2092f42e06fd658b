// Package chart says what the charts of a report show.
package chart

import (
	"fmt"
	"maps"
	"slices"

	"github.com/colorfleet/colorfleet/internal/report/internal/collect"
	"github.com/colorfleet/colorfleet/internal/report/internal/phrase"
	"github.com/colorfleet/colorfleet/internal/report/internal/plot"
	"github.com/colorfleet/colorfleet/internal/report/internal/stats"
)

// mostChartedGraphs keeps a page quick however large the sweep.
const mostChartedGraphs = 48

// gallery is the charts of a study.
type gallery struct {
	Overview []*Figure
	// Charted has the graphs that have charts of their own.
	Charted []*stats.Input
	Notes   []string

	stage           stage
	load            Loader
	drawn           []*stats.Input
	cells, anywhere map[*stats.Input][]*stats.Cell
}

// NewGallery makes the charts over all graphs, given the study's cells across seeds and their rankings.
func NewGallery(s *stats.Study, cells []*stats.Cell, rankings []*stats.Ranking, load Loader) *gallery {
	ok := stats.Finished(cells)
	st, graphs := newStage(s, plot.Large, ok), collect.Distinct(ok, stats.GraphOf)
	g := &gallery{
		Charted: collect.Sampled(graphs, mostChartedGraphs), stage: st, load: load,
		cells: maps.Collect(collect.Groups(ok, stats.GraphOf)), anywhere: maps.Collect(collect.Groups(stats.Finished(s.Cells(stats.AcrossMachines)), stats.GraphOf)),
	}
	g.drawn = collect.Sampled(collect.Where(g.Charted, drawable), MostDrawings)
	for _, r := range rankings {
		if len(r.Graphs) > 1 {
			g.Overview = append(g.Overview, st.rankingChart(r))
		}
	}
	if len(collect.Distinct(collect.Where(ok, func(c *stats.Cell) bool { return c.Baseline != nil }), stats.GraphOf)) > 1 {
		g.Overview = append(g.Overview, st.speedupByThreads(ok))
	}
	g.Overview = present(append(g.Overview, st.bySize(stats.Featured(ok))...)...)
	g.Notes = phrase.NonEmpty([]string{
		st.note(), phrase.When(len(ok) == 0, "No run has ended ok, so there is nothing to chart."),
		phrase.When(len(g.Charted) < len(graphs), fmt.Sprintf("%d of the %d graphs, evenly spread, have charts of their own.", len(g.Charted), len(graphs))),
	})
	return g
}

// OfGraph makes the charts of one of the charted graphs.
func (g *gallery) OfGraph(in *stats.Input) []*Figure {
	figures := g.stage.forGraph(g.cells[in]).graphFigures(g.cells[in], g.anywhere[in])
	if g.load != nil && slices.Contains(g.drawn, in) {
		figures = append(figures, coloredGraph(g.cells[in], g.load))
	}
	return figures
}

// graphFigures charts one graph, from its cells across seeds and across machines.
func (st stage) graphFigures(cells, anywhere []*stats.Cell) []*Figure {
	chosen := stats.Featured(cells)
	return present(slices.Concat(
		st.byParameters(stats.Featured(anywhere)),
		st.colorsByTime(chosen),
		[]*Figure{
			st.timeByThreads(cells), st.speedupByThreads(cells), st.searchProgress(chosen),
			st.activeByRound(chosen), st.classSizes(chosen), st.timeByPhase(chosen),
		},
	)...)
}
