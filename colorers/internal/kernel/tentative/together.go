package tentative

import (
	"context"
	"sync/atomic"

	"github.com/colorfleet/colorfleet/colorers/internal/kernel/fit"
	"github.com/colorfleet/colorfleet/colorers/internal/kernel/order"
	"github.com/colorfleet/colorfleet/colorers/internal/kernel/team"
)

// progress is how far one block has come: the vertices below done have their
// colors on the shared canvas, and those from there to claimed are in flight.
type progress struct {
	claimed, done atomic.Int64
	_             [112]byte // keeps blocks off each other's cache lines
}

// colorTogether lets the threads see each other's colors, one batch late.
//
// Each colors on a replica, so the hot loop needs no atomics. It announces a
// batch, copies in what others have finished, and marks their batches pending.
// Announcing comes before looking, so of any two batches at least one sees the
// other, as colored or as pending: every conflict has a suspect at one end.
func (c *Coloring) colorTogether(ctx context.Context) {
	const minEdges, maxEdges = 1 << 10, 1 << 13
	blocks := make([]progress, len(c.suspects))
	for b := range blocks {
		blocks[b].done.Store(int64(c.starts[b]))
	}
	edges := min(max(c.g.Edges()/int64(128*len(blocks)), minEdges), maxEdges)
	c.team.Each(len(blocks), func(b int) {
		r := replica{Painter: fit.NewPainter(c.g, c.Blank()), shared: c, own: b, blocks: blocks}
		r.copied = append(r.copied, c.starts...)
		for from := c.starts[b]; from < c.starts[b+1] && ctx.Err() == nil; {
			to := min(team.Advance(c.g, from, edges), c.starts[b+1])
			r.colorBatch(from, to)
			from = to
		}
		c.suspects[b] = r.suspects
	})
}

type replica struct {
	*fit.Painter
	shared   *Coloring
	own      int
	blocks   []progress
	copied   []int       // by block, where the replica's copy ends
	inFlight [][2]uint32 // the ranges marked pending
	batch    []uint32
	suspects []suspect
}

func (r *replica) colorBatch(from, to int) {
	r.blocks[r.own].claimed.Store(int64(to))
	r.catchUp()
	r.batch = order.Range(r.batch[:0], from, to)
	for v := range r.Stops(r.batch) {
		row := r.shared.g.Neighbors(int(v))
		r.IgnorePending(v)
		for _, span := range r.inFlight {
			if unseen := fit.Between(row, span[0], span[1]); len(unseen) > 0 {
				r.suspects = append(r.suspects, suspect{v, unseen})
			}
		}
	}
	copy(r.shared.Narrow[from:to], r.Narrow[from:to])
	r.blocks[r.own].done.Store(int64(to))
}

func (r *replica) catchUp() {
	r.inFlight, r.Horizon = r.inFlight[:0], fit.Ascending
	for b := range r.blocks {
		if b == r.own {
			continue
		}
		claimed, done := r.blocks[b].claimed.Load(), r.blocks[b].done.Load()
		r.copied[b] += copy(r.Narrow[r.copied[b]:done], r.shared.Narrow[r.copied[b]:done])
		for v := done; v < claimed; v++ {
			r.Narrow[v] = fit.Pending
		}
		if b > r.own {
			r.Horizon = uint32(max(claimed, done))
		}
		if done < claimed {
			r.inFlight = append(r.inFlight, [2]uint32{uint32(done), uint32(claimed)})
		}
	}
}
