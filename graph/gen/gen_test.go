package gen

import (
	"context"
	"errors"
	"math"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/colorfleet/colorfleet/graph"
)

func options(seed uint64, params string) Options {
	opts := Options{Seed: seed, Params: map[string]string{}}
	for param := range strings.FieldsSeq(params) {
		name, value, _ := strings.Cut(param, "=")
		opts.Params[name] = value
	}
	return opts
}

func generate(t *testing.T, kind string, seed uint64, params string) *graph.Graph {
	t.Helper()
	g, err := Generate(t.Context(), kind, options(seed, params))
	if err != nil {
		t.Fatal(err)
	}
	return g
}

func equal(a, b *graph.Graph) bool {
	aOffsets, aNeighbors := a.CSR()
	bOffsets, bNeighbors := b.CSR()
	return slices.Equal(aOffsets, bOffsets) && slices.Equal(aNeighbors, bNeighbors)
}

// requireSimple rebuilds g from its own arcs, which changes it unless it is sorted, symmetric and simple.
func requireSimple(t *testing.T, g *graph.Graph) {
	t.Helper()
	builder := graph.NewBuilder(g.Vertices())
	for v := range g.Vertices() {
		for _, u := range g.Neighbors(v) {
			builder.AddEdge(v, int(u))
		}
	}
	if rebuilt, err := builder.Build(); err != nil || !equal(g, rebuilt) {
		t.Fatalf("not a simple undirected graph with sorted rows (%v)", err)
	}
}

func TestSizes(t *testing.T) {
	for _, c := range []struct {
		kind, params     string
		vertices         int
		edges, tolerance float64
	}{
		{"complete", "n=0", 0, 0, 0},
		{"complete", "n=1e1", 10, 45, 0},
		{"crown", "n=5", 10, 20, 0},
		{"crown", "n=5 last-pair=true", 10, 21, 0},
		{"queen", "n=8", 64, 728, 0},
		{"mycielski", "k=2", 2, 1, 0},
		{"mycielski", "k=8", 191, 2360, 0},
		{"mesh", "side=1", 3, 3, 0},
		{"mesh", "side=4 unknowns=2", 128, 1936, 0},
		{"gnp", "n=50 p=0", 50, 0, 0},
		{"gnp", "n=50 p=1", 50, 1225, 0},
		{"gnp", "n=2000 p=0.02", 2000, 39980, 0.03},
		{"rgg", "n=0", 0, 0, 0},
		{"rgg", "n=1", 1, 0, 0},
		{"rgg", "n=2^15", 32768, 160240, 0.02}, // DIMACS10's rgg_n_2_15_s0
		{"rmat", "scale=0", 1, 0, 0},
		{"rmat", "scale=14 edge-factor=1", 16384, 16384, 0.05},
		{"cliques", "n=2", 2, 0, 0},
		{"cliques", "n=2^12", 4096, 200000, 0.5},
		{"grid", "side=1", 1, 0, 0},
		{"grid", "side=2", 4, 4, 0},
		{"grid", "side=30", 900, 1740, 0},
		{"road", "side=1", 1, 0, 0},
		{"road", "side=100", 10000, 12770, 0.03},
		{"citation", "n=1", 1, 0, 0},
		{"citation", "n=2^13 cites=4", 8192, 32768, 0.05},
		{"hubs", "n=0", 0, 0, 0},
		{"hubs", "n=1 hubs=3", 1, 0, 0},
		{"hubs", "n=2^13", 8192, 10240, 0.03},
	} {
		t.Run(c.kind+" "+c.params, func(t *testing.T) {
			g := generate(t, c.kind, 1, c.params)
			requireSimple(t, g)
			if g.Vertices() != c.vertices || math.Abs(float64(g.Edges())-c.edges) > c.tolerance*c.edges {
				t.Errorf("%d vertices and %d edges, want %d and %g", g.Vertices(), g.Edges(), c.vertices, c.edges)
			}
		})
	}
}

func TestSeedAloneDecides(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for _, kind := range Kinds() {
		runtime.GOMAXPROCS(1)
		alone := generate(t, kind.Name, 7, "")
		runtime.GOMAXPROCS(5)
		if !equal(alone, generate(t, kind.Name, 7, "")) {
			t.Errorf("%s depends on the number of cores", kind.Name)
		}
		random := slices.Contains([]string{"rgg", "gnp", "rmat", "cliques", "road", "citation", "hubs"}, kind.Name)
		if changed := !equal(alone, generate(t, kind.Name, 8, "")); changed != random {
			t.Errorf("%s: another seed changes the graph: %v, want %v", kind.Name, changed, random)
		}
	}
}

func TestGridFindsEveryNearPair(t *testing.T) {
	g := scatter(700, 0.07, 3)
	for v, p := range g.points {
		var want []uint32
		for u, q := range g.points {
			if u != v && math.Hypot(float64(p.x-q.x), float64(p.y-q.y)) < 0.07*(1<<coordinateBits) {
				want = append(want, uint32(u))
			}
		}
		if got := g.row(nil, v); !slices.Equal(got, want) {
			t.Fatalf("row %d is %v, want %v", v, got, want)
		}
	}
}

func TestRefusals(t *testing.T) {
	for _, c := range []struct{ kind, params, want string }{
		{"torus", "", "choose from rgg, gnp"},
		{"rgg", "m=3", `no parameter "m": it takes n`},
		{"rgg", "n=-2^2", "whole number"},
		{"rgg", "n=2.5", "whole number"},
		{"rgg", "n=NaN", "whole number"},
		{"rgg", "n=2^40", "to 2147483647"},
		{"gnp", "p=1.5", "probability"},
		{"crown", "last-pair=maybe", "true or false"},
		{"complete", "n=2^30", "of memory"},
		{"mycielski", "k=60", "vertices, and the most is"},
		{"mesh", "side=2^20 unknowns=2^20", "too large"},
	} {
		if _, err := Generate(t.Context(), c.kind, options(1, c.params)); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s %s: got %v, want %q", c.kind, c.params, err, c.want)
		}
	}
}

func TestCanceled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, kind := range Kinds() {
		if _, err := Generate(ctx, kind.Name, Options{}); !errors.Is(err, context.Canceled) {
			t.Errorf("%s: got %v", kind.Name, err)
		}
	}
}
