package onepass

import (
	"math/rand/v2"
	"slices"
	"testing"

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
		for _, threads := range []int{2, 2, 3, 5, 8, 32} {
			crew := team.New(threads)
			wantSequential(t, g, Chunks(t.Context(), g, crew, fit.NewCanvas(g.Vertices()), order.Degrees(g, crew)))
			crew.Close()
		}
	}
}

// Workers take the chunks in a shuffled order, one at a time, so every wait ends in standing in.
func TestStalledThreads(t *testing.T) {
	for _, spec := range denseSpecs {
		g := testgraph.Generate(t, spec, 2)
		p, canvas := newPlan(g, order.Degrees(g, alone), 4), fit.NewCanvas(g.Vertices())
		workers := make([]*worker, 4)
		for i := range workers {
			workers[i] = &worker{plan: p, Painter: fit.NewPainter(g, canvas.Blank())}
		}
		random := rand.New(rand.NewPCG(1, 0))
		for first := 0; first < len(p.chunks); first += len(workers) {
			for i, late := range random.Perm(min(len(workers), len(p.chunks)-first)) {
				workers[i].color(first + late)
			}
		}
		if !slices.ContainsFunc(workers, func(w *worker) bool { return w.stoodInTo > 0 }) {
			t.Errorf("%s: no worker stood in for another", spec)
		}
		for _, w := range workers {
			w.catchUp(len(p.chunks))
			wantSequential(t, g, w.Canvas)
		}
	}
}

func TestMeshIsClaimedByLayers(t *testing.T) {
	const side, unknowns = 14, 3
	g := testgraph.Generate(t, "mesh side=14 unknowns=3", 0)
	p := newPlan(g, order.Degrees(g, alone), 2)
	for layer := range side - 2 {
		want := unknowns * ((layer+1)*side*side + side + 1)
		if got := p.vertices[p.chunks[p.claims[layer]].from]; int(got) != want {
			t.Errorf("claim %d starts at vertex %d, want %d", layer, got, want)
		}
	}
}

func TestTiles(t *testing.T) {
	// Tiles must be right on any graph, also one that does not suit them.
	for spec, mostLeft := range map[string]float64{"rgg n=2^15": 0.3, "mesh side=10": 1, "rmat scale=11": 1, "gnp n=400 p=0.99": 1} {
		g := testgraph.Generate(t, spec, 1)
		for _, threads := range []int{1, 2, 3, 8} {
			crew, canvas := team.New(threads), fit.NewCanvas(g.Vertices())
			rest := Tiles(t.Context(), g, crew, canvas, g.Vertices()/11)
			if left := float64(len(rest.Vertices)) / float64(g.Vertices()); left > mostLeft {
				t.Errorf("%s at %d threads: %.2f of the vertices are left over", spec, threads, left)
			}
			wantSequential(t, g, Chunks(t.Context(), g, crew, canvas, rest))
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
