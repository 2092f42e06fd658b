package tentative

import (
	"context"

	"github.com/colorfleet/colorfleet/colorers/internal/kernel/fit"
	"github.com/colorfleet/colorfleet/colorers/internal/kernel/team"
)

// colorTogether lets the threads see each other's colors as they come.
//
// They claim stretches of the vertices in order. Those are long, to keep threads
// out of each other's neighborhoods, but all lie in a small part of the graph,
// beyond which nothing has a color and no row need be read.
func (c *Coloring) colorTogether(ctx context.Context) {
	const stretchesPerThread = 8
	starts := team.Divide(c.g, stretchesPerThread*c.marks())
	var relay team.Relay
	relay.Run(ctx, c.team, c.marks(), len(starts)-1, func(thread, stretch int) {
		w := c.worker(thread)
		c.inBatches(ctx, w, starts[stretch], starts[stretch+1], c.batchWork(), func(batch []uint32) {
			c.announce(w, batch)
			w.Horizon = fit.Ascending
			if claimed := min(relay.Claimed(), len(starts)-1); claimed > stretch+1 {
				w.Horizon = uint32(starts[claimed])
			}
			w.guess(batch)
		})
	})
}

// Recolor is a further round, on the losers of the last, as in Çatalyürek and
// others (2012). One thread takes them where they are few, or where the last
// round settled so little that threads would only clash again.
func (c *Coloring) Recolor(ctx context.Context, losers []uint32) {
	var work int64
	for _, v := range losers[:min(len(losers), fit.Batch)] {
		work += int64(c.g.Degree(int(v)) + team.VertexWork)
	}
	team.Count(team.Cost{Vertices: min(len(losers), fit.Batch)})
	work *= int64(len(losers)/fit.Batch + 1)
	threads := min(c.team.Parts(work), c.marks(), len(losers))
	if len(losers) > c.before*3/4 {
		threads = 1
	}
	c.before = len(losers)
	length := int(c.batchWork()*int64(len(losers))/work) + 1
	c.team.Each(threads, func(i int) {
		w := c.worker(i)
		w.From, w.To, w.Horizon = 0, uint32(c.g.Vertices()), fit.AnyOrder
		share := losers[len(losers)*i/threads : len(losers)*(i+1)/threads]
		for len(share) > 0 && ctx.Err() == nil {
			batch := share[:min(length, len(share))]
			share = share[len(batch):]
			w.Prefetch(batch)
			c.announce(w, batch)
			w.guess(batch)
		}
	})
}

// batchWork keeps the marked vertices a small part of the graph, so that few are met.
func (c *Coloring) batchWork() int64 {
	const least, most = 1 << 9, 1 << 13
	return min(max(c.g.Edges()/int64(512*c.marks()), least), most)
}

// announce marks a batch before its thread looks at any other. Of two batches,
// the one that is announced second thus sees each vertex of the first, as a mark
// or as a color, and every conflict is on a suspect edge.
func (c *Coloring) announce(w *worker, batch []uint32) {
	w.Fill(batch, w.mark)
	c.batches.Add(1)
}

func (w *worker) guess(batch []uint32) {
	for v := range w.Stops(batch) {
		for _, u := range w.Guess(v) {
			w.suspects = append(w.suspects, edge{u, v})
		}
	}
}
