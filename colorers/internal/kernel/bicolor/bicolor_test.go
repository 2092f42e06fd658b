package bicolor

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/colorfleet/colorfleet/colorers/internal/kernel/order"
	"github.com/colorfleet/colorfleet/colorers/internal/testgraph"
	"github.com/colorfleet/colorfleet/graph"
)

var rules = map[string]func(*graph.Graph) *Coloring{"star": NewStar, "acyclic": NewAcyclic}

// plainFirstFit tries each color against the definition.
func plainFirstFit(g *graph.Graph, vertices []uint32, rule string) []uint32 {
	colors := make([]uint32, g.Vertices())
	for _, v := range vertices {
		for valid := false; !valid; {
			colors[v]++
			if !slices.ContainsFunc(g.Neighbors(int(v)), func(u uint32) bool { return colors[u] == colors[v] }) {
				path, cycle := testgraph.TwoColored(g, colors)
				valid = !cycle && (rule == "acyclic" || !path)
			}
		}
	}
	return colors
}

func TestEachVertexGetsTheFirstValidColor(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for seed := range uint64(300) {
		g := testgraph.Random(t, rng, rng.IntN(24), rng.Float64()*rng.Float64())
		vertices := order.Random(g.Vertices(), seed)
		for name, start := range rules {
			c := start(g)
			c.Paint(t.Context(), vertices)
			if want := plainFirstFit(g, vertices, name); !slices.Equal(c.Colors, want) {
				t.Fatalf("%s, graph %d: got %v, want %v", name, seed, c.Colors, want)
			}
		}
	}
}

func TestHubsThatDoNotMeetGetColorsOfTheirOwn(t *testing.T) {
	const n = 2000
	g := testgraph.Arrow(t, n, []int{0, 1, 2, 3, 4}, false)
	for name, start := range rules {
		c := start(g)
		if c.Paint(t.Context(), order.All(n)); slices.Max(c.Colors) > 10 {
			t.Errorf("%s uses %d colors, where five hubs and the band need no more than 10", name, slices.Max(c.Colors))
		}
	}
}
