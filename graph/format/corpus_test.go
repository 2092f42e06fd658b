package format

import (
	"errors"
	"path"
	"slices"
	"strings"
	"testing"

	"github.com/colorfleet/colorfleet/graph"
	"github.com/colorfleet/colorfleet/internal/testbed/corpus"
)

// noteWords gives the words by which a message names a note that it does not quote.
var noteWords = map[string][]string{
	"fewer rows than the header declares":                               {"fewer rows", "declares 25037600 rows", "has 184672"},
	"two blank rows were removed, which shifts every later vertex":      {"blank rows were removed", "shifts every later vertex", "32768", "32766"},
	"no banner, a two-number size line over three-number rows, 0-based": {"no Matrix Market banner", "size line", "0-based"},
}

func requireNote(t *testing.T, message, note string) {
	t.Helper()
	words, reworded := noteWords[note]
	if !reworded {
		words = []string{note}
	}
	requireWords(t, message, words...)
}

func firstFit(g *graph.Graph) []uint32 {
	colors := make([]uint32, g.Vertices())
	takenFor := make([]int, g.MaxDegree()+2)
	for v := range colors {
		for _, u := range g.Neighbors(v) {
			takenFor[colors[u]] = v + 1
		}
		for colors[v] = 1; takenFor[colors[v]] == v+1; {
			colors[v]++
		}
	}
	return colors
}

func TestCorpus(t *testing.T) {
	for _, row := range corpus.Rows(t) {
		t.Run(row.File, func(t *testing.T) {
			t.Parallel()
			f, err := ReadFile(t.Context(), row.Path, Options{})
			if row.Outcome == corpus.Refuse {
				refusal, ok := errors.AsType[*Error](err)
				if !ok || refusal.Name != path.Base(row.File) || refusal.Line == 0 {
					t.Fatalf("got %v, want a refusal that names file and line", err)
				}
				requireNote(t, refusal.Cause, row.Note)
				return
			}
			if err != nil {
				t.Fatal(err)
			}
			if row.Outcome == corpus.Warn {
				requireNote(t, strings.Join(f.Warnings, "\n"), row.Note)
			} else if len(f.Warnings) > 0 {
				t.Errorf("unexpected warnings: %q", f.Warnings)
			}
			g := f.Graph
			if g.Vertices() != row.Vertices || g.Edges() != row.Edges || g.MaxDegree() != row.MaxDegree {
				t.Fatalf("%d vertices, %d edges and degree %d, want %d, %d and %d", g.Vertices(), g.Edges(), g.MaxDegree(), row.Vertices, row.Edges, row.MaxDegree)
			}
			if colors := firstFit(g); int(slices.Max(colors)) != row.FirstFit || corpus.Digest(colors) != row.FirstFitDigest {
				t.Errorf("first-fit takes %d colors with digest %s, want %d and %s", slices.Max(colors), corpus.Digest(colors), row.FirstFit, row.FirstFitDigest)
			}
		})
	}
}

// TestInputs reads the files that people's tools have saved.
func TestInputs(t *testing.T) {
	for _, row := range corpus.Inputs(t) {
		t.Run(row.File, func(t *testing.T) {
			f, err := ReadFile(t.Context(), row.Path, Options{})
			if row.Outcome == corpus.ReadOrRefuse && refused(err) {
				requireWords(t, err.Error(), "--") // the way out
				return
			} else if err != nil {
				t.Fatal(err)
			}
			vertices, edges := row.Vertices, row.Edges
			if g := f.Graph; row.Outcome == corpus.Warn {
				requireWords(t, strings.Join(f.Warnings, "\n"), "line 1")
				if g.Edges() == edges+1 { // the line in doubt was read as an edge
					vertices, edges = vertices+2, edges+1
				}
			}
			if g := f.Graph; g.Vertices() != vertices || g.Edges() != edges || g.MaxDegree() != row.MaxDegree {
				t.Errorf("%d vertices, %d edges and degree %d, want %d, %d and %d", g.Vertices(), g.Edges(), g.MaxDegree(), vertices, edges, row.MaxDegree)
			}
		})
	}
}
