package colorers

import (
	"context"
	"sync/atomic"

	"github.com/colorfleet/colorfleet/colorers/internal/kernel/fit"
	"github.com/colorfleet/colorfleet/colorers/internal/kernel/order"
	"github.com/colorfleet/colorfleet/colorers/internal/kernel/rounds"
	"github.com/colorfleet/colorfleet/colorers/internal/kernel/team"
	"github.com/colorfleet/colorfleet/graph"
	"github.com/colorfleet/colorfleet/internal/csr"
)

func degreeParam() Param {
	return Param{
		Name: "degree", Kind: ParamChoice, Default: "static", Choices: []string{"static", "remaining"},
		Summary: "count all of a vertex's neighbors, or only the uncolored ones",
	}
}

// ldf is the parallel largest-degree-first of Allwright and others (1995):
// Jones and Plassmann's rounds with the degree as the weight.
func ldf(ctx context.Context, g *graph.Graph, s settings) (*Result, error) {
	t := team.New(s.threads)
	defer t.Close()
	if s.params["degree"] == "remaining" {
		return ldfRemaining(ctx, g, t, tieBreaker(s))
	}
	sorted := degreeOrder(g, t, s).Vertices
	weights := csr.Make[uint32](len(sorted))
	t.Ranges(len(sorted), func(from, to int) {
		for position := from; position < to; position++ {
			weights[sorted[position]] = uint32(len(sorted) - position)
		}
	})
	return colorLocalMaxima(ctx, g, t, weights)
}

// tieBreaker returns the weight that decides between vertices of equal degree.
func tieBreaker(s settings) func(v uint32) uint32 {
	switch s.params["ties"] {
	case "high":
		return func(v uint32) uint32 { return v }
	case "random":
		return order.NewWeights(s.seed, 0).Of
	default:
		return func(v uint32) uint32 { return ^v }
	}
}

// ldfRemaining weighs each vertex by its uncolored neighbors as the round starts.
func ldfRemaining(ctx context.Context, g *graph.Graph, t *team.Team, tie func(uint32) uint32) (*Result, error) {
	w := newWatchers(g, tie)
	canvas := fit.NewCanvas(g.Vertices())
	sweeper := rounds.NewSweeper(ctx, g, t)
	count := 0
	for candidates := order.All(g.Vertices()); len(candidates) > 0 && ctx.Err() == nil; count++ {
		maxima := sweeper.Keep(candidates, w.isMaximum)
		candidates = sweeper.Gather(nil, maxima, func(piece []uint32) []uint32 {
			fit.NewPainter(g, canvas).Run(piece)
			return w.remove(piece)
		})
	}
	return finishRounds(ctx, canvas, t, count)
}

// watchers spares each round a search of the graph. Weights only fall, so a
// vertex need not be looked at again until the neighbor that outweighed it changes.
type watchers struct {
	g       *graph.Graph
	weights []atomic.Int64  // remaining degree, then tie breaker; negative once colored
	watched []uint32        // position in the row of the neighbor that each vertex watches
	first   []atomic.Uint32 // head of each vertex's list of watchers, plus 1
	next    []uint32        // the lists' links, plus 1
}

func newWatchers(g *graph.Graph, tie func(uint32) uint32) *watchers {
	n := g.Vertices()
	w := &watchers{
		g: g, weights: make([]atomic.Int64, n), watched: make([]uint32, n),
		first: make([]atomic.Uint32, n), next: make([]uint32, n),
	}
	for v := range n {
		w.weights[v].Store(int64(g.Degree(v))<<32 | int64(tie(uint32(v))))
	}
	return w
}

// isMaximum reports whether v outweighs its uncolored neighbors. If not, v watches one that is heavier.
func (w *watchers) isMaximum(v uint32) bool {
	row, own, i := w.g.Neighbors(int(v)), w.weights[v].Load(), w.watched[v]
	for range row {
		if u := row[i]; w.weights[u].Load() > own {
			w.watched[v], w.next[v] = i, w.first[u].Swap(v+1)
			return false
		}
		if i++; int(i) == len(row) {
			i = 0
		}
	}
	return true
}

// remove takes colored vertices out of the graph, and returns the watchers of all that changed.
func (w *watchers) remove(colored []uint32) (woken []uint32) {
	wake := func(v uint32) {
		if w.first[v].Load() != 0 {
			for link := w.first[v].Swap(0); link != 0; link = w.next[link-1] {
				woken = append(woken, link-1)
			}
		}
	}
	for _, v := range colored {
		w.weights[v].Store(-1)
		wake(v)
		for _, u := range w.g.Neighbors(int(v)) {
			if w.weights[u].Load() >= 0 {
				w.weights[u].Add(-1 << 32)
				wake(u)
			}
		}
	}
	return woken
}
