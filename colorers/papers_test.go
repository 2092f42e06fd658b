package colorers

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/colorfleet/colorfleet/colorers/internal/kernel/order"
	"github.com/colorfleet/colorfleet/colorers/internal/kernel/team"
	"github.com/colorfleet/colorfleet/graph"
)

// smallGraphs suit the quadratic oracles. The last has more colors than some of its vertices have neighbors.
func smallGraphs(t *testing.T) []*graph.Graph {
	random := rand.New(rand.NewPCG(1, 0))
	return []*graph.Graph{
		pathOf(t, 50),
		generated(t, "gnp n=150 p=0.02", 1),
		generated(t, "gnp n=130 p=0.5", 1),
		generated(t, "rmat scale=8", 1),
		joined(t, 220, func(v int) []int {
			if v < 160 {
				return random.Perm(160)[:135]
			}
			return random.Perm(220)[:30]
		}),
	}
}

// wantBestFirst checks that each vertex of an order has the highest score among those not yet taken.
func wantBestFirst(t *testing.T, vertices []uint32, score func(v int, taken []uint32) int) {
	t.Helper()
	taken := make([]uint32, len(vertices))
	for step, v := range vertices {
		own := score(int(v), taken)
		for u := range taken {
			if taken[u] == 0 && score(u, taken) > own {
				t.Fatalf("step %d takes vertex %d, but %d should come first", step, v, u)
			}
		}
		taken[v] = 1
	}
}

func TestSmallestLastAndIncidenceOrdersAreExact(t *testing.T) {
	for _, g := range smallGraphs(t) {
		removal, err := smallestLastOrder(t.Context(), g)
		if err != nil {
			t.Fatal(err)
		}
		slices.Reverse(removal)
		wantBestFirst(t, removal, func(v int, taken []uint32) int { return -uncoloredNeighbors(g, v, taken) })

		incidence, err := incidenceOrder(t.Context(), instance{graph: g}, settings{})
		if err != nil {
			t.Fatal(err)
		}
		wantBestFirst(t, incidence, func(v int, taken []uint32) int { return g.Degree(v) - uncoloredNeighbors(g, v, taken) })
	}
}

func TestDSaturFollowsBrelaz(t *testing.T) {
	for _, g := range smallGraphs(t) {
		want := make([]uint32, g.Vertices())
		score := func(v int) int {
			seen, distinct := make([]bool, len(want)+1), 0
			for _, u := range g.Neighbors(v) {
				if color := want[u]; color != 0 && !seen[color] {
					seen[color], distinct = true, distinct+1
				}
			}
			return distinct<<32 + uncoloredNeighbors(g, v, want)
		}
		for range want {
			next, best := 0, -1
			for v := range want {
				if want[v] == 0 && score(v) > best {
					next, best = v, score(v)
				}
			}
			want[next] = smallestAbsent(want, g.Neighbors(next))
		}
		wantSameColors(t, "dsatur", colored(t, g, "dsatur", 1, 0).Colors, want)
	}
}

func TestDSaturIsExactOnBipartiteGraphs(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	sparse := joined(t, 5000, func(v int) []int { return []int{2*random.IntN(2500) + 1 - v%2} })
	for _, g := range []*graph.Graph{sparse, generated(t, "crown n=80", 0)} {
		if got := colored(t, g, "dsatur", 1, 0).NumColors; got != 2 {
			t.Errorf("%d colors, want 2", got)
		}
	}
}

func TestRoundsAreThoseOfLocalMaxima(t *testing.T) {
	const seed = 3
	random := order.NewWeights(seed, 0)
	for _, g := range smallGraphs(t) {
		batches := plainPeel(g)
		for spec, weight := range map[string]func(v int, colors []uint32) int{
			"jp":                             func(v int, _ []uint32) int { return int(random.Of(uint32(v))) },
			"sdl":                            func(v int, _ []uint32) int { return int(batches[v])<<32 + int(random.Of(uint32(v))) },
			"ldf":                            func(v int, _ []uint32) int { return (g.Degree(v)+1)<<32 - v },
			"ldf degree=remaining":           func(v int, colors []uint32) int { return (uncoloredNeighbors(g, v, colors)+1)<<32 - v },
			"ldf degree=remaining ties=high": func(v int, colors []uint32) int { return uncoloredNeighbors(g, v, colors)<<32 + v },
		} {
			want, rounds := plainRounds(g, weight)
			got := colored(t, g, spec, 3, seed)
			if wantSameColors(t, spec, got.Colors, want); got.Rounds != rounds {
				t.Errorf("%s reports %d rounds, want %d", spec, got.Rounds, rounds)
			}
		}
	}
}

// plainPeel numbers the batches of Allwright's weighting phase from 1.
func plainPeel(g *graph.Graph) []uint32 {
	batches := make([]uint32, g.Vertices())
	for k, number := 0, uint32(1); slices.Contains(batches, 0); number++ {
		before := slices.Clone(batches)
		for v := range batches {
			if before[v] == 0 && uncoloredNeighbors(g, v, before) <= k {
				batches[v] = number
			}
		}
		if slices.Equal(before, batches) {
			k++
		}
	}
	return batches
}

func TestUmlandsGraph(t *testing.T) {
	g := generated(t, "crown n=1000 last-pair=true", 0)
	for _, threads := range []int{1, 4, 40} {
		if got := colored(t, g, "pipeline", threads, 0).NumColors; g.Edges() != 999_001 || got != 1001 {
			t.Errorf("%d threads: %d edges take %d colors, want 999001 and 1001", threads, g.Edges(), got)
		}
	}
}

func TestSpeculativeReportsItsWork(t *testing.T) {
	// Few enough vertices touch another block that the blocks are colored apart, and clash.
	g := generated(t, "rgg n=2^14", 1)
	for threads, wantRounds := range map[int]int{1: 1, 3: 2} {
		got := colored(t, g, "speculative", threads, 0)
		if got.Rounds != wantRounds || (*got.Conflicts > 0) != (threads > 1) {
			t.Errorf("%d threads: %d rounds and %d conflicts", threads, got.Rounds, *got.Conflicts)
		}
		var names []string
		for _, phase := range got.Phases {
			names = append(names, phase.Name)
		}
		if want := []string{"assign", "detect", "resolve"}; !slices.Equal(names, want) {
			t.Errorf("the phases are %v, want %v", names, want)
		}
	}
}

// Whether a block starts on an odd or an even layer depends on the side.
func TestSpeculativeKeepsAMeshsPattern(t *testing.T) {
	for side := 19; side <= 23; side++ {
		g := generated(t, fmt.Sprintf("mesh side=%d unknowns=1", side), 0)
		for _, threads := range []int{2, 3} {
			if got := colored(t, g, "speculative", threads, 0).NumColors; got != 8 {
				t.Errorf("side %d at %d threads: %d colors, want first fit's 8", side, threads, got)
			}
		}
	}
}

func TestLargeColorsInParallel(t *testing.T) {
	g := generated(t, "gnp n=600 p=0.99", 1)
	if parts := team.New(8).Parts(g.Edges()); parts != 8 || colored(t, g, "first-fit", 1, 0).NumColors < 270 {
		t.Fatal("the graph must keep 8 threads busy and need more colors than fit in a byte")
	}
	checkColorers(t, g, []string{"first-fit", "seq-ldf", "ldf-plus", "speculative", "pipeline", "ldf"}, 1)
}
