package search

import (
	"math/rand/v2"
	"testing"
	"time"

	"github.com/colorfleet/colorfleet/colorers/internal/kernel/team"
	"github.com/colorfleet/colorfleet/colorers/internal/partition"
	"github.com/colorfleet/colorfleet/colorers/internal/search/kcore"
	"github.com/colorfleet/colorfleet/colorers/internal/testgraph"
	"github.com/colorfleet/colorfleet/graph"
)

// start begins from the worst coloring and a bound of 2.
func start(t *testing.T, g *graph.Graph, threads int) *Search {
	t.Helper()
	crew := team.New(threads)
	t.Cleanup(crew.Close)
	layers, err := kcore.New(t.Context(), g, testgraph.SmallestLast(g), crew)
	if err != nil {
		t.Fatal(err)
	}
	s, err := New(t.Context(), layers, partition.Palette(g.Vertices()), 2,
		Options{Team: crew, Seed: 1, Improved: func(int) {}, Lap: func(string) {}})
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func checkResult(t *testing.T, g *graph.Graph, s *Search, want int) {
	t.Helper()
	colors, err := s.Colors(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	testgraph.CheckColoring(t, g, colors, want)
}

// In a full search, whichever tactic comes first hides the others.
func TestEachTacticAloneReachesAPlantedColoring(t *testing.T) {
	const planted = 6
	g := testgraph.Planted(t, rand.New(rand.NewPCG(1, 1)), 90, 0.45, planted)
	for i, tactic := range tactics {
		if tactic.name == "clique" || tactic.name == "probe" {
			continue
		}
		for _, threads := range []int{1, 3, 64} {
			s := start(t, g, threads)
			for turn := 0; s.Count() > planted && turn < 500; turn++ {
				var err error
				if s.question == nil {
					err = s.ask(t.Context())
				} else {
					err = s.takeTurn(t.Context(), i)
				}
				if err != nil || s.Optimal() {
					t.Fatalf("%s on %d threads: optimal %v, error %v", tactic.name, threads, s.Optimal(), err)
				}
			}
			checkResult(t, g, s, planted)
		}
	}
}

func TestRunEndsAtTheChromaticNumber(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for i := range 150 {
		g := testgraph.Random(t, rng, 12+rng.IntN(10), 0.2+0.5*rng.Float64())
		s := start(t, g, []int{1, 2, 5, 64}[i%4])
		if err := s.Run(t.Context(), time.Now().Add(time.Minute)); err != nil || !s.Optimal() {
			t.Fatalf("graph %d: optimal %v, error %v", i, s.Optimal(), err)
		}
		checkResult(t, g, s, testgraph.ChromaticNumber(g))
	}
}

func TestASmallObstacleProvesALargeCore(t *testing.T) {
	// A wheel with a rim of five, beside a 3-core too large for the exact search.
	const wheel, ring = 6, 1500
	g := testgraph.Graph(t, wheel+ring, func(u, v int) bool {
		if u < wheel {
			return v < wheel && (u == 0 || v == u+1 || v == u+4)
		}
		return v-u <= 2 || v-u >= ring-2
	})
	s := start(t, g, 2)
	if err := s.Run(t.Context(), time.Now().Add(time.Minute)); err != nil || !s.refuted {
		t.Fatalf("refuted %v, error %v", s.refuted, err)
	}
	checkResult(t, g, s, 4)
}
