// Package chart says what the charts of a report show.
package chart

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/colorfleet/colorfleet/internal/report/internal/collect"
	"github.com/colorfleet/colorfleet/internal/report/internal/phrase"
	"github.com/colorfleet/colorfleet/internal/report/internal/stats"
)

// Limits says how many graphs get charts of their own, and how many of those are drawn.
type Limits struct{ Charted, Drawn int }

var (
	// ForPage keeps a page quick however large the sweep.
	ForPage = Limits{Charted: 48, Drawn: 12}
	// ForFiles leaves out nothing.
	ForFiles = Limits{Charted: math.MaxInt, Drawn: math.MaxInt}
)

// Gallery is the charts of a study. Those of single graphs are made when they are asked for.
type Gallery struct {
	Overview []*Figure
	// Charted has the graphs that have charts of their own.
	Charted []*stats.Input
	Notes   []string

	stage           stage
	load            Loader
	drawn           map[*stats.Input]bool
	cells, anywhere map[*stats.Input][]*stats.Cell
}

// NewGallery makes the charts over all graphs.
func NewGallery(s *stats.Study, load Loader, limits Limits) *Gallery {
	ok := stats.Finished(s.Cells(stats.AcrossSeeds))
	st, graphs := newStage(s, ok), collect.Distinct(ok, stats.GraphOf)
	g := &Gallery{
		Overview: st.overview(ok), Charted: collect.Sampled(graphs, limits.Charted), stage: st, load: load,
		cells:    maps.Collect(collect.Groups(ok, stats.GraphOf)),
		anywhere: maps.Collect(collect.Groups(stats.Finished(s.Cells(stats.AcrossMachines)), stats.GraphOf)),
	}
	g.drawn = collect.Set(collect.Sampled(collect.Where(g.Charted, drawable), limits.Drawn))
	g.Notes = phrase.NonEmpty([]string{
		st.note(), phrase.When(len(ok) == 0, "No run has ended ok, so there is nothing to chart."),
		phrase.When(len(g.Charted) < len(graphs), fmt.Sprintf("%d of the %d graphs, evenly spread, have charts of their own.", len(g.Charted), len(graphs))),
	})
	return g
}

func problemOf(c *stats.Cell) stats.Problem { return c.Problem }

func (st stage) overview(cells []*stats.Cell) []*Figure {
	var figures []*Figure
	for _, r := range st.Rankings() {
		if r.Timed && len(r.Graphs) > 1 {
			figures = append(figures, st.rankingChart(r)...)
		}
	}
	figures = append(figures, st.profiles()...)
	for problem, own := range collect.Groups(cells, problemOf) {
		if len(collect.Distinct(collect.Where(own, func(c *stats.Cell) bool { return c.Baseline != nil }), stats.GraphOf)) > 1 {
			figures = append(figures, about(problem.Suffix(), st.speedupByThreads(own))...)
		}
		figures = append(figures, about(problem.Suffix(), st.bySize(stats.Featured(own))...)...)
	}
	return figures
}

// OfGraph makes the charts of one of the charted graphs.
func (g *Gallery) OfGraph(in *stats.Input) []*Figure {
	st := g.stage.forCells(g.cells[in])
	var figures []*Figure
	// A chart may go along the parameter "distance", but not from one kind of problem to another.
	for kind, own := range collect.Groups(stats.Featured(g.anywhere[in]), func(c *stats.Cell) string { return c.Problem.Kind }) {
		figures = append(figures, about(stats.Problem{Kind: kind}.Suffix(), st.byParameters(own)...)...)
	}
	for problem, cells := range collect.Groups(g.cells[in], problemOf) {
		chosen := stats.Featured(cells)
		own := []*Figure{
			st.timeByThreads(cells), st.speedupByThreads(cells), st.searchProgress(chosen),
			st.activeByRound(chosen), st.classSizes(chosen), st.timeByPhase(chosen),
		}
		if g.load != nil && g.drawn[in] {
			own = append(own, coloredGraph(cells, g.load))
		}
		figures = slices.Concat(figures, st.colorsByTime(chosen), about(problem.Suffix(), own...))
	}
	return figures
}
