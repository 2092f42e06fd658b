// Package exact decides whether a tiny graph can be colored with k colors. It
// backtracks, always on a vertex with the fewest colors left (Brélaz, "New
// methods to color the vertices of a graph", 1979). Unused colors are all
// alike, so only the lowest is tried.
package exact

import (
	"context"
	"sync/atomic"

	"github.com/colorfleet/colorfleet/colorers/internal/kernel/team"
	"github.com/colorfleet/colorfleet/graph"
)

// MaxVertices is the size of the largest graph that a Search takes.
const MaxVertices = 1 << 10

// splitDepth is the number of real choices above the subtrees that threads share out.
const splitDepth = 12

// Search is an exhaustive search that can be run in steps. Every thread walks
// the top of one and the same tree, and descends only into subtrees that it has claimed.
type Search struct {
	team    *team.Team
	walkers []*walker
	claims  atomic.Int64
}

// New prepares a search for a coloring of g with the colors 1 to colors.
func New(g *graph.Graph, colors int, t *team.Team) *Search {
	s := &Search{team: t}
	for range t.Size() {
		s.walkers = append(s.walkers, newWalker(g, colors, splitDepth, &s.claims))
	}
	return s
}

// Step lets each thread visit up to the given number of nodes. It returns a
// coloring, or reports that there is none, or neither if it has yet to decide.
func (s *Search) Step(ctx context.Context, nodes int) (colors []uint32, refuted bool) {
	s.team.Each(len(s.walkers), func(thread int) { s.walkers[thread].walk(ctx, nodes) })
	refuted = true
	for _, w := range s.walkers {
		if w.complete() {
			return w.colors, false
		}
		refuted = refuted && w.exhausted
	}
	return nil, refuted
}
