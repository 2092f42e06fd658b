// Package tentative is the parallel part of speculative coloring. Each thread
// colors a block of vertices without waiting for the others, and notes the few
// edges on which it may have clashed with them.
package tentative

import (
	"cmp"
	"context"
	"slices"

	"github.com/colorfleet/colorfleet/colorers/internal/kernel/fit"
	"github.com/colorfleet/colorfleet/colorers/internal/kernel/team"
	"github.com/colorfleet/colorfleet/graph"
)

// Coloring is complete, but may have conflicts.
type Coloring struct {
	fit.Canvas
	g        *graph.Graph
	team     *team.Team
	starts   []int
	suspects [][]suspect // by block
}

// A suspect was colored without knowledge of some neighbors' colors.
type suspect struct {
	vertex uint32
	unseen []uint32
}

// Color colors one block on each thread. If ctx ends, the result is incomplete.
func Color(ctx context.Context, g *graph.Graph, t *team.Team) *Coloring {
	starts := t.Blocks(g)
	c := &Coloring{Canvas: fit.NewCanvas(g.Vertices()), g: g, team: t, starts: starts}
	c.suspects = make([][]suspect, len(starts)-1)
	if c.blocksBarelyTouch() {
		c.colorApart(ctx)
	} else {
		c.colorTogether(ctx)
	}
	return c
}

// blocksBarelyTouch estimates whether few vertices have a neighbor in an earlier block.
func (c *Coloring) blocksBarelyTouch() bool {
	const samples = 512
	first, n := c.starts[1], c.g.Vertices()
	touching, block := 0, 1
	for i := 0; i < samples && first < n; i++ {
		v := first + (n-first)*i/samples
		for v >= c.starts[block+1] {
			block++
		}
		if row := c.g.Neighbors(v); len(row) > 0 && int(row[0]) < c.starts[block] {
			touching++
		}
	}
	return touching <= samples/4
}

// Losers returns one end of every edge whose ends have one color, in ascending order.
func (c *Coloring) Losers() []uint32 {
	found := make([][]uint32, len(c.suspects))
	c.team.Each(len(found), func(block int) {
		var losers []uint32
		for _, s := range c.suspects[block] {
			for _, u := range s.unseen {
				if c.Color(u) == c.Color(s.vertex) {
					losers = append(losers, c.loser(u, s.vertex))
				}
			}
		}
		found[block] = slices.Compact(losers)
	})
	losers := slices.Concat(found...)
	slices.Sort(losers)
	return slices.Compact(losers)
}

// loser picks the end of lower degree, which is less likely to need a new color.
func (c *Coloring) loser(u, v uint32) uint32 {
	if cmp.Or(c.g.Degree(int(u))-c.g.Degree(int(v)), int(v)-int(u)) < 0 {
		return u
	}
	return v
}
