package order

import (
	"slices"

	"github.com/colorfleet/colorfleet/graph"
)

// Reach returns how far below v its lowest neighbor lies, or 0 if none is below.
func Reach(g *graph.Graph, v int) int {
	if v == g.Vertices() || g.Degree(v) == 0 {
		return 0
	}
	return max(v-int(g.Neighbors(v)[0]), 0)
}

// LayerStart follows short edges down from v, no further than floor, to a vertex
// that has only long ones below it. In a mesh that is numbered layer by layer,
// this is the first vertex of v's layer.
func LayerStart(g *graph.Graph, v, floor int) int {
	reach := Reach(g, v)
	floor = max(floor, v-reach)
	for v > floor {
		row := g.Neighbors(v)
		i, _ := slices.BinarySearch(row, uint32(max(v-reach/2, floor)))
		if i == len(row) || int(row[i]) > v {
			break
		}
		v = int(row[i])
	}
	return v
}
