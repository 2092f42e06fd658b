package main

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"time"

	"github.com/colorfleet/colorfleet/colorers"
	"github.com/colorfleet/colorfleet/graph"
	"github.com/colorfleet/colorfleet/internal/csr"
)

// A method is a colorer at a thread count.
type method struct {
	name    string
	threads int
}

var floor = method{"floor", 1}

func ourMethods(threads int) []method {
	methods := []method{{"first-fit", 1}, {"seq-ldf", 1}}
	for _, name := range []string{"ldf-plus", "speculative"} {
		methods = append(methods, method{name, 1}, method{name, threads}, method{name, 4 * threads})
	}
	for _, name := range []string{"pipeline", "jp", "ldf", "sdl", "luby"} {
		methods = append(methods, method{name, threads})
	}
	return methods
}

// A trial holds all the repetitions on one graph.
type trial struct {
	name    string
	methods []method // in the order first run
	seconds map[method][]float64
	colors  map[method][]float64
}

func (t *trial) record(m method, seconds float64, colors int) {
	if t.seconds[m] == nil {
		t.methods = append(t.methods, m)
	}
	t.seconds[m], t.colors[m] = append(t.seconds[m], seconds), append(t.colors[m], float64(colors))
}

func median(values []float64) float64 {
	sorted := slices.Sorted(slices.Values(values))
	return (sorted[(len(sorted)-1)/2] + sorted[len(sorted)/2]) / 2
}

// measure takes the methods in turn in each repetition, so that a slow spell of the machine hits all alike.
func measure(ctx context.Context, name string, g *graph.Graph, rival *colPack, opts options) (*trial, error) {
	if g.Edges() == 0 {
		return nil, errors.New("the graph has no edges")
	}
	if err := rival.store(g); err != nil {
		return nil, err
	}
	t := &trial{name: name, seconds: map[method][]float64{}, colors: map[method][]float64{}}
	for range opts.repeat {
		t.record(floor, timeFloor(g), 0)
		if err := rival.time(ctx, opts.threads, t.record); err != nil {
			return nil, err
		}
		for _, m := range ourMethods(opts.threads) {
			seconds, result, err := timeColorer(ctx, g, m, opts.seed)
			if err == nil {
				err = colorers.Verify(g, result.Colors)
			}
			if err != nil {
				return nil, fmt.Errorf("%s at %d threads: %w", m.name, m.threads, err)
			}
			t.record(m, seconds, result.NumColors)
		}
	}
	return t, nil
}

func timeColorer(ctx context.Context, g *graph.Graph, m method, seed uint64) (float64, *colorers.Result, error) {
	// Each thread gets a system thread, even beyond the processors, as in a worker's run.
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(m.threads))
	runtime.GC()
	start := time.Now()
	result, err := colorers.Color(ctx, g, m.name, colorers.Options{Threads: m.threads, Seed: seed})
	return time.Since(start).Seconds(), result, err
}

// timeFloor times one pass that reads each neighbor's color, a byte, in the order stored.
func timeFloor(g *graph.Graph) float64 {
	_, neighbors := g.CSR()
	colors := csr.Make[uint8](g.Vertices())
	for v := range colors {
		colors[v] = uint8(v)
	}
	start := time.Now()
	runtime.KeepAlive(readColors(colors, neighbors))
	return time.Since(start).Seconds()
}

//go:noinline
func readColors(colors []uint8, neighbors []uint32) (all uint8) {
	for ; len(neighbors) >= 4; neighbors = neighbors[4:] {
		all |= colors[neighbors[0]] | colors[neighbors[1]] | colors[neighbors[2]] | colors[neighbors[3]]
	}
	for _, u := range neighbors {
		all |= colors[u]
	}
	return all
}
