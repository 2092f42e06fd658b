//go:build counted

package main

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"

	"github.com/colorfleet/colorfleet/colorers"
	"github.com/colorfleet/colorfleet/graph"
)

type counted struct {
	colorers.Counts
	memory         int64 // the graph and all that the run allocated, which bounds its peak
	colors, rounds int
}

// countAll checks every coloring too: the simulation interleaves threads as this machine never would.
func countAll(ctx context.Context, g *graph.Graph, colorer string, threads []int) (runs []counted, err error) {
	sequential, err := colorers.Color(ctx, g, "seq-ldf", colorers.Options{})
	if err != nil {
		return nil, err
	}
	offsets, neighbors := g.CSR()
	for _, count := range threads {
		var result *colorers.Result
		before := allocated()
		counts := colorers.Count(func() { result, err = colorers.Color(ctx, g, colorer, colorers.Options{Threads: count}) })
		memory := int64(8*len(offsets)+4*len(neighbors)) + allocated() - before
		if err == nil {
			err = colorers.Verify(g, result.Colors)
		}
		if err == nil && colorer == "ldf-plus" && !slices.Equal(result.Colors, sequential.Colors) {
			err = errors.New("the coloring is not seq-ldf's")
		}
		if err != nil {
			return nil, fmt.Errorf("%d threads: %w", count, err)
		}
		runs = append(runs, counted{counts, memory, result.NumColors, result.Rounds})
	}
	return runs, nil
}

func allocated() int64 {
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return int64(stats.TotalAlloc)
}

// orderParallelism returns the speed-up that the degree order allows on any number of processors,
// if a vertex costs one unit and one for each edge, and begins when its earlier neighbors have ended.
func orderParallelism(g *graph.Graph) float64 {
	byDegree := make([][]uint32, g.MaxDegree()+1)
	for v := range g.Vertices() {
		byDegree[g.Degree(v)] = append(byDegree[g.Degree(v)], uint32(v))
	}
	ends := make([]int64, g.Vertices())
	longest := int64(1)
	for degree, class := range slices.Backward(byDegree) {
		for _, v := range class {
			var start int64
			for _, u := range g.Neighbors(int(v)) {
				start = max(start, ends[u])
			}
			ends[v] = start + int64(1+degree)
			longest = max(longest, ends[v])
		}
	}
	return float64(int64(g.Vertices())+2*g.Edges()) / float64(longest)
}
