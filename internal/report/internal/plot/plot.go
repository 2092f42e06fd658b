package plot

import (
	"math"
	"slices"
	"strconv"

	"github.com/colorfleet/colorfleet/internal/report/internal/collect"
	"github.com/colorfleet/colorfleet/internal/report/internal/phrase"
)

// The room around a plot's frame. That on the left depends on the ticks.
const marginTop, marginRight, marginBottom = 8.0, 10.0, 40.0

// Plot is data on two axes.
type Plot struct {
	X, Y   Axis
	Series []Series
	// Guides are cut off at the top. They do not widen the axes.
	Guides []Guide
	// ShadeFrom, unless it is 0, marks all that lies to the right of that X as oversubscribed.
	ShadeFrom float64
}

// Series is points that belong together. Several may share a name and a style.
type Series struct {
	Style  Style
	Name   string
	Points []Point
	// Line joins the points; with Steps it keeps its height until the next point.
	Line, Steps bool
	// The markers of a Faint series stand back from the others.
	Faint bool
}

// Point is one datum. One that a logarithmic axis cannot show is left out.
type Point struct {
	XY
	// Low and High are the ends of a vertical error bar, if they differ.
	Low, High float64
	// Of says what the point stands for, where its series and its place do not.
	Of string
	// Tip is the tooltip. A point without one has no marker.
	Tip string
	// Label is written beside the point if there is room.
	Label string
	Badges
}

// Guide is a straight line of reference, with a label near its end.
type Guide struct {
	Points []XY
	Label  string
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

// Has reports whether any point that can be shown passes a test.
func (p *Plot) Has(is func(Point) bool) bool {
	return slices.ContainsFunc(p.Series, func(s Series) bool {
		return slices.ContainsFunc(s.Points, func(point Point) bool { return p.X.shows(point.X) && p.Y.shows(point.Y) && is(point) })
	})
}

// Empty reports whether there is no point to show. Such a plot cannot be drawn.
func (p *Plot) Empty() bool { return !p.Has(func(Point) bool { return true }) }

// Numbers has a row for each point.
func (p *Plot) Numbers() [][]string {
	rows := [][]string{{"series", "point", p.X.heading(), p.Y.heading(), "low", "high", "notes"}}
	series, _, _ := p.visible()
	for _, s := range series {
		for _, point := range s.Points {
			point.Oversubscribed = point.Oversubscribed || p.ShadeFrom > 0 && point.X > p.ShadeFrom
			var notes []string
			for _, b := range badges {
				notes = append(notes, phrase.When(b.in(point.Badges), b.name))
			}
			hasBar := point.Low != point.High
			rows = append(rows, []string{
				s.Name, point.Of, p.X.exactly(point.X), p.Y.exactly(point.Y),
				phrase.When(hasBar, exactly(point.Low)), phrase.When(hasBar, exactly(point.High)), phrase.Listed(notes...),
			})
		}
	}
	return rows
}

// exactly keeps more digits than any measurement has, but not the noise of arithmetic.
func exactly(v float64) string { return strconv.FormatFloat(v, 'g', 12, 64) }

// canvas is a plot in the making.
type canvas struct {
	sheet
	frame box
	x, y  scale
	// A label must keep clear of the marks, and of what guides and earlier labels have taken.
	marks []XY
	taken []box
}

var shade = paint{fill: "#eef0f3"}

// Draw lays out a plot that is not empty, with its legend.
func (p *Plot) Draw(m Medium) *Picture {
	series, xs, ys := p.visible()
	c := &canvas{sheet: newSheet(m), frame: box{top: marginTop, right: m.Width - marginRight, bottom: m.Height - marginBottom}}
	c.y = p.Y.fit(ys, c.frame.bottom, c.frame.top)
	yTicks := c.y.ticks(func(string) float64 { return 2 * plain.size })
	const titleAndTick = 26
	c.frame.left = titleAndTick
	for _, t := range yTicks {
		c.frame.left = max(c.frame.left, titleAndTick+m.width(t.Label, plain))
	}
	c.x = p.X.fit(xs, c.frame.left, c.frame.right)
	if band := c.frame; p.ShadeFrom > 0 {
		band.left = max(band.left, c.x.pixel(p.ShadeFrom))
		c.addLayer(layer{class: "shade", parts: []part{painted(shade, band.outline())}})
	}
	c.drawAxes(c.x.ticks(func(label string) float64 { return m.width(c.tickLabel(label), plain) + 12 }), yTicks)
	badgeKeys := c.drawBadges(series)
	for _, s := range series {
		c.drawSeries(s)
	}
	for _, g := range p.Guides {
		c.drawGuide(g)
	}
	c.drawLabels(series)
	if p.ShadeFrom > 0 {
		badgeKeys = append(badgeKeys, key{phrase.Oversubscribed, 2 * ringRadius, func(at XY) []part { return []part{painted(shade, square(at))} }})
	}
	c.addLegend(append(seriesKeys(series), badgeKeys...))
	return &c.Picture
}

func (c *canvas) at(p XY) XY { return XY{c.x.pixel(p.X), c.y.pixel(p.Y)} }

// tickLabel allows for the value of a parameter, which may be of any length.
func (c *canvas) tickLabel(label string) string { return c.medium.shorten(label, plain, c.Width/3) }

func (c *canvas) drawAxes(xTicks, yTicks []Tick) {
	f := c.frame
	var grid []outline
	for _, t := range xTicks {
		t.Label = c.tickLabel(t.Label)
		x, half := c.x.pixel(t.At), c.medium.width(t.Label, plain)/2
		grid = append(grid, line(XY{x, f.top}, XY{x, f.bottom + 4}))
		c.write(XY{max(min(x, c.Width-half), half), f.bottom + 16}, t.Label, plain, centered)
	}
	for _, t := range yTicks {
		y := c.y.pixel(t.At)
		grid = append(grid, line(XY{f.left - 4, y}, XY{f.right, y}))
		c.write(XY{f.left - 7, y + 4}, t.Label, plain, toLeft)
	}
	c.add(painted(paint{stroke: "#e1e4e8", width: 1}, grid...), painted(paint{stroke: "#8c959f", width: 1}, f.outline()))
	c.write(XY{(f.left + f.right) / 2, c.Height - 8}, c.medium.shorten(c.x.title(), strong, f.right-f.left), strong, centered)
	c.write(XY{12, (f.top + f.bottom) / 2}, c.y.title(), strong, centered)
	c.texts[len(c.texts)-1].upward = true
}

// drawBadges returns a key for each kind that it drew.
func (c *canvas) drawBadges(series []Series) []key {
	var keys []key
	for _, b := range badges {
		var outlines []outline
		for _, s := range series {
			for _, p := range s.Points {
				if b.in(p.Badges) && !s.Faint {
					outlines = append(outlines, b.shape(c.at(p.XY)))
				}
			}
		}
		if c.add(painted(b.paint, outlines...)); len(outlines) > 0 {
			keys = append(keys, key{b.name, 2 * ringRadius, func(at XY) []part { return []part{painted(b.paint, b.shape(at))} }})
		}
	}
	return keys
}

func (c *canvas) drawSeries(s Series) {
	markers := part{paint: s.Style.markerPaint()}
	if s.Faint {
		markers.fill, markers.stroke = markers.fill.tint(0.25), markers.stroke.tint(0.25)
	}
	var path []XY
	var bars []outline
	for _, p := range s.Points {
		at := c.at(p.XY)
		// However many points a curve has, its line needs only those that can be told apart.
		if n := len(path); n == 0 || math.Hypot(at.X-path[n-1].X, at.Y-path[n-1].Y) > 0.5 {
			if s.Steps && n > 0 {
				path = append(path, XY{at.X, path[n-1].Y})
			}
			path = append(path, at)
		}
		if p.Tip == "" {
			continue
		}
		markers.shapes, c.marks = append(markers.shapes, shape{[]outline{s.Style.Marker.at(at)}, p.Tip}), append(c.marks, at)
		if low, high := c.y.pixel(p.Low), c.y.pixel(p.High); low-high > 2*markerRadius {
			bars = append(bars, line(XY{at.X, low}, XY{at.X, high}), line(XY{at.X - 3, low}, XY{at.X + 3, low}), line(XY{at.X - 3, high}, XY{at.X + 3, high}))
		}
	}
	l := layer{class: "series", parts: []part{{paint: s.Style.linePaint()}, painted(paint{stroke: s.Style.Color, width: 1}, bars...), markers}}
	if s.Line && len(path) > 1 {
		l.parts[0].shapes = []shape{{[]outline{line(path...)}, s.Name}}
	}
	c.addLayer(l)
}

func seriesKeys(series []Series) []key {
	var keys []key
	for name, same := range collect.Groups(series, func(s Series) string { return s.Name }) {
		style, hasLine := same[0].Style, slices.ContainsFunc(same, func(s Series) bool { return s.Line && len(s.Points) > 1 })
		k := key{name: name, width: 2 * markerRadius}
		if hasLine {
			k.width = 26
		}
		k.symbol = func(at XY) []part {
			marker := painted(style.markerPaint(), style.Marker.at(at))
			if !hasLine {
				return []part{marker}
			}
			return []part{painted(style.linePaint(), line(XY{at.X - k.width/2, at.Y}, XY{at.X + k.width/2, at.Y})), marker}
		}
		keys = append(keys, k)
	}
	return keys
}

func (c *canvas) drawGuide(g Guide) {
	var path []XY
	for _, p := range g.Points {
		at := c.at(p)
		at.X = min(max(at.X, c.frame.left), c.frame.right)
		if at.Y < c.frame.top && len(path) > 0 {
			last := path[len(path)-1]
			path = append(path, XY{last.X + (at.X-last.X)*(last.Y-c.frame.top)/(last.Y-at.Y), c.frame.top})
			break
		}
		path = append(path, at)
	}
	if len(path) < 2 {
		return
	}
	c.add(painted(paint{stroke: "#656d76", width: 1, dashes: []float64{4, 3}}, line(path...)))
	start, end := path[0], path[len(path)-1]
	// Dots along the line keep labels off it.
	const dots = 100
	for i := range dots + 1 {
		x, y := start.X+(end.X-start.X)*float64(i)/dots, start.Y+(end.Y-start.Y)*float64(i)/dots
		c.taken = append(c.taken, box{x - 1, y - 1, x + 1, y + 1})
	}
	if g.Label != "" {
		c.label(g.Label, quiet, nil, []spot{
			{XY{end.X - 8, end.Y - 8}, toLeft}, {XY{end.X + 4, end.Y + 10}, toRight}, {XY{end.X - 48, end.Y}, toLeft},
			{XY{end.X + 8, end.Y + 34}, toLeft}, {XY{start.X + 8, start.Y - 8}, toRight}, {XY{start.X + 8, start.Y + 8}, toRight},
		})
	}
}
