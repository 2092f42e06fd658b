package gen

import (
	"context"
	"math/rand/v2"

	"github.com/colorfleet/colorfleet/graph"
	"github.com/colorfleet/colorfleet/internal/csr"
)

// Vertices are papers in order of age. Each cites a geometrically distributed
// number of earlier ones. Half of the citations go to the latest tenth, and the
// rest to paper ⌊v·U²⌋ for a uniform U, which favors the oldest as preferential
// attachment does, but lets every paper be drawn on its own.
var citation = Kind{
	Name:    "citation",
	Summary: "each vertex cites recent and famous earlier ones, like a citation network",
	Params:  []Param{{"n", "2^14", "vertices"}, {"cites", "5", "mean number of earlier vertices that each cites"}},
	plan: func(args *arguments) plan {
		n, cites := args.count("n", 0, graph.MaxVertices), args.count("cites", 0, 1<<16)
		cite := func(v int, random *rand.Rand, edges *csr.Adder) {
			for v > 0 && random.IntN(cites+1) > 0 {
				cited := v - 1 - random.IntN(v/10+1)
				if random.IntN(2) == 0 {
					u := random.Float64()
					cited = int(float64(v) * u * u)
				}
				edges.Add(uint32(cited), uint32(v))
			}
		}
		return plan{float64(n), float64(n) * float64(cites), drawnCopies, func(ctx context.Context, seed uint64) (*csr.Graph, error) {
			return drawEdges(ctx, seed, n, n, cite)
		}}
	},
}
