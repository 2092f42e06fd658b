package colorers

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"runtime/debug"
	"slices"
	"strings"
	"testing"

	"github.com/colorfleet/colorfleet/colorers/internal/testgraph"
	"github.com/colorfleet/colorfleet/graph"
)

var greedyOrders = []string{"first-fit", "seq-ldf", "seq-sdl", "ido"}

func verifyProblem(t testing.TB, p *graph.Pattern, problem Problem, colors []uint32) error {
	t.Helper()
	if problem.OfMatrix() {
		return map[Problem]func(*graph.Pattern, []uint32) error{Column: VerifyColumns, Row: VerifyRows}[problem](p, colors)
	}
	g, err := p.Graph()
	if err != nil {
		t.Fatal(err)
	}
	return map[Problem]func(*graph.Graph, []uint32) error{Vertex: Verify, Star: VerifyStar, Acyclic: VerifyAcyclic}[problem](g, colors)
}

// solved runs "algorithm key=value ..." on a matrix, and checks what every result promises.
func solved(t testing.TB, p *graph.Pattern, problem Problem, spec string, threads int) *Result {
	t.Helper()
	name, params := parseSpec(spec + " problem=" + string(problem))
	r, err := ColorPattern(t.Context(), p, name, Options{Threads: threads, Seed: 1, Params: params})
	if err == nil {
		err = verifyProblem(t, p, problem, r.Colors)
	}
	if err != nil {
		t.Fatalf("%s for %s: %v", spec, problem, err)
	}
	if used := distinct(slices.Clone(r.Colors)); len(used) != r.NumColors || len(used) > 0 && int(used[len(used)-1]) != len(used) {
		t.Fatalf("%s for %s claims %d colors, and uses %v", spec, problem, r.NumColors, used)
	}
	densest := map[Problem]int{Column: p.DensestRow(), Row: p.DensestColumn()}[problem]
	if r.LowerBound < densest || r.LowerBound > r.NumColors || r.LowerBound > densest && name != "best" {
		t.Fatalf("%s for %s gives %d colors and the bound %d, at a densest line of %d", spec, problem, r.NumColors, r.LowerBound, densest)
	}
	return r
}

func TestColumnsAreColoredAsTheirIntersectionGraph(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 40 {
		p := testgraph.RandomPattern(t, rng, 150)
		g := testgraph.Intersections(t, p)
		for _, spec := range []string{"first-fit", "seq-ldf", "seq-ldf ties=high", "speculative"} {
			want := colored(t, g, spec, 1, 1).Colors
			wantSameColors(t, spec, solved(t, p, Column, spec, 1).Colors, want)
			wantSameColors(t, spec+" on rows", solved(t, p.Transpose(), Row, spec, 1).Colors, want)
		}
		if got, most := solved(t, p, Column, "seq-sdl", 1).NumColors, plainDegeneracy(g)+1; got > most {
			t.Errorf("seq-sdl uses %d colors, more than degeneracy+1 = %d", got, most)
		}
		incidence, _ := incidenceOrder(t.Context(), instance{problem: Column, pattern: p}, settings{})
		wantBestFirst(t, incidence, func(v int, taken []uint32) int { return g.Degree(v) - uncoloredNeighbors(g, v, taken) })
	}
}

func TestEveryAlgorithmSolvesItsProblems(t *testing.T) {
	patterns := []*graph.Pattern{{}, testgraph.Pattern(t, 3, 3, func(int) []int { return nil })}
	for _, spec := range []string{"complete n=130", "gnp n=300 p=0.2", "rmat scale=9", "mesh side=7"} {
		patterns = append(patterns, generated(t, spec, 1).Pattern())
	}
	for _, p := range patterns {
		for _, a := range Algorithms() {
			for _, problem := range Problems()[1:] {
				if a.Solves(problem) {
					solved(t, p, problem, strings.Replace(a.Name, "best", "best time=5ms", 1), 3)
				}
			}
		}
	}
}

func TestAGraphStandsForItsMatrixWithADiagonal(t *testing.T) {
	g := generated(t, "gnp n=200 p=0.03", 1)
	r, err := Color(t.Context(), g, "first-fit", Options{Params: map[string]string{"problem": "row"}})
	if err != nil || r.LowerBound != g.MaxDegree()+1 {
		t.Fatalf("result %+v, error %v", r, err)
	}
	wantSameColors(t, "row", r.Colors, plainFirstFit(g, 2, noWeight))
}

func TestProblemsThatCannotBeSolvedAreRefused(t *testing.T) {
	wide := testgraph.Pattern(t, 2, 3, func(i int) []int { return []int{i} })
	for spec, want := range map[string]string{
		"first-fit problem=star":        "not square, and so is no graph: color it with problem=column or problem=row",
		"jp":                            "does not solve problem=column, as these do: first-fit, seq-ldf, seq-sdl, ido, speculative, best",
		"speculative problem=star":      "does not solve problem=star",
		"jp problem=columns":            `problem must be one of vertex, column, row, star, acyclic, not "columns"`,
		"first-fit distance=2":          "problem=vertex only",
		"ido problem=acyclic recolor=1": "problem=vertex only",
		"best problem=row balance=true": "problem=vertex only",
	} {
		name, params := parseSpec(spec)
		if _, err := ColorPattern(t.Context(), wide, name, Options{Params: params}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: error %v, want one with %q", spec, err, want)
		}
	}
}

// Anything quadratic would take minutes on each of these.
func TestBandWithFullRowsAndColumns(t *testing.T) {
	n := 100_000
	if raceDetector {
		n /= 20
	}
	for name, hubs := range map[string][]int{"last": {n - 5, n - 4, n - 3, n - 2, n - 1}, "spread": {0, 1, n / 3, n / 2, n - 1}} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			p := testgraph.Arrow(t, n, hubs, true).Pattern()
			for _, spec := range append([]string{"speculative", "best"}, greedyOrders...) {
				if r := solved(t, p, Column, spec, 2); r.NumColors != n || !r.Optimal {
					t.Errorf("%s uses %d colors for %d columns, optimal %v", spec, r.NumColors, n, r.Optimal)
				}
			}
			for _, spec := range greedyOrders {
				for _, problem := range []Problem{Star, Acyclic} {
					if got := solved(t, p, problem, spec, 1).NumColors; got > 20 {
						t.Errorf("%s uses %d colors for %s", spec, got, problem)
					}
				}
			}
		})
	}
}

func TestBestProvesColumnColorings(t *testing.T) {
	rng, beyondDensest := rand.New(rand.NewPCG(2, 2)), 0
	for i := range 300 {
		p := testgraph.RandomPattern(t, rng, 16)
		r := solved(t, p, Column, "best time=1m", 2)
		bound, err := VerifyColumnWitness(p, r.Witness)
		if want := testgraph.ChromaticNumber(testgraph.Intersections(t, p)); r.NumColors != want || !r.Optimal || bound != r.LowerBound {
			t.Fatalf("matrix %d needs %d colors; best gave %+v, and its witness %d, %v", i, want, r, bound, err)
		}
		if r.NumColors > p.DensestRow() {
			beyondDensest++
		}
	}
	if beyondDensest < 20 {
		t.Errorf("only %d proofs went beyond the densest row", beyondDensest)
	}
}

func TestBestSearchesOrdersWhereTheGraphDoesNotFit(t *testing.T) {
	// First fit needs 20 colors for a crown, and each of these rows is one of its edges.
	p := testgraph.Pattern(t, 400, 40, func(i int) []int { return []int{i / 20 * 2, i%20*2 + 1}[:1+min(1, (i+20-i/20)%20)] })
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(1))
	r := solved(t, p, Column, "best time=1m", 2)
	if r.Progress[0].Colors != 20 || r.NumColors != 2 || !slices.ContainsFunc(r.Phases, func(p Phase) bool { return p.Name == "reorder" }) {
		t.Errorf("best went through %v in the phases %v", r.Progress, r.Phases)
	}
}

func TestPresetColorsAreKept(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	for range 30 {
		p := testgraph.Random(t, rng, 1+rng.IntN(90), rng.Float64()*rng.Float64()).Pattern()
		for _, problem := range Problems() {
			// Part of another coloring is valid, under any names for its colors.
			fixed, step := solved(t, p, problem, "seq-sdl", 1).Colors, []uint32{1, 3, 1 << 24}[rng.IntN(3)]
			for v := range fixed {
				fixed[v] *= step * uint32(rng.IntN(2))
			}
			for _, a := range Algorithms() {
				if !a.Parallel && a.Solves(problem) {
					wantPresetsKept(t, p, problem, a.Name, fixed)
				}
			}
		}
	}
}

func wantPresetsKept(t *testing.T, p *graph.Pattern, problem Problem, name string, fixed []uint32) {
	t.Helper()
	r, err := ColorPattern(t.Context(), p, name, Options{Fixed: fixed, Params: map[string]string{"problem": string(problem)}})
	if err == nil {
		err = verifyProblem(t, p, problem, r.Colors)
	}
	if err != nil || r.NumColors != len(distinct(slices.Clone(r.Colors))) {
		t.Fatalf("%s for %s around %v: result %+v, error %v", name, problem, fixed, r, err)
	}
	g, _ := p.Graph()
	for v, color := range r.Colors {
		if fixed[v] != 0 && color != fixed[v] || fixed[v] == 0 && problem == Vertex && color != smallestAbsent(r.Colors, g.Neighbors(v)) {
			t.Fatalf("%s for %s around %v: vertex %d has color %d", name, problem, fixed, v, color)
		}
	}
}

func TestBadPresetsAreRefused(t *testing.T) {
	for _, c := range []struct {
		spec  string
		fixed []uint32
		want  string
	}{
		{"dsatur", []uint32{1, 0, 7, 7}, "the preset colors clash: vertices 2 and 3 both have color 7"},
		{"first-fit distance=2", []uint32{1, 0, 1, 0}, "vertices 0 and 2 both"},
		{"ido problem=row", []uint32{1, 0, 1, 0}, "rows 0 and 2 share column 1"},
		{"ido problem=star", []uint32{1, 2, 1, 2}, "the path through the vertices [0 1 2 3]"},
		{"rlf", []uint32{1}, "1 preset colors for 4 vertices"},
		{"ldf-plus", make([]uint32, 4), "choose from first-fit, greedy, seq-ldf, seq-sdl, ido, dsatur, rlf"},
		{"ido recolor=1", make([]uint32, 4), "would change the preset colors"},
	} {
		name, params := parseSpec(c.spec)
		if _, err := Color(t.Context(), pathOf(t, 4), name, Options{Fixed: c.fixed, Params: params}); !strings.Contains(fmt.Sprint(err), c.want) {
			t.Errorf("%s around %v: error %v, want one with %q", c.spec, c.fixed, err, c.want)
		}
	}
	_, err := Color(t.Context(), pathOf(t, 2), "greedy", Options{Fixed: []uint32{5, 5}})
	if clash, ok := errors.AsType[*ConflictError](err); !ok || *clash != (ConflictError{0, 1, 5}) {
		t.Errorf("error %v, want the edge", err)
	}
}
