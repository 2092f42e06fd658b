package format

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/colorfleet/colorfleet/graph"
	"github.com/colorfleet/colorfleet/graph/format/internal/scan"
)

func readString(t testing.TB, content string, opts Options, chunkBytes int) (*File, error) {
	return read(t.Context(), io.NewSectionReader(strings.NewReader(content), 0, int64(len(content))), opts, reading{chunkBytes: chunkBytes})
}

func refused(err error) bool {
	_, ok := errors.AsType[*Error](err)
	return ok
}

// describe lists the vertices in order, then the edges, by the file's own names: "1 2 3 | 1-2 2-3".
func describe(f *File) string {
	name := func(v int) string {
		if f.Labels != nil {
			return string(f.Labels.Append(nil, v))
		}
		return strconv.Itoa(f.FirstID + v)
	}
	var vertices, edges []string
	for v := range f.Graph.Vertices() {
		vertices = append(vertices, name(v))
		for _, u := range above(v, f.Graph.Neighbors(v)) {
			edges = append(edges, name(v)+"-"+name(int(u)))
		}
	}
	return strings.Join(slices.Concat(vertices, []string{"|"}, edges), " ")
}

func sameGraph(a, b *graph.Graph) bool {
	aOffsets, aNeighbors := a.CSR()
	bOffsets, bNeighbors := b.CSR()
	return slices.Equal(aOffsets, bOffsets) && slices.Equal(aNeighbors, bNeighbors)
}

func requireWords(t *testing.T, message string, words ...string) {
	t.Helper()
	for _, word := range words {
		if !strings.Contains(message, word) {
			t.Errorf("%q does not say %q", message, word)
		}
	}
}

// An example is a file and what must come of it.
type example struct {
	about, content string
	name, columns  string // name overrides the table's
	want           string // see describe
	warns, refuses string // words that the message must have, between "..."
}

// testExamples reads each example whole on one thread, and line by line on three.
func testExamples(t *testing.T, name string, examples []example) {
	for _, e := range examples {
		t.Run(e.about, func(t *testing.T) {
			opts := Options{Name: name, Columns: e.columns}
			if e.name != "" {
				opts.Name = e.name
			}
			for threads, chunkBytes := range map[int]int{1: scan.DefaultChunkBytes, 3: 1} {
				opts.Threads = threads
				if f, err := readString(t, e.content, opts, chunkBytes); !t.Failed() {
					e.check(t, opts.Name, f, err)
				}
			}
		})
	}
}

func (e example) check(t *testing.T, name string, f *File, err error) {
	t.Helper()
	if e.refuses != "" {
		if err == nil {
			t.Fatalf("read as %s %q with warnings %q, want a refusal", f.Format, describe(f), f.Warnings)
		}
		if refusal, ok := errors.AsType[*Error](err); !ok || !strings.HasPrefix(refusal.Name, name) {
			t.Fatalf("got %#v, want an *Error that names the file", err)
		}
		requireWords(t, err.Error(), strings.Split(e.refuses, "...")...)
		return
	}
	if err != nil {
		t.Fatal(err)
	}
	if got := describe(f); got != e.want {
		t.Errorf("read as %s %q, want %q", f.Format, got, e.want)
	}
	if e.warns == "" && len(f.Warnings) > 0 {
		t.Errorf("unexpected warnings: %q", f.Warnings)
	}
	requireWords(t, strings.Join(f.Warnings, "\n"), strings.Split(e.warns, "...")...)
}

// repeat joins what row gives for 1 to count.
func repeat(count int, row func(i int) string) string {
	var text strings.Builder
	for i := 1; i <= count; i++ {
		text.WriteString(row(i))
	}
	return text.String()
}

// pathEdges lists the edges of the path 1 to count+1.
func pathEdges(count int) string {
	return repeat(count, func(i int) string { return fmt.Sprintln(i, i+1) })
}

// The graph of most examples: a triangle with a tail.
const (
	paw      = "1 2 3 4 | 1-2 1-3 2-3 3-4"
	pawFrom0 = "0 1 2 3 | 0-1 0-2 1-2 2-3"

	pawMETIS  = "4 4\n2 3\n1 3\n1 2 4\n3\n"
	pawGRA    = "graph_for_greach\n4\n0: 1 2 #\n1: 2 #\n2: 3 #\n3: #\n"
	pawMTX    = "%%MatrixMarket matrix coordinate pattern symmetric\n4 4 4\n2 1\n3 1\n3 2\n4 3\n"
	pawDIMACS = "c a paw\np edge 4 4\ne 1 2\ne 1 3\ne 2 3\ne 3 4\n"
	pawBinary = "11\np edge 4 4\n\x00\x80\xc0\x20"
	pawPACE   = "p tw 4 4\n1 2\n1 3\n2 3\n3 4\n"
	pawEdges  = "1 2\n1 3\n2 3\n3 4\n"
)

func isRefusal(err error) bool {
	_, ok := errors.AsType[*Error](err)
	return ok
}
