package colorers

import (
	"context"
	"math"

	"github.com/colorfleet/colorfleet/colorers/internal/kernel/fit"
	"github.com/colorfleet/colorfleet/colorers/internal/kernel/order"
	"github.com/colorfleet/colorfleet/colorers/internal/kernel/rounds"
	"github.com/colorfleet/colorfleet/colorers/internal/kernel/team"
	"github.com/colorfleet/colorfleet/graph"
	"github.com/colorfleet/colorfleet/internal/csr"
)

// luby gives one color to a maximal independent set of the uncolored vertices,
// until none are left. It finds each set by Luby's rounds (1986): the candidates
// draw new random weights, local maxima join the set, and their neighbors drop out.
func luby(ctx context.Context, g *graph.Graph, s settings) (*Result, error) {
	t := team.New(s.threads)
	defer t.Close()
	n := g.Vertices()
	result := &Result{Colors: csr.Make[uint32](n)}
	l := lubyRounds{
		g: g, sweeper: rounds.NewLightSweeper(ctx, t), rowSweeper: rounds.NewSweeper(ctx, g, t),
		weights: csr.Make[uint32](n), colors: result.Colors,
		intact: rounds.NewCountdown(ctx, g, t, csr.Make[int32](n)),
	}
	l.intact.Threshold = 1 // out of reach: the next round is found by a sweep
	var candidates []uint32
	for left := order.All(n); len(left) > 0 && ctx.Err() == nil; {
		result.NumColors++
		for candidates = append(candidates[:0], left...); len(candidates) > 0; result.Rounds++ {
			candidates = l.round(candidates, order.NewWeights(s.seed, uint64(result.Rounds)), uint32(result.NumColors))
		}
		left = l.sweeper.Keep(left, func(v uint32) bool { return l.colors[v] == 0 })
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return result, nil
}

type lubyRounds struct {
	g                   *graph.Graph
	sweeper, rowSweeper *rounds.Sweeper
	weights             []uint32 // 0 for all but the candidates
	colors              []uint32
	intact              *rounds.Countdown // falls below 0 where a neighbor joins the set
	winners             []uint32
}

// round colors the local maxima among the candidates, and returns those that are still in the running.
func (l *lubyRounds) round(candidates []uint32, random order.Weights, color uint32) []uint32 {
	l.sweeper.Each(candidates, func(piece []uint32) {
		for _, v := range piece {
			l.intact.Counters[v] = 0
			// Should v draw 0, it takes the weight of an index that no vertex has.
			if l.weights[v] = random.Of(v); l.weights[v] == 0 {
				l.weights[v] = random.Of(math.MaxUint32)
			}
		}
	})
	l.winners = l.rowSweeper.Gather(l.winners[:0], candidates, l.maxima)
	l.intact.Round(l.winners, func(_ int, batch []uint32) {
		for _, v := range batch {
			l.colors[v], l.weights[v] = color, 0
		}
	})
	return l.sweeper.Filter(candidates, func(piece []uint32) (kept int) {
		weights, intact := l.weights, l.intact.Counters
		for _, v := range piece {
			stays := fit.OneIf(intact[v] == 0) & fit.OneIf(weights[v] != 0)
			piece[kept], weights[v] = v, 0
			kept += stays
		}
		return kept
	})
}

func (l *lubyRounds) maxima(candidates []uint32) (found []uint32) {
	const batch = 32
	for i, v := range candidates {
		if i%batch == 0 {
			fit.PrefetchRows(l.g, candidates[min(i+batch, len(candidates)):min(i+2*batch, len(candidates))])
		}
		if l.isMaximum(v) {
			found = append(found, v)
		}
	}
	return found
}

func (l *lubyRounds) isMaximum(v uint32) bool {
	weights, own := l.weights, l.weights[v]
	for _, u := range l.g.Neighbors(int(v)) {
		if weights[u] > own {
			return false
		}
	}
	return true
}
