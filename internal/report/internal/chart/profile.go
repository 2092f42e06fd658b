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
)

// measure is what a performance profile compares.
type measure struct {
	name, best string
	timed      bool
}

// profiles returns the performance profiles of time and of colors. Of a single graph they would say nothing.
func (st stage) profiles() []*Figure {
	var figures []*Figure
	add := func(m measure, profiles []*stats.Profile) {
		for _, p := range profiles {
			if len(p.Graphs) > 1 {
				figures = append(figures, about(st.ArenaSuffix(p.Arena), st.profile(m, p))...)
			}
		}
	}
	add(measure{"time", "fastest", true}, st.TimeProfiles())
	add(measure{"colors", "fewest", false}, st.ColorProfiles())
	return figures
}

func (st stage) profile(m measure, profile *stats.Profile) *Figure {
	p := &plot.Plot{
		X: plot.Axis{Title: m.name + " / " + m.best, Heading: "factor", LogBeyond: 3, Format: ratioTick},
		Y: plot.Axis{Title: "share of graphs", Heading: "share", Include: []float64{0, 1}, Format: func(v float64) string { return plot.Number(100*v) + "%" }},
	}
	// The curves run on past the last step, where their heights are the shares that they solved at all.
	end := 1.05
	for _, steps := range profile.Curves {
		end = max(end, 1+1.05*(steps[len(steps)-1].Factor-1))
	}
	st = st.forEntries(profile.Entries)
	for i, e := range profile.Entries {
		style, shown := st.styles[e.Variant]
		if !shown {
			continue
		}
		series := plot.Series{Style: style, Line: true, Steps: true, Name: st.Name(e.Variant,
			phrase.When(m.timed && e.Has(profile.Graphs, stats.IsOversubscribed), phrase.Oversubscribed),
			phrase.When(m.timed && e.Has(profile.Graphs, stats.IsDisturbed), phrase.Disturbed))}
		for _, step := range profile.Curves[i] {
			series.Points = append(series.Points, plot.Point{
				XY: plot.XY{X: step.Factor, Y: float64(step.Graphs) / float64(len(profile.Graphs))},
				Tip: fmt.Sprintf("%s: within %sx of the %s on %d of %d graphs",
					st.Name(e.Variant, phrase.Threads(e.Threads)), plot.Number(math.Round(1000*step.Factor)/1000), m.best, step.Graphs, len(profile.Graphs)),
			})
		}
		series.Points = append(series.Points, plot.Point{XY: plot.XY{X: end, Y: series.Points[len(series.Points)-1].Y}})
		p.Series = append(p.Series, series)
	}
	excluded := collect.Distinct(profile.Excluded, func(e stats.Exclusion) string { return st.Name(e.Variant) })
	return figure(m.name+"-profile", fmt.Sprintf("Performance profile of %s, over %s", m.name, wording.Counted(len(profile.Graphs), "graph")), shareMarks(p),
		fmt.Sprintf("A curve gives the share of the graphs on which a setting is within a factor of the %s, so higher is better. A failed run is within no factor.", m.best),
		phrase.FeaturedNote,
		phrase.When(m.timed && slices.ContainsFunc(st.Cells(stats.AcrossSeeds), func(c *stats.Cell) bool { return c.Problem == profile.Problem && !c.OwnTime() }),
			"Programs that report no time of their own are left out."),
		phrase.When(len(excluded) > 0, "Left out, for lack of runs on these graphs: "+phrase.SomeOf(excluded)+"."))
}
