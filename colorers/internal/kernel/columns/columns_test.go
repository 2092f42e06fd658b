package columns

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/colorfleet/colorfleet/colorers/internal/kernel/order"
	"github.com/colorfleet/colorfleet/colorers/internal/kernel/team"
	"github.com/colorfleet/colorfleet/colorers/internal/partition"
	"github.com/colorfleet/colorfleet/colorers/internal/testgraph"
	"github.com/colorfleet/colorfleet/graph"
)

func plainFirstFit(p *graph.Pattern, columns []uint32) []uint32 {
	colors := make([]uint32, p.Columns())
	for _, j := range columns {
		taken := make([]bool, len(colors)+2)
		for _, i := range p.Column(int(j)) {
			for _, other := range p.Row(int(i)) {
				taken[colors[other]] = true
			}
		}
		colors[j] = uint32(1 + slices.Index(taken[1:], false))
	}
	return colors
}

// mixedRows has rows of all lengths, so that high colors meet sets that reach them and sets that do not.
func mixedRows(t *testing.T, rng *rand.Rand, n int) *graph.Pattern {
	return testgraph.Pattern(t, 1+rng.IntN(n), n, func(i int) []int {
		entries := make([]int, rng.IntN(n/(1+i))+rng.IntN(12))
		for k := range entries {
			entries[k] = rng.IntN(n)
		}
		return entries
	})
}

func TestEachColumnGetsTheFirstFreeColor(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for seed := range uint64(25) {
		p := mixedRows(t, rng, 1+rng.IntN(900))
		columns, c := order.Random(p.Columns(), seed), New(p)
		if c.Paint(t.Context(), columns); !slices.Equal(c.Colors, plainFirstFit(p, columns)) {
			t.Fatalf("matrix %d: the colors are not first fit's", seed)
		}
	}
}

// Real conflicts need luck, so this one is planted.
func TestLosersAreTheLaterColumnsOfAColor(t *testing.T) {
	for _, color := range []uint32{3, 70} {
		c := New(testgraph.Pattern(t, 2, 4, func(i int) []int { return [][]int{{0, 1}, {1, 2, 3}}[i] }))
		c.markShared([]int{0, 2, 4}, 0, 2)
		copy(c.Colors, []uint32{1, color, 2, color})
		if losers := c.EraseLosers(t.Context(), team.New(1)); !slices.Equal(losers, []uint32{3}) || c.Colors[3] != 0 || c.low[0] != 0 {
			t.Errorf("color %d: the losers are %v, the colors %v, and the rows' marks %v", color, losers, c.Colors, c.low)
		}
	}
}

func TestThreadsLeaveNoConflictAndNoGap(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for _, threads := range []int{2, 3, 8} {
		crew := team.New(threads)
		defer crew.Close()
		p := mixedRows(t, rng, 6000)
		c := New(p)
		c.Assign(t.Context(), crew)
		c.Paint(t.Context(), c.EraseLosers(t.Context(), crew))
		sizes := partition.Sizes(c.Colors, partition.Count(c.Colors))
		if sizes[0] > 0 || slices.Contains(sizes[1:], 0) {
			t.Fatalf("%d threads leave a column without a color, or a color unused", threads)
		}
		for i := range p.Rows() {
			if len(c.appendLosers(nil, p.Row(i), &colorSet{})) > 0 {
				t.Fatalf("%d threads leave a conflict in row %d", threads, i)
			}
		}
	}
}

func TestIntersections(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	for range 40 {
		p := testgraph.RandomPattern(t, rng, 60)
		got, want := Intersections(t.Context(), p, math.MaxInt64, team.New(1)), testgraph.Intersections(t, p)
		degrees, _ := NewWalker(p).Degrees(t.Context())
		for j := range p.Columns() {
			if !slices.Equal(got.Neighbors(j), want.Neighbors(j)) || int(degrees[j]) != want.Degree(j) {
				t.Fatalf("column %d has degree %d and meets %v, want %v", j, degrees[j], got.Neighbors(j), want.Neighbors(j))
			}
		}
		if Intersections(t.Context(), p, 8*want.Edges(), team.New(1)) != nil {
			t.Fatal("a graph is built that does not fit")
		}
	}
}
