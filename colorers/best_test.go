package colorers

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"path"
	"runtime"
	"slices"
	"testing"
	"time"

	"github.com/colorfleet/colorfleet/colorers/internal/testgraph"
	"github.com/colorfleet/colorfleet/graph"
	"github.com/colorfleet/colorfleet/graph/format"
	"github.com/colorfleet/colorfleet/internal/testbed/corpus"
)

// runBest checks all that best promises of a result on any graph.
func runBest(t *testing.T, g *graph.Graph, params string, threads int) *Result {
	t.Helper()
	r := colored(t, g, "best "+params, threads, 1)
	if bound, err := VerifyWitness(g, r.Witness); err != nil || bound != r.LowerBound || r.Witness == nil {
		t.Fatalf("the lower bound is %d, but the witness %v proves %d: %v", r.LowerBound, r.Witness, bound, err)
	}
	if r.LowerBound == r.NumColors && !r.Optimal {
		t.Errorf("%d colors match the bound, but are not called optimal", r.NumColors)
	}
	for i, step := range r.Progress[1:] {
		if before := r.Progress[i]; step.Colors >= before.Colors || step.Time < before.Time {
			t.Errorf("progress goes from %v to %v", before, step)
		}
	}
	if last := r.Progress[len(r.Progress)-1]; last.Colors != r.NumColors {
		t.Errorf("progress ends at %d colors, and the result has %d", last.Colors, r.NumColors)
	}
	return r
}

func TestBestAgainstBruteForce(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	beyondWitness := 0
	for i := range 1500 {
		g := testgraph.Random(t, rng, rng.IntN(19), rng.Float64())
		chromatic := testgraph.ChromaticNumber(g)
		// Short limits end the run at every stage; the long one must end in a proof.
		for _, limit := range []time.Duration{time.Duration(1 + rng.IntN(200_000)), time.Minute} {
			r := runBest(t, g, "time="+limit.String(), []int{1, 2, 64}[i%3])
			if r.LowerBound > chromatic || r.NumColors < chromatic || r.Optimal && r.NumColors != chromatic || limit == time.Minute && !r.Optimal {
				t.Fatalf("graph %d needs %d colors; in %v best gave %d, bound %d, optimal %v", i, chromatic, limit, r.NumColors, r.LowerBound, r.Optimal)
			}
			if r.Optimal && r.LowerBound < r.NumColors {
				beyondWitness++
			}
		}
	}
	if beyondWitness < 20 {
		t.Errorf("only %d proofs went beyond their witness, too few to test the exact search", beyondWitness)
	}
}

func TestBestProvesKnownChromaticNumbers(t *testing.T) {
	for _, c := range []struct {
		graph         string
		colors, bound int
		witness       string
	}{
		{"complete n=300", 300, 300, "clique"},
		{"crown n=50", 2, 2, "clique"},
		{"mycielski k=3", 3, 3, "odd-cycle"},
		{"mycielski k=5", 5, 3, "odd-cycle"},
		{"queen n=6", 7, 6, "clique"},
		{"queen n=7", 7, 7, "clique"},
	} {
		t.Run(c.graph, func(t *testing.T) {
			r := runBest(t, generated(t, c.graph, 1), "time=1m", 2)
			if r.NumColors != c.colors || r.LowerBound != c.bound || r.Witness.Kind != c.witness || !r.Optimal {
				t.Errorf("got %d colors, bound %d by %s, optimal %v", r.NumColors, r.LowerBound, r.Witness.Kind, r.Optimal)
			}
		})
	}
}

func TestBestBeatsTheFastColorersAndClaimsNoMore(t *testing.T) {
	g := generated(t, "gnp n=300 p=0.5", 1)
	r := runBest(t, g, "time=1s", 2)
	for _, fast := range []string{"ldf-plus", "seq-sdl", "dsatur"} {
		if other := colored(t, g, fast, 2, 1); r.NumColors >= other.NumColors {
			t.Errorf("best has %d colors and %s has %d", r.NumColors, fast, other.NumColors)
		}
	}
	if r.Optimal {
		t.Errorf("%d colors are called optimal, with a bound of %d", r.NumColors, r.LowerBound)
	}
}

func TestBestWithNoTimeIsLDFPlus(t *testing.T) {
	g := generated(t, "rmat scale=12", 1)
	r := runBest(t, g, "time=1ns", 2)
	if !slices.Equal(r.Colors, colored(t, g, "ldf-plus", 2, 1).Colors) || r.LowerBound < 2 {
		t.Errorf("got %d colors that are not those of ldf-plus, or too weak a bound: %d", r.NumColors, r.LowerBound)
	}
}

func TestBestCutShortOnLargeCores(t *testing.T) {
	for _, spec := range []string{"rmat scale=12", "gnp n=6000 p=0.003", "gnp n=1200 p=0.1"} {
		g := generated(t, spec, 1)
		for limit := time.Millisecond; limit < 300*time.Millisecond; limit *= 3 {
			runBest(t, g, fmt.Sprint("time=", limit), 4)
		}
	}
}

func TestBestEndsWithItsContext(t *testing.T) {
	g := generated(t, "gnp n=400 p=0.5", 1)
	goroutines := runtime.NumGoroutine()
	for _, after := range []time.Duration{100 * time.Microsecond, 3 * time.Millisecond, 100 * time.Millisecond} {
		ctx, cancel := context.WithTimeout(t.Context(), after)
		// The caller's deadline is an error, where best's own is not.
		r, err := Color(ctx, g, "best", Options{Threads: 4, Params: map[string]string{"time": "24h"}})
		cancel()
		if r != nil || !errors.Is(err, context.DeadlineExceeded) {
			t.Errorf("after %v: got %v, want the context's error", after, err)
		}
	}
	for wait := time.Now(); runtime.NumGoroutine() > goroutines; runtime.Gosched() {
		if time.Since(wait) > 10*time.Second {
			t.Fatalf("%d goroutines are left over", runtime.NumGoroutine()-goroutines)
		}
	}
}

func TestBestOnTheCorpus(t *testing.T) {
	for _, row := range corpus.Rows(t) {
		if row.Outcome == corpus.Refuse || row.Edges > 60_000 {
			continue
		}
		t.Run(row.File, func(t *testing.T) {
			file, err := format.ReadFile(t.Context(), row.Path, format.Options{})
			if err != nil {
				t.Fatal(err)
			}
			provable := row.LDF == row.Clique || slices.Contains([]string{"school1.col", "le450_5a.col"}, path.Base(row.File))
			limit := "time=15ms"
			if provable {
				limit = "time=2m"
			}
			r := runBest(t, file.Graph, limit, 2)
			if r.NumColors > row.LDF || provable && !r.Optimal {
				t.Errorf("got %d colors, optimal %v; ldf has %d", r.NumColors, r.Optimal, row.LDF)
			}
			if r.Optimal && row.BestKnown > 0 && r.NumColors != row.BestKnown {
				t.Errorf("%d colors are called optimal, but the best known is %d", r.NumColors, row.BestKnown)
			}
		})
	}
}

// Whether the first coloring or the first clique falls short differs from seed to seed.
func TestBestProvesRandomGeometricGraphs(t *testing.T) {
	for seed := range uint64(8) {
		g := generated(t, "rgg n=5000", seed)
		if r := runBest(t, g, "time=1m", 2); !r.Optimal || r.NumColors > colored(t, g, "seq-sdl", 1, 1).NumColors {
			t.Errorf("seed %d: got %d colors, bound %d, optimal %v", seed, r.NumColors, r.LowerBound, r.Optimal)
		}
	}
}
