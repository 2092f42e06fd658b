package colorers

import (
	"slices"
	"testing"

	"github.com/colorfleet/colorfleet/colorers/internal/partition"
	"github.com/colorfleet/colorfleet/colorers/internal/testgraph"
	"github.com/colorfleet/colorfleet/graph"
)

func largestClass(r *Result) int { return slices.Max(partition.Sizes(r.Colors, r.NumColors)) }

func TestBalanceKeepsTheColorsAndNeverGrowsTheLargestClass(t *testing.T) {
	for _, spec := range postprocessedGraphs {
		t.Run(spec, func(t *testing.T) {
			g := generated(t, spec, 1)
			before, after := colored(t, g, "ldf-plus recolor=1", 1, 1), colorOnAnyThreads(t, g, "ldf-plus recolor=1 balance=true")
			if after.NumColors != before.NumColors || largestClass(after) > largestClass(before) {
				t.Errorf("%d colors with up to %d vertices became %d with up to %d",
					before.NumColors, largestClass(before), after.NumColors, largestClass(after))
			}
			if hasPhase(before, "balance") || !hasPhase(after, "balance") {
				t.Errorf("the phases are %v without balance and %v with it", before.Phases, after.Phases)
			}
		})
	}
}

func TestBalanceEvensOutAfterEveryAlgorithm(t *testing.T) {
	g := generated(t, "rgg n=5000", 1)
	for _, a := range Algorithms() {
		r := colored(t, g, a.Name+" balance=true", 2, 1)
		if mean := float64(g.Vertices()) / float64(r.NumColors); float64(largestClass(r)) > 1.1*mean {
			t.Errorf("%s: the largest class has %d vertices, and the mean is %.1f", a.Name, largestClass(r), mean)
		}
	}
}

func TestBalanceSpreadsWhatAHubsClassCannotTake(t *testing.T) {
	// Vertex 0 is adjacent to all others, of which three form a triangle.
	g := testgraph.Graph(t, 301, func(u, v int) bool { return u == 0 || v <= 3 })
	r := colored(t, g, "first-fit balance=true", 1, 1)
	if sizes := partition.Sizes(r.Colors, r.NumColors)[1:]; !slices.Equal(sizes, []int{1, 100, 100, 100}) {
		t.Errorf("the classes have %v vertices", sizes)
	}
}

func TestPostprocessingOfNoVertices(t *testing.T) {
	if r := runBest(t, new(graph.Graph), "recolor=3 balance=true", 2); r.NumColors != 0 || !r.Optimal {
		t.Errorf("got %d colors, optimal %v", r.NumColors, r.Optimal)
	}
}
