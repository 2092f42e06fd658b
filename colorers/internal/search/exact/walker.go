package exact

import (
	"context"
	"sync/atomic"

	"github.com/colorfleet/colorfleet/graph"
)

// A vertex's urgency orders it by the colors around it, then by its uncolored
// neighbors, and is negative once it has a color itself.
const (
	perColor = MaxVertices
	colored  = -2 * MaxVertices * MaxVertices
)

// A walker is one thread's depth-first search.
type walker struct {
	g         *graph.Graph
	palette   int
	colors    []uint32
	counts    []int32 // for each color, each vertex's neighbors of that color
	urgency   []int32
	path      []choice
	exhausted bool

	splitDepth    int
	claims        *atomic.Int64
	seen, claimed int64 // subtrees passed, and the number of the one to search next
}

// A choice is a vertex on the path.
type choice struct {
	vertex int
	used   int  // colors on the path before it
	depth  int  // vertices on the path, up to this one, that had more than one color left
	splits bool // its subtrees are shared out
}

func newWalker(g *graph.Graph, colors, splitDepth int, claims *atomic.Int64) *walker {
	n := g.Vertices()
	w := &walker{
		g: g, palette: colors, splitDepth: splitDepth, claims: claims,
		colors: make([]uint32, n), counts: make([]int32, colors*n), urgency: make([]int32, n),
	}
	for v := range n {
		w.urgency[v] = int32(g.Degree(v))
	}
	return w
}

func (w *walker) complete() bool { return !w.exhausted && len(w.path) == len(w.colors) }

func (w *walker) walk(ctx context.Context, nodes int) {
	for ; nodes > 0 && !w.exhausted && !w.complete() && ctx.Err() == nil; nodes-- {
		w.descend()
		for !w.exhausted && !w.advance() {
			w.path = w.path[:len(w.path)-1]
			w.exhausted = len(w.path) == 0
		}
	}
}

// descend adds the most urgent vertex to the path.
func (w *walker) descend() {
	var next choice
	if len(w.path) > 0 {
		last := w.path[len(w.path)-1]
		next = choice{used: max(last.used, int(w.colors[last.vertex])), depth: last.depth}
	}
	most := int32(-1)
	for v, urgency := range w.urgency {
		if urgency > most {
			next.vertex, most = v, urgency
		}
	}
	if left := min(next.used+1, w.palette) - int(most/perColor); left > 1 {
		next.depth++
		next.splits = next.depth == w.splitDepth
	}
	w.path = append(w.path, next)
}

// advance gives the path's last vertex its next color, or none if it has had them all.
func (w *walker) advance() bool {
	last := w.path[len(w.path)-1]
	v, tried := last.vertex, int(w.colors[last.vertex])
	if tried > 0 {
		w.uncolor(v)
	}
	for color := tried + 1; color <= min(last.used+1, w.palette); color++ {
		if w.column(color)[v] == 0 && (!last.splits || w.claim()) {
			w.color(v, color)
			return true
		}
	}
	return false
}

// claim reports whether the next subtree is this walker's.
func (w *walker) claim() bool {
	if w.seen++; w.claimed < w.seen {
		w.claimed = w.claims.Add(1)
	}
	return w.claimed == w.seen
}

func (w *walker) column(color int) []int32 { return w.counts[(color-1)*len(w.colors):][:len(w.colors)] }

func (w *walker) color(v, color int) {
	column, urgency := w.column(color), w.urgency
	w.colors[v] = uint32(color)
	urgency[v] += colored
	for _, u := range w.g.Neighbors(v) {
		change := int32(-1)
		if column[u] == 0 {
			change += perColor
		}
		column[u]++
		urgency[u] += change
	}
}

func (w *walker) uncolor(v int) {
	column, urgency := w.column(int(w.colors[v])), w.urgency
	w.colors[v] = 0
	urgency[v] -= colored
	for _, u := range w.g.Neighbors(v) {
		change := int32(-1)
		if column[u]--; column[u] == 0 {
			change += perColor
		}
		urgency[u] -= change
	}
}
