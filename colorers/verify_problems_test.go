package colorers

import (
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/colorfleet/colorfleet/colorers/internal/testgraph"
	"github.com/colorfleet/colorfleet/graph"
)

// randomColors draws from a palette that is small, or sparse and very large.
func randomColors(rng *rand.Rand, n, palette int) []uint32 {
	colors, step := make([]uint32, n), []uint32{1, 1 << 26}[rng.IntN(2)]
	for v := range colors {
		colors[v] = 1 + step*uint32(rng.IntN(palette))
	}
	return colors
}

func wantBothVerdicts(t *testing.T, what string, verdicts map[bool]int) {
	t.Helper()
	if min(verdicts[true], verdicts[false]) < 100 {
		t.Errorf("%s: the valid and invalid colorings number %v, too few of one kind", what, verdicts)
	}
}

func TestMatrixVerifiersAgainstBruteForce(t *testing.T) {
	rng, verdicts := rand.New(rand.NewPCG(1, 1)), map[bool]int{}
	for range 1000 {
		p := testgraph.RandomPattern(t, rng, 9)
		colors := randomColors(rng, p.Columns(), 1+rng.IntN(12))
		valid := testgraph.Conflicts(testgraph.Intersections(t, p), colors) == 0
		verdicts[valid]++
		for problem, err := range map[Problem]error{Column: VerifyColumns(p, colors), Row: VerifyRows(p.Transpose(), colors)} {
			e, named := errors.AsType[*OverlapError](err)
			if valid != (err == nil) || !valid && !named {
				t.Fatalf("%s: %v is valid: %v, but the verdict is %v", problem, colors, valid, err)
			}
			if named && (e.Problem != problem || e.U == e.V || colors[e.U] != e.Color || colors[e.V] != e.Color ||
				!slices.Contains(p.Row(e.Line), uint32(e.U)) || !slices.Contains(p.Row(e.Line), uint32(e.V))) {
				t.Fatalf("%s: false evidence against %v: %v", problem, colors, err)
			}
		}
	}
	wantBothVerdicts(t, "column", verdicts)
}

func TestTwoColorVerifiersAgainstBruteForce(t *testing.T) {
	rng, stars, forests := rand.New(rand.NewPCG(2, 2)), map[bool]int{}, map[bool]int{}
	for i := range 3000 {
		colors, density := randomColors(rng, rng.IntN(13), 2+rng.IntN(3)), rng.Float64()
		g := testgraph.Graph(t, len(colors), func(u, v int) bool { return (colors[u] != colors[v] || i%10 == 0) && rng.Float64() < density })
		star, acyclic := VerifyStar(g, colors), VerifyAcyclic(g, colors)
		if testgraph.Conflicts(g, colors) > 0 {
			var clash *ConflictError
			if !errors.As(star, &clash) || !errors.As(acyclic, &clash) {
				t.Fatalf("graph %d: an improper coloring gives %v and %v", i, star, acyclic)
			}
			continue
		}
		path, cycle := testgraph.TwoColored(g, colors)
		if path != (star != nil) || cycle != (acyclic != nil) {
			t.Fatalf("graph %d has a path in two colors: %v, and a cycle: %v, but the verdicts are %v and %v", i, path, cycle, star, acyclic)
		}
		stars[path]++
		forests[cycle]++
		wantTrueEvidence(t, g, colors, star, false)
		wantTrueEvidence(t, g, colors, acyclic, true)
	}
	wantBothVerdicts(t, "star", stars)
	wantBothVerdicts(t, "acyclic", forests)
}

func wantTrueEvidence(t *testing.T, g *graph.Graph, colors []uint32, err error, cycle bool) {
	t.Helper()
	if err == nil {
		return
	}
	e, named := errors.AsType[*TwoColorError](err)
	if !named || e.Cycle != cycle || len(e.Vertices) < 4 || len(slices.Compact(slices.Sorted(slices.Values(e.Vertices)))) != len(e.Vertices) {
		t.Fatalf("malformed evidence: %v", err)
	}
	walk := e.Vertices
	if cycle {
		walk = append(walk, walk[0])
	}
	for i, v := range walk[1:] {
		if !testgraph.Adjacent(g, uint32(walk[i]), uint32(v)) || colors[v] != colors[walk[(i+1)%2]] {
			t.Fatalf("false evidence against %v: %v", colors, err)
		}
	}
}

func TestColumnWitnessesAgainstTheIntersectionGraph(t *testing.T) {
	rng, verdicts := rand.New(rand.NewPCG(3, 3)), map[bool]int{}
	for i := range 1000 {
		p := testgraph.RandomPattern(t, rng, 12)
		w := &Witness{Kind: []string{witnessClique, witnessOddCycle}[i%2]}
		for range rng.IntN(6) {
			w.Vertices = append(w.Vertices, uint32(rng.IntN(p.Columns()+1)))
		}
		got, err := VerifyColumnWitness(p, w)
		want, wantErr := VerifyWitness(testgraph.Intersections(t, p), w)
		if verdicts[err == nil]++; got != want || (err == nil) != (wantErr == nil) {
			t.Fatalf("%v proves %d (%v), want %d (%v)", w, got, err, want, wantErr)
		}
	}
	wantBothVerdicts(t, "witness", verdicts)
}

func TestMatrixVerifiersWantOneColorForEach(t *testing.T) {
	p := testgraph.Pattern(t, 2, 3, func(int) []int { return nil })
	for want, err := range map[string]error{
		"has 2 columns, but the matrix has 3": VerifyColumns(p, []uint32{1, 1}),
		"row 1 has no color":                  VerifyRows(p, []uint32{1, 0}),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("error %v, want one with %q", err, want)
		}
	}
}
