// Package rounds finds, round after round, the vertices whose turn has come.
package rounds

import (
	"context"
	"slices"
	"sort"

	"github.com/colorfleet/colorfleet/colorers/internal/kernel/fit"
	"github.com/colorfleet/colorfleet/colorers/internal/kernel/team"
	"github.com/colorfleet/colorfleet/graph"
)

const (
	// batch is how many rows a thread keeps in cache between fetching and using them.
	batch = 32
	// waveEdges is how many edges a thread handles before the mail is delivered.
	waveEdges = 1 << 17
)

// Countdown keeps a counter for each vertex. A round lowers the counters around
// its vertices, and those that fall to Threshold make up the next round, so all
// rounds together read each edge twice however many there are.
//
// Each thread owns a block of the counters and mails the rest of a row to its
// owners, which is several times cheaper than an atomic subtraction.
type Countdown struct {
	Counters  []int32
	Threshold int32
	// Settled, if not nil, is nonzero for vertices whose counters no longer matter.
	Settled []uint8

	ctx    context.Context
	g      *graph.Graph
	team   *team.Team
	starts []int
	owners []*owner
}

type owner struct {
	todo, due []uint32   // in this round and the next
	near      []uint32   // the neighbors of a batch that need no mailing
	outbox    [][]uint32 // by recipient
	_         [64]byte   // keeps owners off each other's cache lines
}

// NewCountdown takes over the counters.
func NewCountdown(ctx context.Context, g *graph.Graph, t *team.Team, counters []int32) *Countdown {
	c := &Countdown{Counters: counters, ctx: ctx, g: g, team: t, starts: t.Blocks(g)}
	for range len(c.starts) - 1 {
		c.owners = append(c.owners, &owner{outbox: make([][]uint32, len(c.starts)-1)})
	}
	return c
}

// Threads returns the number of threads that Round may name to its visitor.
func (c *Countdown) Threads() int { return len(c.owners) }

// Round passes the vertices to visit in batches, side by side, and returns those
// of the next round in the same memory. It returns none once the context has ended.
func (c *Countdown) Round(vertices []uint32, visit func(thread int, batch []uint32)) []uint32 {
	owners := c.owners
	if len(owners) == 1 || len(vertices) == 1 || !IsLarge(c.g, vertices) {
		owners = owners[:1]
	}
	for i, o := range owners {
		o.todo = vertices[len(vertices)*i/len(owners) : len(vertices)*(i+1)/len(owners)]
	}
	for slices.ContainsFunc(owners, func(o *owner) bool { return len(o.todo) > 0 }) {
		switch {
		case c.ctx.Err() != nil:
			return nil
		case len(owners) == 1:
			c.spread(0, 0, c.g.Vertices(), visit)
		default:
			c.team.Each(len(owners), func(me int) { c.spread(me, c.starts[me], c.starts[me+1], visit) })
			c.team.Each(len(owners), c.deliver)
		}
	}
	next := vertices[:0]
	for _, o := range owners {
		next, o.due = append(next, o.due...), o.due[:0]
	}
	return next
}

// IsLarge reports whether the vertices have enough edges to be worth several threads.
func IsLarge(g *graph.Graph, vertices []uint32) bool {
	const missCost = 32 // of reaching a row, in edges
	work := missCost * len(vertices)
	for i := 0; i < len(vertices) && work < team.MinWork; i++ {
		work += g.Degree(int(vertices[i]))
	}
	return work >= team.MinWork
}

// spread visits a wave of a thread's vertices. It lowers the counters around those
// whose rows lie within from..to, and mails the other rows.
func (c *Countdown) spread(thread, from, to int, visit func(int, []uint32)) {
	me := c.owners[thread]
	offsets, neighbors := c.g.CSR()
	next := func() []uint32 {
		vertices := me.todo[:min(batch, len(me.todo))]
		fit.PrefetchRows(c.g, vertices)
		return vertices
	}
	for now, edges := next(), 0; len(now) > 0 && edges < waveEdges; {
		me.todo = me.todo[len(now):]
		later := next()
		visit(thread, now)
		me.near = me.near[:0]
		for _, v := range now {
			row := neighbors[offsets[v]:offsets[v+1]]
			edges += len(row) + 1
			start := len(me.near)
			me.near = c.appendUnsettled(me.near, row)
			if len(row) > 0 && (int(row[0]) < from || int(row[len(row)-1]) >= to) {
				c.mail(me, me.near[start:])
				me.near = me.near[:start]
			}
		}
		c.lower(me, me.near)
		now = later
	}
}

func (c *Countdown) appendUnsettled(dst, row []uint32) []uint32 {
	settled, end := c.Settled, len(dst)
	if settled == nil {
		return append(dst, row...)
	}
	dst = slices.Grow(dst, len(row))[:end+len(row)]
	for _, u := range row {
		dst[end] = u
		end += fit.OneIf(settled[u] == 0)
	}
	return dst[:end]
}

func (c *Countdown) deliver(me int) {
	for _, sender := range c.owners {
		c.lower(c.owners[me], sender.outbox[me])
		sender.outbox[me] = sender.outbox[me][:0]
	}
}

func (c *Countdown) mail(me *owner, row []uint32) {
	for recipient := 0; len(row) > 0; recipient++ {
		if int(row[0]) >= c.starts[recipient+1] {
			recipient = sort.SearchInts(c.starts, int(row[0])+1) - 1
		}
		cut := countBelow(row, uint32(c.starts[recipient+1]))
		me.outbox[recipient] = append(me.outbox[recipient], row[:cut]...)
		row = row[cut:]
	}
}

// countBelow is a binary search of a nonempty row, without branches to mispredict.
func countBelow(row []uint32, limit uint32) int {
	if row[len(row)-1] < limit {
		return len(row)
	}
	below := func(i int) int { return int((int64(row[i]) - int64(limit)) >> 63) } // all ones if so
	count := 0
	for size := len(row); size > 1; size -= size / 2 {
		count += size / 2 & below(count+size/2-1)
	}
	return count
}

// lower does not branch on a counter, so that the cache misses overlap.
func (c *Countdown) lower(me *owner, vertices []uint32) {
	counters, threshold, end := c.Counters, c.Threshold, len(me.due)
	due := slices.Grow(me.due, len(vertices))[:end+len(vertices)]
	for _, v := range vertices {
		count := counters[v] - 1
		counters[v], due[end] = count, v
		end += fit.OneIf(count == threshold)
	}
	me.due = due[:end]
}
