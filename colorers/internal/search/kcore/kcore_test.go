package kcore

import (
	"context"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/colorfleet/colorfleet/colorers/internal/kernel/team"
	"github.com/colorfleet/colorfleet/colorers/internal/partition"
	"github.com/colorfleet/colorfleet/colorers/internal/testgraph"
	"github.com/colorfleet/colorfleet/graph"
)

func TestCoresAreInducedAndTheirColoringsExtend(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 200 {
		g, k := testgraph.Random(t, rng, rng.IntN(50), 0.3*rng.Float64()), 1+rng.IntN(6)
		whole := layersOf(t, g, testgraph.SmallestLast(g))
		core, err := whole.Core(t.Context(), k)
		if err != nil {
			t.Fatal(err)
		}
		want := testgraph.Graph(t, whole.Size(k), func(u, v int) bool { return testgraph.Adjacent(g, whole.Order[u], whole.Order[v]) })
		for v := range want.Vertices() {
			if row := core.Graph.Neighbors(v); len(row) < k || !slices.Equal(row, want.Neighbors(v)) {
				t.Fatalf("in the %d-core, vertex %d has the neighbors %v, want %v", k, v, row, want.Neighbors(v))
			}
		}
		if core.Size(k+1) != whole.Size(k+1) {
			t.Fatalf("the next core has %d vertices, want %d", core.Size(k+1), whole.Size(k+1))
		}
		inner, err := core.Extend(t.Context(), nil)
		if err != nil {
			t.Fatal(err)
		}
		colors, err := whole.Extend(t.Context(), inner)
		if err != nil {
			t.Fatal(err)
		}
		testgraph.CheckColoring(t, g, colors, partition.Count(colors))
		if partition.Count(colors) > max(k, partition.Count(inner)) {
			t.Fatalf("%d colors on the %d-core became %d", partition.Count(inner), k, partition.Count(colors))
		}
	}
}

func TestShortcutFindsTheSameInnerCores(t *testing.T) {
	rng, taken := rand.New(rand.NewPCG(2, 2)), 0
	smallestLast := func(_ context.Context, g *graph.Graph) ([]uint32, error) { return testgraph.SmallestLast(g), nil }
	for range 100 {
		// Every twentieth vertex belongs to a denser part.
		g := testgraph.Graph(t, 200, func(u, v int) bool { return rng.Float64() < 0.02 || u%20 == 0 && v%20 == 0 && rng.Float64() < 0.8 })
		k := 2 + rng.IntN(6)
		order, err := Shortcut(t.Context(), g, k, team.New(1), smallestLast)
		if err != nil {
			t.Fatal(err)
		}
		if order == nil {
			continue
		}
		taken++
		got, want := layersOf(t, g, order), layersOf(t, g, testgraph.SmallestLast(g))
		for ; k < 10; k++ {
			if got.Size(k) != want.Size(k) {
				t.Fatalf("the %d-core has %d vertices, want %d", k, got.Size(k), want.Size(k))
			}
		}
		if distinct := slices.Compact(slices.Sorted(slices.Values(order))); len(distinct) != g.Vertices() {
			t.Fatalf("the order has %d of %d vertices", len(distinct), g.Vertices())
		}
	}
	if taken < 10 || taken > 90 {
		t.Errorf("the shortcut was taken %d times in 100; it should be for small cores only", taken)
	}
}

func layersOf(t *testing.T, g *graph.Graph, order []uint32) *Layers {
	t.Helper()
	l, err := New(t.Context(), g, order, team.New(1))
	if err != nil {
		t.Fatal(err)
	}
	return l
}
