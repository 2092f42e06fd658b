package fit

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/colorfleet/colorfleet/colorers/internal/kernel/team"
	"github.com/colorfleet/colorfleet/colorers/internal/testgraph"
	"github.com/colorfleet/colorfleet/graph"
)

// hubs returns a graph whose first vertices have every degree up to count, among the others.
func hubs(t *testing.T, count, others int, random *rand.Rand) *graph.Graph {
	return testgraph.Join(t, count+others, func(v int) (row []int) {
		for _, u := range random.Perm(others)[:v*OneIf(v < count)] {
			row = append(row, count+u)
		}
		return row
	})
}

// The tuned loop must agree with the plain one on every length of row and every way to stop.
func TestLoopAgreesWithPlainLoop(t *testing.T) {
	const count, others = 500, 500
	random := rand.New(rand.NewPCG(1, 0))
	g := hubs(t, count, others, random)
	stops := map[Stop]int{}
	for trial := range 60 {
		tuned := NewPainter(g, NewCanvas(count+others))
		palette := []int{3, 61, 62, 63, 64, 130, 252, 253, 254}[trial%9]
		for u := range others {
			tuned.Narrow[count+u] = uint8(u%palette + 1)
		}
		tuned.Narrow[count+random.IntN(others)] = []uint8{None, Pending}[trial%2]
		if trial%5 == 4 {
			tuned.From, tuned.To = count+1, count+others-1
		}
		if trial%4 == 3 {
			tuned.Horizon = uint32(count + random.IntN(others))
			clear(tuned.Narrow[tuned.Horizon:])
		}
		plain := *tuned
		plain.Canvas = tuned.Replica()

		vertices := make([]uint32, count)
		for i, v := range random.Perm(count) {
			vertices[i] = uint32(v)
		}
		for {
			got, why := tuned.loop(vertices)
			want, wantWhy := plain.plainLoop(vertices)
			if got != want || why != wantWhy || !slices.Equal(tuned.Narrow, plain.Narrow) {
				t.Fatalf("trial %d: stopped at %d for reason %d, want %d for %d, or the colors differ", trial, got, why, want, wantWhy)
			}
			if why == overflow && (tuned.seen[Pending] == 0) != (plain.seen[Pending] == 0) {
				t.Fatalf("trial %d: the loops disagree on a pending neighbor", trial)
			}
			if stops[why]++; why == Done {
				break
			}
			vertices = vertices[got+1:]
		}
	}
	if len(stops) != 4 {
		t.Errorf("not every way to stop was tried: %v", stops)
	}
}

func TestWidenAgreesWithPlainWiden(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 0))
	for n := range 70 {
		narrow, wide := make([]uint8, n), make([]uint32, n)
		for v := range narrow {
			if narrow[v] = uint8(random.IntN(Large)); random.IntN(20) == 0 {
				narrow[v], wide[v] = Large, Large+random.Uint32N(1<<31)
			}
		}
		want := slices.Clone(wide)
		if got, highest := widen(wide, narrow), plainWiden(want, narrow); got != highest || !slices.Equal(wide, want) {
			t.Fatalf("%d colors: got %v up to %d, want %v up to %d", n, wide, got, want, highest)
		}
	}
}

// A graph that needs so many colors would not fit in a test, but one vertex's view of it does.
func TestColorsBeyond16Bits(t *testing.T) {
	const leaves, gap = 70_000, 66_000
	g := testgraph.Join(t, leaves+1, func(int) []int { return []int{0} })
	canvas := NewCanvas(leaves + 1)
	for v := uint32(1); v <= leaves; v++ {
		if v != gap {
			canvas.Narrow[v], canvas.wide[v] = uint8(min(v, Large)), v
		}
	}
	NewPainter(g, canvas).Paint(t.Context(), []uint32{0})
	if colors, highest := canvas.Finish(team.New(1)); colors[0] != gap || highest != leaves {
		t.Errorf("the center has color %d of %d, want %d of %d", colors[0], highest, gap, leaves)
	}
}
