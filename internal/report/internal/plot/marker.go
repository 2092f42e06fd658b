package plot

import "github.com/colorfleet/colorfleet/internal/report/internal/phrase"

const markerRadius, ringRadius = 4.5, 8.0

// Style is how a series looks.
type Style struct {
	Color  Color
	Marker Marker
	// Variant, from 0 and below Variants, picks a dash and a filling.
	Variant int
}

// Variants is how many series of one color and marker can be told apart.
const Variants = 6

var dashes = [Variants][]float64{nil, {6, 3}, {1.5, 2.5}, {8, 2.5, 1.5, 2.5}, {12, 3}, {3, 5}}

func (s Style) linePaint() paint {
	return paint{stroke: s.Color, width: 1.6, dashes: dashes[s.Variant]}
}

func (s Style) markerPaint() paint {
	fills := [Variants]Color{s.Color, white, s.Color.tint(0.4), "#ffe45c", ink, "#8ff0ff"}
	return paint{fill: fills[s.Variant], stroke: s.Color, width: 1.2}
}

// Marker is the shape of a point.
type Marker int

// The markers, of about equal weight.
const (
	Circle Marker = iota
	Square
	Diamond
	TriangleUp
	TriangleDown
	TriangleLeft
	TriangleRight
	Hourglass
	Plus
	Cross
	Star
)

var corners = [...][]XY{
	Square:        {{-3.2, -3.2}, {3.2, -3.2}, {3.2, 3.2}, {-3.2, 3.2}},
	Diamond:       {{0, -4.5}, {4.5, 0}, {0, 4.5}, {-4.5, 0}},
	TriangleUp:    {{0, -4.6}, {4.2, 2.8}, {-4.2, 2.8}},
	TriangleDown:  {{0, 4.6}, {4.2, -2.8}, {-4.2, -2.8}},
	TriangleLeft:  {{-4.6, 0}, {2.8, -4.2}, {2.8, 4.2}},
	TriangleRight: {{4.6, 0}, {-2.8, -4.2}, {-2.8, 4.2}},
	Hourglass:     {{-3.8, -3.8}, {3.8, -3.8}, {-3.8, 3.8}, {3.8, 3.8}},
	Plus:          {{-1.3, -4.3}, {1.3, -4.3}, {1.3, -1.3}, {4.3, -1.3}, {4.3, 1.3}, {1.3, 1.3}, {1.3, 4.3}, {-1.3, 4.3}, {-1.3, 1.3}, {-4.3, 1.3}, {-4.3, -1.3}, {-1.3, -1.3}},
	Cross:         {{0, -1.8}, {2.1, -4}, {4, -2.1}, {1.8, 0}, {4, 2.1}, {2.1, 4}, {0, 1.8}, {-2.1, 4}, {-4, 2.1}, {-1.8, 0}, {-4, -2.1}, {-2.1, -4}},
	Star:          {{0, -5}, {1.3, -1.7}, {4.8, -1.5}, {2, 0.7}, {3, 4.1}, {0, 2.1}, {-3, 4.1}, {-2, 0.7}, {-4.8, -1.5}, {-1.3, -1.7}},
}

func (m Marker) at(center XY) outline {
	if m == Circle {
		return circle(center, 3.6)
	}
	o := outline{closed: true}
	for _, corner := range corners[m] {
		o.points = append(o.points, XY{center.X + corner.X, center.Y + corner.Y})
	}
	return o
}

// Badges are what a point is marked as, by shapes behind its marker.
type Badges struct{ Oversubscribed, Disturbed, BestTradeoff bool }

type badge struct {
	name  string
	in    func(Badges) bool
	paint paint
	shape func(XY) outline
}

// badges are in the order in which they are drawn.
var badges = []badge{
	{phrase.Disturbed, func(b Badges) bool { return b.Disturbed }, paint{fill: "#fde6b8", stroke: "#9a3b00", width: 0.8}, square},
	{phrase.Oversubscribed, func(b Badges) bool { return b.Oversubscribed }, paint{fill: "#d4d8dd"}, disk},
	{phrase.BestTradeoff, func(b Badges) bool { return b.BestTradeoff }, paint{stroke: ink, width: 1}, disk},
}

func disk(at XY) outline { return circle(at, ringRadius) }

func square(at XY) outline {
	const half = ringRadius - 1
	return box{at.X - half, at.Y - half, at.X + half, at.Y + half}.outline()
}
