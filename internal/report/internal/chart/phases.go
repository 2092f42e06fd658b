package chart

import (
	"cmp"
	"math"
	"slices"

	"github.com/colorfleet/colorfleet/internal/report/internal/collect"
	"github.com/colorfleet/colorfleet/internal/report/internal/phrase"
	"github.com/colorfleet/colorfleet/internal/report/internal/stats"
	"github.com/colorfleet/colorfleet/internal/wording"
	"github.com/colorfleet/colorfleet/results"
)

// phaseBar divides a time among its phases.
type phaseBar struct {
	Name, Total, Color string
	Parts              []phasePart
	// Details lists every phase, since some are too narrow for a label.
	Details string
}

type phasePart struct {
	Label   string
	Percent float64
}

type phase struct {
	name    string
	seconds float64
}

// phaseOrder is the order in which colorers go through their phases, which a
// stored result does not keep. The empty name stands for all that are not listed.
var phaseOrder = []string{
	"ldf-plus", "order", "peel", "assign", "detect", "resolve", "color",
	"seq-sdl", "odd-cycle", "clique", "dsatur", "", "verify", "recolor", "balance",
}

func phasesOf(r *results.Result) []phase {
	place := func(name string) int {
		if !slices.Contains(phaseOrder, name) {
			name = ""
		}
		return slices.Index(phaseOrder, name)
	}
	var phases []phase
	for name, seconds := range r.Phases {
		phases = append(phases, phase{name, seconds})
	}
	slices.SortFunc(phases, func(a, b phase) int { return cmp.Or(place(a.name)-place(b.name), cmp.Compare(a.name, b.name)) })
	return phases
}

// timeByPhase is for the featured cells of one graph. Bars show shares, since the times differ a thousandfold.
func (st stage) timeByPhase(cells []*stats.Cell) *Figure {
	var bars []phaseBar
	for _, c := range st.shown(cells) {
		r := c.Fewest()
		bars = append(bars, barOf(st.describe(c), st.styles[c.Variant].Color, phasesOf(r), keptSeconds(r)))
	}
	r := cells[0].Fewest()
	bars = append(bars, barOf("All steps of a run of "+st.describe(cells[0]), "#8c959f", []phase{
		{"download", r.DownloadSeconds}, {"parse", r.ParseSeconds}, {"load", r.LoadSeconds},
		{"color", keptSeconds(r)}, {"verify", r.VerifySeconds}, {"store", r.StoreSeconds},
	}, 0))
	if bars = collect.Where(bars, func(b phaseBar) bool { return len(b.Parts) > 1 }); len(bars) == 0 {
		return nil
	}
	const note = "Each bar is one repeat, the first with the fewest colors. Not every algorithm times its phases."
	return &Figure{Title: "Time by phase", Bars: bars, Note: note}
}

// barOf gives what the phases leave of the total a part of its own, unless it is slight.
func barOf(name, color string, phases []phase, total float64) phaseBar {
	phases = collect.Where(phases, func(p phase) bool { return p.seconds > 0 })
	sum := 0.0
	for _, p := range phases {
		sum += p.seconds
	}
	if total = max(total, sum); sum < 0.99*total {
		phases = append(phases, phase{"other", total - sum})
	}
	bar := phaseBar{Name: name, Total: wording.Seconds(total), Color: color}
	for _, p := range phases {
		const percentPerLetter = 1.8
		label, percent := wording.Printable(p.name), math.Floor(1000*p.seconds/total)/10
		bar.Parts = append(bar.Parts, phasePart{phrase.When(percent > percentPerLetter*float64(len(label)+1), label), percent})
		bar.Details = phrase.Listed(bar.Details, label+" "+wording.Seconds(p.seconds))
	}
	return bar
}
