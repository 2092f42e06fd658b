// Package shapes gives the benchmarks of the colorers their graphs, and prints their tables.
package shapes

import (
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/colorfleet/colorfleet/graph"
	"github.com/colorfleet/colorfleet/graph/format"
	"github.com/colorfleet/colorfleet/graph/gen"
)

// Standard stands in for the kinds of graph that people color.
var Standard = []string{
	"rgg:n=2^21", "rmat:scale=20", "mesh:side=60:unknowns=3", "cliques:n=2^19",
	"grid:side=2000", "road:side=2000", "citation:n=2^21", "hubs:n=2^23", "gnp:n=6000:p=0.5",
}

// Load reads a file, or else runs a generator that is given with its parameters, such as rgg:n=2^18.
func Load(ctx context.Context, name string, seed uint64) (*graph.Graph, error) {
	if _, err := os.Stat(name); err == nil {
		file, err := format.ReadFile(ctx, name, format.Options{})
		if err != nil {
			return nil, err
		}
		return file.Graph, nil
	}
	words := strings.Split(name, ":")
	params := map[string]string{}
	for _, word := range words[1:] {
		key, value, _ := strings.Cut(word, "=")
		params[key] = value
	}
	g, err := gen.Generate(ctx, words[0], gen.Options{Seed: seed, Params: params})
	if err != nil {
		return nil, fmt.Errorf("%s is not a file, and as a generator: %w", name, err)
	}
	return g, nil
}

// Label shortens a name for a table.
func Label(name string) string {
	if slices.Contains(Standard, name) {
		name, _, _ = strings.Cut(name, ":")
	}
	return filepath.Base(name)
}

// PrintHeader starts a Markdown table.
func PrintHeader(out io.Writer, cells ...string) {
	PrintRow(out, cells...)
	PrintRow(out, slices.Repeat([]string{"---"}, len(cells))...)
}

// PrintRow prints a row of a Markdown table.
func PrintRow(out io.Writer, cells ...string) {
	fmt.Fprintf(out, "| %s |\n", strings.Join(cells, " | "))
}
