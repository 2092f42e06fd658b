package gen

import (
	"context"
	"math"
	"runtime"
	"slices"

	"github.com/colorfleet/colorfleet/graph"
	"github.com/colorfleet/colorfleet/internal/csr"
)

// The recipe of the 10th DIMACS Challenge: n random points in the unit square,
// joined when closer than 0.55·√(ln n / n). Neighbors have nearby ids, as in its files.
var rgg = Kind{
	Name:    "rgg",
	Summary: "random geometric graph, by the recipe of the 10th DIMACS Challenge",
	Params:  []Param{{"n", "2^15", "vertices"}},
	plan: func(args *arguments) plan {
		n := args.count("n", 0, graph.MaxVertices)
		size := float64(max(n, 2))
		radius := 0.55 * math.Sqrt(math.Log(size)/size)
		edges := math.Pi * radius * radius * size * size / 2
		return plan{float64(n), edges, 1.2, func(ctx context.Context, seed uint64) (*csr.Graph, error) {
			return csr.FromRows(ctx, runtime.GOMAXPROCS(0), n, scatter(n, radius, seed).row)
		}}
	},
}

// Coordinates are integers below 2^coordinateBits, so that distances are exact on every processor.
const coordinateBits = 31

type point struct{ x, y int32 }

// A cellGrid holds points in the order of its square cells, which are at least one radius wide.
type cellGrid struct {
	points        []point
	firstInCell   []int32
	side          int
	radiusSquared int64
}

func scatter(n int, radius float64, seed uint64) *cellGrid {
	reach := int64(radius * (1 << coordinateBits))
	g := &cellGrid{points: make([]point, n), side: int(1 / radius), radiusSquared: reach * reach}
	g.firstInCell = make([]int32, g.side*g.side+1)
	eachPoint := func(use func(p point, cell int)) {
		random := stream(seed, 0)
		for range n {
			p := point{random.Int32(), random.Int32()}
			use(p, g.cell(p.y)*g.side+g.cell(p.x))
		}
	}
	eachPoint(func(_ point, cell int) { g.firstInCell[cell]++ })
	for cell := range g.side * g.side {
		g.firstInCell[cell+1] += g.firstInCell[cell]
	}
	eachPoint(func(p point, cell int) {
		g.firstInCell[cell]--
		g.points[g.firstInCell[cell]] = p
	})
	return g
}

func (g *cellGrid) cell(coordinate int32) int { return int(coordinate) * g.side >> coordinateBits }

func (g *cellGrid) row(dst []uint32, v int) []uint32 {
	p := g.points[v]
	left, right := max(g.cell(p.x)-1, 0), min(g.cell(p.x)+2, g.side)
	for y := max(g.cell(p.y)-1, 0); y < min(g.cell(p.y)+2, g.side); y++ {
		from, to := int(g.firstInCell[y*g.side+left]), int(g.firstInCell[y*g.side+right])
		kept := len(dst)
		dst = slices.Grow(dst, to-from)[:kept+to-from]
		for u := from; u < to; u++ {
			dx, dy := int64(g.points[u].x-p.x), int64(g.points[u].y-p.y)
			dst[kept] = uint32(u)
			if u != v {
				kept += int(uint64(dx*dx+dy*dy-g.radiusSquared) >> 63) // 1 if near, without a branch to mispredict
			}
		}
		dst = dst[:kept]
	}
	return dst
}
