package gen

import (
	"context"
	"math/rand/v2"

	"github.com/colorfleet/colorfleet/graph"
	"github.com/colorfleet/colorfleet/internal/csr"
)

// Each vertex is joined to one hub, the first hubs more often than the last, and
// one in four to a random vertex as well. The hubs' ids are evenly spaced.
var hubs = Kind{
	Name:    "hubs",
	Summary: "a few huge hubs among vertices of very low degree, like a knowledge base",
	Params:  []Param{{"n", "2^14", "vertices"}, {"hubs", "8", "vertices of high degree"}},
	plan: func(args *arguments) plan {
		n, count := args.count("n", 0, graph.MaxVertices), args.count("hubs", 1, graph.MaxVertices)
		attach := func(v int, random *rand.Rand, edges *csr.Adder) {
			hub := min(random.IntN(count), random.IntN(count))
			edges.Add(uint32((2*hub+1)*n/(2*count)), uint32(v))
			if random.IntN(4) == 0 {
				edges.Add(uint32(random.IntN(n)), uint32(v))
			}
		}
		return plan{float64(n), 1.25 * float64(n), drawnCopies, func(ctx context.Context, seed uint64) (*csr.Graph, error) {
			return drawEdges(ctx, seed, n, n, attach)
		}}
	},
}
