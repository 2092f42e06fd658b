// Package plot lays out line and scatter plots, and small graphs, as shapes that a template writes as SVG.
package plot

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// Size is that of a picture, in pixels.
type Size struct{ Width, Height float64 }

// The sizes for three pictures abreast, and for two.
var (
	Small = Size{480, 300}
	Large = Size{700, 380}
)

// The room around a plot's frame. That on the left depends on the ticks.
const marginTop, marginRight, marginBottom = 10.0, 16.0, 42.0

// Plot is data on two axes.
type Plot struct {
	X, Y   Axis
	Series []Series
	// Guides are drawn behind the series and cut off at the top. They do not widen the axes.
	Guides []Guide
	// ShadeFrom, unless it is 0, marks all that lies to the right of that X.
	ShadeFrom float64
}

// XY is a place, in data or in pixels.
type XY struct{ X, Y float64 }

// Series is points that belong together.
type Series struct {
	Style  Style
	Name   string
	Points []Point
	// Line joins the points; with Steps it keeps its height until the next point.
	Line, Steps bool
	// Faint series stand back from the others.
	Faint bool
}

// Point is one datum. One that a logarithmic axis cannot show is left out.
type Point struct {
	XY
	// Low and High are the ends of a vertical error bar, if they differ.
	Low, High float64
	// Tip is the tooltip. A point without one has no marker.
	Tip string
	// Label is written beside the point if there is room.
	Label string
	// Strong points are ringed, and labeled first.
	Strong bool
	// Flagged points have a gray backing.
	Flagged bool
}

// Guide is a straight line of reference, with a label near its end.
type Guide struct {
	Points []XY
	Label  string
}

// Picture is a plot in pixels. Its paths are SVG path data.
type Picture struct {
	Size
	Grid, Frame, Shade, Guides, Flags, Rings string
	Traces                                   []Trace
	Texts                                    []Text
}

// Trace is a series in pixels.
type Trace struct {
	Style            Style
	Name, Line, Bars string
	Faint            bool
	Marks            []Mark
}

// Mark is a marker with its tooltip.
type Mark struct{ Path, Tip string }

// Text is words at a place. Class says what they are for, and so how they are anchored.
type Text struct {
	X, Y        int
	Class, Text string
}

// box is a rectangle in pixels.
type box struct{ left, top, right, bottom float64 }

func (b box) path() string {
	return fmt.Sprintf("M%s %sH%sV%sH%[1]sz", px(b.left), px(b.top), px(b.right), px(b.bottom))
}

// canvas is a picture in the making.
type canvas struct {
	Picture
	frame box
	x, y  scale
	// A label must keep clear of the marks, and of what guides and earlier labels have taken.
	marks []XY
	taken []box
}

// Draw lays the plot out. It returns nil if no point can be shown.
func (p *Plot) Draw(size Size) *Picture {
	series, xs, ys := p.visible()
	if len(xs) == 0 {
		return nil
	}
	c := &canvas{Picture: Picture{Size: size}, frame: box{top: marginTop, right: size.Width - marginRight, bottom: size.Height - marginBottom}}
	c.y = p.Y.fit(ys, c.frame.bottom, c.frame.top)
	yTicks := c.y.ticks(func(string) float64 { return 2 * lineHeight })
	c.frame.left = 28
	for _, t := range yTicks {
		c.frame.left = max(c.frame.left, 28+textWidth(t.Label))
	}
	c.x = p.X.fit(xs, c.frame.left, c.frame.right)
	c.drawAxes(c.x.ticks(func(label string) float64 { return textWidth(label) + 12 }), yTicks)
	for _, s := range series {
		c.drawSeries(s)
	}
	for _, g := range p.Guides {
		c.drawGuide(g)
	}
	if band := c.frame; p.ShadeFrom > 0 {
		band.left = max(band.left, c.x.pixel(p.ShadeFrom))
		c.Shade = band.path()
	}
	c.drawLabels(series)
	return &c.Picture
}

// visible returns the series without the points that cannot be shown, and the values that the axes must span.
func (p *Plot) visible() (series []Series, xs, ys []float64) {
	for _, s := range p.Series {
		all := s.Points
		s.Points = nil
		for _, point := range all {
			if !p.X.shows(point.X) || !p.Y.shows(point.Y) {
				continue
			}
			if !p.Y.shows(point.Low) || !p.Y.shows(point.High) || point.Low == point.High {
				point.Low, point.High = point.Y, point.Y
			}
			s.Points = append(s.Points, point)
			xs, ys = append(xs, point.X), append(ys, point.Y, point.Low, point.High)
		}
		if len(s.Points) > 0 {
			series = append(series, s)
		}
	}
	return series, xs, ys
}

func (c *canvas) at(p XY) XY { return XY{c.x.pixel(p.X), c.y.pixel(p.Y)} }

func (c *canvas) write(x, y float64, class, text string) {
	c.Texts = append(c.Texts, Text{int(math.Round(x)), int(math.Round(y)), class, text})
}

func (c *canvas) drawAxes(xTicks, yTicks []Tick) {
	f := c.frame
	c.Frame = f.path()
	for _, t := range xTicks {
		x, half := c.x.pixel(t.At), textWidth(t.Label)/2
		c.Grid += fmt.Sprintf("M%s %sV%s", px(x), px(f.top), px(f.bottom+4))
		c.write(min(x, c.Width-half), f.bottom+17, "center", t.Label)
	}
	for _, t := range yTicks {
		y := c.y.pixel(t.At)
		c.Grid += fmt.Sprintf("M%s %sH%s", px(f.left-4), px(y), px(f.right))
		c.write(f.left-7, y+4, "left", t.Label)
	}
	c.write((f.left+f.right)/2, c.Height-6, "center title", c.x.title())
	// The style sheet turns this one a quarter to the left, about the origin.
	c.write(-(f.top+f.bottom)/2, 12, "center title up", c.y.title())
}

func (c *canvas) drawSeries(s Series) {
	trace := Trace{Style: s.Style, Name: s.Name, Faint: s.Faint}
	var line []XY
	for _, p := range s.Points {
		at := c.at(p.XY)
		if s.Steps && len(line) > 0 {
			line = append(line, XY{at.X, line[len(line)-1].Y})
		}
		line = append(line, at)
		if p.Tip == "" {
			continue
		}
		trace.Marks = append(trace.Marks, Mark{s.Style.Marker.Path(at), p.Tip})
		if low, high := c.y.pixel(p.Low), c.y.pixel(p.High); low-high > 2*markerRadius {
			trace.Bars += fmt.Sprintf("M%s %sh-3h6h-3V%sh-3h6", px(at.X), px(low), px(high))
		}
		if p.Flagged {
			c.Flags += circle(at, ringRadius)
		}
		if p.Strong {
			c.Rings += circle(at, ringRadius)
		}
		c.marks = append(c.marks, at)
	}
	if s.Line && len(line) > 1 {
		trace.Line = polyline(line)
	}
	c.Traces = append(c.Traces, trace)
}

func (c *canvas) drawGuide(g Guide) {
	var line []XY
	for _, p := range g.Points {
		at := c.at(p)
		at.X = min(max(at.X, c.frame.left), c.frame.right)
		if at.Y < c.frame.top && len(line) > 0 {
			last := line[len(line)-1]
			line = append(line, XY{last.X + (at.X-last.X)*(last.Y-c.frame.top)/(last.Y-at.Y), c.frame.top})
			break
		}
		line = append(line, at)
	}
	if len(line) < 2 {
		return
	}
	c.Guides += polyline(line)
	start, end := line[0], line[len(line)-1]
	// Dots along the line keep labels off it.
	const dots = 100
	for i := range dots + 1 {
		x, y := start.X+(end.X-start.X)*float64(i)/dots, start.Y+(end.Y-start.Y)*float64(i)/dots
		c.taken = append(c.taken, box{x - 1, y - 1, x + 1, y + 1})
	}
	if g.Label != "" {
		c.label("quiet", g.Label, nil, []spot{
			{XY{end.X - 8, end.Y - 8}, toLeft}, {XY{end.X + 4, end.Y + 10}, toRight}, {XY{end.X - 48, end.Y}, toLeft},
			{XY{end.X + 8, end.Y + 34}, toLeft}, {XY{start.X + 8, start.Y - 8}, toRight}, {XY{start.X + 8, start.Y + 8}, toRight},
		})
	}
}

func polyline(points []XY) string {
	var path strings.Builder
	path.WriteString("M")
	for i, p := range points {
		if i > 0 {
			path.WriteString(" ")
		}
		path.WriteString(px(p.X) + " " + px(p.Y))
	}
	return path.String()
}

// px writes a coordinate to a tenth of a pixel.
func px(v float64) string { return strconv.FormatFloat(math.Round(v*10)/10, 'f', -1, 64) }
