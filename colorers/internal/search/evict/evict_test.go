package evict

import (
	"math/rand/v2"
	"testing"

	"github.com/colorfleet/colorfleet/colorers/internal/partition"
	"github.com/colorfleet/colorfleet/colorers/internal/testgraph"
)

func TestFindsAPlantedColoring(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 20 {
		g := testgraph.Planted(t, rng, 80, 0.5, 5)
		testgraph.CheckColoring(t, g, New(g, partition.Palette(80), 5, rng).Run(t.Context(), 1e6), 5)
	}
}

func TestAHopelessSearchStaysBounded(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	s := New(testgraph.Random(t, rng, 5, 1), partition.Palette(5), 4, rng)
	if colors := s.Run(t.Context(), 20*maxEvictions); colors != nil {
		t.Fatalf("colored a clique of 5 as %v", colors)
	}
	for v, state := range s.vertices {
		if state.evictions >= maxEvictions || len(s.queue) != 1 {
			t.Errorf("vertex %d counts %d evictions, and %d vertices wait", v, state.evictions, len(s.queue))
		}
	}
}
