// Package bicolor is first fit for the colorings that restrict what any two colors
// may form together: only stars, or only trees. It makes the choices of algorithms 4.1
// and 3.1 of Gebremedhin, Tarafdar, Manne and Pothen (SIAM J. Sci. Comput. 29, 2007).
//
// Those walk two hops from each vertex, which is quadratic around a hub. Here each vertex
// has a table of the colors next to it, and a vertex tries colors against its neighbors' tables.
package bicolor

import (
	"context"

	"github.com/colorfleet/colorfleet/graph"
	"github.com/colorfleet/colorfleet/internal/csr"
)

// Coloring is a star or acyclic coloring in the making.
type Coloring struct {
	Colors []uint32

	g       *graph.Graph
	rule    rule
	tables  tables
	hubs    hubs
	highest uint32

	// The rest describes the vertex at hand. Its turn is even, and a color's mark is the
	// turn if the vertex cannot have that color, and one more if two neighbors have it.
	turn    uint32
	marks   []uint32
	colored []neighbor
}

type neighbor struct{ vertex, color uint32 }

// A rule says what two colors may form.
type rule interface {
	// firstAllowed returns the first color that the vertex at hand can take.
	firstAllowed() uint32
	// join notes the edges to the colored neighbors of the vertex at hand.
	join(v, color uint32)
}

func newColoring(g *graph.Graph) *Coloring {
	return &Coloring{Colors: csr.Make[uint32](g.Vertices()), g: g, tables: newTables(g), hubs: newHubs(g), marks: make([]uint32, 2)}
}

// Fix gives a vertex a color that keeps the coloring valid.
func (c *Coloring) Fix(v, color uint32) {
	c.survey(v)
	c.give(v, color)
}

// Paint colors the vertices in order, until ctx ends.
func (c *Coloring) Paint(ctx context.Context, order []uint32) {
	for i, v := range order {
		if i%64 == 0 && ctx.Err() != nil {
			return
		}
		c.survey(v)
		if c.hubs.has(v) {
			c.avoidTwins(v)
		}
		c.give(v, c.rule.firstAllowed())
	}
}

// survey makes v the vertex at hand.
func (c *Coloring) survey(v uint32) {
	c.turn += 2
	turn, marks, colored := c.turn, c.marks, c.colored[:0]
	for _, w := range c.g.Neighbors(int(v)) {
		if color := c.Colors[w]; color != 0 {
			colored = append(colored, neighbor{w, color})
			marks[color] = min(max(marks[color]+1, turn), turn+1)
		}
	}
	c.colored = colored
}

// nextUnmarked returns the first color after the given one that is not ruled out from the start.
func (c *Coloring) nextUnmarked(color uint32) uint32 {
	for color++; c.marks[color] >= c.turn; {
		color++
	}
	return color
}

func (c *Coloring) repeated(color uint32) bool { return c.marks[color] > c.turn }

func (c *Coloring) give(v, color uint32) {
	c.Colors[v] = color
	for ; c.highest < color; c.highest++ {
		c.marks = append(c.marks, 0)
	}
	c.rule.join(v, color)
}
