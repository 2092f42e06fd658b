package tabu

import (
	"context"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/colorfleet/colorfleet/colorers/internal/testgraph"
)

func (s *Search) current() (colors []uint32) {
	for _, v := range s.vertices {
		colors = append(colors, v.color)
	}
	return colors
}

// The plain scan of all moves is the oracle for the agenda, and a recount for the bookkeeping.
func TestEveryMoveIsABestOneAndTheCountsStayTrue(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 40 {
		g := testgraph.Random(t, rng, 10+rng.IntN(50), 0.2+0.7*rng.Float64())
		s := New(g, 2+rng.IntN(6), rng)
		for range 2 {
			if err := s.Start(t.Context(), make([]uint32, g.Vertices())); err != nil {
				t.Fatal(err)
			}
			fewest, best := s.conflicts, s.current()
			for i := 0; i < 300 && s.conflicts > 0; i++ {
				checkChoice(t, s)
				s.Run(t.Context(), 1)
				if conflicts := testgraph.Conflicts(g, s.current()); conflicts != s.conflicts {
					t.Fatalf("there are %d conflicts, counted as %d", conflicts, s.conflicts)
				} else if conflicts <= fewest {
					fewest, best = conflicts, s.current()
				}
			}
			if colors, conflicts := s.Best(); conflicts != fewest || !slices.Equal(colors, best) {
				t.Fatalf("the record is %v with %d conflicts, want %v with %d", colors, conflicts, best, fewest)
			}
		}
	}
}

func checkChoice(t *testing.T, s *Search) {
	t.Helper()
	plain, exists := s.scan()
	chosen, ok := s.choose()
	if ok != exists {
		t.Fatalf("found a move: %v, want %v", ok, exists)
	}
	if !ok {
		return
	}
	s.file(chosen)
	want, _ := s.change(plain)
	got, allowed := s.change(chosen)
	// A forbidden move that would set a record is noticed only when it improves or is drawn.
	if aspires := s.flags[s.index(plain)]&forbidden != 0; !allowed || bucketOf(got) != bucketOf(want) && !aspires {
		t.Fatalf("the chosen move adds %d conflicts (allowed: %v), and the best %d", got, allowed, want)
	}
}

func TestFindsAPlantedColoring(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	g := testgraph.Planted(t, rng, 300, 0.3, 8)
	s := New(g, 8, rng)
	if err := s.Start(t.Context(), slices.Repeat([]uint32{9}, 300)); err != nil {
		t.Fatal(err)
	}
	s.Run(t.Context(), 1e6)
	colors, _ := s.Best()
	testgraph.CheckColoring(t, g, colors, 8)
}

func TestStartEndsWithItsContext(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := New(testgraph.Random(t, rng, 10, 1), 3, rng).Start(ctx, make([]uint32, 10)); err == nil {
		t.Error("got no error")
	}
}
