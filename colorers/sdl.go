package colorers

import (
	"context"
	"slices"
	"sync"

	"github.com/colorfleet/colorfleet/colorers/internal/kernel/fit"
	"github.com/colorfleet/colorfleet/colorers/internal/kernel/order"
	"github.com/colorfleet/colorfleet/colorers/internal/kernel/rounds"
	"github.com/colorfleet/colorfleet/colorers/internal/kernel/team"
	"github.com/colorfleet/colorfleet/graph"
	"github.com/colorfleet/colorfleet/internal/csr"
)

// sdl is the parallel smallest-degree-last of Allwright and others (1995). It
// peels the graph in batches, then runs Jones and Plassmann's rounds with later
// batches first and random ties. No vertex has more than degeneracy neighbors in
// its own batch or a later one, so at most degeneracy+1 colors are used.
func sdl(ctx context.Context, g *graph.Graph, s settings) (*Result, error) {
	t := team.New(s.threads)
	defer t.Close()
	clock := startClock()
	weights := peel(ctx, g, t, order.NewWeights(s.seed, 0))
	clock.lap("peel")
	result, err := colorLocalMaxima(ctx, g, t, weights)
	if err != nil {
		return nil, err
	}
	clock.lap("color")
	result.Phases = clock.phases
	return result, nil
}

// peel removes all vertices of remaining degree at most k as one batch, again
// and again, and raises k when there are none. A vertex's weight is the number
// of its batch, then its tie breaker.
func peel(ctx context.Context, g *graph.Graph, t *team.Team, ties order.Weights) []uint64 {
	n := g.Vertices()
	weights, degrees := csr.Make[uint64](n), csr.Make[int32](n)
	t.Ranges(n, func(from, to int) {
		for v := from; v < to; v++ {
			degrees[v] = int32(g.Degree(v))
		}
	})
	var number uint64
	weigh := func(_ int, batch []uint32) {
		for _, v := range batch {
			weights[v] = number<<32 | uint64(ties.Of(v))
		}
	}
	countdown, sweeper := rounds.NewCountdown(ctx, g, t, degrees), rounds.NewLightSweeper(ctx, t)
	var batch []uint32
	// A vertex is left for at most its degree values of k, so these sweeps are linear too.
	for left, k := order.All(n), int32(0); len(left) > 0 && ctx.Err() == nil; k++ {
		if left, batch = splitAtDegree(sweeper, left, batch[:0], degrees, k); len(batch) == 0 && len(left) > 0 {
			k = degrees[slices.MinFunc(left, func(u, v uint32) int { return int(degrees[u] - degrees[v]) })] - 1
		}
		for countdown.Threshold = k; len(batch) > 0; number++ {
			batch = countdown.Round(batch, weigh)
		}
	}
	return weights
}

// splitAtDegree keeps the vertices of a degree above k, and moves those of degree
// k to the batch. Any of a lower degree were peeled on the way there.
func splitAtDegree(sweeper *rounds.Sweeper, vertices, batch []uint32, degrees []int32, k int32) (above, at []uint32) {
	var mu sync.Mutex
	above = sweeper.Filter(vertices, func(piece []uint32) (kept int) {
		var found []uint32
		for _, v := range piece {
			piece[kept] = v
			kept += fit.OneIf(degrees[v] > k)
			if degrees[v] == k {
				found = append(found, v)
			}
		}
		mu.Lock()
		defer mu.Unlock()
		batch = append(batch, found...)
		return kept
	})
	return above, batch
}
