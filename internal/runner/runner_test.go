package runner

import (
	"context"
	"errors"
	"log/slog"
	"os"
	"path/filepath"
	"testing"

	"github.com/colorfleet/colorfleet/graph"
	"github.com/colorfleet/colorfleet/internal/coloring"
	"github.com/colorfleet/colorfleet/internal/instance"
	"github.com/colorfleet/colorfleet/internal/ledger"
	"github.com/colorfleet/colorfleet/internal/machine"
	"github.com/colorfleet/colorfleet/results"
)

func downloadOf(text string) func(context.Context, *results.Graph, string, func(path, sum string) error) error {
	return func(_ context.Context, input *results.Graph, folder string, read func(path, sum string) error) error {
		path := filepath.Join(folder, "input")
		if err := errors.Join(os.Mkdir(folder, 0o700), os.WriteFile(path, []byte(text), 0o600)); err != nil {
			return err
		}
		return read(path, input.SHA256)
	}
}

// An earlier reader took the brackets of this path for parts of its labels, and found four vertices.
func TestMendedReaderSharesNothingWithItsForerunner(t *testing.T) {
	const text = "(a, b)\n(b, c)\n"
	sum := ledger.Digest(text)
	r := &Runner{CacheDir: t.TempDir(), CacheSize: 1 << 30, Log: slog.New(slog.DiscardHandler)}
	source := Source{
		Input:    &results.Graph{Name: "pairs.txt", SHA256: sum},
		Download: downloadOf(text),
	}
	open := func() (vertices int, labelsKey string) {
		g, err := r.Open(t.Context(), source, Processors{Count: 1})
		check(t, err)
		defer g.Close()
		return g.entry.Vertices, g.LabelsKey()
	}

	thisBuild := machine.Build
	t.Cleanup(func() { machine.Build = thisBuild })
	machine.Build = func() string { return "an earlier build" }
	builder := graph.NewBuilder(4)
	builder.AddEdge(0, 1)
	builder.AddEdge(2, 3)
	misread, err := builder.Build()
	check(t, err)
	labels, err := coloring.EncodeNames(func(dst []byte, v int) []byte { return append(dst, []string{"(a", "b)", "(b", "c)"}[v]...) }, 4)
	check(t, err)
	header := entryHeader{Key: source.cacheKey(), SHA256: sum, GraphFacts: results.GraphFacts{Vertices: 4, Edges: 2}}
	check(t, writeEntry(cache{dir: r.CacheDir}.entry(header.Key), header, &instance.Instance{Graph: misread}, labels))
	vertices, storedKey := open()
	if vertices != 4 || storedKey == "" {
		t.Fatalf("the earlier build finds %d vertices and the labels %q, want its own entry", vertices, storedKey)
	}

	machine.Build = thisBuild
	vertices, key := open()
	if vertices != 3 {
		t.Errorf("this build finds %d vertices, want 3", vertices)
	}
	if key == "" || key == storedKey {
		t.Errorf("this build would store its labels as %q, and earlier results point to %q", key, storedKey)
	}
}
