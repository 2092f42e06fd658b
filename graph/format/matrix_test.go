package format

import (
	"errors"
	"io"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/colorfleet/colorfleet/graph"
	"github.com/colorfleet/colorfleet/internal/testbed/corpus"
)

func readMatrixString(t testing.TB, content string, opts Options) (*Matrix, error) {
	return ReadMatrix(t.Context(), io.NewSectionReader(strings.NewReader(content), 0, int64(len(content))), opts)
}

// draw gives a pattern row by row, as in "x.x .x.".
func draw(p *graph.Pattern) string {
	var rows []string
	for i := range p.Rows() {
		row := []byte(strings.Repeat(".", p.Columns()))
		for _, j := range p.Row(i) {
			row[j] = 'x'
		}
		rows = append(rows, string(row))
	}
	return strings.Join(rows, " ")
}

// testMatrices is testExamples for the matrix as stored, which want draws.
func testMatrices(t *testing.T, examples []example) {
	for _, e := range examples {
		t.Run(e.about, func(t *testing.T) {
			m, err := readMatrixString(t, e.content, Options{Name: "m", Columns: e.columns, Threads: 2})
			switch {
			case e.refuses != "" && isRefusal(err):
				requireWords(t, err.Error(), strings.Split(e.refuses, "...")...)
			case err != nil:
				t.Fatal(err)
			case draw(m.Pattern) != e.want || (e.warns == "") != (len(m.Warnings) == 0):
				t.Errorf("read as %s %q with warnings %q, want %q", m.Format, draw(m.Pattern), m.Warnings, e.want+e.refuses)
			default:
				requireWords(t, strings.Join(m.Warnings, "\n"), e.warns)
			}
		})
	}
}

func TestMatricesAsStored(t *testing.T) {
	const coordinate, array = "%%MatrixMarket matrix coordinate real ", "%%MatrixMarket matrix array real "
	testMatrices(t, []example{
		{about: "rectangular, with a zero and a repeat", content: coordinate + "general\n2 3 4\n1 3 0\n2 1 5\n2 2 1\n2 1 5\n", want: "..x xx."},
		{about: "tall", content: coordinate + "general\n3 1 1\n3 1 1\n", want: ". . x"},
		{about: "symmetric", content: coordinate + "symmetric\n3 3 2\n1 1 1\n3 2 1\n", want: "x.. ..x .x."},
		{about: "skew", content: coordinate + "skew-symmetric\n2 2 1\n2 1 1\n", want: ".x x."},
		{about: "Hermitian", content: "%%MatrixMarket matrix coordinate complex Hermitian\n2 2 1\n2 1 1 1\n", want: ".x x."},
		{about: "no banner", content: "2 3 2\n1 3\n2 1\n", want: "..x x.."},
		{about: "no size line", content: coordinate + "general\n1 3\n2 1\n", want: "..x x..", warns: "no size line"},
		{about: "array", content: array + "general\n2 3\n1\n0\n0\n0\n2\n3\n", want: "x.x ..x"},
		{about: "symmetric array", content: array + "symmetric\n2 2\n0\n1\n1\n", want: ".x xx"},
		{about: "symmetric and rectangular", content: coordinate + "symmetric\n2 3 1\n2 1 1\n", refuses: "line 2...symmetric...2 by 3"},
		{about: "a row out of range", content: coordinate + "general\n2 3 1\n3 1 1\n", refuses: "line 3...row 3...2 by 3"},
		{about: "a column out of range", content: coordinate + "general\n3 2 1\n1 3 1\n", refuses: "line 3...column 3...3 by 2"},
		{about: "too wide", content: coordinate + "general\n1 2147483648 0\n", refuses: "limit is 2147483647"},
		{about: "cut", content: coordinate + "general\n2 3 2\n1 3 1\n", refuses: "cut short"},
		{about: "KONECT", content: "% bip unweighted\n% 3 2 4\n1 1\n1 3 \n2 1\n", want: "x.x. x..."},
		{about: "KONECT without counts", content: "% bip posweighted\n1\t3\t2.5\t99\n2\t1\t1\t98\n", want: "..x x.."},
		{about: "KONECT, cut", content: "% bip unweighted\n% 3 2 4\n1 1\n1 3\n", refuses: "cut short...3 entries"},
		{about: "KONECT with a word", content: "% bip unweighted\n2 1\n2 b\n", refuses: "line 3...not a number"},
		{about: "KONECT with one numbering", content: "% bip unweighted\n1 2\n", columns: "1,2", want: "xx xx"},
		{about: "a graph", content: pawMETIS, want: "xxx. xxx. xxxx ..xx"},
		{about: "a directed graph", content: "% asym unweighted\n1 2\n3 2\n", want: "xx. xxx .xx"},
	})
}

func TestAMatrixThatIsNoGraphNamesItsProblems(t *testing.T) {
	const problems = "--param problem=column...--param problem=row"
	testExamples(t, "m", []example{
		{about: "Matrix Market", content: "%%MatrixMarket matrix coordinate pattern general\n2 3 1\n1 3\n", refuses: problems},
		{about: "KONECT", content: "% bip unweighted\n% 1 2 2\n1 2\n", refuses: problems},
	})
}

func TestAGraphKeepsItsLabelsAsAMatrix(t *testing.T) {
	m, err := readMatrixString(t, "source,target\nb,a\n", Options{})
	if err != nil || string(m.Labels.Append(nil, 1)) != "a" {
		t.Errorf("got %+v and %v", m, err)
	}
}

func TestAMatrixIsHeldToTheMemoryLimit(t *testing.T) {
	_, err := readMatrixString(t, "%%MatrixMarket matrix coordinate pattern general\n1 2000000000 1\n1 1\n", Options{MemoryLimit: 1 << 30})
	if _, ok := errors.AsType[*MemoryError](err); !ok {
		t.Errorf("got %v, want a MemoryError", err)
	}
}

func TestWriteMatrix(t *testing.T) {
	b := graph.NewPatternBuilder(3, 4)
	b.Add(0, 2)
	b.Add(1, 1)
	b.Add(1, 0)
	p, err := b.Build()
	path := filepath.Join(t.TempDir(), "m.mtx.gz")
	if err := errors.Join(err, WriteMatrix(path, p)); err != nil {
		t.Fatal(err)
	}
	m, err := ReadMatrixFile(t.Context(), path, Options{})
	if err != nil || draw(m.Pattern) != "..x. xx.. ...." {
		t.Errorf("got %+v and %v", m, err)
	}
}

func TestPublicMatrices(t *testing.T) {
	for _, want := range corpus.Matrices(t) {
		t.Run(want.File, func(t *testing.T) {
			t.Parallel()
			m, err := ReadMatrixFile(t.Context(), want.Path, Options{})
			if err != nil {
				t.Fatal(err)
			}
			p := m.Pattern
			got := []int{p.Rows(), p.Columns(), int(p.Entries()), p.DensestRow(), p.DensestColumn(), len(m.Warnings)}
			if want := []int{want.Rows, want.Columns, want.Entries, want.DensestRow, want.DensestColumn, 0}; !slices.Equal(got, want) {
				t.Fatalf("rows, columns, entries, densest row and column, and warnings are %v, want %v", got, want)
			}
			f, err := ReadFile(t.Context(), want.Path, Options{})
			if want.Rows != want.Columns {
				if !isRefusal(err) || !strings.Contains(err.Error(), "problem=column") {
					t.Errorf("as a graph: got %v, want a refusal", err)
				}
				return
			}
			g, patternErr := p.Graph()
			if err := errors.Join(err, patternErr); err != nil {
				t.Fatal(err)
			}
			if !sameGraph(f.Graph, g) || len(f.Warnings) > 0 {
				t.Errorf("the graph has %d edges and warnings %q, and the pattern's graph has %d", f.Graph.Edges(), f.Warnings, g.Edges())
			}
		})
	}
}
