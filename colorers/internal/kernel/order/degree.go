package order

import (
	"math/rand/v2"
	"slices"

	"github.com/colorfleet/colorfleet/colorers/internal/kernel/team"
	"github.com/colorfleet/colorfleet/graph"
	"github.com/colorfleet/colorfleet/internal/csr"
)

// ByDegree is a list of vertices by falling degree.
type ByDegree struct {
	Vertices []uint32
	Classes  []Class

	reordered bool // ties do not go to the lower index
}

// Class is a run of vertices of one degree. It starts where the class before it ends.
type Class struct{ Degree, End int }

// Degrees sorts all vertices by falling degree, ties to the lower index, with a parallel counting sort.
func Degrees(g *graph.Graph, t *team.Team) *ByDegree {
	return DegreesIn(csr.Make[uint32](g.Vertices()), g, t)
}

// DegreesIn is Degrees in the given memory, which has an entry for each vertex.
func DegreesIn(memory []uint32, g *graph.Graph, t *team.Team) *ByDegree {
	offsets, _ := g.CSR()
	n := g.Vertices()
	parts := t.Parts(int64(n))
	bounds := func(part int) (from, to int) { return n * part / parts, n * (part + 1) / parts }
	return countingSort(memory[:n], g, t, parts, func(part int, counts []uint32) {
		from, to := bounds(part)
		countRange(counts, offsets[from:to+1])
	}, func(part int, slots []uint32) {
		from, to := bounds(part)
		placeRange(memory, slots, offsets[from:to+1], uint32(from))
	})
}

// ListsIn sorts the vertices of the lists into the given memory, ties in the order given.
func ListsIn(memory []uint32, g *graph.Graph, t *team.Team, lists ...[]uint32) *ByDegree {
	offsets, _ := g.CSR()
	n := 0
	for _, list := range lists {
		n += len(list)
	}
	return countingSort(memory[:n], g, t, len(lists), func(part int, counts []uint32) {
		countList(counts, offsets, lists[part])
	}, func(part int, slots []uint32) {
		placeList(memory, slots, offsets, lists[part])
	})
}

// countingSort has each part count its vertices of each degree, and then place
// them. The parts' counters are limited, so the last one takes all higher degrees.
func countingSort(sorted []uint32, g *graph.Graph, t *team.Team, parts int, count, place func(part int, slots []uint32)) *ByDegree {
	const allCounters, cacheLine = 1 << 16, 16
	last := min(g.MaxDegree(), allCounters/parts, len(sorted))
	slots := make([][]uint32, parts)
	t.Each(parts, func(part int) {
		slots[part] = make([]uint32, last+1, last+1+cacheLine)
		count(part, slots[part])
	})
	o := &ByDegree{Vertices: sorted, Classes: assignSlots(slots)}
	t.Each(parts, func(part int) { place(part, slots[part]) })
	if last < g.MaxDegree() && len(o.Classes) > 0 && o.Classes[0].Degree == last {
		o.Classes = append(sortFew(g, sorted[:o.Classes[0].End]), o.Classes[1:]...)
	}
	return o
}

// assignSlots turns each part's count of each degree into the position of the first such vertex.
func assignSlots(slots [][]uint32) (classes []Class) {
	team.Count(team.Cost{Bytes: 4 * len(slots) * len(slots[0])})
	var end uint32
	for degree := len(slots[0]) - 1; degree >= 0; degree-- {
		start := end
		for _, part := range slots {
			part[degree], end = end, end+part[degree]
		}
		if end > start {
			classes = append(classes, Class{Degree: degree, End: int(end)})
		}
	}
	return classes
}

// sortFew is a stable sort by comparison.
func sortFew(g *graph.Graph, vertices []uint32) (classes []Class) {
	slices.SortStableFunc(vertices, func(u, v uint32) int {
		team.Count(team.Cost{Vertices: 2})
		return g.Degree(int(v)) - g.Degree(int(u))
	})
	for i, v := range vertices {
		if degree := g.Degree(int(v)); i+1 == len(vertices) || g.Degree(int(vertices[i+1])) < degree {
			classes = append(classes, Class{Degree: degree, End: i + 1})
		}
	}
	return classes
}

func countRange(counts []uint32, offsets []int64) {
	team.Count(team.Cost{Vertices: len(offsets) - 1})
	last := int64(len(counts) - 1)
	for i, end := range offsets[1:] {
		counts[min(end-offsets[i], last)]++
	}
}

func placeRange(sorted, slots []uint32, offsets []int64, first uint32) {
	team.Count(team.Cost{Vertices: len(offsets) - 1})
	last := int64(len(slots) - 1)
	for i, end := range offsets[1:] {
		slot := &slots[min(end-offsets[i], last)]
		sorted[*slot] = first + uint32(i)
		*slot++
	}
}

func countList(counts []uint32, offsets []int64, vertices []uint32) {
	team.Count(team.Cost{Vertices: len(vertices)})
	last := int64(len(counts) - 1)
	for _, v := range vertices {
		counts[min(offsets[v+1]-offsets[v], last)]++
	}
}

func placeList(sorted, slots []uint32, offsets []int64, vertices []uint32) {
	team.Count(team.Cost{Vertices: len(vertices)})
	last := int64(len(slots) - 1)
	for _, v := range vertices {
		slot := &slots[min(offsets[v+1]-offsets[v], last)]
		sorted[*slot] = v
		*slot++
	}
}

// Ascending counts the leading vertices that no neighbor of higher index comes
// before: those of the graph's highest degree, which in a mesh are nearly all.
func (o *ByDegree) Ascending(g *graph.Graph) int {
	if o.reordered || len(o.Classes) == 0 || o.Classes[0].Degree < g.MaxDegree() {
		return 0
	}
	return o.Classes[0].End
}

// AtLeast counts the vertices of the given degree or more.
func (o *ByDegree) AtLeast(degree int) (count int) {
	for _, class := range o.Classes {
		if class.Degree < degree {
			break
		}
		count = class.End
	}
	return count
}

// ReverseTies turns each class around.
func (o *ByDegree) ReverseTies() { o.eachClass(slices.Reverse) }

// ShuffleTies puts each class in random order.
func (o *ByDegree) ShuffleTies(seed uint64) {
	random := rand.New(rand.NewPCG(seed, 0))
	o.eachClass(func(class []uint32) { shuffle(class, random) })
}

func (o *ByDegree) eachClass(change func([]uint32)) {
	team.Count(team.Cost{Vertices: len(o.Vertices)})
	o.reordered = true
	start := 0
	for _, class := range o.Classes {
		change(o.Vertices[start:class.End])
		start = class.End
	}
}
