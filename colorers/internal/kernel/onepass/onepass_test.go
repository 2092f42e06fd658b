package onepass

import (
	"fmt"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/colorfleet/colorfleet/colorers/internal/kernel/fit"
	"github.com/colorfleet/colorfleet/colorers/internal/kernel/order"
	"github.com/colorfleet/colorfleet/colorers/internal/kernel/team"
	"github.com/colorfleet/colorfleet/colorers/internal/testgraph"
	"github.com/colorfleet/colorfleet/graph"
)

var alone = team.New(1)

func wantSequential(t *testing.T, g *graph.Graph, got fit.Canvas) {
	t.Helper()
	want := fit.NewCanvas(g.Vertices())
	fit.NewPainter(g, want).Paint(t.Context(), order.Degrees(g, alone).Vertices)
	for v := range uint32(g.Vertices()) {
		if got.Color(v) != want.Color(v) {
			t.Fatalf("vertex %d has color %d, want %d", v, got.Color(v), want.Color(v))
		}
	}
}

// Each of these has dependencies between most chunks; the last needs large colors.
var denseSpecs = []string{"rmat scale=12", "mesh side=14 unknowns=3", "gnp n=600 p=0.99"}

func TestChunksUnderStress(t *testing.T) {
	for _, spec := range denseSpecs {
		g := testgraph.Generate(t, spec, 1)
		for _, threads := range []int{2, 2, 3, 5, 8, 32, 100} {
			crew := team.New(threads)
			shared, copied := NewCanvas(g, crew), NewCanvas(g, crew)
			newSchedule(g, order.Degrees(g, crew), 0, threads).runShared(t.Context(), crew, shared)
			newSchedule(g, order.Degrees(g, crew), 0, threads).runOnCopies(t.Context(), crew, copied, threads)
			crew.Close()
			wantSequential(t, g, shared)
			wantSequential(t, g, copied)
		}
	}
}

// A lateView holds back every third chunk until the next has had to wait for a color, or has ended.
//
// A relay wakes its sleepers only when a task ends, and a held chunk does not end. So the next
// chunk opens only after the held one has, and then has no cause to sleep before it lets that one go.
type lateView struct {
	view
	holds []hold // by chunk
	waits *atomic.Int64
	chunk int
}

type hold struct {
	opened, released chan struct{}
	release          func()
}

func newHolds(chunks int) []hold {
	holds := make([]hold, chunks)
	for i := range holds {
		released := make(chan struct{})
		holds[i] = hold{make(chan struct{}), released, sync.OnceFunc(func() { close(released) })}
	}
	return holds
}

func (l *lateView) open(chunk int) uint8 {
	if l.chunk = chunk; chunk%3 == 1 {
		<-l.holds[chunk-1].opened
	}
	mark := l.view.open(chunk)
	close(l.holds[chunk].opened)
	if chunk%3 == 0 && chunk+1 < len(l.holds) {
		<-l.holds[chunk].released
		time.Sleep(3 * time.Millisecond) // longer than any thread spins
	}
	return mark
}

func (l *lateView) awaitColor(u uint32) {
	l.waits.Add(1)
	l.releaseEarlier()
	l.view.awaitColor(u)
}

func (l *lateView) close(chunk int) {
	l.releaseEarlier()
	l.view.close(chunk)
}

func (l *lateView) releaseEarlier() {
	if l.chunk > 0 {
		l.holds[l.chunk-1].release()
	}
}

func TestStalledThreads(t *testing.T) {
	const threads = 4
	for _, spec := range denseSpecs {
		for _, shared := range []bool{true, false} {
			t.Run(fmt.Sprint(spec, " shared=", shared), func(t *testing.T) {
				t.Parallel()
				g, crew := testgraph.Generate(t, spec, 2), team.New(threads)
				defer crew.Close()
				s, canvas := newSchedule(g, order.Degrees(g, alone), 0, threads), NewCanvas(g, crew)
				holds, waits := newHolds(len(s.stages)), new(atomic.Int64)
				workers, published := make([]*worker, threads), make([]uint8, g.Vertices())
				for i := range workers {
					p, late := fit.NewSharingPainter(g, canvas), &lateView{holds: holds, waits: waits}
					if late.view = (&sharedView{Painter: p, schedule: s}); !shared {
						p = fit.NewPainter(g, canvas.Copy())
						late.view = &copiedView{Painter: p, schedule: s, published: published}
					}
					workers[i] = &worker{Painter: p, schedule: s, view: late}
				}
				s.relay.Run(t.Context(), crew, threads, len(s.stages), func(thread, chunk int) { workers[thread].color(chunk) })
				if waits.Load() == 0 {
					t.Error("no worker waited for another")
				}
				for _, w := range workers {
					if copied, ok := w.view.(*lateView).view.(*copiedView); ok {
						copied.catchUp(len(s.stages))
					}
					wantSequential(t, g, w.Canvas)
				}
			})
		}
	}
}

func TestMeshIsCutIntoLayers(t *testing.T) {
	const side, unknowns = 14, 3
	g := testgraph.Generate(t, "mesh side=14 unknowns=3", 0)
	sorted := order.Degrees(g, alone)
	for _, ties := range []string{"low", "high"} {
		starts, _ := cut(g, sorted, 0, 2)
		for layer := range side - 2 {
			want := unknowns * ((layer+1)*side*side + side + 1)
			if ties == "high" {
				want = g.Vertices() - 1 - want
			}
			if got := sorted.Vertices[starts[layer]]; int(got) != want {
				t.Errorf("ties=%s: chunk %d starts at vertex %d, want %d", ties, layer, got, want)
			}
		}
		sorted.ReverseTies()
	}
}

func TestCopiesAreOnlyForFewThreads(t *testing.T) {
	for spec, most := range map[string]int{"rmat scale=13": 16, "gnp n=600 p=0.5": 16, "grid side=200": 1} {
		g := testgraph.Generate(t, spec, 1)
		sorted := order.Degrees(g, alone)
		if copiesPay(g, sorted, 2) != (most > 1) || copiesPay(g, sorted, most+1) {
			t.Errorf("%s: copies pay at 2 threads: %v, and at %d: %v", spec, copiesPay(g, sorted, 2), most+1, copiesPay(g, sorted, most+1))
		}
	}
}

func TestTiles(t *testing.T) {
	// Tiles must be right on any graph, also one that does not suit them.
	for spec, mostLeft := range map[string]float64{"rgg n=2^15": 0.3, "mesh side=10": 1, "rmat scale=11": 1, "gnp n=400 p=0.99": 1} {
		g := testgraph.Generate(t, spec, 1)
		for _, threads := range []int{1, 2, 3, 8} {
			crew := team.New(threads)
			canvas := NewCanvas(g, crew)
			rest := Tiles(t.Context(), g, crew, canvas, g.Vertices()/11)
			if left := float64(len(rest.Vertices)) / float64(g.Vertices()); left > mostLeft {
				t.Errorf("%s at %d threads: %.2f of the vertices are left over", spec, threads, left)
			}
			Chunks(t.Context(), g, crew, canvas, rest)
			wantSequential(t, g, canvas)
			crew.Close()
		}
	}
}

func TestTilesAreChosenForLocalGraphs(t *testing.T) {
	for spec, want := range map[string]bool{"rgg n=2^16": true, "gnp n=2^15 p=0.0004": false, "mesh side=40 unknowns=1": false} {
		if got := TileLength(testgraph.Generate(t, spec, 1), team.New(2)); (got > 0) != want {
			t.Errorf("%s: tile length %d", spec, got)
		}
	}
}
