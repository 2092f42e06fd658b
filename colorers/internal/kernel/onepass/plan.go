package onepass

import (
	"slices"
	"sync/atomic"

	"github.com/colorfleet/colorfleet/colorers/internal/kernel/order"
	"github.com/colorfleet/colorfleet/graph"
	"github.com/colorfleet/colorfleet/internal/csr"
)

// A chunk is a run of the order whose colors are published together.
type chunk struct {
	from, to         uint32
	startsClaim      bool
	publishing, done atomic.Bool
}

// A plan divides the order into chunks, and the chunks into the claims that threads take in turn.
type plan struct {
	g         *graph.Graph
	vertices  []uint32
	colors    []uint8 // of the vertices in the chunks that are done
	ascending int     // see [order.ByDegree.Ascending]
	chunks    []chunk
	claims    []int // claim i is chunks[claims[i]:claims[i+1]]
}

const minChunkEdges, maxChunkEdges = 1 << 13, 1 << 16

func newPlan(g *graph.Graph, sorted *order.ByDegree, threads int) *plan {
	p := &plan{g: g, vertices: sorted.Vertices, ascending: sorted.Ascending(g), claims: []int{0}}
	p.colors = csr.Make[uint8](len(p.vertices))
	from := p.claimLayers(g, threads)
	for _, class := range sorted.Classes {
		// Larger chunks cost less to hand over, but more of their vertices have a
		// neighbor in flight, the more so at high degree.
		cost := int64(class.Degree + 8)
		edges := min(max(g.Edges()/(2*cost*int64(threads)), minChunkEdges), maxChunkEdges)
		for from < class.End {
			to := min(from+int(edges/cost)+1, len(p.vertices))
			p.claim(from, to, to-from)
			from = to
		}
	}
	return p
}

// claim adds a claim in chunks of the given length.
func (p *plan) claim(from, to, length int) {
	for next := from; next < to; next += length {
		p.chunks = append(p.chunks, chunk{from: uint32(next), to: uint32(min(next+length, to)), startsClaim: next == from})
	}
	p.claims = append(p.claims, len(p.chunks))
}

// claimLayers covers as much of the order as is the interior of a mesh, and
// returns where that ends. There each vertex waits for the one before, but a
// layer can start as soon as the layer before is a few lines ahead.
func (p *plan) claimLayers(g *graph.Graph, threads int) (from int) {
	const minLayers, minChunksPerLayer, chunksPerThread = 8, 4, 4
	interior := p.vertices[:p.ascending]
	if len(interior) < g.Vertices()/2 || g.MaxDegree() == 0 {
		return 0
	}
	length := minChunkEdges/(g.MaxDegree()+8) + 1
	for from < len(interior) {
		first := int(interior[from])
		reach := order.Reach(g, first)
		if reach < minChunksPerLayer*length || reach > g.Vertices()/minLayers {
			break
		}
		next := order.LayerStart(g, min(first+reach, g.Vertices()), first+reach/2)
		to, _ := slices.BinarySearch(interior, uint32(next))
		p.claim(from, to, max(length, reach/(chunksPerThread*threads)))
		from = to
	}
	return from
}
