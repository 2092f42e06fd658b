package colorers

import (
	"fmt"
	"strings"
)

// Algorithm describes one colorer.
type Algorithm struct {
	Name    string
	Summary string
	// Parallel is false for an algorithm that runs on one thread whatever it is given.
	Parallel bool
	// Slow marks an algorithm that takes far longer than the others on a large graph.
	Slow   bool
	Params []Param

	color  colorFunc
	solve  solveFunc // for the other problems, distance 2 and presets, unless color keeps those itself
	random bool      // uses the seed under all parameters
}

// Algorithms lists every colorer.
func Algorithms() []Algorithm {
	return []Algorithm{
		{
			Name: "first-fit", color: firstFit, solve: inOrder(naturalOrder),
			Summary: "greedy in vertex order",
			Params:  withCommonParams(Problems(), distanceParam()),
		},
		{
			Name: "greedy", color: greedy, solve: inOrder(randomOrder), random: true,
			Summary: "greedy in random order",
			Params:  vertexParams(),
		},
		{
			Name: "seq-ldf", color: seqLDF, solve: inOrder(largestFirst),
			Summary: "greedy by falling degree",
			Params:  withCommonParams(Problems(), tiesParam(), distanceParam()),
		},
		{
			Name: "seq-sdl", color: seqSDL, solve: inOrder(smallestLast),
			Summary: "greedy in exact smallest-last order (Matula and Beck)",
			Params:  withCommonParams(Problems()),
		},
		{
			Name: "ido", color: ido, solve: inOrder(incidenceOrder),
			Summary: "greedy by most colored neighbors (Coleman and Moré)",
			Params:  withCommonParams(Problems()),
		},
		{
			Name: "dsatur", color: dsatur,
			Summary: "greedy by most distinct colors among the neighbors (Brélaz)",
			Params:  vertexParams(),
		},
		{
			Name: "rlf", color: rlf, Slow: true,
			Summary: "one class at a time, by most neighbors that the class excludes (Leighton)",
			Params:  vertexParams(),
		},
		{
			Name: "ldf-plus", color: ldfPlus, Parallel: true,
			Summary: "seq-ldf's coloring in one parallel pass (Bonaccorsi and Santangelo)",
			Params:  vertexParams(tiesParam()),
		},
		{
			Name: "pipeline", color: pipeline, Parallel: true,
			Summary: "first-fit's coloring from a pipeline of vertex blocks (Umland)",
			Params:  vertexParams(),
		},
		{
			Name: "speculative", color: speculative, solve: speculativeColumns, Parallel: true,
			Summary: "color blocks tentatively, then redo the conflicts (Gebremedhin and Manne)",
			Params:  withCommonParams([]Problem{Vertex, Column, Row}, distanceParam()),
		},
		{
			Name: "luby", color: luby, Parallel: true, random: true,
			Summary: "one color for each maximal independent set (Luby)",
			Params:  vertexParams(),
		},
		{
			Name: "jp", color: jonesPlassmann, Parallel: true, random: true,
			Summary: "rounds in which local maxima of a random weight take a color (Jones and Plassmann)",
			Params:  vertexParams(),
		},
		{
			Name: "ldf", color: ldf, Parallel: true,
			Summary: "rounds in which local maxima of degree take a color (Allwright and others)",
			Params:  vertexParams(degreeParam(), tiesParam()),
		},
		{
			Name: "sdl", color: sdl, Parallel: true, random: true,
			Summary: "peel low degrees in batches, then color in rounds from the last (Allwright and others)",
			Params:  vertexParams(),
		},
		{
			Name: "bks", color: bks, Parallel: true, random: true,
			Summary: "rounds of random draws from each vertex's palette (Bhandari, Krishna and Siewiorek)",
			Params:  vertexParams(bksParams()...),
		},
		{
			Name: "best", color: best, solve: bestOfProblem, Slow: true, Parallel: true, random: true,
			Summary: "the fewest colors that a search finds in the time given, with a lower bound",
			Params:  withCommonParams(Problems(), timeParam),
		},
	}
}

// withCommonParams adds the parameters that every algorithm takes to its own.
func withCommonParams(solved []Problem, own ...Param) []Param {
	return append(own, recolorParam, balanceParam, ProblemParam(solved...))
}

func vertexParams(own ...Param) []Param { return withCommonParams([]Problem{Vertex}, own...) }

// Lookup finds an algorithm by name. Its error lists the valid names.
func Lookup(name string) (Algorithm, error) {
	for _, a := range Algorithms() {
		if a.Name == name {
			return a, nil
		}
	}
	return Algorithm{}, fmt.Errorf("unknown algorithm %q: choose from %s", name, namesOf(func(Algorithm) bool { return true }))
}

func namesOf(chosen func(Algorithm) bool) string {
	var names []string
	for _, a := range Algorithms() {
		if chosen(a) {
			names = append(names, a.Name)
		}
	}
	return strings.Join(names, ", ")
}

// Randomized reports whether the seed matters under the given resolved parameters.
func (a Algorithm) Randomized(params map[string]string) bool {
	return a.random || params["ties"] == "random"
}
