package onepass

import (
	"context"
	"slices"
	"sync/atomic"

	"github.com/colorfleet/colorfleet/colorers/internal/kernel/fit"
	"github.com/colorfleet/colorfleet/colorers/internal/kernel/order"
	"github.com/colorfleet/colorfleet/colorers/internal/kernel/team"
	"github.com/colorfleet/colorfleet/graph"
	"github.com/colorfleet/colorfleet/internal/csr"
)

// Chunks colors the sorted vertices on a canvas from [NewCanvas].
//
// Threads claim chunks of the order in turn. Each sees the vertices of earlier
// chunks as colored or as marked, so it meets a mark just where a vertex has to
// wait. It sets that vertex aside and goes on with the next.
func Chunks(ctx context.Context, g *graph.Graph, t *team.Team, canvas fit.Canvas, sorted *order.ByDegree) {
	if t.Size() == 1 {
		Alone(ctx, g, canvas, sorted)
		return
	}
	hubs := sorted.AtLeast(fit.HubDegree)
	fit.PaintHubs(ctx, g, t, canvas, sorted.Vertices[:hubs])
	s := newSchedule(g, sorted, hubs, t.Size())
	if threads := min(t.Size(), len(s.stages)); threads > 1 && copiesPay(g, sorted, t.Size()) {
		s.runOnCopies(ctx, t, canvas, threads)
	} else {
		s.runShared(ctx, t, canvas)
	}
}

type schedule struct {
	g         *graph.Graph
	vertices  []uint32
	ascending int             // see [order.ByDegree.Ascending]
	starts    []int           // of the chunks, in vertices
	isLayer   []bool          // by chunk
	stages    []atomic.Uint32 // by chunk
	threads   int
	relay     team.Relay
}

// The stages of a chunk, after it has been claimed.
const (
	marked = 1 + iota
	colored
)

func newSchedule(g *graph.Graph, sorted *order.ByDegree, from, threads int) *schedule {
	starts, isLayer := cut(g, sorted, from, threads)
	return &schedule{
		g: g, vertices: sorted.Vertices, ascending: sorted.Ascending(g),
		starts: starts, isLayer: isLayer, stages: make([]atomic.Uint32, len(starts)-1), threads: threads,
	}
}

func (s *schedule) chunk(i int) []uint32 { return s.vertices[s.starts[i]:s.starts[i+1]] }

func (s *schedule) runShared(ctx context.Context, t *team.Team, canvas fit.Canvas) {
	workers := make([]*worker, min(s.threads, window(s.threads)))
	s.relay.Run(ctx, t, len(workers), len(s.stages), func(thread, chunk int) {
		if workers[thread] == nil {
			p := fit.NewSharingPainter(s.g, canvas)
			workers[thread] = &worker{Painter: p, schedule: s, view: &sharedView{Painter: p, schedule: s}}
		}
		workers[thread].color(chunk)
	})
}

// runOnCopies gives the first thread the canvas itself.
func (s *schedule) runOnCopies(ctx context.Context, t *team.Team, canvas fit.Canvas, threads int) {
	workers, views := make([]*worker, threads), make([]*copiedView, threads)
	published := csr.Make[uint8](len(s.vertices))
	t.Each(threads, func(thread int) {
		own := canvas
		if thread > 0 {
			own = canvas.Copy()
		}
		views[thread] = &copiedView{Painter: fit.NewPainter(s.g, own), schedule: s, published: published}
		workers[thread] = &worker{Painter: views[thread].Painter, schedule: s, view: views[thread]}
	})
	s.relay.Run(ctx, t, threads, len(s.stages), func(thread, chunk int) { workers[thread].color(chunk) })
	views[0].catchUp(len(s.stages))
}

// A view is how a thread learns of the others' colors.
type view interface {
	// open returns when each vertex of an earlier chunk has its color or a mark
	// that the thread heeds. It gives the mark for vertices that are set aside.
	open(chunk int) (aside uint8)
	// awaitColor returns when a vertex of an earlier chunk has its color.
	awaitColor(u uint32)
	close(chunk int)
}

type worker struct {
	*fit.Painter
	*schedule
	view  view
	aside []waiter
	lists []uint32 // for each waiter, its unseen neighbors and then its candidates
	taken []bool   // by color; all false between waiters
}

// A waiter is a vertex that was set aside. With k neighbors unseen, its color
// is among the k+1 lowest that were free, so its row need not be read again.
type waiter struct{ vertex, unseen uint32 }

func (w *worker) color(chunk int) {
	vertices := w.chunk(chunk)
	w.Horizon = fit.Ascending
	if w.starts[chunk+1] > w.ascending {
		w.Horizon = fit.AnyOrder
		w.Prefetch(vertices)
	}
	mark := w.view.open(chunk)
	for done := 0; done < len(vertices); {
		if done += w.colorOrSetAside(vertices[done:], mark, w.isLayer[chunk]); done < len(vertices) {
			// Close behind the chunk before, a chain would stop at every step, and fight for its cache lines.
			before := w.chunk(chunk - 1)
			w.awaitColor(before[min(done+len(before)/(2*w.threads), len(before)-1)])
		}
		w.colorWaiters()
	}
	w.view.close(chunk)
}

// colorOrSetAside returns how many vertices it has dealt with. It ends early where
// they form a chain, so that all the rest would be set aside too. A layer is known
// to be one. Elsewhere that takes strong evidence, since waiting early holds up later chunks.
func (w *worker) colorOrSetAside(vertices []uint32, mark uint8, isLayer bool) (position int) {
	// In edges: a waiter runs up a debt of what it costs beyond its row, and other vertices pay that off.
	const waiterCost, unseenCost, payment, mostDebt = 64, 8, 192, 4096
	for debt := 0; debt < mostDebt && position < len(vertices); position++ {
		passed, why := w.Run(vertices[position:])
		if position += passed; why == fit.Done {
			break
		}
		v, unseen := vertices[position], w.Unseen(vertices[position])
		if len(unseen) == 0 {
			w.Guess(v)
			continue
		}
		w.aside = append(w.aside, waiter{v, uint32(len(unseen))})
		w.lists = w.AppendFree(append(w.lists, unseen...), len(unseen)+1)
		w.Fill(vertices[position:position+1], mark)
		debt = max(debt-passed*payment, 0) + waiterCost + unseenCost*len(unseen) - w.g.Degree(int(v))
		if isLayer {
			debt = mostDebt
		}
	}
	return position
}

func (w *worker) colorWaiters() {
	lists := w.lists
	for _, waiter := range w.aside {
		unseen, candidates := lists[:waiter.unseen], lists[waiter.unseen:2*waiter.unseen+1]
		lists = lists[len(unseen)+len(candidates):]
		w.Set(waiter.vertex, w.choose(candidates, unseen))
	}
	w.aside, w.lists = w.aside[:0], w.lists[:0]
}

// choose returns the first of the ascending candidates that none of the neighbors takes.
func (w *worker) choose(candidates, neighbors []uint32) uint32 {
	highest := candidates[len(candidates)-1]
	if int(highest) >= len(w.taken) {
		w.taken = make([]bool, 2*highest)
	}
	for _, u := range neighbors {
		if color := w.awaitColor(u); color < highest {
			w.taken[color] = true
		}
	}
	first := slices.IndexFunc(candidates, func(color uint32) bool { return !w.taken[color] })
	clear(w.taken[:highest])
	team.Count(team.Cost{Vertices: first, Bytes: int(highest)})
	return candidates[first]
}

func (w *worker) awaitColor(u uint32) uint32 {
	team.Count(team.Cost{Edges: 1})
	if w.Peek(u) == fit.None {
		w.view.awaitColor(u)
	}
	return w.Peek(u)
}
