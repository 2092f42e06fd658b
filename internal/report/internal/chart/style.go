package chart

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/colorfleet/colorfleet/internal/report/internal/collect"
	"github.com/colorfleet/colorfleet/internal/report/internal/phrase"
	"github.com/colorfleet/colorfleet/internal/report/internal/plot"
	"github.com/colorfleet/colorfleet/internal/report/internal/stats"
	"github.com/colorfleet/colorfleet/internal/wording"
)

// styles gives each built-in algorithm its look for good. The colors are from the color-blind-safe sets of Okabe and Ito
// and of Paul Tol. No set has sixteen that all eyes tell apart, so colors that are close have different markers.
var styles = map[string]plot.Style{
	"ldf-plus":    {Color: "#0072b2", Marker: plot.Circle},
	"speculative": {Color: "#d55e00", Marker: plot.Square},
	"jp":          {Color: "#009e73", Marker: plot.TriangleUp},
	"ldf":         {Color: "#56b4e9", Marker: plot.Diamond},
	"luby":        {Color: "#cc79a7", Marker: plot.TriangleDown},
	"sdl":         {Color: "#e69f00", Marker: plot.TriangleLeft},
	"pipeline":    {Color: "#332288", Marker: plot.Hourglass},
	"bks":         {Color: "#882255", Marker: plot.Plus},
	"best":        {Color: "#000000", Marker: plot.Star},
	"first-fit":   {Color: "#777777", Marker: plot.Hourglass},
	"greedy":      {Color: "#999933", Marker: plot.Circle},
	"seq-ldf":     {Color: "#44aa99", Marker: plot.Square},
	"seq-sdl":     {Color: "#997700", Marker: plot.TriangleDown},
	"ido":         {Color: "#aa4499", Marker: plot.TriangleLeft},
	"dsatur":      {Color: "#117733", Marker: plot.Diamond},
	"rlf":         {Color: "#663333", Marker: plot.TriangleUp},
}

// otherStyle is for the i-th algorithm of a report that is a user's own, or of a later version.
// Its marker is at first one that no built-in algorithm has. The first 33 all differ.
func otherStyle(i int) plot.Style {
	colors := []plot.Color{"#cc3311", "#004488", "#ee3377", "#225522", "#ee7733", "#6699cc", "#994455", "#666633", "#33bbee", "#222255", "#bb5566"}
	markers := []plot.Marker{plot.Cross, plot.TriangleRight, plot.Star}
	return plot.Style{Color: colors[i%len(colors)], Marker: markers[i%len(markers)]}
}

// stage is what a group of charts shares: the style of each algorithm, and of each variant that they show.
type stage struct {
	*stats.Study
	algorithms map[string]plot.Style
	styles     map[stats.Variant]plot.Style
	// crowded has the algorithms with more variants than styles.
	crowded map[string]bool
}

func newStage(s *stats.Study, cells []*stats.Cell) stage {
	st := stage{Study: s, algorithms: maps.Clone(styles)}
	for _, r := range s.Runs {
		if _, has := st.algorithms[r.Algo]; !has {
			st.algorithms[r.Algo] = otherStyle(len(st.algorithms) - len(styles))
		}
	}
	return st.styled(collect.Distinct(cells, stats.VariantOf))
}

func (st stage) styleOf(algo string, variant int) plot.Style {
	style := st.algorithms[algo]
	style.Variant = variant
	return style
}

// styled gives styles to as many variants of each algorithm as can be told apart, evenly spread
// over the settings. Problems never share a chart, so they use the same styles.
func (st stage) styled(variants []stats.Variant) stage {
	slices.SortStableFunc(variants, func(a, b stats.Variant) int {
		return cmp.Or(st.ByVariant(a, b), slices.Index(st.Envs, a.Env)-slices.Index(st.Envs, b.Env))
	})
	st.styles, st.crowded = map[stats.Variant]plot.Style{}, map[string]bool{}
	for family, own := range collect.Groups(variants, func(v stats.Variant) stats.Recipe { return stats.Recipe{Algo: v.Algo, Problem: v.Problem} }) {
		for i, v := range collect.Sampled(own, plot.Variants) {
			st.styles[v] = st.styleOf(v.Algo, i)
		}
		if len(own) > plot.Variants {
			st.crowded[family.Algo] = true
		}
	}
	return st
}

// forCells keeps the styles, unless some variants had none: fewer cells may have room for all of their own.
func (st stage) forCells(cells []*stats.Cell) stage {
	if len(st.crowded) > 0 {
		return st.styled(collect.Distinct(cells, stats.VariantOf))
	}
	return st
}

// forEntries keeps the styles, unless some entries have none, as those that span all machines do not.
func (st stage) forEntries(entries []*stats.Entry) stage {
	variants := collect.Distinct(entries, func(e *stats.Entry) stats.Variant { return e.Variant })
	if slices.ContainsFunc(variants, func(v stats.Variant) bool { _, has := st.styles[v]; return !has }) {
		return st.styled(variants)
	}
	return st
}

func (st stage) shown(cells []*stats.Cell) []*stats.Cell {
	return collect.Where(cells, func(c *stats.Cell) bool { _, has := st.styles[c.Variant]; return has })
}

func (st stage) note() string {
	return phrase.When(len(st.crowded) > 0, fmt.Sprintf(
		"Charts with a line or bar for each setting show %d of the settings of %s, evenly spread. The tables have all.",
		plot.Variants, wording.Printable(phrase.Listed(slices.Sorted(maps.Keys(st.crowded))...))))
}
