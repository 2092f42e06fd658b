package tentative

import (
	"testing"

	"github.com/colorfleet/colorfleet/colorers/internal/kernel/fit"
	"github.com/colorfleet/colorfleet/colorers/internal/kernel/team"
	"github.com/colorfleet/colorfleet/colorers/internal/testgraph"
	"github.com/colorfleet/colorfleet/graph"
)

func TestRoundsEndInAProperColoring(t *testing.T) {
	const length = 3 * fit.HubDegree
	graphs := map[string]*graph.Graph{
		// The blocks barely touch, because the two hubs come last.
		"path with hubs": testgraph.Join(t, length, func(v int) []int { return []int{max(v-1, 0), length - 1 - v%2} }),
	}
	for _, spec := range []string{"rgg n=2^16", "mesh side=12", "gnp n=600 p=0.99", "hubs n=2^17 hubs=2"} {
		graphs[spec] = testgraph.Generate(t, spec, 1)
	}
	for name, g := range graphs {
		for _, threads := range []int{2, 5, 200} {
			crew := team.New(threads)
			c := Color(t.Context(), g, crew)
			for losers := c.EraseLosers(); len(losers) > 0; losers = c.EraseLosers() {
				before := c.before
				if c.Recolor(t.Context(), losers); len(losers) >= before {
					t.Fatalf("%s at %d threads: %d losers among %d vertices", name, threads, len(losers), before)
				}
			}
			c.ColorHubs(t.Context())
			colors, count := c.Finish(crew)
			crew.Close()
			testgraph.CheckColoring(t, g, colors, count)
		}
	}
}
