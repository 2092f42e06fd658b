package colorers

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/colorfleet/colorfleet/colorers/internal/testgraph"
	"github.com/colorfleet/colorfleet/graph"
)

// plainRLF counts everything anew for each choice.
func plainRLF(g *graph.Graph) []uint32 {
	colors := make([]uint32, g.Vertices())
	among := func(v int, set []int) (count int) {
		for _, u := range g.Neighbors(v) {
			if slices.Contains(set, int(u)) {
				count++
			}
		}
		return count
	}
	for color := uint32(1); slices.Contains(colors, 0); color++ {
		open := slices.DeleteFunc(byFallingWeight(len(colors), noWeight), func(v int) bool { return colors[v] != 0 })
		var excluded []int
		better := func(u, v int) int { return among(u, open) - among(v, open) }
		for len(open) > 0 {
			next := slices.MaxFunc(open, better)
			colors[next] = color
			open = slices.DeleteFunc(open, func(v int) bool {
				if testgraph.Adjacent(g, uint32(next), uint32(v)) {
					excluded = append(excluded, v)
					return true
				}
				return v == next
			})
			better = func(u, v int) int {
				return cmp.Or(among(u, excluded)-among(v, excluded), among(v, open)-among(u, open))
			}
		}
	}
	return colors
}

func TestRLFFollowsLeighton(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 100 {
		g := testgraph.Random(t, rng, rng.IntN(50), rng.Float64()*rng.Float64())
		wantSameColors(t, "rlf", colored(t, g, "rlf", 1, 0).Colors, plainRLF(g))
	}
}
