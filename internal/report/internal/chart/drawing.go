package chart

import (
	"fmt"
	"slices"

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
)

// Loader returns the graph and the coloring of an ok result, for a drawing. A report calls
// it for a few small graphs only, and shows its error in place of the drawing. It may be nil.
type Loader func(r *results.Result) (*graph.Graph, []uint32, error)

// drawable is false for a matrix, whose colors are not those of a graph's vertices.
func drawable(g *stats.Input) bool {
	return g.Unit == stats.Vertex && g.Facts != nil && g.Facts.Vertices > 0 && g.Facts.Vertices <= mostDrawnVertices && g.Facts.Edges <= mostDrawnEdges
}

// coloredGraph draws the coloring with the fewest colors among the cells of one graph and problem.
func coloredGraph(cells []*stats.Cell, load Loader) *Figure {
	r := slices.MinFunc(cells, func(a, b *stats.Cell) int { return a.Colors.Min - b.Colors.Min }).Fewest()
	f := &Figure{Name: "drawing", Title: "The graph in " + wording.Counted(r.Colors, "color")}
	g, colors, err := load(r)
	switch {
	case err != nil:
		f.Note = "Not drawn: " + wording.Printable(err.Error())
	case g.Vertices() != r.Vertices || len(colors) != r.Vertices:
		f.Note = fmt.Sprintf("Not drawn: the result has %d vertices, but the graph has %d and the coloring %d.", r.Vertices, g.Vertices(), len(colors))
	case g.Edges() != r.Edges: // an earlier release read the file otherwise
		f.Note = fmt.Sprintf("Not drawn: the result has %d edges, but the graph has %d.", r.Edges, g.Edges())
	default:
		f.Chart, f.Note = &plot.Drawing{Graph: g, Colors: colors, Names: vertexNames(r)}, "As colored by "+wording.Printable(r.Label)+"."
	}
	return f
}

func vertexNames(r *results.Result) []string {
	names := make([]string, r.Vertices)
	for v := range names {
		if names[v] = fmt.Sprintf("vertex %d", r.FirstVertex+v); r.Labels != "" {
			names[v] = humanize.Ordinal(v+1) + " vertex"
		}
	}
	return names
}
