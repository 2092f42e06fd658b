package colorers

import (
	"context"
	"math"
	"runtime/debug"
	"slices"
	"time"

	"github.com/pbnjay/memory"

	"github.com/colorfleet/colorfleet/colorers/internal/kernel/columns"
	"github.com/colorfleet/colorfleet/colorers/internal/kernel/order"
	"github.com/colorfleet/colorfleet/colorers/internal/search/reorder"
	"github.com/colorfleet/colorfleet/graph"
)

// bestOfProblem is best for the problems other than Vertex. Columns get the whole search of
// best, on the graph of those that share a row. Where there is no memory or time to build that,
// and for Star and Acyclic, it searches among orders. Only first-fit runs whatever the time.
func bestOfProblem(ctx context.Context, in instance, s settings) (*Result, error) {
	r := newBestRun(in.graph, s)
	defer r.team.Close()
	first, err := inOrder(naturalOrder)(ctx, in, s)
	if err != nil {
		return nil, err
	}
	r.offer(first.Colors, first.NumColors)
	r.clock.lap("first-fit")
	if in.problem != Column {
		r.greedyClique(ctx, func(v uint32) int { return r.g.Degree(int(v)) })
		r.greedyClique(ctx, func(v uint32) int { return int(r.Colors[v]) })
	} else if r.offerClique(densestRow(in.pattern)); !r.closed() {
		if r.g = r.intersections(ctx, in.pattern); r.g != nil {
			return r.solve(ctx)
		}
	}
	if !r.closed() {
		r.tryOrders(ctx, in)
	}
	r.Optimal, r.Phases = r.closed(), r.clock.phases
	return &r.Result, ctx.Err()
}

// densestRow returns the columns of the longest row. One column alone needs a color too.
func densestRow(p *graph.Pattern) []uint32 {
	longest := order.All(min(p.Columns(), 1))
	for i := range p.Rows() {
		if len(p.Row(i)) > len(longest) {
			longest = p.Row(i)
		}
	}
	return slices.Clone(longest)
}

// intersections returns nil if the graph would take too much of the memory, or half of the time that is left.
func (r *bestRun) intersections(ctx context.Context, p *graph.Pattern) *graph.Graph {
	// The search keeps a few cores of the graph beside it.
	const copies = 6
	defer r.clock.lap("intersect")
	ctx, cancel := context.WithTimeout(ctx, time.Until(r.deadline)/2)
	defer cancel()
	limit := debug.SetMemoryLimit(-1)
	if total := int64(memory.TotalMemory()); limit == math.MaxInt64 && total > 0 {
		limit = total
	}
	return columns.Intersections(ctx, p, limit/copies, r.team)
}

// tryOrders runs the problem's greedy routine in ever better orders, until the bound is met or the time is up.
func (r *bestRun) tryOrders(ctx context.Context, in instance) {
	defer r.clock.lap("reorder")
	ctx, cancel := context.WithDeadline(ctx, r.deadline)
	defer cancel()
	search := reorder.Search{
		Count: r.NumColors,
		Greedy: func(ctx context.Context, vertices []uint32) []uint32 {
			p, colors := in.newPainter()
			p.Paint(ctx, vertices)
			return colors
		},
		Improved: func(colors []uint32, count int) bool {
			r.offer(colors, count)
			return !r.closed()
		},
	}
	for _, start := range []orderFunc{smallestLast, largestFirst, incidenceOrder, naturalOrder} {
		search.Starts = append(search.Starts, func(ctx context.Context) ([]uint32, error) { return start(ctx, in, r.settings) })
	}
	search.Run(ctx, r.team, r.seed)
}
