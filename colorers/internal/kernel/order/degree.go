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
	offsets, _ := g.CSR()
	n, degrees := g.Vertices(), g.MaxDegree()+1
	parts := min(t.Parts(int64(n)), n/(4*degrees)+1) // the counters must not outweigh the vertices
	slots := make([][]uint32, parts)
	t.Each(parts, func(part int) {
		const cacheLine = 16
		slots[part] = make([]uint32, degrees, degrees+cacheLine)
		countDegrees(slots[part], offsets[n*part/parts:n*(part+1)/parts+1])
	})
	sorted := &ByDegree{Vertices: csr.Make[uint32](n), Classes: assignSlots(slots)}
	t.Each(parts, func(part int) {
		from := n * part / parts
		place(sorted.Vertices, slots[part], offsets[from:n*(part+1)/parts+1], uint32(from))
	})
	return sorted
}

// Sort replaces the contents with the given vertices, ties in the order given.
func (o *ByDegree) Sort(g *graph.Graph, vertices []uint32) {
	offsets, _ := g.CSR()
	slots := make([]uint32, g.MaxDegree()+1)
	for _, v := range vertices {
		slots[offsets[v+1]-offsets[v]]++
	}
	sorted := slices.Grow(o.Vertices[:0], len(vertices))[:len(vertices)]
	o.Vertices, o.Classes = sorted, assignSlots([][]uint32{slots})
	for _, v := range vertices {
		slot := &slots[offsets[v+1]-offsets[v]]
		sorted[*slot] = v
		*slot++
	}
}

// Edges returns the sum of the degrees.
func (o *ByDegree) Edges() (sum int64) {
	start := 0
	for _, class := range o.Classes {
		sum += int64(class.Degree) * int64(class.End-start)
		start = class.End
	}
	return sum
}

// Ascending counts the leading vertices that no neighbor of higher index comes
// before: those of the graph's highest degree, which in a mesh are nearly all.
func (o *ByDegree) Ascending(g *graph.Graph) int {
	if o.reordered || len(o.Classes) == 0 || o.Classes[0].Degree < g.MaxDegree() {
		return 0
	}
	return o.Classes[0].End
}

func countDegrees(counts []uint32, offsets []int64) {
	for i, end := range offsets[1:] {
		counts[end-offsets[i]]++
	}
}

// assignSlots turns each part's count of each degree into the position of the first such vertex.
func assignSlots(slots [][]uint32) (classes []Class) {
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

func place(sorted, slots []uint32, offsets []int64, first uint32) {
	for i, end := range offsets[1:] {
		slot := &slots[end-offsets[i]]
		sorted[*slot] = first + uint32(i)
		*slot++
	}
}

// ReverseTies turns each class around.
func (o *ByDegree) ReverseTies() { o.eachClass(slices.Reverse) }

// ShuffleTies puts each class in random order.
func (o *ByDegree) ShuffleTies(seed uint64) {
	random := rand.New(rand.NewPCG(seed, 0))
	o.eachClass(func(class []uint32) { shuffle(class, random) })
}

func (o *ByDegree) eachClass(change func([]uint32)) {
	o.reordered = true
	start := 0
	for _, class := range o.Classes {
		change(o.Vertices[start:class.End])
		start = class.End
	}
}
