package colorers

import (
	"context"
	"fmt"

	"github.com/colorfleet/colorfleet/colorers/internal/kernel/bicolor"
	"github.com/colorfleet/colorfleet/colorers/internal/kernel/columns"
	"github.com/colorfleet/colorfleet/colorers/internal/kernel/order"
	"github.com/colorfleet/colorfleet/colorers/internal/kernel/team"
	"github.com/colorfleet/colorfleet/graph"
)

// An instance is a problem on one input. Its problem is never Row, which is Column on the transpose.
type instance struct {
	problem Problem
	// graph gives the orders, unless it is nil. Distance 2 is Column on a graph's pattern, in the graph's orders.
	graph   *graph.Graph
	pattern *graph.Pattern // for Column
}

func graphInstance(g *graph.Graph, params values) (instance, error) {
	switch problem := ProblemOf(params); {
	case problem.OfMatrix():
		return instance{problem: Column, pattern: g.Pattern()}, nil
	case params.integer("distance") == 2:
		return instance{problem: Column, pattern: g.Pattern(), graph: g}, nil
	case problem == Acyclic && g.Edges() > bicolor.MaxAcyclicEdges:
		return instance{}, fmt.Errorf("acyclic coloring takes at most %d edges, and the graph has %d", int64(bicolor.MaxAcyclicEdges), g.Edges())
	default:
		return instance{problem: problem, graph: g}, nil
	}
}

func patternInstance(p *graph.Pattern, params values) (instance, error) {
	switch ProblemOf(params) {
	case Column:
		return instance{problem: Column, pattern: p}, nil
	case Row:
		return instance{problem: Column, pattern: p.Transpose()}, nil
	}
	g, err := p.Graph()
	if err != nil {
		return instance{}, fmt.Errorf("%w: color it with problem=column or problem=row", err)
	}
	return graphInstance(g, params)
}

// size returns the number of things to color.
func (in instance) size() int {
	if in.problem == Column {
		return in.pattern.Columns()
	}
	return in.graph.Vertices()
}

// verify speaks of the problem as it was asked.
func (in instance) verify(asked Problem, colors []uint32) error {
	switch {
	case asked.OfMatrix():
		return verifyLines(in.pattern, colors, asked)
	case in.problem == Column:
		return VerifyDistance2(in.graph, colors)
	case in.problem == Star:
		return VerifyStar(in.graph, colors)
	case in.problem == Acyclic:
		return VerifyAcyclic(in.graph, colors)
	}
	return Verify(in.graph, colors)
}

// adjacency is what the orders need to know of a graph, which need not be built.
type adjacency struct {
	sorted    *order.ByDegree
	degree    func(v int) int
	neighbors func(v int) []uint32
}

// adjacency of a matrix is that of the columns which share a row.
func (in instance) adjacency(ctx context.Context) (adjacency, error) {
	if g := in.graph; g != nil {
		return adjacency{order.Degrees(g, team.New(1)), g.Degree, g.Neighbors}, nil
	}
	walker := columns.NewWalker(in.pattern)
	degrees, err := walker.Degrees(ctx)
	return adjacency{order.Keyed(degrees), func(v int) int { return int(degrees[v]) }, walker.Neighbors}, err
}

// A painter is a problem's greedy routine: it gives each vertex in turn the first color that keeps the coloring valid.
type painter interface {
	Fix(v, color uint32)
	Paint(ctx context.Context, vertices []uint32)
}

// newPainter also returns the colors that the painter fills in.
func (in instance) newPainter() (painter, []uint32) {
	switch in.problem {
	case Column:
		c := columns.New(in.pattern)
		return c, c.Colors
	case Star:
		c := bicolor.NewStar(in.graph)
		return c, c.Colors
	case Acyclic:
		c := bicolor.NewAcyclic(in.graph)
		return c, c.Colors
	default:
		c := newPresetPainter(in.graph)
		return c, c.colors
	}
}
