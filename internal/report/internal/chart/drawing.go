package chart

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/dustin/go-humanize"

	"github.com/colorfleet/colorfleet/graph"
	"github.com/colorfleet/colorfleet/internal/report/internal/plot"
	"github.com/colorfleet/colorfleet/internal/report/internal/stats"
	"github.com/colorfleet/colorfleet/internal/wording"
	"github.com/colorfleet/colorfleet/results"
)

// Beyond these a drawing is a blur, and slow to lay out.
const (
	mostDrawnVertices = 500
	mostDrawnEdges    = 3000
	MostDrawings      = 12
)

// Loader returns the graph and the coloring of an ok result, for a drawing. A report calls
// it for a few small graphs only, and shows its error in place of the drawing. It may be nil.
type Loader func(r *results.Result) (*graph.Graph, []uint32, error)

// drawing is a colored graph in pixels.
type drawing struct {
	plot.Size
	Edges   string
	Opacity float64
	Radius  float64
	// Numbered says that the vertices are large enough to show their colors' numbers.
	Numbered bool
	Vertices []drawnVertex
}

type drawnVertex struct {
	X, Y      int
	Color     uint32
	Fill, Tip string
}

func drawable(g *stats.Input) bool {
	return g.Facts != nil && g.Facts.Vertices > 0 && g.Facts.Vertices <= mostDrawnVertices && g.Facts.Edges <= mostDrawnEdges
}

// coloredGraph draws the coloring with the fewest colors among the cells of one graph.
func coloredGraph(cells []*stats.Cell, load Loader) *Figure {
	r := slices.MinFunc(cells, func(a, b *stats.Cell) int { return a.Colors.Min - b.Colors.Min }).Fewest()
	f := &Figure{Title: "The graph in " + wording.Counted(r.Colors, "color")}
	g, colors, err := load(r)
	switch {
	case err != nil:
		f.Note = "Not drawn: " + wording.Printable(err.Error())
	case g.Vertices() != r.Vertices || len(colors) != r.Vertices:
		f.Note = fmt.Sprintf("Not drawn: the result has %d vertices, but the graph has %d and the coloring %d.", r.Vertices, g.Vertices(), len(colors))
	default:
		f.Drawing, f.Note = draw(g, colors, r), "As colored by "+wording.Printable(r.Label)+"."
	}
	return f
}

func draw(g *graph.Graph, colors []uint32, r *results.Result) *drawing {
	d := &drawing{
		Size:    plot.Small,
		Radius:  math.Round(min(max(66/math.Sqrt(float64(g.Vertices())), 3), 11)),
		Opacity: math.Round(100*min(9/math.Sqrt(float64(g.Edges())), 0.7)) / 100,
	}
	d.Numbered = d.Radius >= 7
	for v, at := range plot.Layout(g, d.Radius) {
		name := fmt.Sprintf("vertex %d", r.FirstVertex+v)
		if r.Labels != "" {
			name = humanize.Ordinal(v+1) + " vertex"
		}
		d.Vertices = append(d.Vertices, drawnVertex{
			X: int(math.Round(at.X)), Y: int(math.Round(at.Y)),
			Color: colors[v], Fill: classFill(colors[v]), Tip: fmt.Sprintf("%s: color %d", name, colors[v]),
		})
	}
	var edges strings.Builder
	for v, from := range d.Vertices {
		for _, w := range g.Neighbors(v) {
			if to := d.Vertices[w]; int(w) < v {
				fmt.Fprintf(&edges, "M%d %d %d %d", from.X, from.Y, to.X, to.Y)
			}
		}
	}
	d.Edges = edges.String()
	return d
}

// classFills is Paul Tol's light set, which is color-blind safe and takes black numbers.
var classFills = []string{"#77aadd", "#ee8866", "#eedd88", "#44bb99", "#ffaabb", "#99ddff", "#aaaa00", "#dddddd", "#bbcc33"}

// classFill goes on from that set around the color wheel, by the golden angle so that no hue comes twice.
func classFill(color uint32) string {
	if i := int(color) - 1; i >= 0 && i < len(classFills) {
		return classFills[i]
	}
	hue := float64(color) * math.Pi * (3 - math.Sqrt(5))
	channel := func(third float64) int { return int(175 + 75*math.Cos(hue+third*2*math.Pi/3)) }
	return fmt.Sprintf("#%02x%02x%02x", channel(0), channel(1), channel(2))
}
