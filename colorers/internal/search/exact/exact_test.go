package exact

import (
	"math/rand/v2"
	"testing"

	"github.com/colorfleet/colorfleet/colorers/internal/kernel/team"
	"github.com/colorfleet/colorfleet/colorers/internal/testgraph"
	"github.com/colorfleet/colorfleet/graph"
)

func decide(t *testing.T, g *graph.Graph, colors, threads, depth int) []uint32 {
	t.Helper()
	crew := team.New(threads)
	defer crew.Close()
	s := New(g, colors, crew)
	for _, w := range s.walkers {
		w.splitDepth = depth
	}
	for {
		if found, refuted := s.Step(t.Context(), 3); found != nil || refuted {
			return found
		}
	}
}

func TestAgreesWithBruteForceHoweverTheTreeIsShared(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for i := range 600 {
		g := testgraph.Random(t, rng, 1+rng.IntN(20), 0.2+0.5*rng.Float64())
		chromatic, threads, depth := testgraph.ChromaticNumber(g), 1+rng.IntN(5), 1+rng.IntN(4)
		testgraph.CheckColoring(t, g, decide(t, g, chromatic, threads, depth), chromatic)
		if found := decide(t, g, chromatic-1, threads, depth); found != nil {
			t.Fatalf("graph %d needs %d colors, but got %v", i, chromatic, found)
		}
	}
}

// A subtree that no thread claimed would make a false proof; graphs with few colorings would show it.
func TestSharingLosesNoSubtree(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for range 100 {
		g := testgraph.Planted(t, rng, 50, 0.35, 5)
		if found := decide(t, g, 5, 2+rng.IntN(8), 1+rng.IntN(splitDepth)); found == nil || testgraph.Conflicts(g, found) > 0 {
			t.Fatalf("missed the planted coloring: got %v", found)
		}
	}
}

func TestProbeFindsAnOddWheelAndOnlyThat(t *testing.T) {
	for _, rim := range []int{7, 8} {
		// Vertex 0 is the hub, and a long tail hangs from the rim.
		g := testgraph.Graph(t, 2000, func(u, v int) bool { return v == u+1 || u == 0 && v <= rim || u == 1 && v == rim })
		if refuted := Probe(t.Context(), g, 3, 2, 20, 1000); refuted != (rim%2 == 1) {
			t.Errorf("a rim of %d: refuted is %v", rim, refuted)
		}
	}
}

func TestProbeNeverRefutesAColorableGraph(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	for range 200 {
		colors := 3 + rng.IntN(4)
		g := testgraph.Planted(t, rng, 60, rng.Float64(), colors)
		if Probe(t.Context(), g, colors, rng.Uint32N(60), 1+rng.IntN(70), 1+rng.IntN(500)) {
			t.Fatalf("refuted a planted coloring with %d colors", colors)
		}
	}
}
