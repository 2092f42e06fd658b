package plot

import "fmt"

const markerRadius, ringRadius = 4.5, 8.0

// Style is how a series looks.
type Style struct {
	Color  string
	Marker Marker
	// Variant, from 0 and below Variants, picks a dash and a filling that the style sheet defines.
	Variant int
}

// Variants is how many series of one color and marker can be told apart.
const Variants = 6

// Marker is the outline of a shape, as SVG path data relative to its center.
type Marker string

// The markers, of about equal weight.
const (
	Circle       Marker = "m-3.6 0a3.6 3.6 0 1 0 7.2 0a3.6 3.6 0 1 0-7.2 0z"
	Square       Marker = "m-3.2-3.2h6.4v6.4h-6.4z"
	Diamond      Marker = "m0-4.5 4.5 4.5-4.5 4.5-4.5-4.5z"
	TriangleUp   Marker = "m0-4.6 4.2 7.4h-8.4z"
	TriangleDown Marker = "m0 4.6 4.2-7.4h-8.4z"
	TriangleLeft Marker = "m-4.6 0 7.4-4.2v8.4z"
	Hourglass    Marker = "m-3.8-3.8h7.6l-7.6 7.6h7.6z"
	Plus         Marker = "m-1.3-4.3h2.6v3h3v2.6h-3v3h-2.6v-3h-3v-2.6h3z"
	Star         Marker = "m0-5 1.3 3.3 3.5.2-2.8 2.2 1 3.4-3-2-3 2 1-3.4-2.8-2.2 3.5-.2z"
)

// Path returns the marker at a place in pixels.
func (m Marker) Path(at XY) string { return "M" + px(at.X) + " " + px(at.Y) + string(m) }

func circle(at XY, r float64) string {
	return fmt.Sprintf("M%s %sa%[3]s %[3]s 0 1 0 %[4]s 0a%[3]s %[3]s 0 1 0-%[4]s 0z", px(at.X-r), px(at.Y), px(r), px(2*r))
}
