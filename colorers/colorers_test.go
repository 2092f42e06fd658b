package colorers

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/colorfleet/colorfleet/colorers/internal/kernel/order"
	"github.com/colorfleet/colorfleet/graph"
)

// defaultSpecs names every algorithm but the slow ones.
func defaultSpecs() (specs []string) {
	for _, a := range Algorithms() {
		if !a.Slow {
			specs = append(specs, a.Name)
		}
	}
	return specs
}

var variantSpecs = []string{
	"seq-ldf ties=high", "seq-ldf ties=random", "ldf-plus ties=high", "ldf-plus ties=random",
	"ldf ties=high", "ldf ties=random", "ldf degree=remaining", "ldf degree=remaining ties=random",
	"rlf", "bks variant=simd palette=2", "bks bias=0.3 processors=70",
	"first-fit distance=2", "seq-ldf distance=2", "speculative distance=2",
}

// checkColorers runs each spec at every thread count, and holds it to its promise.
func checkColorers(t *testing.T, g *graph.Graph, specs []string, seed uint64) {
	t.Helper()
	colors := map[string][]uint32{}
	for _, spec := range specs {
		name, params := parseSpec(spec)
		first := colored(t, g, spec, 1, seed)
		colors[spec] = first.Colors
		if params["distance"] == "" && params["palette"] == "" && first.NumColors > g.MaxDegree()+1 {
			t.Errorf("%s uses %d colors at a highest degree of %d", spec, first.NumColors, g.MaxDegree())
		}
		if a, _ := Lookup(name); !a.Parallel {
			continue
		}
		for _, threads := range threadCounts[1:] {
			if got := colored(t, g, spec, threads, seed); name != "speculative" {
				wantSameColors(t, fmt.Sprintf("%s at %d threads against 1", spec, threads), got.Colors, first.Colors)
				if got.Rounds != first.Rounds {
					t.Errorf("%s takes %d rounds at %d threads, but %d at 1", spec, got.Rounds, threads, first.Rounds)
				}
			}
		}
	}
	for spec, got := range colors {
		name, rest, _ := strings.Cut(spec, " ")
		twin := map[string]string{"pipeline": "first-fit", "speculative": "first-fit", "ldf": "seq-ldf", "ldf-plus": "seq-ldf"}[name]
		if want, ok := colors[strings.TrimSpace(twin+" "+rest)]; ok {
			wantSameColors(t, spec+" against "+twin, got, want)
		}
	}
	wantMaximalClasses(t, g, colors["luby"])
}

// wantMaximalClasses checks that each class is maximal among the vertices that the lower ones left.
func wantMaximalClasses(t *testing.T, g *graph.Graph, colors []uint32) {
	t.Helper()
	for v, color := range colors {
		if free := smallestAbsent(colors, g.Neighbors(v)); free != color {
			t.Fatalf("luby: vertex %d has color %d, but could have joined class %d", v, color, free)
		}
	}
}

// checkDefinitions compares the colorers with the plain statements of what they compute.
func checkDefinitions(t *testing.T, g *graph.Graph, seed uint64) {
	t.Helper()
	random := order.NewWeights(seed, 0)
	for spec, weight := range map[string]func(v int) int{
		"first-fit":         noWeight,
		"seq-ldf":           g.Degree,
		"seq-ldf ties=high": func(v int) int { return g.Degree(v)<<32 + v },
		"jp":                func(v int) int { return int(random.Of(uint32(v))) },
	} {
		wantSameColors(t, spec, colored(t, g, spec, 2, seed).Colors, plainFirstFit(g, 1, weight))
	}
	bound := plainDegeneracy(g) + 1
	for _, spec := range []string{"seq-sdl", "sdl"} {
		if got := colored(t, g, spec, 2, seed).NumColors; got > bound {
			t.Errorf("%s uses %d colors, more than degeneracy+1 = %d", spec, got, bound)
		}
	}
}

func TestNamedGraphs(t *testing.T) {
	graphs := map[string]*graph.Graph{
		"empty":    {},
		"edgeless": joined(t, 3000, func(int) []int { return nil }),
		"star":     starOf(t, 5000),
	}
	for _, spec := range []string{
		"complete n=1", "complete n=63", "complete n=64", "complete n=65", "complete n=253", "complete n=257",
		"crown n=100", "gnp n=1500 p=0.01", "rgg n=3000", "rmat scale=10", "mesh side=5",
	} {
		graphs[spec] = generated(t, spec, 1)
	}
	for name, g := range graphs {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			specs := defaultSpecs()
			if !raceDetector || g.Edges() < 20_000 {
				specs = append(specs, variantSpecs...)
			}
			checkColorers(t, g, specs, 7)
			checkDefinitions(t, g, 7)
		})
	}
}

// The color of each hub is a gap in the other's set that no leaf can fill.
func TestDistance2WithTwoHubs(t *testing.T) {
	const n = 200_000
	g := joined(t, n, func(int) []int { return []int{0, n / 2} })
	if got := colored(t, g, "first-fit distance=2", 1, 0).NumColors; got != n {
		t.Errorf("%d colors, want %d", got, n)
	}
}

// Anything quadratic would never finish these.
func TestMillionVertices(t *testing.T) {
	n := 1_000_000
	if raceDetector {
		n /= 50
	}
	for name, g := range map[string]*graph.Graph{"path": pathOf(t, n), "star": starOf(t, n)} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			checkColorers(t, g, defaultSpecs(), 1)
			colored(t, g, "ldf degree=remaining", 2, 0)
			colored(t, g, "speculative distance=2", 3, 0)
			if got := colored(t, g, "first-fit distance=2", 1, 0).NumColors; got != g.MaxDegree()+1 {
				t.Errorf("%d colors at distance 2, want %d", got, g.MaxDegree()+1)
			}
		})
	}
}

func TestArbitraryGraphs(t *testing.T) {
	for seed := range uint64(25) {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			t.Parallel()
			g := arbitraryGraph(t, rand.New(rand.NewPCG(seed, 0)))
			checkColorers(t, g, append(defaultSpecs(), variantSpecs...), seed)
			checkDefinitions(t, g, seed)
			for spec, weight := range map[string]func(int) int{"first-fit distance=2": noWeight, "seq-ldf distance=2": g.Degree} {
				wantSameColors(t, spec, colored(t, g, spec, 1, 0).Colors, plainFirstFit(g, 2, weight))
			}
		})
	}
}

func TestSeedMattersJustWhereRandomized(t *testing.T) {
	g := generated(t, "gnp n=300 p=0.1", 1)
	for _, spec := range append(defaultSpecs(), variantSpecs...) {
		name, params := parseSpec(spec)
		a, _ := Lookup(name)
		resolved, err := a.Resolve(params)
		if err != nil {
			t.Fatal(err)
		}
		differ := !slices.Equal(colored(t, g, spec, 1, 1).Colors, colored(t, g, spec, 1, 2).Colors)
		if differ != a.Randomized(resolved) {
			t.Errorf("%s: Randomized is %v, but the seed matters: %v", spec, !differ, differ)
		}
	}
}

// endingContext ends at a given look at it, which places a cancellation exactly.
type endingContext struct {
	context.Context
	looksLeft atomic.Int64
}

func (c *endingContext) Err() error {
	if c.looksLeft.Add(-1) < 0 {
		return context.Canceled
	}
	return nil
}

func TestCancellation(t *testing.T) {
	before := runtime.NumGoroutine()
	for _, kind := range []string{"rgg n=2^13", "gnp n=2^13 p=0.001"} {
		g := generated(t, kind, 1)
		for _, spec := range append(defaultSpecs(), "ldf degree=remaining", "first-fit distance=2", "speculative distance=2",
			"rlf", "ido problem=column", "seq-sdl problem=star", "first-fit problem=acyclic") {
			name, params := parseSpec(spec)
			for looks := int64(0); ; looks = 5*looks + 1 {
				ctx := &endingContext{Context: t.Context()}
				ctx.looksLeft.Store(looks)
				result, err := Color(ctx, g, name, Options{Threads: 3, Params: params})
				if err == nil && looks > 1 && Verify(g, result.Colors) == nil {
					break
				}
				if !errors.Is(err, context.Canceled) || result != nil {
					t.Fatalf("%s on %s, canceled after %d looks: error %v, with a result: %v", spec, kind, looks, err, result != nil)
				}
			}
		}
	}
	// A goroutine that has signaled its end may take a moment to leave the count.
	for deadline := time.Now().Add(5 * time.Second); runtime.NumGoroutine() > before; runtime.Gosched() {
		if time.Now().After(deadline) {
			t.Fatalf("%d goroutines are left over", runtime.NumGoroutine()-before)
		}
	}
}
