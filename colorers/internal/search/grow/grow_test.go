package grow

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/colorfleet/colorfleet/colorers/internal/testgraph"
)

// The columns of a five-point stencil need five colors, in one pattern throughout. Greedy orders use seven.
func TestFindsThePatternOfAStencil(t *testing.T) {
	g := testgraph.Intersections(t, testgraph.Generate(t, "grid side=25", 1).Pattern())
	colors := New(g, 5, rand.New(rand.NewPCG(1, 1))).Run(t.Context(), 1e6)
	if colors == nil {
		t.Fatal("no coloring was found")
	}
	testgraph.CheckColoring(t, g, colors, 5)
}

func TestAnswersAreProperAndWithinTheColors(t *testing.T) {
	rng, answers := rand.New(rand.NewPCG(2, 2)), 0
	for range 200 {
		g := testgraph.Random(t, rng, 1+rng.IntN(90), rng.Float64())
		k := 1 + rng.IntN(g.MaxDegree()+1)
		if colors := New(g, k, rng).Run(t.Context(), 2000); colors != nil {
			if answers++; testgraph.Conflicts(g, colors) > 0 || slices.Min(colors) < 1 || int(slices.Max(colors)) > k {
				t.Fatalf("%v is no coloring with %d colors", colors, k)
			}
		}
	}
	if answers < 50 || answers > 190 {
		t.Errorf("%d of 200 questions were answered, so one outcome is hardly tested", answers)
	}
}
