// Package plot draws charts. A Chart is described once, and laid out as a Picture of plain
// shapes and text for a page or for print. The picture is then written as SVG or PDF.
package plot

import (
	"fmt"
	"strconv"
)

// Chart is something to draw.
type Chart interface {
	Draw(Medium) *Picture
	// Numbers returns what the chart shows, as rows under a row of headings.
	Numbers() [][]string
}

// Medium is what a chart is laid out for.
type Medium struct {
	// Size is that of a plot. A legend or a list of bars adds to its height.
	Size
	// ownFont says that there is no font but the one that a PDF embeds.
	ownFont bool
}

// Size is a width and a height in pixels.
type Size struct{ Width, Height float64 }

var (
	// Small is for three pictures abreast on a page.
	Small = Medium{Size: Size{480, 300}}
	// Large is for two.
	Large = Medium{Size: Size{700, 380}}
	// Column is for a file that goes into one column of a paper, 85 mm wide, with text of 8 points.
	Column = Medium{Size: Size{360, 240}}
)

// pointsPerPixel gives a file its size.
const pointsPerPixel = 2.0 / 3

// Picture is a chart in pixels, from the top left. Its texts lie over its layers.
// Nothing in it is transparent, which some publishers refuse.
type Picture struct {
	Size
	layers []layer
	texts  []text
}

// XY is a place, in data or in pixels.
type XY struct{ X, Y float64 }

// layer is parts that belong together. Its class lets a page's style sheet single it out.
type layer struct {
	class string
	parts []part
}

// part is shapes that are painted alike.
type part struct {
	paint
	shapes []shape
}

// paint fills and strokes shapes, with those of its colors that it has.
type paint struct {
	fill, stroke Color
	width        float64
	dashes       []float64
}

// shape is outlines with a tooltip.
type shape struct {
	outlines []outline
	tip      string
}

// outline is a line through some points or, if it has a radius, a circle around one.
type outline struct {
	points []XY
	closed bool
	radius float64
}

func line(points ...XY) outline            { return outline{points: points} }
func circle(at XY, radius float64) outline { return outline{points: []XY{at}, radius: radius} }

// painted makes a part of one shape, or of none if there is no outline.
func painted(p paint, outlines ...outline) part {
	if len(outlines) == 0 {
		return part{}
	}
	return part{p, []shape{{outlines: outlines}}}
}

// box is a rectangle in pixels.
type box struct{ left, top, right, bottom float64 }

func (b box) outline() outline {
	return outline{points: []XY{{b.left, b.top}, {b.right, b.top}, {b.right, b.bottom}, {b.left, b.bottom}}, closed: true}
}

// text is words that run to one side of a place on their baseline.
type text struct {
	XY
	words string
	tone  tone
	side  side
	// upward turns the text a quarter to the left.
	upward bool
}

// side is the way that text runs from its place. Its values are SVG's anchors.
type side string

const (
	toRight  side = ""
	centered side = "middle"
	toLeft   side = "end"
)

func (s side) start(x, width float64) float64 {
	switch s {
	case toLeft:
		return x - width
	case centered:
		return x - width/2
	}
	return x
}

// tone is the size and the color of text.
type tone struct {
	size  float64
	color Color
}

var (
	plain  = tone{12, "#424a53"}
	strong = tone{12, ink}
	quiet  = tone{11, "#57606a"}
)

// Color is written as "#rrggbb".
type Color string

const (
	ink   Color = "#1c2128"
	white Color = "#ffffff"
)

// RGB makes a color from channels of 0 to 255.
func RGB(r, g, b int) Color { return Color(fmt.Sprintf("#%02x%02x%02x", r, g, b)) }

func (c Color) channels() (r, g, b int) {
	n, _ := strconv.ParseInt(string(c[1:]), 16, 32)
	return int(n >> 16), int(n >> 8 & 0xff), int(n & 0xff)
}

// tint mixes a share of the color into white.
func (c Color) tint(share float64) Color {
	mix := func(channel int) int { return 255 - int(share*float64(255-channel)) }
	r, g, b := c.channels()
	return RGB(mix(r), mix(g), mix(b))
}
