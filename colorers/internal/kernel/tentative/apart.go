package tentative

import (
	"context"
	"slices"

	"github.com/colorfleet/colorfleet/colorers/internal/kernel/fit"
	"github.com/colorfleet/colorfleet/colorers/internal/kernel/order"
	"github.com/colorfleet/colorfleet/colorers/internal/kernel/team"
)

// colorApart colors each block as if the others were not there, which suits
// graphs whose neighbors have nearby indices.
//
// On a mesh, first fit finds a regular pattern with few colors, and any defect
// in it spreads. So blocks start where a layer of the mesh does, and a block
// whose pattern is out of step with the one before has its colors renamed.
func (c *Coloring) colorApart(ctx context.Context) {
	blocks := len(c.workers)
	for b := 1; b < blocks; b++ {
		c.starts[b] = order.LayerStart(c.g, c.starts[b], c.starts[b]-(c.starts[b]-c.starts[b-1])/4)
	}
	c.team.Each(blocks, func(b int) { c.colorBlock(ctx, b) })
	if blocks > 1 && ctx.Err() == nil {
		c.align()
	}
}

func (c *Coloring) colorBlock(ctx context.Context, b int) {
	w, from, to := c.worker(b), c.starts[b], c.starts[b+1]
	w.From, w.To, w.Horizon = uint32(from), uint32(to), fit.Ascending
	w.border = make([]uint32, 0, min(order.Reach(c.g, from), to-from)) // about one layer
	c.inBatches(ctx, w, from, to, 2*team.MinWork, func(batch []uint32) {
		for v := range w.Stops(batch) {
			earlier := c.earlier(v, b)
			if len(earlier) > 0 {
				w.border = append(w.border, v)
			}
			w.PaintAmong(v, c.g.Neighbors(int(v))[len(earlier):])
		}
	})
}

// earlier returns the neighbors of v in the blocks before b.
func (c *Coloring) earlier(v uint32, b int) []uint32 {
	team.Count(team.Cost{Vertices: 1})
	row := c.g.Neighbors(int(v))
	end, _ := slices.BinarySearch(row, uint32(c.starts[b]))
	return row[:end]
}
