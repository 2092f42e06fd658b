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

// Styles gives each algorithm its look for good. The colors are from the color-blind-safe sets of Okabe and Ito
// and of Paul Tol. No set has fifteen that all eyes tell apart, so colors that are close have different markers.
var Styles = map[string]plot.Style{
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
}

// StyleOf allows for an algorithm of a later version.
func StyleOf(algo string, variant int) plot.Style {
	style, known := Styles[algo]
	if !known {
		style = plot.Style{Color: "#994455", Marker: plot.Circle}
	}
	style.Variant = variant
	return style
}

// stage is what a group of charts shares: their size, and the style of each variant that they show.
type stage struct {
	*stats.Study
	size   plot.Size
	styles map[stats.Variant]plot.Style
	// crowded has the algorithms with more variants than styles.
	crowded map[string]bool
}

// stage styles as many variants of each algorithm as can be told apart, evenly spread over the settings.
func newStage(s *stats.Study, size plot.Size, cells []*stats.Cell) stage {
	variants := collect.Distinct(cells, stats.VariantOf)
	slices.SortStableFunc(variants, func(a, b stats.Variant) int {
		return cmp.Or(s.ByVariant(a, b), slices.Index(s.Envs, a.Env)-slices.Index(s.Envs, b.Env))
	})
	st := stage{Study: s, size: size, styles: map[stats.Variant]plot.Style{}, crowded: map[string]bool{}}
	for algo, own := range collect.Groups(variants, func(v stats.Variant) string { return v.Algo }) {
		for i, v := range collect.Sampled(own, plot.Variants) {
			st.styles[v] = StyleOf(algo, i)
		}
		if len(own) > plot.Variants {
			st.crowded[algo] = true
		}
	}
	return st
}

// forGraph keeps the styles, unless some variants had none: one graph may have room for all of its own.
func (st stage) forGraph(cells []*stats.Cell) stage {
	if len(st.crowded) > 0 {
		return newStage(st.Study, plot.Small, cells)
	}
	st.size = plot.Small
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
