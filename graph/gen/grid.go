package gen

import (
	"context"
	"math/rand/v2"

	"github.com/colorfleet/colorfleet/internal/csr"
)

var grid = Kind{
	Name:    "grid",
	regular: true,
	Summary: "square grid, each vertex joined to the four beside it",
	Params:  []Param{{"side", "100", "vertices along each side"}},
	plan: func(args *arguments) plan {
		side := args.count("side", 1, 1<<20)
		return byRows(float64(side*side), float64(2*side*(side-1)), func(dst []uint32, v int) []uint32 {
			for _, u := range [...]int{v - side, v - 1, v + 1, v + side} {
				if u != v && u >= 0 && u < side*side && (u/side == v/side) != (u%side == v%side) {
					dst = append(dst, uint32(u))
				}
			}
			return dst
		})
	},
}

// A square grid that keeps each street with probability 0.62 and has a diagonal
// in one block of 20. It is planar, with a mean degree of about 2.6.
var road = Kind{
	Name:    "road",
	Summary: "planar, with low degrees and long paths, like a road network",
	Params:  []Param{{"side", "100", "junctions along each side"}},
	plan: func(args *arguments) plan {
		const street, diagonal = 0.62, 0.05
		side := args.count("side", 1, 1<<20)
		n := side * side
		return plan{float64(n), float64(n) * (2*street + diagonal), drawnCopies, func(ctx context.Context, seed uint64) (*csr.Graph, error) {
			return drawEdges(ctx, seed, n, n, func(v int, random *rand.Rand, edges *csr.Adder) {
				east, south := v%side < side-1, v+side < n
				if east && random.Float64() < street {
					edges.Add(uint32(v), uint32(v+1))
				}
				if south && random.Float64() < street {
					edges.Add(uint32(v), uint32(v+side))
				}
				if east && south && random.Float64() < diagonal {
					edges.Add(uint32(v), uint32(v+side+1))
				}
			})
		}}
	},
}
