package order

import (
	"slices"

	"github.com/colorfleet/colorfleet/internal/csr"
)

// Keyed is Degrees for a graph that is not built, of which only the degrees are known.
func Keyed(degrees []uint32) *ByDegree {
	if len(degrees) == 0 {
		return &ByDegree{}
	}
	slots := make([]uint32, slices.Max(degrees)+1)
	for _, degree := range degrees {
		slots[degree]++
	}
	sorted := &ByDegree{Vertices: csr.Make[uint32](len(degrees)), Classes: assignSlots([][]uint32{slots})}
	for v, degree := range degrees {
		sorted.Vertices[slots[degree]] = uint32(v)
		slots[degree]++
	}
	return sorted
}
