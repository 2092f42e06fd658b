// Package tentative is the parallel part of speculative coloring. Threads color
// on one canvas without waiting for each other, and note the few edges on which
// they may have clashed. One end of each clash is colored again in the next round.
package tentative

import (
	"cmp"
	"context"
	"math/bits"
	"slices"
	"sync/atomic"

	"github.com/colorfleet/colorfleet/colorers/internal/kernel/fit"
	"github.com/colorfleet/colorfleet/colorers/internal/kernel/order"
	"github.com/colorfleet/colorfleet/colorers/internal/kernel/team"
	"github.com/colorfleet/colorfleet/graph"
)

// Coloring may have conflicts, and its hubs have no colors until ColorHubs.
type Coloring struct {
	fit.Canvas
	g       *graph.Graph
	team    *team.Team
	starts  []int     // of one block for each worker
	workers []*worker // made when first needed
	batches atomic.Int64
	lost    []atomic.Uint64 // a bit for each vertex
	before  int             // how many vertices the last round colored
}

// A worker is one thread's painter, and what it has left for later.
type worker struct {
	*fit.Painter
	mark     uint8
	batch    []uint32
	hubs     []uint32
	border   []uint32 // vertices that were colored with no regard to earlier blocks
	suspects []edge
}

type edge struct{ u, v uint32 }

// Color runs the first round. If ctx ends, the result is incomplete.
func Color(ctx context.Context, g *graph.Graph, t *team.Team) *Coloring {
	c := &Coloring{g: g, team: t, starts: t.Blocks(g), before: g.Vertices()}
	c.workers = make([]*worker, len(c.starts)-1)
	c.Canvas = fit.NewMarkedCanvas(g.Vertices(), c.marks())
	if c.blocksBarelyTouch() {
		c.colorApart(ctx)
	} else {
		c.colorTogether(ctx)
	}
	return c
}

// marks returns how many workers can color side by side where they may meet.
func (c *Coloring) marks() int { return min(len(c.workers), fit.MaxMarks) }

// worker returns a worker that heeds every mark but its own.
func (c *Coloring) worker(i int) *worker {
	if c.workers[i] == nil {
		w := &worker{Painter: fit.NewSharingPainter(c.g, c.Canvas), mark: fit.Mark(i)}
		for other := range c.marks() {
			w.Heed(fit.Mark(other), other != i)
		}
		c.workers[i] = w
	}
	return c.workers[i]
}

// blocksBarelyTouch estimates whether few vertices have a neighbor in an earlier block.
func (c *Coloring) blocksBarelyTouch() bool {
	const samples = 512
	team.Count(team.Cost{Vertices: samples})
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

// inBatches passes the vertices from..to to paint, in batches of about the given
// work, which is well below a hub's, until ctx ends. Beside other threads it keeps back the hubs.
func (c *Coloring) inBatches(ctx context.Context, w *worker, from, to int, work int64, paint func(batch []uint32)) {
	hasHubs := len(c.workers) > 1 && c.g.MaxDegree() >= fit.HubDegree
	length := int(work*int64(to-from)/(team.Work(c.g, to)-team.Work(c.g, from)+1)) + 1
	for from < to && ctx.Err() == nil {
		end := min(from+length, to)
		if hasHubs && team.Work(c.g, end)-team.Work(c.g, from) > 2*work {
			end = team.Advance(c.g, from, work)
		}
		w.batch = order.Range(w.batch[:0], from, end)
		if hasHubs && c.g.Degree(end-1) >= fit.HubDegree { // a hub always ends its batch
			w.hubs, w.batch = append(w.hubs, uint32(end-1)), w.batch[:len(w.batch)-1]
		}
		paint(w.batch)
		from = end
	}
}

// ColorHubs completes a coloring that has no conflicts left.
func (c *Coloring) ColorHubs(ctx context.Context) {
	var hubs []uint32
	for _, w := range c.workers {
		if w != nil {
			hubs = append(hubs, w.hubs...)
		}
	}
	slices.Sort(hubs)
	fit.PaintHubs(ctx, c.g, c.team, c.Canvas, hubs)
}

// EraseLosers uncolors one end of every edge whose ends have one color, and returns them in ascending order.
func (c *Coloring) EraseLosers() (losers []uint32) {
	if !slices.ContainsFunc(c.workers, func(w *worker) bool { return w != nil && len(w.border)+len(w.suspects) > 0 }) {
		return nil
	}
	if c.lost == nil {
		c.lost = make([]atomic.Uint64, c.g.Vertices()/64+1)
	}
	c.team.Each(len(c.workers), c.detect)
	for i := range c.lost {
		word := c.lost[i].Load()
		if word != 0 {
			c.lost[i].Store(0)
		}
		for ; word != 0; word &= word - 1 {
			losers = append(losers, uint32(64*i+bits.TrailingZeros64(word)))
			c.Erase(losers[len(losers)-1])
		}
	}
	team.Count(team.Cost{Vertices: len(losers), Bytes: 8 * len(c.lost)})
	return losers
}

func (c *Coloring) detect(i int) {
	w := c.workers[i]
	if w == nil {
		return
	}
	for _, v := range w.border {
		for _, u := range c.earlier(v, i) {
			c.judge(u, v)
		}
	}
	for _, e := range w.suspects {
		c.judge(e.u, e.v)
	}
	w.border, w.suspects = nil, w.suspects[:0]
}

// judge lets the end of lower degree lose a conflict, as it is less likely to need a new color.
func (c *Coloring) judge(u, v uint32) {
	team.Count(team.Cost{Edges: 1})
	if c.Narrow[u] != c.Narrow[v] || c.Color(u) != c.Color(v) {
		return
	}
	if cmp.Or(c.g.Degree(int(u))-c.g.Degree(int(v)), int(v)-int(u)) < 0 {
		v = u
	}
	c.lost[v/64].Or(1 << (v % 64))
}
