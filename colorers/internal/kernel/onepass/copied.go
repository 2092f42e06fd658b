package onepass

import (
	"slices"

	"github.com/colorfleet/colorfleet/colorers/internal/kernel/fit"
	"github.com/colorfleet/colorfleet/colorers/internal/kernel/order"
	"github.com/colorfleet/colorfleet/colorers/internal/kernel/team"
	"github.com/colorfleet/colorfleet/graph"
)

// A copiedView is a thread's own copy of the canvas. Before each chunk the thread
// copies in the chunks that others have colored, and marks the rest as pending.
type copiedView struct {
	*fit.Painter
	*schedule
	published []uint8 // by position in the order, the colors of the chunks that are colored
	met       int     // every chunk before this one is in the copy, colored or pending
	pending   []int   // in order
}

// copiesPay weighs the two views. On a shared canvas, each cache line moves between
// processors once for every class that has a vertex in it, and a move costs about
// as much as copying in 16 colors. So copies pay only for a few threads and many
// classes, which means high degrees: they stay small beside the graph and its work.
func copiesPay(g *graph.Graph, sorted *order.ByDegree, threads int) bool {
	const line, colorsPerMove = 64, 16
	lines, moves, start := g.Vertices()/line+1, 0, 0
	for _, class := range sorted.Classes {
		moves += min(class.End-start, lines)
		start = class.End
	}
	return colorsPerMove*moves > (threads-1)*(len(sorted.Vertices)+lines)
}

func (c *copiedView) open(chunk int) (aside uint8) {
	c.catchUp(chunk)
	c.met++
	return fit.Pending
}

func (c *copiedView) awaitColor(u uint32) {
	for c.Peek(u) == fit.None {
		oldest := &c.stages[c.pending[0]]
		c.relay.Await(func() bool { return oldest.Load() == colored })
		c.pending = slices.DeleteFunc(c.pending, c.copyIfColored)
	}
}

func (c *copiedView) close(chunk int) {
	narrow, colors := c.Narrow, c.published[c.starts[chunk]:]
	for i, v := range c.chunk(chunk) {
		colors[i] = narrow[v]
	}
	team.Count(team.Cost{Vertices: len(c.chunk(chunk))})
	c.stages[chunk].Store(colored)
}

// catchUp brings the chunks before end into the copy.
func (c *copiedView) catchUp(end int) {
	c.pending = slices.DeleteFunc(c.pending, c.copyIfColored)
	for ; c.met < end; c.met++ {
		if !c.copyIfColored(c.met) {
			c.Fill(c.chunk(c.met), fit.Pending)
			c.pending = append(c.pending, c.met)
		}
	}
}

func (c *copiedView) copyIfColored(chunk int) bool {
	if c.stages[chunk].Load() != colored {
		return false
	}
	narrow, colors := c.Narrow, c.published[c.starts[chunk]:]
	for i, v := range c.chunk(chunk) {
		narrow[v] = colors[i]
	}
	team.Count(team.Cost{Vertices: len(c.chunk(chunk))})
	return true
}
