package chart

import (
	"fmt"
	"slices"

	"github.com/colorfleet/colorfleet/internal/report/internal/collect"
	"github.com/colorfleet/colorfleet/internal/report/internal/phrase"
	"github.com/colorfleet/colorfleet/internal/report/internal/plot"
	"github.com/colorfleet/colorfleet/internal/report/internal/stats"
	"github.com/colorfleet/colorfleet/internal/wording"
	"github.com/colorfleet/colorfleet/results"
)

// The charts in this file follow one run from start to end. Each is for the featured cells of one graph.

const (
	pointsPerCurve = 100
	fewestNote     = "Of several seeds or repeats, the one with the fewest colors."
)

func hasChoice(cells []*stats.Cell) bool {
	return slices.ContainsFunc(cells, func(c *stats.Cell) bool { return c.Colors.Min < c.Colors.Max })
}

// searchProgress plots the colors that a search had reached against time, a line for each of a few seeds.
func (st stage) searchProgress(cells []*stats.Cell) *Figure {
	const mostSeeds = 5
	p := &plot.Plot{X: timeAxis(), Y: plot.Axis{Title: "colors", Whole: true, LogBeyond: 20}}
	bound, thinned := 0, false
	for _, c := range st.shown(cells) {
		searches := collect.Where(c.Ok, func(r *results.Result) bool { return len(r.Progress) > 0 })
		thinned = thinned || len(searches) > mostSeeds
		for _, r := range collect.Sampled(searches, mostSeeds) {
			bound = max(bound, stats.LowerBound(searches))
			p.Series = append(p.Series, plot.Series{
				Style: st.styles[c.Variant], Name: st.describe(c), Line: true, Steps: true, Points: progressPoints(r),
			})
		}
	}
	addBound(p, bound)
	return figure("search", "Colors during the search", shareMarks(p), "No coloring has fewer colors than the lower bound.",
		phrase.When(thinned, fmt.Sprintf("Up to %d seeds of a setting are shown.", mostSeeds)))
}

func progressPoints(r *results.Result) []plot.Point {
	var points []plot.Point
	for _, step := range collect.Sampled(r.Progress, pointsPerCurve) {
		tip := fmt.Sprintf("%s: %s after %s", wording.Printable(r.Label), wording.Counted(step.Colors, "color"), wording.Seconds(step.Seconds))
		points = append(points, plot.Point{XY: plot.XY{X: step.Seconds, Y: float64(step.Colors)}, Of: r.Label, Tip: tip})
	}
	end := points[len(points)-1].XY
	end.X = max(end.X, keptSeconds(r))
	return append(points, plot.Point{XY: end, Of: r.Label, Badges: plot.Badges{Disturbed: r.Disturbed}})
}

// keptSeconds is the time of the repeat whose coloring, phases and progress a result holds.
func keptSeconds(r *results.Result) float64 {
	if i := slices.Index(r.ColorsPerRepeat, r.Colors); i >= 0 && i < len(r.Seconds) {
		return r.Seconds[i]
	}
	return r.MedianSeconds
}

// activeByRound plots the uncolored vertices at the start of each round, as a mean over the seeds.
func (st stage) activeByRound(cells []*stats.Cell) *Figure {
	units := cells[0].Graph.Unit.Plural()
	p := &plot.Plot{
		X: plot.Axis{Title: "round", Whole: true, LogBeyond: 60},
		Y: plot.Axis{Title: "active " + units, Heading: "active", Whole: true, Include: []float64{0}},
	}
	seeds := false
	for _, c := range st.shown(cells) {
		var means []float64
		for _, r := range c.Ok {
			for round, active := range r.ActivePerRound {
				if round == len(means) {
					means = append(means, 0)
				}
				means[round] += float64(active) / float64(len(c.Ok))
			}
		}
		seeds = seeds || len(means) > 0 && len(c.Ok) > 1
		p.Series = append(p.Series, st.curve(c, means, "round"))
	}
	return figure("active-by-round", "Active "+units+" by round", shareMarks(p), phrase.When(seeds, "Mean over seeds; a run that has ended counts as 0."))
}

// classSizes plots how many vertices have each color.
func (st stage) classSizes(cells []*stats.Cell) *Figure {
	units := cells[0].Graph.Unit.Plural()
	p := &plot.Plot{
		X: plot.Axis{Title: "color classes, largest first", Heading: "class", Whole: true, LogBeyond: 60},
		Y: plot.Axis{Title: units, Whole: true, LogBeyond: 100, Include: []float64{0}},
	}
	cells = st.shown(cells)
	var summaries []string
	for _, c := range cells {
		r := c.Fewest()
		if sum := r.ClassSummary; sum != nil {
			summaries = append(summaries, fmt.Sprintf("%s (%s of %d to %d %s)", st.Name(c.Variant), wording.Counted(r.Colors, "color"), sum.Min, sum.Max, units))
		}
		sizes := make([]float64, len(r.ClassSizes))
		for i, size := range r.ClassSizes {
			sizes[i] = float64(size)
		}
		slices.Sort(sizes)
		slices.Reverse(sizes)
		p.Series = append(p.Series, st.curve(c, sizes, "class"))
	}
	const title = "Class sizes"
	tooMany := phrase.When(len(summaries) > 0, "Too many colors to plot: "+phrase.SomeOf(summaries)+".")
	if f := figure("class-sizes", title, shareMarks(p), phrase.When(hasChoice(cells), fewestNote), tooMany); f != nil || tooMany == "" {
		return f
	}
	return &Figure{Title: title, Note: tooMany}
}

// curve plots numbers of vertices against their place, from 1. Of a long list it keeps the whole start,
// where most happens, and a sample of the rest.
func (st stage) curve(c *stats.Cell, counts []float64, unit string) plot.Series {
	points := make([]plot.Point, len(counts))
	for i, n := range counts {
		points[i].XY = plot.XY{X: float64(i + 1), Y: n}
	}
	if start := pointsPerCurve / 2; len(points) > pointsPerCurve {
		points = append(points[:start], collect.Sampled(points[start:], pointsPerCurve-start)...)
	}
	name := st.Name(c.Variant)
	for i, p := range points {
		points[i].Tip = fmt.Sprintf("%s, %s %d: %s", name, unit, int(p.X), c.Graph.Unit.Count(p.Y))
	}
	return plot.Series{Style: st.styles[c.Variant], Name: name, Line: true, Points: points}
}

// shareMarks gives each curve fewer markers the more curves there are.
func shareMarks(p *plot.Plot) *plot.Plot {
	const marksInAll, fewestMarks = 32, 3
	p.Series = collect.Where(p.Series, func(s plot.Series) bool { return len(s.Points) > 0 })
	for _, s := range p.Series {
		thinMarks(s.Points, max(fewestMarks, marksInAll/len(p.Series)))
	}
	return p
}
