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

// plainLoop is the definition of the tuned loops.
func (p *Painter) plainLoop(vertices []uint32) (position int, why Stop) {
	for i, v := range vertices {
		row := p.row(v)
		var seen [256]bool
		for _, u := range row {
			seen[p.Narrow[u]] = true
		}
		color := 1 + slices.Index(seen[1:p.large], false)
		switch {
		case slices.ContainsFunc(row, func(u uint32) bool { return u < p.From || u >= p.To }):
			return i, Outside
		case int64(len(row)) >= p.surveyRows:
			return i, needsSurvey
		case slices.ContainsFunc(row, func(u uint32) bool { return p.heeds[p.Narrow[u]] != 0 }):
			return i, SawMark
		case color == None:
			return i, needsSurvey
		}
		p.Narrow[v] = uint8(color)
	}
	return len(vertices), Done
}

// The tuned loops must agree with the plain one on every length of row and every way to stop.
func TestLoopsAgreeWithPlainLoop(t *testing.T) {
	const count, others = 500, 500
	random := rand.New(rand.NewPCG(1, 0))
	g := hubs(t, count, others, random)
	stops := map[Stop]int{}
	for trial := range 126 {
		marks := []int{1, 1, 8, MaxMarks}[random.IntN(4)]
		canvas := NewMarkedCanvas(count+others, marks)
		palette := min([]int{3, 61, 62, 63, 64, 130, 252, 253, 254}[trial%9], int(canvas.large))
		for u := range others {
			canvas.Narrow[count+u] = uint8(u%palette + 1)
		}
		heeded, other := Mark(random.IntN(marks)), Mark(random.IntN(marks))
		canvas.Narrow[count+random.IntN(others)] = other
		canvas.Narrow[count+random.IntN(others)] = []uint8{None, heeded}[trial%2]
		horizon := uint32(AnyOrder)
		if trial%4 == 3 {
			horizon = uint32(count + random.IntN(others))
			clear(canvas.Narrow[horizon:])
		}
		painter := func() *Painter {
			p := NewPainter(g, canvas.Copy())
			p.Heed(Pending, false)
			p.Heed(heeded, true)
			if p.Horizon = horizon; trial%5 == 4 {
				p.From, p.To = count+1, count+others-1
			}
			if trial%7 == 6 {
				p.surveyRows = int64(shortestSurvey + 3*trial)
			}
			return p
		}
		plain, tuned, portable := painter(), painter(), painter()

		vertices := make([]uint32, count)
		for i, v := range random.Perm(count) {
			vertices[i] = uint32(v)
		}
		for {
			want, wantWhy := plain.plainLoop(vertices)
			for p, loop := range map[*Painter]func([]uint32) (int, Stop){tuned: tuned.loop, portable: portable.portableLoop} {
				if got, why := loop(vertices); got != want || why != wantWhy || !slices.Equal(p.Narrow, plain.Narrow) {
					t.Fatalf("trial %d, portable %v: stopped at %d for reason %d, want %d for %d, or the colors differ",
						trial, p == portable, got, why, want, wantWhy)
				}
			}
			if stops[wantWhy]++; wantWhy == Done {
				break
			}
			vertices = vertices[want+1:]
		}
	}
	if len(stops) != 4 {
		t.Errorf("not every way to stop was tried: %v", stops)
	}
}

// A stopped vertex's candidates must be the lowest colors that its colored neighbors leave, small or large.
func TestSurveyFindsUnseenNeighborsAndFreeColors(t *testing.T) {
	const count, others = 700, 700
	random := rand.New(rand.NewPCG(3, 0))
	g := hubs(t, count, others, random)
	for _, palette := range []int{5, 120, 250, 260, 400} {
		p := NewPainter(g, NewMarkedCanvas(count+others, 1+random.IntN(MaxMarks)))
		colors := make([]uint32, count+others)
		for u := uint32(count); u < count+others; u++ {
			if p.Fill([]uint32{u}, Pending); random.IntN(100) > 0 {
				colors[u] = u%uint32(palette) + 1
				p.Set(u, colors[u])
			}
		}
		for _, v := range random.Perm(count) {
			row := g.Neighbors(v)
			unseen := slices.DeleteFunc(slices.Clone(row), func(u uint32) bool { return colors[u] != None })
			var free []uint32
			for color := uint32(1); len(free) <= len(unseen); color++ {
				if !slices.ContainsFunc(row, func(u uint32) bool { return colors[u] == color }) {
					free = append(free, color)
				}
			}
			if _, why := p.Run([]uint32{uint32(v)}); why == SawMark {
				if got := p.Unseen(uint32(v)); !slices.Equal(got, unseen) || !slices.Equal(p.AppendFree(nil, len(got)+1), free) {
					t.Fatalf("%d colors, vertex %d: %v are unseen, want %v, or the free colors are not %v", palette, v, got, unseen, free)
				}
				p.Guess(uint32(v))
			} else if len(unseen) > 0 {
				t.Fatalf("%d colors, vertex %d: the run did not stop for %v", palette, v, unseen)
			}
			if got := p.Peek(uint32(v)); got != free[0] {
				t.Fatalf("%d colors: vertex %d has color %d, want %d", palette, v, got, free[0])
			}
		}
	}
}

func TestWidenRestoresEveryColor(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 0))
	for n := range 140 {
		large := Mark(1 + random.IntN(MaxMarks))
		narrow, wide, want := make([]uint8, n), make([]uint32, n), make([]uint32, n, n+1)
		for v := range narrow {
			narrow[v] = uint8(random.IntN(int(large) >> (n % 6)))
			if want[v] = uint32(narrow[v]); random.IntN(40) == 0 {
				want[v] = uint32(large) + random.Uint32N(1<<31)
				narrow[v], wide[v] = large, want[v]+gap(large)
			}
		}
		for _, widen := range []func(result, wide []uint32, narrow []uint8, large uint8) uint32{widen, portableWiden} {
			got := make([]uint32, n)
			if highest := widen(got, wide, narrow, large); highest != slices.Max(append(want, 0)) || !slices.Equal(got, want) {
				t.Fatalf("got %v up to %d, want %v", got, highest, want)
			}
		}
	}
}

// A graph that needs so many colors would not fit in a test, but one vertex's view of it does.
func TestColorsBeyond16Bits(t *testing.T) {
	const leaves, gap = 70_000, 66_000
	g := testgraph.Join(t, leaves+1, func(int) []int { return []int{0} })
	p := NewPainter(g, NewCanvas(leaves+1))
	for v := uint32(1); v <= leaves; v++ {
		if v != gap {
			p.Set(v, v)
		}
	}
	p.Paint(t.Context(), []uint32{0})
	if colors, highest := p.Finish(team.New(1)); colors[0] != gap || highest != leaves {
		t.Errorf("the center has color %d of %d, want %d of %d", colors[0], highest, gap, leaves)
	}
}

// Each color lies in one stretch of the hub's row, so no thread sees them all.
func TestHubIsColoredFromAllPartsOfItsRow(t *testing.T) {
	const leaves = 2 * HubDegree
	g := testgraph.Join(t, leaves+1, func(int) []int { return []int{0} })
	crew := team.New(4)
	defer crew.Close()
	for _, colors := range []uint32{7, 253, 300} {
		p := NewPainter(g, NewCanvas(leaves+1))
		for v := range uint32(leaves) {
			p.Set(v+1, v*colors/leaves+1)
		}
		if PaintHubs(t.Context(), g, crew, p.Canvas, []uint32{0}); p.Color(0) != colors+1 {
			t.Errorf("the hub has color %d, want %d", p.Color(0), colors+1)
		}
	}
}
