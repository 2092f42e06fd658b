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

// Figure is a titled chart. It has one of a picture, bars and a drawing, or else only notes.
type Figure struct {
	Title   string
	Picture *plot.Picture
	Legend  []legendKey
	Bars    []phaseBar
	Drawing *drawing
	Note    string
}

type legendKey struct {
	Style plot.Style
	Name  string
	Line  bool
}

// Path is the key's marker, in the middle of its sample of line if it has one.
func (k legendKey) Path() string {
	if k.Line {
		return k.Style.Marker.Path(plot.XY{X: 17, Y: 6})
	}
	return k.Style.Marker.Path(plot.XY{X: 6, Y: 6})
}

// chart draws a plot with its legend. It returns nil if there is nothing to see.
func (st stage) chart(title string, p *plot.Plot, notes ...string) *Figure {
	picture := p.Draw(st.size)
	if picture == nil {
		return nil
	}
	f := &Figure{Title: title, Picture: picture}
	for name, traces := range collect.Groups(picture.Traces, func(t plot.Trace) string { return t.Name }) {
		f.Legend = append(f.Legend, legendKey{traces[0].Style, name, slices.ContainsFunc(traces, func(t plot.Trace) bool { return t.Line != "" })})
	}
	notes = append(notes,
		phrase.When(picture.Shade != "", "Shaded runs had more threads than cores."),
		phrase.When(picture.Flags != "", "A gray disk marks an oversubscribed run."))
	f.Note = strings.Join(phrase.NonEmpty(notes), " ")
	return f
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

func timeAxis() plot.Axis { return plot.Axis{Title: "time", LogBeyond: 5, Format: plot.Duration} }

// timePoint has the confidence interval as its error bar.
func timePoint(x float64, c *stats.Cell, tip string) plot.Point {
	return plot.Point{XY: plot.XY{X: x, Y: c.Time()}, Low: c.Seconds.Lo, High: c.Seconds.Hi, Tip: tip}
}

// describe names a cell's variant with its threads, and says if it lacks some seeds.
func (st stage) describe(c *stats.Cell) string {
	return st.Name(c.Variant, phrase.When(c.Threads > 0, wording.Counted(c.Threads, "thread")), phrase.When(!c.Complete(), c.SamplesText()))
}
