// Package instance is a coloring problem on one input: it reads the input as the problem
// needs it, colors it, verifies the answer and records it. Sweeps and local commands share it.
package instance

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/colorfleet/colorfleet/colorers"
	"github.com/colorfleet/colorfleet/graph"
	"github.com/colorfleet/colorfleet/internal/coloring"
	"github.com/colorfleet/colorfleet/results"
)

// Rule says which colorings are valid.
type Rule struct {
	Problem colorers.Problem
	// Distance2 also keeps apart the vertices that share a neighbor.
	Distance2 bool
}

// RuleOf returns the rule that a setting asks for.
func RuleOf(setting results.Setting) Rule {
	params := setting.Params.Texts()
	return Rule{Problem: colorers.ProblemOf(params), Distance2: params["distance"] == "2"}
}

// Nouns returns the words for one of the things that are colored, and for several.
func (r Rule) Nouns() (one, several string) {
	if r.Problem.OfMatrix() {
		return string(r.Problem), string(r.Problem) + "s"
	}
	return "vertex", "vertices"
}

// Instance holds a Matrix, as its file stores it, if the problem is of one, and otherwise a Graph.
type Instance struct {
	Rule
	Graph  *graph.Graph
	Matrix *graph.Pattern
	// Fixed is nil, or the preset colors.
	Fixed []uint32
}

// columns returns the matrix so turned that its columns are what is colored.
func (in *Instance) columns() *graph.Pattern {
	if in.Problem == colorers.Row {
		return in.Matrix.Transpose()
	}
	return in.Matrix
}

// Size returns the number of things to color.
func (in *Instance) Size() int {
	if in.Matrix != nil {
		return in.columns().Columns()
	}
	return in.Graph.Vertices()
}

// LowerBound returns the colors that a matrix's densest row or column needs, and 0 for a graph.
func (in *Instance) LowerBound() int {
	if in.Matrix != nil {
		return in.columns().DensestRow()
	}
	return 0
}

// ColorFunc is colorers.Color, or a faulty stand-in in a test.
type ColorFunc func(context.Context, *graph.Graph, string, colorers.Options) (*colorers.Result, error)

// Color runs a built-in algorithm, on a graph by way of colorGraph.
func (in *Instance) Color(ctx context.Context, colorGraph ColorFunc, setting results.Setting, threads int) (*colorers.Result, error) {
	opts := colorers.Options{Threads: threads, Params: setting.Params.Texts(), Fixed: in.Fixed}
	if setting.Seed != nil {
		opts.Seed = *setting.Seed
	}
	if in.Matrix != nil {
		return colorers.ColorPattern(ctx, in.Matrix, setting.Algo, opts)
	}
	return colorGraph(ctx, in.Graph, setting.Algo, opts)
}

// Verify checks a coloring from any source against the rule.
func (in *Instance) Verify(colors []uint32) error {
	switch {
	case in.Problem == colorers.Column:
		return colorers.VerifyColumns(in.Matrix, colors)
	case in.Problem == colorers.Row:
		return colorers.VerifyRows(in.Matrix, colors)
	case in.Distance2: // which is a star coloring too
		return colorers.VerifyDistance2(in.Graph, colors)
	case in.Problem == colorers.Star:
		return colorers.VerifyStar(in.Graph, colors)
	case in.Problem == colorers.Acyclic:
		return colorers.VerifyAcyclic(in.Graph, colors)
	}
	return colorers.Verify(in.Graph, colors)
}

// Explain says what a verifier found, in the input's names and in the colors as written. It returns "" for any other error.
func (in *Instance) Explain(err error, names coloring.Names, written func(color uint32) uint32) string {
	if e, ok := errors.AsType[*colorers.ConflictError](err); ok {
		relation := "share a neighbor"
		if slices.Contains(in.Graph.Neighbors(e.U), uint32(e.V)) {
			relation = "are neighbors"
		}
		return fmt.Sprintf("vertices %s and %s %s, and both have color %d", names(nil, e.U), names(nil, e.V), relation, written(e.Color))
	}
	if e, ok := errors.AsType[*colorers.OverlapError](err); ok {
		across := map[colorers.Problem]string{colorers.Column: "row", colorers.Row: "column"}[e.Problem]
		return fmt.Sprintf("%ss %s and %s share %s %s, and both have color %d", e.Problem, names(nil, e.U), names(nil, e.V), across, names(nil, e.Line), written(e.Color))
	}
	if e, ok := errors.AsType[*colorers.TwoColorError](err); ok {
		const shown = 20
		var listed []string
		for _, v := range e.Vertices[:min(len(e.Vertices), shown)] {
			listed = append(listed, string(names(nil, v)))
		}
		if more := len(e.Vertices) - shown; more > 0 {
			listed = append(listed, fmt.Sprintf("and %d more", more))
		}
		return fmt.Sprintf("the %s through the vertices %s has only two colors", map[bool]string{false: "path", true: "cycle"}[e.Cycle], strings.Join(listed, ", "))
	}
	return ""
}
