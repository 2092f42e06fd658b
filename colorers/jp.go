package colorers

import (
	"context"

	"github.com/colorfleet/colorfleet/colorers/internal/kernel/fit"
	"github.com/colorfleet/colorfleet/colorers/internal/kernel/order"
	"github.com/colorfleet/colorfleet/colorers/internal/kernel/rounds"
	"github.com/colorfleet/colorfleet/colorers/internal/kernel/team"
	"github.com/colorfleet/colorfleet/graph"
	"github.com/colorfleet/colorfleet/internal/csr"
)

// jonesPlassmann (1993) gives each vertex a fixed random weight. In each round,
// every uncolored vertex that outweighs its uncolored neighbors takes its
// smallest free color. The result is that of first fit by falling weight.
func jonesPlassmann(ctx context.Context, g *graph.Graph, s settings) (*Result, error) {
	t := team.New(s.threads)
	defer t.Close()
	random := order.NewWeights(s.seed, 0)
	weights := csr.Make[uint32](g.Vertices())
	t.Ranges(len(weights), func(from, to int) {
		for v := from; v < to; v++ {
			weights[v] = random.Of(uint32(v))
		}
	})
	return colorLocalMaxima(ctx, g, t, weights)
}

// colorLocalMaxima runs Jones and Plassmann's rounds on distinct weights. Each
// vertex counts down its heavier neighbors, so no round has to search the graph.
func colorLocalMaxima[W uint32 | uint64](ctx context.Context, g *graph.Graph, t *team.Team, weights []W) (*Result, error) {
	n := g.Vertices()
	heavier := csr.Make[int32](n)
	maxima := rounds.NewSweeper(ctx, g, t).Filter(order.All(n), func(piece []uint32) (kept int) {
		for _, v := range piece {
			count := countHeavier(weights, g.Neighbors(int(v)), weights[v])
			heavier[v], piece[kept] = int32(count), v
			kept += fit.OneIf(count == 0)
		}
		return kept
	})

	countdown := rounds.NewCountdown(ctx, g, t, heavier)
	canvas := fit.NewCanvas(n)
	countdown.Settled = canvas.Narrow
	painters := make([]*fit.Painter, countdown.Threads())
	for i := range painters {
		painters[i] = fit.NewPainter(g, canvas)
	}
	paint := func(thread int, batch []uint32) { painters[thread].Run(batch) }
	count := 0
	for ; len(maxima) > 0; count++ {
		maxima = countdown.Round(maxima, paint)
	}
	return finishRounds(ctx, canvas, t, count)
}

func finishRounds(ctx context.Context, canvas fit.Canvas, t *team.Team, count int) (*Result, error) {
	result, err := finish(ctx, canvas, t)
	if err != nil {
		return nil, err
	}
	result.Rounds = count
	return result, nil
}

func countHeavier[W uint32 | uint64](weights []W, row []uint32, own W) (count int) {
	for _, u := range row {
		count += fit.OneIf(weights[u] > own)
	}
	return count
}
