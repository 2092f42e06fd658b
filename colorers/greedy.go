package colorers

import (
	"context"
	"slices"

	"github.com/colorfleet/colorfleet/colorers/internal/kernel/fit"
	"github.com/colorfleet/colorfleet/colorers/internal/kernel/order"
	"github.com/colorfleet/colorfleet/colorers/internal/kernel/team"
	"github.com/colorfleet/colorfleet/colorers/internal/partition"
	"github.com/colorfleet/colorfleet/graph"
)

// greedy is first fit in a random order, the baseline of Allwright and others (1995).
func greedy(ctx context.Context, g *graph.Graph, s settings) (*Result, error) {
	return inOrder(randomOrder)(ctx, instance{problem: Vertex, graph: g}, s)
}

func randomOrder(_ context.Context, in instance, s settings) ([]uint32, error) {
	return order.Random(in.size(), s.seed), nil
}

// An orderFunc puts the vertices of an instance, or its columns, in order.
type orderFunc func(ctx context.Context, in instance, s settings) ([]uint32, error)

// inOrder is the algorithm that feeds an order to the problem's greedy routine.
func inOrder(arrange orderFunc) solveFunc {
	return func(ctx context.Context, in instance, s settings) (*Result, error) {
		vertices, err := arrange(ctx, in, s)
		if err != nil {
			return nil, err
		}
		if in.problem == Vertex && s.fixed == nil {
			return colorInOrder(ctx, in.graph, vertices)
		}
		p, colors := in.newPainter()
		if s.fixed != nil {
			vertices = slices.DeleteFunc(vertices, func(v uint32) bool { return s.fixed[v] != 0 })
		}
		for v, color := range s.fixed {
			if color != 0 {
				p.Fix(uint32(v), color)
			}
		}
		p.Paint(ctx, vertices)
		return &Result{Colors: colors, NumColors: partition.Count(colors)}, ctx.Err()
	}
}

// colorInOrder is first fit on one thread, in the given order.
func colorInOrder(ctx context.Context, g *graph.Graph, vertices []uint32) (*Result, error) {
	p := fit.NewPainter(g, fit.NewCanvas(g.Vertices()))
	p.Paint(ctx, vertices)
	return finish(ctx, p.Canvas, team.New(1))
}

// finish returns the canvas as a result, unless the end of ctx may have cut it short.
func finish(ctx context.Context, c fit.Canvas, t *team.Team) (*Result, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	colors, count := c.Finish(t)
	return &Result{Colors: colors, NumColors: count}, nil
}
