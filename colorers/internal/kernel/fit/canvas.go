package fit

import (
	"sync"
	"sync/atomic"

	"github.com/colorfleet/colorfleet/colorers/internal/kernel/team"
	"github.com/colorfleet/colorfleet/internal/csr"
)

// The values of a narrow color, other than the colors 1 to Large-1 themselves.
const (
	None    = 0
	Large   = 254 // this color or a higher one; the wide array has it
	Pending = 255 // excludes no color, but stops [Painter.Run] at the vertex's neighbors
)

// Canvas is a coloring in the making.
type Canvas struct {
	Narrow []uint8
	wide   []uint32 // accessed atomically until Finish
}

// NewCanvas returns a canvas of n uncolored vertices.
func NewCanvas(n int) Canvas {
	return Canvas{Narrow: csr.Make[uint8](n), wide: csr.Make[uint32](n)}
}

// Replica returns a canvas with its own copy of the narrow colors. Large colors stay shared.
func (c Canvas) Replica() Canvas {
	narrow := csr.Make[uint8](len(c.Narrow))
	copy(narrow, c.Narrow)
	return Canvas{Narrow: narrow, wide: c.wide}
}

// Blank is Replica without the copying.
func (c Canvas) Blank() Canvas {
	return Canvas{Narrow: csr.Make[uint8](len(c.Narrow)), wide: c.wide}
}

// Color returns the color of v.
func (c Canvas) Color(v uint32) uint32 {
	if narrow := c.Narrow[v]; narrow != Large {
		return uint32(narrow)
	}
	return atomic.LoadUint32(&c.wide[v])
}

// Fill gives all the vertices one narrow value.
func (c Canvas) Fill(vertices []uint32, value uint8) {
	for _, v := range vertices {
		c.Narrow[v] = value
	}
}

// Erase takes away the vertices' colors, while no other thread is painting.
func (c Canvas) Erase(vertices []uint32) {
	for _, v := range vertices {
		c.Narrow[v], c.wide[v] = None, None
	}
}

// Finish returns the colors and the highest of them. The canvas must not be used again.
func (c Canvas) Finish(t *team.Team) (colors []uint32, highest int) {
	var mu sync.Mutex
	t.Ranges(len(c.wide), func(from, to int) {
		top := widen(c.wide[from:to], c.Narrow[from:to])
		mu.Lock()
		defer mu.Unlock()
		highest = max(highest, int(top))
	})
	return c.wide, highest
}
