package bicolor

import (
	"math"

	"github.com/colorfleet/colorfleet/graph"
)

// stars lets two colors form no path of four vertices. A table's value for a color
// is the one neighbor of that color, plus one, or several.
type stars struct{ *Coloring }

const several = math.MaxUint32

// NewStar returns a star coloring with no vertex colored.
func NewStar(g *graph.Graph) *Coloring {
	c := newColoring(g)
	c.rule = stars{c}
	return c
}

func (s stars) firstAllowed() uint32 {
	color := s.nextUnmarked(0)
	for s.makesPath(color) {
		color = s.nextUnmarked(color)
	}
	return color
}

// makesPath looks for a neighbor w that already has a neighbor x of the color. The
// path v, w, x is in two colors, and goes on if v or x has another neighbor like w.
func (s stars) makesPath(color uint32) bool {
	for _, w := range s.colored {
		x := s.tables.find(w.vertex, color).value()
		if x != 0 && (s.repeated(w.color) || x != several && s.tables.find(x-1, w.color).value() == several) {
			return true
		}
	}
	return false
}

func (s stars) join(v, color uint32) {
	for _, w := range s.colored {
		s.note(v, w)
		s.note(w.vertex, neighbor{v, color})
	}
}

func (s stars) note(v uint32, w neighbor) {
	if entry := s.tables.find(v, w.color); *entry == 0 {
		entry.set(w.color, w.vertex+1)
	} else {
		entry.set(w.color, several)
	}
}
