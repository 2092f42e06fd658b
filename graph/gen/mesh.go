package gen

import "math"

// The matrix of a 27-point stencil on a cube: every unknown of a node is
// coupled to every other unknown of that node and of the 26 around it.
var mesh = Kind{
	Name:    "mesh",
	regular: true,
	Summary: "27-point stencil on a cube, like a finite-element matrix",
	Params:  []Param{{"side", "20", "nodes along each edge of the cube"}, {"unknowns", "3", "vertices at each node"}},
	plan: func(args *arguments) plan {
		side, unknowns := args.count("side", 1, 1<<20), args.count("unknowns", 1, 1<<20)
		vertices := float64(side*side*side) * float64(unknowns)
		entries := math.Pow(float64(3*side-2), 3) * float64(unknowns*unknowns)
		return byRows(vertices, (entries-vertices)/2, func(dst []uint32, v int) []uint32 {
			node := v / unknowns
			x, y, z := node%side, node/side%side, node/side/side
			for k := max(z-1, 0); k < min(z+2, side); k++ {
				for j := max(y-1, 0); j < min(y+2, side); j++ {
					line := (k*side + j) * side
					dst = appendOthers(dst, (line+max(x-1, 0))*unknowns, (line+min(x+2, side))*unknowns, v)
				}
			}
			return dst
		})
	},
}
