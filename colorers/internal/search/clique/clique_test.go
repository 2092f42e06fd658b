package clique

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/colorfleet/colorfleet/colorers/internal/kernel/team"
	"github.com/colorfleet/colorfleet/colorers/internal/partition"
	"github.com/colorfleet/colorfleet/colorers/internal/testgraph"
	"github.com/colorfleet/colorfleet/graph"
)

func joinsAll(g *graph.Graph, v uint32, clique []uint32) bool {
	return !slices.ContainsFunc(clique, func(u uint32) bool { return !testgraph.Adjacent(g, u, v) })
}

func checkClique(t *testing.T, g *graph.Graph, clique []uint32) {
	t.Helper()
	for i, v := range clique {
		if !joinsAll(g, v, clique[:i]) {
			t.Fatalf("%v is no clique", clique)
		}
	}
}

func TestSearchFindsAMaximumClique(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for i := range 150 {
		n, p := 1+rng.IntN(30), 0.8*rng.Float64()
		if i%75 == 0 {
			n, p = 230, 0.3 // sets of two words, and roots that outrun their budget
		}
		g, crew := testgraph.Random(t, rng, n, p), team.New(1+i%4)
		s := New(g, 0, crew)
		s.budget = 1
		for !s.Done() {
			s.Step(t.Context(), partition.Palette(n), 0)
		}
		crew.Close()
		checkClique(t, g, s.Best())
		if want := testgraph.CliqueNumber(g); len(s.Best()) != want {
			t.Fatalf("graph %d: found %v, want %d vertices", i, s.Best(), want)
		}
	}
}

func TestGreedyFindsAMaximalClique(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for range 100 {
		g := testgraph.Random(t, rng, rng.IntN(40), rng.Float64())
		clique := Greedy(t.Context(), g, func(v uint32) int { return g.Degree(int(v)) })
		checkClique(t, g, clique)
		for v := range uint32(g.Vertices()) {
			if joinsAll(g, v, clique) {
				t.Fatalf("vertex %d could join %v", v, clique)
			}
		}
	}
}

func TestOddCycleOrTwoColors(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	for range 300 {
		g := testgraph.Random(t, rng, 40, 0.07*rng.Float64())
		cycle, colors, err := OddCycle(t.Context(), g)
		if err != nil {
			t.Fatal(err)
		}
		if cycle == nil {
			testgraph.CheckColoring(t, g, colors, min(g.MaxDegree()+1, 2))
			continue
		}
		for i, v := range cycle {
			if len(cycle)%2 == 0 || slices.Index(cycle, v) != i || !testgraph.Adjacent(g, v, cycle[(i+1)%len(cycle)]) {
				t.Fatalf("%v is no odd cycle", cycle)
			}
		}
	}
}
