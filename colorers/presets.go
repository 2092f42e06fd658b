package colorers

import (
	"context"
	"fmt"
	"slices"

	"github.com/colorfleet/colorfleet/graph"
)

func (a Algorithm) solveAroundPresets(ctx context.Context, in instance, s settings) (result *Result, err error) {
	if err := checkPresets(in, s); err != nil {
		return nil, err
	}
	p := newPresets(s.fixed)
	if s.fixed = p.colors; a.solve != nil {
		result, err = a.solve(ctx, in, s)
	} else {
		result, err = a.color(ctx, in.graph, s)
	}
	if err == nil {
		p.restore(result)
	}
	return result, err
}

// presets are preset colors as the colorers see them: none is above twice the number of
// vertices, so that a color can be an index. First fit never reaches those that were renamed.
type presets struct {
	colors []uint32
	large  []uint32 // the given colors above the number of vertices, ascending
}

func newPresets(given []uint32) presets {
	p, n := presets{colors: slices.Clone(given)}, uint32(len(given))
	p.large = distinct(slices.DeleteFunc(slices.Clone(given), func(color uint32) bool { return color <= n }))
	for v, color := range given {
		if rank, found := slices.BinarySearch(p.large, color); found {
			p.colors[v] = n + 1 + uint32(rank)
		}
	}
	return p
}

func distinct(colors []uint32) []uint32 {
	slices.Sort(colors)
	return slices.Compact(colors)
}

// restore gives the result the colors as they were given, and counts those in use.
func (p presets) restore(result *Result) {
	n := uint32(len(result.Colors))
	used := make([]bool, len(result.Colors)+len(p.large)+1)
	result.NumColors = 0
	for v, color := range result.Colors {
		if !used[color] {
			used[color] = true
			result.NumColors++
		}
		if color > n {
			result.Colors[v] = p.large[color-n-1]
		}
	}
}

// checkPresets refuses presets that no coloring extends. They can be extended just if
// they can with a new color for each other vertex, and the plain verifiers decide that.
func checkPresets(in instance, s settings) error {
	given, size := s.fixed, in.size()
	if len(given) != size {
		return fmt.Errorf("there are %d preset colors for %d vertices: give one for each, with 0 for those that are free", len(given), size)
	}
	colors, taken, fresh := slices.Clone(given), distinct(slices.Clone(given)), uint32(0)
	for v, color := range colors {
		if color != 0 {
			continue
		}
		for ; len(taken) > 0 && taken[0] <= fresh; taken = taken[1:] {
			fresh = max(fresh, taken[0]+1)
		}
		colors[v], fresh = fresh, fresh+1
	}
	if err := in.verify(ProblemOf(s.params), colors); err != nil {
		return fmt.Errorf("the preset colors clash: %w", err)
	}
	return nil
}

// presetPainter is plain first fit. The tuned one counts on every color being first fit's own.
type presetPainter struct {
	g      *graph.Graph
	colors []uint32
}

func newPresetPainter(g *graph.Graph) *presetPainter {
	return &presetPainter{g, make([]uint32, g.Vertices())}
}

func (p *presetPainter) Fix(v, color uint32) { p.colors[v] = color }

func (p *presetPainter) Paint(ctx context.Context, vertices []uint32) {
	takenFor := make([]uint32, p.g.MaxDegree()+3) // the last stands for all colors that cannot matter
	for i, v := range vertices {
		if i%256 == 0 && ctx.Err() != nil {
			return
		}
		for _, u := range p.g.Neighbors(int(v)) {
			takenFor[min(p.colors[u], uint32(len(takenFor)-1))] = v + 1
		}
		for p.colors[v] = 1; takenFor[p.colors[v]] == v+1; {
			p.colors[v]++
		}
	}
}
