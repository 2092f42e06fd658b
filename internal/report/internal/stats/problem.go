package stats

import (
	"cmp"
	"math"

	"github.com/dustin/go-humanize"

	"github.com/colorfleet/colorfleet/internal/report/internal/phrase"
	"github.com/colorfleet/colorfleet/results"
)

// Problem is what a coloring has to achieve. The colors and times of two problems do not compare.
type Problem struct {
	// Kind is the value of the parameter "problem".
	Kind        string
	DistanceTwo bool
}

// ProblemOf returns the problem that a setting solves.
func ProblemOf(s results.Setting) Problem {
	return Problem{cmp.Or(s.Params["problem"].Text, string(Vertex)), s.Params["distance"].Text == "2"}
}

// Phrase qualifies a number of colors, as in "for column coloring". It is empty for the usual problem.
func (p Problem) Phrase() string {
	return phrase.Listed(phrase.When(p.Kind != string(Vertex), "for "+p.Kind+" coloring"), phrase.When(p.DistanceTwo, "at distance 2"))
}

// Suffix ends a title with the problem, unless it is the usual one.
func (p Problem) Suffix() string { return phrase.When(p.Phrase() != "", ", "+p.Phrase()) }

// Unit is what gets a color, and so what a result's "vertices" counts.
type Unit string

// The unit of a graph, and the two of a matrix.
const (
	Vertex Unit = "vertex"
	Column Unit = "column"
	Row    Unit = "row"
)

// Unit returns what the problem colors.
func (p Problem) Unit() Unit {
	if u := Unit(p.Kind); u == Column || u == Row {
		return u
	}
	return Vertex
}

// Plural names several of the unit.
func (u Unit) Plural() string {
	if u == Vertex {
		return "vertices"
	}
	return string(u) + "s"
}

// Count writes a number of the unit, which may be a mean.
func (u Unit) Count(n float64) string {
	if n == 1 {
		return "1 " + string(u)
	}
	return humanize.Commaf(math.Round(n*100)/100) + " " + u.Plural()
}

// Links names what a result's "edges" counts.
func (u Unit) Links() string {
	if u == Vertex {
		return "edges"
	}
	return "entries"
}

// Describe gives the size of what a run read, as in "64 vertices, 728 edges, max degree 27".
func (u Unit) Describe(f *results.GraphFacts) string {
	links := humanize.Comma(f.Edges) + " " + u.Links()
	switch {
	case f.Edges == 1 && u == Vertex:
		links = "1 edge"
	case f.Edges == 1:
		links = "1 entry"
	}
	return phrase.Listed(u.Count(float64(f.Vertices)), links, phrase.When(u == Vertex, "max degree "+humanize.Comma(int64(f.MaxDegree))))
}
