package head

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/colorfleet/colorfleet/colorers/internal/kernel/team"
	"github.com/colorfleet/colorfleet/colorers/internal/testgraph"
)

func TestCrossoverTakesTheLargestClassesInTurn(t *testing.T) {
	parents := [2][]uint32{
		{1, 1, 1, 2, 2, 2, 2, 3, 3, 3},
		{2, 3, 1, 1, 1, 2, 1, 3, 2, 3},
	}
	// The first parent gives 3-6; the second 1, 7 and 9; the first 0 and 2. Vertex 8 is left.
	want := []uint32{3, 2, 3, 1, 1, 1, 1, 2, 0, 2}
	if child := crossover(parents, 3, rand.New(rand.NewPCG(1, 1))); !slices.Equal(child, want) {
		t.Errorf("got %v, want %v", child, want)
	}
}

func TestDistanceIgnoresTheNamesOfColors(t *testing.T) {
	a := []uint32{1, 1, 1, 2, 2, 3}
	if d := distance(a, []uint32{3, 3, 3, 1, 1, 2}, 3); d != 0 {
		t.Errorf("a renaming is at distance %d", d)
	}
	if d := distance(a, []uint32{3, 3, 1, 1, 1, 2}, 3); d != 1 {
		t.Errorf("one move is at distance %d", d)
	}
}

func TestEvolutionColorsARandomGraphWell(t *testing.T) {
	const colors = 18 // greedy needs about 25
	g := testgraph.Random(t, rand.New(rand.NewPCG(1, 1)), 125, 0.5)
	for _, threads := range []int{1, 2, 7} {
		crew := team.New(threads)
		e := New(g, colors, crew, threads, rand.New(rand.NewPCG(2, 2)))
		var found []uint32
		for generation := 0; found == nil && generation < 2000; generation++ {
			found = e.Step(t.Context())
		}
		crew.Close()
		testgraph.CheckColoring(t, g, found, colors)
	}
}

func TestEffortGrowsWhenAPairConverges(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	e := New(testgraph.Random(t, rng, 4, 1), 3, team.New(1), 1, rng)
	for range 100 {
		if found := e.Step(t.Context()); found != nil {
			t.Fatalf("colored a clique of 4 as %v", found)
		}
	}
	if e.Effort != maxEffort {
		t.Errorf("the effort is %v, want %v", e.Effort, maxEffort)
	}
}
