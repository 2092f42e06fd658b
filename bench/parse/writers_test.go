package main

import (
	"path/filepath"
	"slices"
	"testing"

	"github.com/colorfleet/colorfleet/graph/format"
)

// The benchmark times the readers on these files, so they must hold the graph that it means.
func TestWritersAreReadBack(t *testing.T) {
	g, err := (&bench{ctx: t.Context()}).generate(recipe{"rgg", "n", "1000"}, 1)
	if err != nil {
		t.Fatal(err)
	}
	wantOffsets, wantNeighbors := g.CSR()
	for extension := range writers {
		path := filepath.Join(t.TempDir(), "g"+extension)
		if err := writeGraph(path, g); err != nil {
			t.Fatal(err)
		}
		f, err := format.ReadFile(t.Context(), path, format.Options{})
		if err != nil {
			t.Fatal(err)
		}
		if offsets, neighbors := f.Graph.CSR(); !slices.Equal(offsets, wantOffsets) || !slices.Equal(neighbors, wantNeighbors) || len(f.Warnings) > 0 {
			t.Errorf("%s: read as %s with %d edges and warnings %q, want %d", extension, f.Format, f.Graph.Edges(), f.Warnings, g.Edges())
		}
	}
}
