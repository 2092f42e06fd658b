// Package colorers colors graphs, sequentially and in parallel, and verifies colorings.
//
// [Color] runs an algorithm by name, [Algorithms] lists the names and their
// parameters, and [Verify] checks a coloring from any source. [ColorPattern]
// colors a sparse matrix, and [Problem] lists the kinds of coloring.
package colorers

import (
	"context"
	"fmt"
	"maps"
	"runtime"
	"time"

	"github.com/colorfleet/colorfleet/graph"
)

// Options are the settings of one call to [Color]. The zero value is ready to use.
type Options struct {
	// Threads is the most threads that a parallel algorithm uses; 0 means GOMAXPROCS.
	Threads int
	// Seed drives every random choice. Except in speculative and best, one seed
	// gives one coloring at every thread count.
	Seed uint64
	// Params holds the algorithm's parameters as text; see [Algorithm.Resolve].
	Params map[string]string
	// Fixed is nil, or holds for each vertex a color to keep, or 0. Only the sequential
	// algorithms take it. Colors that clash are refused with the verifier's error.
	Fixed []uint32
}

// Result is a coloring and what its algorithm measured on the way.
type Result struct {
	// Colors holds each vertex's color. The colors used are exactly 1 to NumColors,
	// unless Options.Fixed leaves gaps; NumColors counts them either way.
	Colors    []uint32
	NumColors int
	// Rounds is 0 for an algorithm that has none.
	Rounds int
	// Conflicts counts the tentative colors that were withdrawn. It is nil for
	// an algorithm that does not speculate.
	Conflicts *int64
	// Phases divides the running time, in order of first occurrence.
	Phases []Phase
	// ActivePerRound is the number of uncolored vertices as each round starts.
	ActivePerRound []int

	// LowerBound is a number of colors that every coloring needs, or 0 if none was sought.
	LowerBound int
	// Witness is the evidence for a lower bound. A matrix's densest row or column needs none.
	Witness *Witness
	// Optimal reports that no coloring has fewer colors.
	Optimal bool
	// Progress lists the improvements of a search.
	Progress []Step
}

// Phase is the time spent in one part of an algorithm.
type Phase struct {
	Name string
	Time time.Duration
}

// Step says how many colors a search had reached after some time.
type Step struct {
	Time   time.Duration
	Colors int
}

// Witness is a subgraph that needs a known number of colors.
type Witness struct {
	// Kind is "clique" or "odd-cycle".
	Kind     string
	Vertices []uint32
}

// Color colors g with the named algorithm. If ctx ends first, it returns the
// context's error promptly and leaves no goroutine behind.
//
// Under the problems [Column] and [Row], g stands for its adjacency matrix with a full diagonal.
func Color(ctx context.Context, g *graph.Graph, algorithm string, opts Options) (*Result, error) {
	a, s, err := prepare(algorithm, opts)
	if err != nil {
		return nil, err
	}
	in, err := graphInstance(g, s.params)
	if err != nil {
		return nil, err
	}
	return a.run(ctx, in, s)
}

// ColorPattern is [Color] for a sparse matrix, and its default problem is [Column]. The
// problems that color vertices need a square matrix, and take its [graph.Pattern.Graph].
func ColorPattern(ctx context.Context, p *graph.Pattern, algorithm string, opts Options) (*Result, error) {
	params := map[string]string{"problem": string(Column)}
	maps.Copy(params, opts.Params)
	opts.Params = params
	a, s, err := prepare(algorithm, opts)
	if err != nil {
		return nil, err
	}
	in, err := patternInstance(p, s.params)
	if err != nil {
		return nil, err
	}
	return a.run(ctx, in, s)
}

// colorFunc is the form of every algorithm.
type colorFunc func(ctx context.Context, g *graph.Graph, s settings) (*Result, error)

// solveFunc is the form of an algorithm that goes beyond plain vertex coloring.
type solveFunc func(ctx context.Context, in instance, s settings) (*Result, error)

// settings are checked options: threads is at least 1.
type settings struct {
	threads int
	seed    uint64
	params  values
	fixed   []uint32
}

func prepare(algorithm string, opts Options) (a Algorithm, s settings, err error) {
	if a, err = Lookup(algorithm); err != nil {
		return a, s, err
	}
	s = settings{threads: opts.Threads, seed: opts.Seed, fixed: opts.Fixed}
	if s.params, err = a.Resolve(opts.Params); err != nil {
		return a, s, err
	}
	switch {
	case s.threads < 0:
		err = fmt.Errorf("threads must be positive, or 0 for all processors, not %d", opts.Threads)
	case s.fixed != nil && a.Parallel:
		err = fmt.Errorf("%s cannot keep preset colors: choose from %s", a.Name, namesOf(func(a Algorithm) bool { return !a.Parallel }))
	case s.fixed != nil && s.params.postprocess():
		err = fmt.Errorf("%w: recolor and balance would change the preset colors", ErrIncompatible)
	case !a.Parallel:
		s.threads = 1
	case s.threads == 0:
		s.threads = runtime.GOMAXPROCS(0)
	}
	return a, s, err
}

func (a Algorithm) run(ctx context.Context, in instance, s settings) (result *Result, err error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	start := time.Now()
	switch {
	case s.fixed != nil:
		result, err = a.solveAroundPresets(ctx, in, s)
	case in.problem == Vertex:
		result, err = a.color(ctx, in.graph, s)
	default:
		result, err = a.solve(ctx, in, s)
	}
	if err == nil {
		err = postprocess(ctx, in.graph, s, result, start)
	}
	if err != nil {
		return nil, err
	}
	if ProblemOf(s.params).OfMatrix() && result.Witness == nil {
		result.LowerBound = in.pattern.DensestRow()
		result.Optimal = result.NumColors == result.LowerBound
	}
	return result, nil
}
