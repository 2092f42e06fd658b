package fit

import (
	"context"
	"math"
	"sync"

	"github.com/colorfleet/colorfleet/colorers/internal/kernel/team"
	"github.com/colorfleet/colorfleet/graph"
)

// HubDegree is the degree from which one row would hold up every other thread.
const HubDegree = 1 << 16

// PaintHubs colors the vertices in order, on a canvas without marks, with the
// whole team reading each row. It gives up when ctx ends.
func PaintHubs(ctx context.Context, g *graph.Graph, t *team.Team, c Canvas, hubs []uint32) {
	// A color c takes neighbors of each lower one, and so about c²/2 ends of edges.
	most := 2*int(math.Sqrt(float64(g.Edges()))) + firstLargeSlot
	for _, hub := range hubs {
		if ctx.Err() != nil {
			return
		}
		whole := surveyInParts(g, t, c, hub, (*Painter).surveyBytes)
		if whole.needsLarge() {
			whole = surveyInParts(g, t, c, hub, func(p *Painter, part []uint32) { p.surveySlots(part, most) })
		}
		whole.paintLowest(hub)
	}
}

func surveyInParts(g *graph.Graph, t *team.Team, c Canvas, hub uint32, survey func(p *Painter, part []uint32)) (whole *Painter) {
	var mu sync.Mutex
	row := g.Neighbors(int(hub))
	t.Ranges(len(row), func(from, to int) {
		p := NewPainter(g, c)
		survey(p, row[from:to])
		team.Count(team.Cost{Bytes: len(p.taken)})
		mu.Lock()
		defer mu.Unlock()
		if whole == nil {
			whole = p
		}
		for slot, taken := range p.taken {
			whole.taken[slot] |= taken
		}
	})
	return whole
}
