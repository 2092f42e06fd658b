package onepass

import (
	"context"
	"slices"

	"github.com/colorfleet/colorfleet/colorers/internal/kernel/fit"
	"github.com/colorfleet/colorfleet/colorers/internal/kernel/order"
	"github.com/colorfleet/colorfleet/colorers/internal/kernel/team"
	"github.com/colorfleet/colorfleet/graph"
)

// tilesOfScratch is the scratch space that a block needs: two lists, each with room for a tile and all of the one before.
const tilesOfScratch = 4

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
		v := scatter(uint32(i), n)
		reaches[i] = order.Reach(g, v)
		highest += fit.OneIf(g.Degree(v) == g.MaxDegree())
	}
	slices.Sort(reaches)
	reach := reaches[samples-samples/16]
	longest := n / t.Size() / tilesOfScratch
	length := max(min(bestReaches*reach, longest), int(cachedEdges*int64(n)/g.Edges()), g.MaxDegree())
	// Where most degrees are equal, the order is near the natural one already.
	if highest > samples/2 || length > n/2 || fewestReaches*reach > longest {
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
	starts, scratch := t.Blocks(g), canvas.Scratch()
	left := make([][]uint32, len(starts)-1)
	t.Each(len(left), func(b int) {
		tiler := tiler{Painter: fit.NewPainter(g, canvas), g: g, alone: team.New(1)}
		left[b] = tiler.colorBlock(ctx, starts[b], scratch[starts[b]:starts[b+1]], length)
		tiler.Fill(left[b], fit.None)
	})
	return order.ListsIn(scratch, g, t, left...)
}

type tiler struct {
	*fit.Painter
	g     *graph.Graph
	alone *team.Team
}

// colorBlock returns the vertices that it leaves over, in ascending order.
// The block is as long as its scratch space.
func (t *tiler) colorBlock(ctx context.Context, from int, scratch []uint32, length int) (left []uint32) {
	t.From = uint32(from)
	end := from + len(scratch)
	length = min(length, len(scratch)/tilesOfScratch)
	tile, sorted := scratch[:0:2*length], scratch[2*length:]
	for length > 0 && from < end && ctx.Err() == nil {
		to := min(from+length, end)
		carried := len(tile)
		tile = order.Range(tile, from, to)
		t.To = uint32(to)
		t.Fill(tile[:carried], fit.None)
		t.colorTile(order.ListsIn(sorted, t.g, t.alone, tile).Vertices)
		left = t.appendPending(left, tile[:carried])
		tile = t.appendPending(tile[:0], tile[carried:])
		if from = to; len(tile) > length*3/4 {
			break // the order is a chain through the blocks
		}
	}
	return order.Range(append(left, tile...), from, end)
}

func (t *tiler) appendPending(dst, vertices []uint32) []uint32 {
	team.Count(team.Cost{Vertices: len(vertices)})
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
	t.Prefetch(tile)
	for v, why := range t.Stops(tile) {
		if why == fit.SawMark || !t.colorAtBorder(v) {
			t.Narrow[v] = fit.Pending
		}
	}
}

// colorAtBorder colors a vertex that has neighbors outside, unless it has to wait.
func (t *tiler) colorAtBorder(v uint32) bool {
	row := t.g.Neighbors(int(v))
	degree := len(row)
	team.Count(team.Cost{Vertices: 1, Edges: degree})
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
	return t.PaintAmong(v, row)
}
