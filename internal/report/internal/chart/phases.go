package chart

import (
	"cmp"
	"slices"

	"github.com/colorfleet/colorfleet/internal/report/internal/collect"
	"github.com/colorfleet/colorfleet/internal/report/internal/phrase"
	"github.com/colorfleet/colorfleet/internal/report/internal/plot"
	"github.com/colorfleet/colorfleet/internal/report/internal/stats"
	"github.com/colorfleet/colorfleet/internal/wording"
	"github.com/colorfleet/colorfleet/results"
)

// phaseOrder is the order in which colorers go through their phases, which a
// stored result does not keep. The empty name stands for all that are not listed.
var phaseOrder = []string{
	"ldf-plus", "order", "peel", "assign", "detect", "resolve", "color",
	"seq-sdl", "odd-cycle", "clique", "dsatur", "", "verify", "recolor", "balance",
}

func phasesOf(r *results.Result) []plot.Phase {
	place := func(name string) int {
		if !slices.Contains(phaseOrder, name) {
			name = ""
		}
		return slices.Index(phaseOrder, name)
	}
	var phases []plot.Phase
	for name, seconds := range r.Phases {
		phases = append(phases, plot.Phase{Name: wording.Printable(name), Seconds: seconds})
	}
	slices.SortFunc(phases, func(a, b plot.Phase) int { return cmp.Or(place(a.Name)-place(b.Name), cmp.Compare(a.Name, b.Name)) })
	return phases
}

// timeByPhase is for the featured cells of one graph.
func (st stage) timeByPhase(cells []*stats.Cell) *Figure {
	name := func(c *stats.Cell) string {
		return st.describe(c) + phrase.When(c.Fewest().Disturbed, ", "+phrase.Disturbed)
	}
	var bars plot.Bars
	for _, c := range st.shown(cells) {
		r := c.Fewest()
		bars = append(bars, barOf(name(c), st.styles[c.Variant].Color, phasesOf(r), keptSeconds(r)))
	}
	r := cells[0].Fewest()
	bars = append(bars, barOf("All steps of a run of "+name(cells[0]), "#8c959f", []plot.Phase{
		{Name: "download", Seconds: r.DownloadSeconds}, {Name: "parse", Seconds: r.ParseSeconds}, {Name: "load", Seconds: r.LoadSeconds},
		{Name: "color", Seconds: keptSeconds(r)}, {Name: "verify", Seconds: r.VerifySeconds}, {Name: "store", Seconds: r.StoreSeconds},
	}, 0))
	if bars = collect.Where(bars, func(b plot.Bar) bool { return len(b.Phases) > 1 }); len(bars) == 0 {
		return nil
	}
	const note = "Each bar is one repeat, the first with the fewest colors. Not every algorithm times its phases."
	return &Figure{Name: "phases", Title: "Time by phase", Chart: bars, Note: note}
}

// barOf gives what the phases leave of the total a part of its own, unless it is slight.
func barOf(name string, color plot.Color, phases []plot.Phase, total float64) plot.Bar {
	phases = collect.Where(phases, func(p plot.Phase) bool { return p.Seconds > 0 })
	sum := 0.0
	for _, p := range phases {
		sum += p.Seconds
	}
	if sum < 0.99*total {
		phases = append(phases, plot.Phase{Name: "other", Seconds: total - sum})
	}
	return plot.Bar{Name: name, Color: color, Phases: phases}
}
