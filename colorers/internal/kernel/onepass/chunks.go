// Package onepass holds the schedules by which ldf-plus spreads one greedy
// pass over threads. Each gives exactly the sequential coloring.
package onepass

import (
	"context"
	"slices"
	"sync/atomic"
	"time"

	"github.com/colorfleet/colorfleet/colorers/internal/kernel/fit"
	"github.com/colorfleet/colorfleet/colorers/internal/kernel/order"
	"github.com/colorfleet/colorfleet/colorers/internal/kernel/team"
	"github.com/colorfleet/colorfleet/graph"
)

// patience is how long a thread waits for another's chunk. After that the other
// has probably lost its processor, and coloring the chunk again is quicker.
const patience = 60 * time.Microsecond

// Chunks colors the sorted vertices, and returns the canvas that has the result.
//
// Threads claim chunks of the order in turn. Each colors on a replica of the
// canvas, so the hot loop needs no atomics and shares no cache lines. Before each
// chunk it copies in the chunks that others have finished, and marks the
// unfinished ones pending. Only a vertex with a pending neighbor has to wait.
func Chunks(ctx context.Context, g *graph.Graph, t *team.Team, canvas fit.Canvas, sorted *order.ByDegree) fit.Canvas {
	// A replica costs a pass over all vertices, which a thread's share must repay.
	threads := min(t.Parts(sorted.Edges()), int(4*sorted.Edges()/int64(g.Vertices()+1)))
	if threads <= 1 {
		Alone(ctx, g, canvas, sorted)
		return canvas
	}
	p := newPlan(g, sorted, threads)
	replicate := canvas.Blank
	if len(sorted.Vertices) < g.Vertices() {
		replicate = canvas.Replica
	}
	workers := make([]*worker, threads)
	var claimed atomic.Int64
	t.Each(threads, func(i int) {
		w := &worker{plan: p}
		workers[i] = w
		if int(claimed.Load()) >= len(p.claims)-1 {
			return
		}
		w.Painter = fit.NewPainter(g, replicate())
		for claim := claimed.Add(1); int(claim) < len(p.claims) && ctx.Err() == nil; claim = claimed.Add(1) {
			for index := p.claims[claim-1]; index < p.claims[claim]; index++ {
				w.color(index)
			}
		}
	})
	if ctx.Err() != nil {
		return canvas
	}
	last := slices.MaxFunc(workers, func(a, b *worker) int { return a.met - b.met })
	last.catchUp(len(p.chunks))
	return last.Canvas
}

// Alone colors the sorted vertices on the calling thread.
func Alone(ctx context.Context, g *graph.Graph, canvas fit.Canvas, sorted *order.ByDegree) {
	p, ascending := fit.NewPainter(g, canvas), sorted.Ascending(g)
	p.Horizon = fit.Ascending
	p.Paint(ctx, sorted.Vertices[:ascending])
	p.Horizon = fit.AnyOrder
	p.Paint(ctx, sorted.Vertices[ascending:])
}

type worker struct {
	*fit.Painter
	*plan
	met       int      // every chunk before this one is in the replica, colored or pending
	pending   []*chunk // in order
	waiting   []uint32
	guesses   []uint8 // the colors that the waiting vertices took without their pending neighbors
	late      []uint32
	stoodInTo uint32 // where the last chunk ends that this worker colored for another
}

func (w *worker) color(index int) {
	c := &w.chunks[index]
	vertices := w.vertices[c.from:c.to]
	w.Horizon = fit.Ascending
	if int(c.to) > w.ascending {
		w.Horizon = fit.AnyOrder
		w.Prefetch(vertices)
	}
	w.catchUp(index)
	w.met++
	if w.copyIfDone(c) {
		return // another thread has stood in
	}
	w.colorOrSetAside(vertices)
	w.Fill(w.waiting, fit.None)
	for rest := w.waiting[w.confirmGuesses():]; len(rest) > 0; {
		w.Narrow[rest[0]] = fit.None // its tentative color would mislead standIn
		w.awaitOldest()
		colored, _ := w.Run(rest)
		rest = rest[colored:]
	}
	w.publish(c)
}

func (w *worker) publish(c *chunk) {
	if c.publishing.Swap(true) {
		return
	}
	narrow, colors := w.Narrow, w.colors[c.from:c.to]
	for i, v := range w.vertices[c.from:c.to] {
		colors[i] = narrow[v]
	}
	c.done.Store(true)
}

// colorOrSetAside colors the vertices that need not wait, and lists the others in waiting.
func (w *worker) colorOrSetAside(vertices []uint32) {
	w.waiting, w.guesses = w.waiting[:0], w.guesses[:0]
	for position := 0; ; position++ {
		colored, why := w.Run(vertices[position:])
		if position += colored; why == fit.Done {
			return
		}
		if len(w.waiting) > 4+position/2 { // a chain: the rest would end up waiting too
			w.waiting = append(w.waiting, vertices[position:]...)
			return
		}
		w.guesses = append(w.guesses, w.Narrow[vertices[position]])
		w.Narrow[vertices[position]] = fit.Pending
		w.waiting = append(w.waiting, vertices[position])
	}
}

// confirmGuesses spares waiting hubs a second pass over their rows: a guess
// stands unless one of the few late vertices is a neighbor that took it. It
// returns how many of the waiting vertices it has colored: all or none.
func (w *worker) confirmGuesses() int {
	if len(w.waiting) == 0 {
		return 0
	}
	w.late = w.late[:0]
	few := w.g.Degree(int(w.waiting[len(w.waiting)-1])) / 2
	for _, c := range w.pending {
		if len(w.late)+int(c.to-c.from)+len(w.waiting) > few {
			return 0
		}
		w.late = append(w.late, w.vertices[c.from:c.to]...)
	}
	for len(w.pending) > 0 {
		w.awaitOldest()
	}
	for i, v := range w.waiting {
		if i < len(w.guesses) && w.guesses[i] != fit.None && !w.takenLate(v, w.guesses[i]) {
			w.Narrow[v] = w.guesses[i]
		} else {
			w.Run(w.waiting[i : i+1])
		}
		w.late = append(w.late, v)
	}
	return len(w.waiting)
}

func (w *worker) takenLate(v uint32, color uint8) bool {
	row := w.g.Neighbors(int(v))
	return slices.ContainsFunc(w.late, func(u uint32) bool {
		return w.Narrow[u] == color && len(fit.Between(row, u, u+1)) > 0
	})
}

// catchUp brings the chunks before end into the replica.
func (w *worker) catchUp(end int) {
	w.copyFinished()
	for ; w.met < end; w.met++ {
		if c := &w.chunks[w.met]; !w.copyIfDone(c) {
			w.Fill(w.vertices[c.from:c.to], fit.Pending)
			w.pending = append(w.pending, c)
		}
	}
}

func (w *worker) copyFinished() { w.pending = slices.DeleteFunc(w.pending, w.copyIfDone) }

func (w *worker) copyIfDone(c *chunk) bool {
	if !c.done.Load() {
		return false
	}
	narrow, colors := w.Narrow, w.colors[c.from:c.to]
	for i, v := range w.vertices[c.from:c.to] {
		narrow[v] = colors[i]
	}
	return true
}

// awaitOldest gets the colors of the first pending chunk, and of any others that are done.
func (w *worker) awaitOldest() {
	oldest, wait := w.pending[0], patience
	if oldest.from == w.stoodInTo && !oldest.startsClaim {
		wait = 0 // the same thread is still missing
	}
	if !team.Spin(wait, oldest.done.Load) {
		w.standIn(oldest)
		w.pending = w.pending[1:]
	}
	w.copyFinished()
}

// standIn colors another thread's chunk, given all before it. Later vertices may
// be pending or colored, which changes nothing: none has the color that an
// earlier neighbor is due. The horizon of a later chunk holds here too.
func (w *worker) standIn(c *chunk) {
	vertices := w.vertices[c.from:c.to]
	w.Fill(vertices, fit.None)
	for v := range w.Stops(vertices) {
		w.IgnorePending(v)
	}
	w.publish(c)
	w.stoodInTo = c.to
}
