package chart

import (
	"slices"
	"strings"

	"github.com/colorfleet/colorfleet/internal/report/internal/collect"
	"github.com/colorfleet/colorfleet/internal/report/internal/phrase"
	"github.com/colorfleet/colorfleet/internal/report/internal/plot"
	"github.com/colorfleet/colorfleet/internal/report/internal/stats"
	"github.com/colorfleet/colorfleet/internal/wording"
)

// Figure is a chart with its caption.
type Figure struct {
	// Name is short, and says what kind of figure it is: it is for the name of a file.
	Name  string
	Title string
	// Chart is nil where the note says why there is nothing to see.
	Chart plot.Chart
	Note  string
}

// figure gives a plot its caption. It returns nil if there is nothing to see.
func figure(name, title string, p *plot.Plot, notes ...string) *Figure {
	if p.Empty() {
		return nil
	}
	notes = append(notes,
		phrase.When(p.ShadeFrom > 0, "Shaded runs had more threads than cores."),
		phrase.When(p.Has(func(p plot.Point) bool { return p.Oversubscribed }), "A gray disk marks an oversubscribed run."),
		phrase.When(p.Has(func(p plot.Point) bool { return p.Disturbed }), "A square marks a figure made from a run that other programs disturbed."))
	return &Figure{Name: name, Title: title, Chart: p, Note: strings.Join(phrase.NonEmpty(notes), " ")}
}

// about adds to the figures' names and titles what sets them apart, such as their problem.
func about(suffix string, figures ...*Figure) []*Figure {
	figures = present(figures...)
	for _, f := range figures {
		f.Name, f.Title = f.Name+suffix, f.Title+wording.Printable(suffix)
	}
	return figures
}

func present(figures ...*Figure) []*Figure {
	return collect.Where(figures, func(f *Figure) bool { return f != nil })
}

// thinMarks keeps the markers of only a few points of a line, which keeps the page light and the line visible.
func thinMarks(points []plot.Point, limit int) []plot.Point {
	var marked []int
	for i, p := range points {
		if p.Tip != "" {
			marked = append(marked, i)
		}
	}
	kept := collect.Sampled(marked, limit)
	for _, i := range marked {
		if !slices.Contains(kept, i) {
			points[i].Tip = ""
		}
	}
	return points
}

func timeAxis() plot.Axis {
	return plot.Axis{Title: "time", Heading: "seconds", LogBeyond: 5, Format: plot.Duration}
}

func ratioTick(v float64) string { return plot.Number(v) + "x" }

// badgesOf marks a time that is made from the cells.
func badgesOf(cells ...*stats.Cell) plot.Badges {
	return plot.Badges{Oversubscribed: slices.ContainsFunc(cells, stats.IsOversubscribed), Disturbed: slices.ContainsFunc(cells, stats.IsDisturbed)}
}

// describe names a cell's variant with its threads, and says if it lacks some seeds.
func (st stage) describe(c *stats.Cell) string {
	return st.Name(c.Variant, phrase.When(c.Threads > 0, wording.Counted(c.Threads, "thread")), phrase.When(!c.Complete(), c.SamplesText()))
}
