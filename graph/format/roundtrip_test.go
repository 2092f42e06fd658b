package format

import (
	"bufio"
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/colorfleet/colorfleet/graph"
	"github.com/colorfleet/colorfleet/graph/gen"
)

var extensions = []string{".graph", ".gra", ".mtx", ".col", ".col.b", ".gr", ".txt", ".csv", ".tsv"}

// checkProperty runs with a fixed seed, unless -rapid.seed gives another.
func checkProperty(t *testing.T, property func(*rapid.T)) {
	if seed := flag.Lookup("rapid.seed").Value; seed.String() == "0" {
		if err := seed.Set("1"); err != nil {
			t.Fatal(err)
		}
	}
	rapid.Check(t, property)
}

// drawEdges returns up to 300 vertices, and edges with repeats and loops.
func drawEdges(t *rapid.T) (vertices int, edges [][2]int) {
	vertices = rapid.IntRange(0, 300).Draw(t, "vertices")
	random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
	for range rapid.IntRange(0, 4*vertices).Draw(t, "edges") {
		edges = append(edges, [2]int{random.IntN(vertices), random.IntN(vertices)})
	}
	return vertices, edges
}

func build(t rapid.TB, vertices int, edges [][2]int) *graph.Graph {
	builder := graph.NewBuilder(vertices)
	for _, e := range edges {
		builder.AddEdge(e[0], e[1])
	}
	g, err := builder.Build()
	if err != nil {
		t.Fatal(err)
	}
	return g
}

func written(t rapid.TB, name string, g *graph.Graph) string {
	write, c, err := writerFor(name)
	if err != nil {
		t.Fatal(err)
	}
	var content strings.Builder
	if err := encode(&content, c, func(w *bufio.Writer) { write(w, g) }); err != nil {
		t.Fatal(err)
	}
	return content.String()
}

func readAtAnySplit(test *testing.T, t *rapid.T, name, content string) *File {
	opts := Options{Name: name, Threads: rapid.IntRange(1, 8).Draw(t, "threads")}
	f, err := readString(test, content, opts, rapid.IntRange(1, 400).Draw(t, "chunk bytes"))
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func TestWriteAndRereadAtAnySplit(test *testing.T) {
	for _, extension := range extensions {
		test.Run(extension, func(test *testing.T) {
			checkProperty(test, func(t *rapid.T) {
				vertices, edges := drawEdges(t)
				g := build(t, vertices, edges)
				f := readAtAnySplit(test, t, "g"+extension, written(t, "g"+extension, g))
				if !sameGraph(f.Graph, g) || len(f.Warnings) > 0 || f.Labels != nil {
					t.Fatalf("read as %q with warnings %q", describe(f), f.Warnings)
				}
			})
		})
	}
}

func TestUntidyRowsAtAnySplit(test *testing.T) {
	checkProperty(test, func(t *rapid.T) {
		vertices, edges := drawEdges(t)
		rows := make([]string, vertices)
		entries := fmt.Sprintf("%%%%MatrixMarket matrix coordinate real general\n%d %d %d\n", vertices, vertices, len(edges))
		for _, e := range edges {
			rows[e[0]] += fmt.Sprint(" ", e[1]+1)
			rows[e[1]] += fmt.Sprint("\t", e[0]+1)
			entries += fmt.Sprintln(e[0]+1, e[1]+1, -0.5)
		}
		want := build(t, vertices, edges)
		for _, c := range [][2]string{{"g.graph", fmt.Sprintln(vertices, len(edges)) + strings.Join(rows, "\n")}, {"g.mtx", entries}} {
			if f := readAtAnySplit(test, t, c[0], c[1]); !sameGraph(f.Graph, want) || len(f.Warnings) > 0 {
				t.Fatalf("%s is read as %q with warnings %q", c[0], describe(f), f.Warnings)
			}
		}
	})
}

func TestLabelOrderAtAnySplit(test *testing.T) {
	checkProperty(test, func(t *rapid.T) {
		_, edges := drawEdges(t)
		spelling := rapid.SampledFrom([]string{"%d", "%d000000000000000000000000", "%09d", "n %d"}).Draw(t, "spelling")
		var order []int
		content := "source,target\n"
		for _, e := range edges {
			content += fmt.Sprintf(spelling+","+spelling+"\n", e[0], e[1])
			for _, v := range e {
				if !slices.Contains(order, v) {
					order = append(order, v)
				}
			}
		}
		if spelling[0] == '%' {
			slices.Sort(order)
		}
		for i, e := range edges {
			edges[i] = [2]int{slices.Index(order, e[0]), slices.Index(order, e[1])}
		}
		labels := repeat(len(order), func(i int) string { return fmt.Sprintf(spelling+" ", order[i-1]) })
		f := readAtAnySplit(test, t, "g.csv", content)
		if !sameGraph(f.Graph, build(t, len(order), edges)) || !strings.HasPrefix(describe(f), labels+"|") {
			t.Fatalf("read as %q, want the vertices %s", describe(f), labels)
		}
	})
}

// A cut may pass only with a warning, or where no count could show it: within the last line.
func TestNoCutIsSilent(test *testing.T) {
	g, err := gen.Generate(test.Context(), "gnp", gen.Options{Seed: 3, Params: map[string]string{"n": "25", "p": "0.2"}})
	if err != nil {
		test.Fatal(err)
	}
	for _, name := range []string{"g.graph", "g.gra", "g.mtx", "g.col.b", "g.gr", "g.txt"} {
		content := written(test, name, g)
		end := len(content) - 1
		if name == "g.mtx" || name == "g.gr" || name == "g.txt" {
			end = strings.LastIndexByte(content[:end], '\n')
		}
		for length := range end {
			f, err := readString(test, content[:length], Options{Name: name, Threads: 1}, 64)
			if err == nil && len(f.Warnings) == 0 || err != nil && !refused(err) {
				test.Errorf("%s cut to %q: got %v", name, content[:length], err)
			}
		}
	}
}

func TestWriteFile(t *testing.T) {
	g, err := gen.Generate(t.Context(), "rgg", gen.Options{Params: map[string]string{"n": "5000"}})
	if err != nil {
		t.Fatal(err)
	}
	dir := t.TempDir()
	names := []string{"g.graph.gz", "G.MTX.ZST", "g.gra.xz", "g.col.b.gz", "g.edges"}
	for _, name := range names {
		if err := WriteFile(filepath.Join(dir, name), g); err != nil {
			t.Fatal(err)
		}
		if f, err := ReadFile(t.Context(), filepath.Join(dir, name), Options{}); err != nil || !sameGraph(f.Graph, g) {
			t.Errorf("%s is not read back: %v", name, err)
		}
	}
	for name, want := range map[string]string{"g.png": "names no format", "g.mtx.bz2": "not written", "missing/g.mtx": "write " + filepath.Join(dir, "missing", "g.mtx")} {
		if err := WriteFile(filepath.Join(dir, name), g); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", name, err, want)
		}
	}
	if files, err := os.ReadDir(dir); err != nil || len(files) != len(names) {
		t.Errorf("the folder holds %v (%v), want only %v", files, err, names)
	}
}
