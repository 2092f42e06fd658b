package onepass

import (
	"context"
	"slices"

	"github.com/colorfleet/colorfleet/colorers/internal/kernel/fit"
	"github.com/colorfleet/colorfleet/colorers/internal/kernel/order"
	"github.com/colorfleet/colorfleet/colorers/internal/kernel/team"
	"github.com/colorfleet/colorfleet/graph"
	"github.com/colorfleet/colorfleet/internal/csr"
)

// TileLength returns how many consecutive vertices make a tile that few edges
// leave, or 0 if the graph does not suit [Tiles].
func TileLength(g *graph.Graph, t *team.Team) int {
	const samples, cachedEdges, bestReaches, fewestReaches = 64, 1 << 17, 32, 8
	n := g.Vertices()
	if g.Edges() < cachedEdges {
		return 0
	}
	reaches, highest := make([]int, samples), 0
	for i := range reaches {
		v := int(uint64(order.NewWeights(0, 0).Of(uint32(i))) * uint64(n) >> 32)
		reaches[i] = order.Reach(g, v)
		highest += fit.OneIf(g.Degree(v) == g.MaxDegree())
	}
	slices.Sort(reaches)
	reach := reaches[samples-samples/16]
	length := max(min(bestReaches*reach, n/t.Size()/2), int(cachedEdges*int64(n)/g.Edges()), g.MaxDegree())
	// Where most degrees are equal, the order is near the natural one already.
	if highest > samples/2 || length > n/2 || fewestReaches*reach > n/t.Size()/2 {
		return 0
	}
	return length
}

// Tiles colors most vertices of a graph whose neighbors have nearby indices, as
// falling degree with ties to the lower index would, and returns the rest in that order.
//
// Only the order between neighbors matters. So each thread takes a block of
// vertices and goes through it tile by tile, in degree order within the tile,
// while the tile is in cache. A vertex that has to wait for one beyond the tile
// moves to the next; if it has to wait there too, it is left over. No thread
// reads outside its block.
func Tiles(ctx context.Context, g *graph.Graph, t *team.Team, canvas fit.Canvas, length int) *order.ByDegree {
	starts := t.Blocks(g)
	left := make([][]uint32, len(starts)-1)
	t.Each(len(left), func(b int) {
		tiler := tiler{Painter: fit.NewPainter(g, canvas), g: g}
		left[b] = tiler.colorBlock(ctx, starts[b], starts[b+1], length)
		canvas.Fill(left[b], fit.None)
	})
	var rest order.ByDegree
	rest.Sort(g, slices.Concat(left...))
	return &rest
}

type tiler struct {
	*fit.Painter
	g      *graph.Graph
	sorted order.ByDegree
}

// colorBlock returns the vertices that it leaves over, in ascending order.
func (t *tiler) colorBlock(ctx context.Context, from, end, length int) (left []uint32) {
	t.From = uint32(from)
	buffers := csr.Make[uint32](4 * length) // each has room for a tile and all of the one before
	tile := buffers[: 0 : 2*length]
	t.sorted.Vertices = buffers[2*length:]
	for from < end && ctx.Err() == nil {
		to := min(from+length, end)
		carried := len(tile)
		tile = order.Range(tile, from, to)
		t.To = uint32(to)
		t.Fill(tile[:carried], fit.None)
		t.colorTile(tile)
		left = t.appendPending(left, tile[:carried])
		tile = t.appendPending(tile[:0], tile[carried:])
		if from = to; len(tile) > length*3/4 {
			break // the order is a chain through the blocks
		}
	}
	return order.Range(append(left, tile...), from, end)
}

func (t *tiler) appendPending(dst, vertices []uint32) []uint32 {
	narrow := t.Narrow
	for _, v := range vertices {
		if narrow[v] == fit.Pending {
			dst = append(dst, v)
		}
	}
	return dst
}

// colorTile marks as pending the vertices that have to wait.
func (t *tiler) colorTile(tile []uint32) {
	t.sorted.Sort(t.g, tile)
	t.Prefetch(t.sorted.Vertices)
	for v, why := range t.Stops(t.sorted.Vertices) {
		if why == fit.SawPending || !t.colorAtBorder(v) {
			t.Narrow[v] = fit.Pending
		}
	}
}

// colorAtBorder colors a vertex that has neighbors outside, unless it has to wait.
func (t *tiler) colorAtBorder(v uint32) bool {
	row := t.g.Neighbors(int(v))
	degree := len(row)
	for ; len(row) > 0 && row[len(row)-1] >= t.To; row = row[:len(row)-1] {
		if t.g.Degree(int(row[len(row)-1])) > degree {
			return false
		}
	}
	for ; len(row) > 0 && row[0] < t.From; row = row[1:] {
		if t.g.Degree(int(row[0])) >= degree {
			return false
		}
	}
	if slices.ContainsFunc(row, func(u uint32) bool { return t.Narrow[u] == fit.Pending }) {
		return false
	}
	t.PaintAmong(v, row)
	return true
}
