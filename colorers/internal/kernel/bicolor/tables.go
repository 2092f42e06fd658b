package bicolor

import (
	"github.com/colorfleet/colorfleet/graph"
	"github.com/colorfleet/colorfleet/internal/csr"
)

// tables give each vertex a hash table from its neighbors' colors to values that are not 0.
// A table has a quarter more slots than the degree, so memory does not depend on the colors,
// and where the colors are few, as in a mesh, each lies in the slot of its own number.
type tables struct {
	offsets []int64
	slots   []slot
}

// A slot holds a color and then its value, or 0.
type slot uint64

func (s slot) value() uint32 { return uint32(s) }

func (s *slot) set(color, value uint32) { *s = slot(color)<<32 | slot(value) }

func newTables(g *graph.Graph) tables {
	t := tables{}
	t.offsets, _ = g.CSR()
	t.slots = csr.Make[slot](int(t.start(uint32(g.Vertices()))))
	return t
}

func (t *tables) start(v uint32) int64 { return t.offsets[v] + t.offsets[v]>>2 + int64(v) }

// find returns the slot for a color in the table of v, which is 0 if the color is not there.
func (t *tables) find(v, color uint32) *slot {
	table := t.slots[t.start(v):t.start(v+1)]
	size, i := uint32(len(table)), color-1
	if i >= size {
		// Scattered, since a run of colors would pile up behind the run that starts at 1.
		const goldenRatio = 0x9e3779b9
		i = uint32(uint64(color*goldenRatio) * uint64(size) >> 32)
	}
	for table[i] != 0 && uint32(table[i]>>32) != color {
		if i++; i == size {
			i = 0
		}
	}
	return &table[i]
}
