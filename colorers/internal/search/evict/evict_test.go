package evict

import (
	"math/rand/v2"
	"testing"

	"github.com/colorfleet/colorfleet/colorers/internal/oracle"
	"github.com/colorfleet/colorfleet/colorers/internal/partition"
)

func TestFindsAPlantedColoring(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 20 {
		g := oracle.Planted(t, rng, 80, 0.5, 5)
		oracle.CheckColoring(t, g, New(g, partition.Palette(80), 5, rng).Run(t.Context(), 1e6), 5)
	}
}

func TestAHopelessSearchStaysBounded(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	s := New(oracle.Random(t, rng, 5, 1), partition.Palette(5), 4, rng)
	if colors := s.Run(t.Context(), 20*maxEvictions); colors != nil {
		t.Fatalf("colored a clique of 5 as %v", colors)
	}
	for v, state := range s.vertices {
		if state.evictions >= maxEvictions || len(s.queue) != 1 {
			t.Errorf("vertex %d counts %d evictions, and %d vertices wait", v, state.evictions, len(s.queue))
		}
	}
}
