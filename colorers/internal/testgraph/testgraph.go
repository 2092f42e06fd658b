// Package testgraph makes graphs for the tests of the colorers, and answers
// questions about them by methods too plain to be wrong.
package testgraph

import (
	"strings"
	"testing"

	"github.com/colorfleet/colorfleet/graph"
	"github.com/colorfleet/colorfleet/graph/gen"
)

// ParseSpec splits "name key=value ..." into its name and parameters.
func ParseSpec(spec string) (name string, params map[string]string) {
	words := strings.Fields(spec)
	params = map[string]string{}
	for _, word := range words[1:] {
		key, value, _ := strings.Cut(word, "=")
		params[key] = value
	}
	return words[0], params
}

// Generate runs a generator given as "kind key=value ...".
func Generate(t testing.TB, spec string, seed uint64) *graph.Graph {
	t.Helper()
	kind, params := ParseSpec(spec)
	g, err := gen.Generate(t.Context(), kind, gen.Options{Seed: seed, Params: params})
	if err != nil {
		t.Fatal(err)
	}
	return g
}

// Join builds a graph in which each vertex v has an edge to each of others(v), bar itself.
func Join(t testing.TB, n int, others func(v int) []int) *graph.Graph {
	t.Helper()
	b := graph.NewBuilder(n)
	for v := range n {
		for _, u := range others(v) {
			b.AddEdge(v, u)
		}
	}
	g, err := b.Build()
	if err != nil {
		t.Fatal(err)
	}
	return g
}

// Path joins each of n vertices to the next.
func Path(t testing.TB, n int) *graph.Graph {
	return Join(t, n, func(v int) []int { return []int{max(v-1, 0)} })
}

// Star joins the middle one of n vertices to all others.
func Star(t testing.TB, n int) *graph.Graph {
	return Join(t, n, func(int) []int { return []int{n / 2} })
}
