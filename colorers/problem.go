package colorers

import (
	"cmp"
	"slices"
)

// Problem says what is colored, and what makes a coloring valid. It is the value of the parameter "problem".
type Problem string

// The problems. Vertex is the default.
const (
	// Vertex keeps neighbors apart.
	Vertex Problem = "vertex"
	// Column keeps apart the columns of a matrix that share a row, which compresses a Jacobian.
	Column Problem = "column"
	// Row keeps apart the rows of a matrix that share a column.
	Row Problem = "row"
	// Star is Vertex with three colors or more on every path of four vertices, which compresses a Hessian.
	Star Problem = "star"
	// Acyclic is Vertex with three colors or more on every cycle.
	Acyclic Problem = "acyclic"
)

// Problems lists every problem.
func Problems() []Problem { return []Problem{Vertex, Column, Row, Star, Acyclic} }

// ProblemOf returns the problem that an algorithm's parameters name.
func ProblemOf(params map[string]string) Problem { return cmp.Or(Problem(params["problem"]), Vertex) }

// OfMatrix reports whether the problem colors the columns or rows of a matrix, and not the vertices of a graph.
func (p Problem) OfMatrix() bool { return p == Column || p == Row }

// ProblemParam returns the parameter "problem" of an algorithm that solves the given ones.
func ProblemParam(solved ...Problem) Param {
	param := Param{
		Name: "problem", Kind: ParamChoice, Default: string(Vertex),
		Summary: "what to color: vertices, a matrix's columns or rows, or vertices so that any two colors form only stars or only trees",
	}
	for _, p := range Problems() {
		if slices.Contains(solved, p) {
			param.Choices = append(param.Choices, string(p))
		}
	}
	return param
}

// Solves reports whether the algorithm takes the problem.
func (a Algorithm) Solves(p Problem) bool {
	if i := slices.IndexFunc(a.Params, func(param Param) bool { return param.Name == "problem" }); i >= 0 {
		return slices.Contains(a.Params[i].Choices, string(p))
	}
	return p == Vertex
}
