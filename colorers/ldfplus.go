package colorers

import (
	"context"

	"github.com/colorfleet/colorfleet/colorers/internal/kernel/onepass"
	"github.com/colorfleet/colorfleet/colorers/internal/kernel/order"
	"github.com/colorfleet/colorfleet/colorers/internal/kernel/team"
	"github.com/colorfleet/colorfleet/graph"
)

// ldfPlus is Bonaccorsi and Santangelo's (2021) "LDF plus": order by degree,
// then color in one pass with no rounds. A vertex waits only for an uncolored
// neighbor of higher priority, so the result is exactly seqLDF's.
func ldfPlus(ctx context.Context, g *graph.Graph, s settings) (*Result, error) {
	t := team.New(s.threads)
	defer t.Close()
	canvas := onepass.NewCanvas(g, t)
	var sorted *order.ByDegree
	if tile := onepass.TileLength(g, t); tile > 0 && s.params["ties"] != "high" && s.params["ties"] != "random" {
		sorted = onepass.Tiles(ctx, g, t, canvas, tile)
	} else {
		sorted = breakTies(order.DegreesIn(canvas.Scratch(), g, t), s)
	}
	onepass.Chunks(ctx, g, t, canvas, sorted)
	return finish(ctx, canvas, t)
}
