package fit

import (
	"sync"

	"github.com/colorfleet/colorfleet/colorers/internal/kernel/team"
	"github.com/colorfleet/colorfleet/internal/csr"
)

// A vertex's byte holds, from 0 up: None, the small colors, one value for all
// the large colors, and the marks. A marked vertex is about to get its color. A
// mark excludes no color, but stops a painter that heeds it at the vertex's neighbors.
const (
	None = 0
	// Pending is the mark that every canvas has, and that a new painter heeds.
	Pending = 255
	// MaxMarks leaves half of the values to colors.
	MaxMarks = 127
)

// Mark returns a canvas's i-th mark.
func Mark(i int) uint8 { return uint8(Pending - i) }

// A slot is a byte's value or, from firstLargeSlot on, a large color.
const firstLargeSlot = 256

// gap is how far a large color's slot lies above the color.
func gap(large uint8) uint32 { return firstLargeSlot - uint32(large) }

// Canvas is a coloring in the making.
type Canvas struct {
	Narrow []uint8
	large  uint8 // stands for this color and all higher ones
	*wideArrays
}

type wideArrays struct {
	result []uint32
	lent   bool // result is in use as scratch space
	once   sync.Once
	wide   []uint32 // the slots of the large colors, and 0 elsewhere; accessed atomically until Finish
}

// NewCanvas returns a canvas of n uncolored vertices.
func NewCanvas(n int) Canvas { return NewMarkedCanvas(n, 1) }

// NewMarkedCanvas is NewCanvas with room for 1 to MaxMarks marks.
func NewMarkedCanvas(n, marks int) Canvas {
	return Canvas{
		Narrow:     newNarrow(n),
		large:      Mark(marks),
		wideArrays: &wideArrays{result: csr.Make[uint32](n)},
	}
}

const wordBytes = 4

// newNarrow rounds up to whole words, which the race detector's build reads.
func newNarrow(n int) []uint8 {
	return csr.Make[uint8]((n + wordBytes - 1) / wordBytes * wordBytes)[:n]
}

// Copy returns a canvas with its own copy of the bytes. Large colors stay shared.
func (c Canvas) Copy() Canvas {
	narrow := newNarrow(len(c.Narrow))
	team.Count(team.Cost{Bytes: copy(narrow, c.Narrow)})
	c.Narrow = narrow
	return c
}

// Scratch lends the memory of the result, an entry for each vertex, until
// Finish. It must be asked for before anything is painted.
func (c Canvas) Scratch() []uint32 {
	c.lent = true
	return c.result
}

// largeSlots takes memory only for the few graphs that need it.
func (c Canvas) largeSlots() []uint32 {
	c.once.Do(func() {
		if c.wide = c.result; c.lent {
			c.wide = csr.Make[uint32](len(c.result))
		}
	})
	return c.wide
}

// IsSmall reports whether a color is its own narrow value.
func (c Canvas) IsSmall(color uint8) bool { return color < c.large }

// Color returns the color of v, while no other thread is painting.
func (c Canvas) Color(v uint32) uint32 {
	if narrow := c.Narrow[v]; narrow != c.large {
		return uint32(narrow)
	}
	return c.wide[v] - gap(c.large)
}

// Erase takes away the color of v, while no other thread is painting.
func (c Canvas) Erase(v uint32) {
	if c.Narrow[v] == c.large {
		c.wide[v] = None
	}
	c.Narrow[v] = None
}

// Finish returns the colors and the highest of them. The canvas must not be used again.
func (c Canvas) Finish(t *team.Team) (colors []uint32, highest int) {
	wide := c.wide
	if wide == nil {
		wide = c.result // not read
	}
	var mu sync.Mutex
	t.Ranges(len(c.result), func(from, to int) {
		top := widen(c.result[from:to], wide[from:to], c.Narrow[from:to], c.large)
		team.Count(team.Cost{Bytes: 4 * (to - from)})
		mu.Lock()
		defer mu.Unlock()
		highest = max(highest, int(top))
	})
	return c.result, highest
}
