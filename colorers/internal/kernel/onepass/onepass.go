// Package onepass holds the schedules by which ldf-plus spreads one greedy
// pass over threads. Each gives exactly the sequential coloring.
package onepass

import (
	"context"

	"github.com/colorfleet/colorfleet/colorers/internal/kernel/fit"
	"github.com/colorfleet/colorfleet/colorers/internal/kernel/order"
	"github.com/colorfleet/colorfleet/colorers/internal/kernel/team"
	"github.com/colorfleet/colorfleet/graph"
)

// NewCanvas returns a canvas with the marks that [Chunks] needs on this team.
func NewCanvas(g *graph.Graph, t *team.Team) fit.Canvas {
	if t.Size() == 1 {
		return fit.NewCanvas(g.Vertices())
	}
	return fit.NewMarkedCanvas(g.Vertices(), 2*window(t.Size()))
}

// Alone colors the sorted vertices on the calling thread.
func Alone(ctx context.Context, g *graph.Graph, canvas fit.Canvas, sorted *order.ByDegree) {
	p, ascending := fit.NewPainter(g, canvas), sorted.Ascending(g)
	p.Horizon = fit.Ascending
	p.Paint(ctx, sorted.Vertices[:ascending])
	p.Horizon = fit.AnyOrder
	p.Paint(ctx, sorted.Vertices[ascending:])
}
