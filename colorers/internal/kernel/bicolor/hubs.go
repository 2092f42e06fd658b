package bicolor

import (
	"github.com/colorfleet/colorfleet/graph"
	"github.com/colorfleet/colorfleet/internal/csr"
)

// hubs are the vertices of a degree far above the mean.
type hubs struct {
	g      *graph.Graph
	degree int
	// shared counts, for each hub in met, the neighbors that it has in common with the hub at hand.
	shared, met []uint32
}

func newHubs(g *graph.Graph) hubs {
	h := hubs{g: g, degree: max(64, int(20*g.Edges())/max(1, g.Vertices()))}
	if g.MaxDegree() > h.degree {
		h.shared = csr.Make[uint32](g.Vertices())
	}
	return h
}

func (h *hubs) has(v uint32) bool { return h.shared != nil && h.g.Degree(int(v)) > h.degree }

// avoidTwins departs from the paper. If two vertices have one color, all their common neighbors
// must differ, so two dense rows that do not meet would cost a color for every other row. A hub
// therefore avoids the color of a hub with which it has more uncolored neighbors than there are colors.
func (c *Coloring) avoidTwins(hub uint32) {
	h := &c.hubs
	for _, w := range c.g.Neighbors(int(hub)) {
		if c.Colors[w] != 0 || h.has(w) {
			continue
		}
		for _, other := range c.g.Neighbors(int(w)) {
			if c.Colors[other] != 0 && h.has(other) {
				if h.shared[other]++; h.shared[other] == 1 {
					h.met = append(h.met, other)
				}
			}
		}
	}
	for _, other := range h.met {
		if color := c.Colors[other]; h.shared[other] > c.highest {
			c.marks[color] = max(c.marks[color], c.turn)
		}
		h.shared[other] = 0
	}
	h.met = h.met[:0]
}
