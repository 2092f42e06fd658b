package plot

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/colorfleet/colorfleet/graph"
)

// layout places a graph's vertices so that their distances follow those in the graph. It is stress minimization by
// stochastic gradient descent (Zheng, Pawar and Goodman), with a fixed seed. Time and memory grow with the square of the vertices.
func layout(g *graph.Graph) []XY {
	const passes, lastRate = 30, 0.05
	random := rand.New(rand.NewPCG(1, 1))
	places := make([]XY, g.Vertices())
	for v := range places {
		places[v] = XY{random.Float64(), random.Float64()}
	}
	springs, longest := springsOf(g)
	random.Shuffle(len(springs), func(i, j int) { springs[i], springs[j] = springs[j], springs[i] })
	firstRate := longest * longest
	for pass := range passes {
		rate := firstRate * math.Pow(lastRate/firstRate, float64(pass)/(passes-1))
		for _, s := range springs {
			a, b := &places[s.u], &places[s.v]
			dx, dy := a.X-b.X, a.Y-b.Y
			apart := max(math.Sqrt(dx*dx+dy*dy), 1e-9)
			pull := min(rate/(s.length*s.length), 1) * (apart - s.length) / (2 * apart)
			a.X, a.Y, b.X, b.Y = a.X-pull*dx, a.Y-pull*dy, b.X+pull*dx, b.Y+pull*dy
		}
	}
	return places
}

// fitted returns where the vertices of a layout are in a picture, as disks of a radius.
func fitted(places []XY, size Size, radius float64) []XY {
	places = slices.Clone(places)
	fitPicture(places, size, 2*radius)
	separate(places, size, radius)
	return places
}

type spring struct {
	u, v   int32
	length float64
}

// springsOf joins every pair of vertices at its distance. Separate components are held loosely side by side.
func springsOf(g *graph.Graph) (springs []spring, longest float64) {
	longest = 1
	for u := range g.Vertices() {
		for v, hops := range distances(g, u)[:u] {
			springs = append(springs, spring{int32(u), int32(v), float64(hops)})
			longest = max(longest, float64(hops))
		}
	}
	for i := range springs {
		if springs[i].length < 0 {
			springs[i].length = 0.7*longest + 1
		}
	}
	return springs, longest + 1
}

// distances counts the hops from one vertex to each, with -1 for those out of reach.
func distances(g *graph.Graph, from int) []int {
	hops := slices.Repeat([]int{-1}, g.Vertices())
	hops[from] = 0
	for queue := []int{from}; len(queue) > 0; queue = queue[1:] {
		for _, w := range g.Neighbors(queue[0]) {
			if hops[w] < 0 {
				hops[w] = hops[queue[0]] + 1
				queue = append(queue, int(w))
			}
		}
	}
	return hops
}

// fitPicture turns the places so that their long side is level, then scales and centers them.
func fitPicture(places []XY, size Size, margin float64) {
	var mean XY
	for _, p := range places {
		mean = XY{mean.X + p.X/float64(len(places)), mean.Y + p.Y/float64(len(places))}
	}
	var cross, excess float64
	for _, p := range places {
		x, y := p.X-mean.X, p.Y-mean.Y
		cross, excess = cross+2*x*y, excess+x*x-y*y
	}
	sin, cos := math.Sincos(math.Atan2(cross, excess) / 2)
	b := box{math.Inf(1), math.Inf(1), math.Inf(-1), math.Inf(-1)}
	for i, p := range places {
		p = XY{p.X*cos + p.Y*sin, p.Y*cos - p.X*sin}
		places[i], b = p, box{min(b.left, p.X), min(b.top, p.Y), max(b.right, p.X), max(b.bottom, p.Y)}
	}
	zoom := min((size.Width-2*margin)/max(b.right-b.left, 1), (size.Height-2*margin)/max(b.bottom-b.top, 1))
	for i, p := range places {
		places[i] = XY{size.Width/2 + zoom*(p.X-(b.left+b.right)/2), size.Height/2 + zoom*(p.Y-(b.top+b.bottom)/2)}
	}
}

// separate pushes overlapping disks apart, as those of twin vertices are, and keeps them in the picture.
func separate(places []XY, size Size, radius float64) {
	const passes = 20
	edge, gap := radius+1, 2*radius+2
	for range passes {
		for i := range places {
			a := &places[i]
			for j := range i {
				b := &places[j]
				dx, dy := a.X-b.X, a.Y-b.Y
				if squared := dx*dx + dy*dy; squared > 0 && squared < gap*gap {
					push := (gap/math.Sqrt(squared) - 1) / 2
					a.X, a.Y, b.X, b.Y = a.X+push*dx, a.Y+push*dy, b.X-push*dx, b.Y-push*dy
				}
			}
		}
		for i, p := range places {
			places[i] = XY{min(max(p.X, edge), size.Width-edge), min(max(p.Y, edge), size.Height-edge)}
		}
	}
}
