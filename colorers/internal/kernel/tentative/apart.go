package tentative

import (
	"context"

	"github.com/colorfleet/colorfleet/colorers/internal/kernel/fit"
	"github.com/colorfleet/colorfleet/colorers/internal/kernel/order"
)

// colorApart colors each block as if the others were not there, which suits
// graphs whose neighbors have nearby indices.
//
// On a mesh, first fit finds a regular pattern with few colors, and any defect
// in it spreads. So blocks start where a layer of the mesh does, and a block
// whose pattern is out of step with the one before has its colors renamed.
func (c *Coloring) colorApart(ctx context.Context) {
	blocks := len(c.suspects)
	for b := 1; b < blocks; b++ {
		c.starts[b] = order.LayerStart(c.g, c.starts[b], c.starts[b]-(c.starts[b]-c.starts[b-1])/4)
	}
	c.team.Each(blocks, func(b int) { c.suspects[b] = c.colorBlock(ctx, c.starts[b], c.starts[b+1]) })
	if blocks > 1 && ctx.Err() == nil {
		c.align()
	}
}

func (c *Coloring) colorBlock(ctx context.Context, from, to int) []suspect {
	suspects := make([]suspect, 0, min(order.Reach(c.g, from), to-from)) // about one layer
	p := fit.NewPainter(c.g, c.Canvas)
	p.From, p.To, p.Horizon = uint32(from), uint32(to), fit.Ascending
	var batch []uint32
	for ; from < to && ctx.Err() == nil; from += fit.Batch {
		batch = order.Range(batch[:0], from, min(from+fit.Batch, to))
		for v := range p.Stops(batch) {
			row := c.g.Neighbors(int(v))
			if row[0] < p.From {
				earlier := fit.Between(row, 0, p.From)
				suspects, row = append(suspects, suspect{v, earlier}), row[len(earlier):]
			}
			p.PaintAmong(v, row)
		}
	}
	return suspects
}
