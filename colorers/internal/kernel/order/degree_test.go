package order

import (
	"slices"
	"testing"

	"github.com/colorfleet/colorfleet/colorers/internal/kernel/team"
	"github.com/colorfleet/colorfleet/colorers/internal/testgraph"
)

// Many parts, and short lists, have too few counters for the hubs' degrees.
func TestSortsAgreeWithAStableSort(t *testing.T) {
	g := testgraph.Generate(t, "hubs n=2^16 hubs=5", 1)
	all := All(g.Vertices())
	short := slices.DeleteFunc(slices.Clone(all), func(v uint32) bool { return g.Degree(int(v)) < 5 && v%999 != 0 })
	check := func(what string, got *ByDegree, vertices []uint32) {
		want := slices.Clone(vertices)
		slices.SortStableFunc(want, func(u, v uint32) int { return g.Degree(int(v)) - g.Degree(int(u)) })
		var classes []Class
		for i, v := range want {
			if degree := g.Degree(int(v)); i == 0 || degree < classes[len(classes)-1].Degree {
				classes = append(classes, Class{Degree: degree})
			}
			classes[len(classes)-1].End = i + 1
		}
		if !slices.Equal(got.Vertices, want) || !slices.Equal(got.Classes, classes) {
			t.Errorf("%s: the classes are %v, want %v, or the vertices differ", what, got.Classes, classes)
		}
	}
	for _, threads := range []int{1, 8} {
		crew := team.New(threads)
		check("all", Degrees(g, crew), all)
		check("lists", ListsIn(make([]uint32, len(short)), g, crew, short[:9], nil, short[9:]), short)
		check("none", ListsIn(nil, g, crew, nil), nil)
		crew.Close()
	}
}
