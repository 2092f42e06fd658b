package plot

import (
	"fmt"
	"math"
	"strconv"

	"github.com/colorfleet/colorfleet/graph"
)

// Drawing is a small graph with a color and a name for each vertex.
type Drawing struct {
	Graph  *graph.Graph
	Colors []uint32
	Names  []string

	// places is the layout before it is fitted to a medium. It is kept, as it takes a while.
	places []XY
}

// Draw numbers the vertices by their colors if they are large enough.
func (d *Drawing) Draw(m Medium) *Picture {
	g, s := d.Graph, newSheet(m)
	if d.places == nil {
		d.places = layout(g)
	}
	radius := math.Round(min(max(0.22*m.Height/math.Sqrt(float64(g.Vertices())), 3), 11))
	places := fitted(d.places, m.Size, radius)
	var edges []outline
	for v, at := range places {
		for _, w := range g.Neighbors(v) {
			if int(w) < v {
				edges = append(edges, line(at, places[w]))
			}
		}
	}
	// The more edges there are, the paler they are.
	s.add(painted(paint{stroke: quiet.color.tint(min(9/math.Sqrt(float64(g.Edges())), 0.7)), width: 0.8}, edges...))
	for v, at := range places {
		color := d.Colors[v]
		s.add(part{
			paint{fill: classFill(color), stroke: plain.color, width: 0.7},
			[]shape{{[]outline{circle(at, radius)}, fmt.Sprintf("%s: color %d", d.Names[v], color)}},
		})
		if radius >= 7 {
			s.write(XY{at.X, at.Y + 3.5}, strconv.Itoa(int(color)), tone{10, ink}, centered)
		}
	}
	return &s.Picture
}

// Numbers has a row for each vertex.
func (d *Drawing) Numbers() [][]string {
	rows := [][]string{{"vertex", "color"}}
	for v, color := range d.Colors {
		rows = append(rows, []string{d.Names[v], strconv.Itoa(int(color))})
	}
	return rows
}

// classFills is Paul Tol's light set, which is color-blind safe and takes black numbers.
var classFills = []Color{"#77aadd", "#ee8866", "#eedd88", "#44bb99", "#ffaabb", "#99ddff", "#aaaa00", "#dddddd", "#bbcc33"}

// classFill goes on from that set around the color wheel, by the golden angle so that no hue comes twice.
func classFill(color uint32) Color {
	if i := int(color) - 1; i >= 0 && i < len(classFills) {
		return classFills[i]
	}
	hue := float64(color) * math.Pi * (3 - math.Sqrt(5))
	channel := func(third float64) int { return int(175 + 75*math.Cos(hue+third*2*math.Pi/3)) }
	return RGB(channel(0), channel(1), channel(2))
}
