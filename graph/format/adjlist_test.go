package format

import (
	"fmt"
	"io"
	"strings"
	"testing"
)

func TestListsOrEdges(t *testing.T) {
	testExamples(t, "g.txt", []example{
		{about: "leaves left out", content: "0 1 2 3 4 5\n1 2\n2 3\n3 4\n", want: "0 1 2 3 4 5 | 0-1 0-2 0-3 0-4 0-5 1-2 2-3 3-4", warns: "2 of the 6 vertices"},
		{about: "leaves left out after colons", content: "1: 2 3\n2: 4 5", want: "1 2 3 4 5 | 1-2 1-3 2-4 2-5"},
		{about: "names with spaces", content: "New York: Rome, San Jose\nRome: Oslo\n", want: "New York Rome San Jose Oslo | New York-Rome New York-San Jose Rome-Oslo"},
		{about: "announced", content: "Node 1: 2 3\nNode 2: 3\nNode 3: 4\nNode 4:\n", want: paw},
		{about: "dictionary of dictionaries", content: "{1: {2: {}, 3: {'w': 1}}, 2: {3: {}}, 3: {4: {}}, 4: {}}", want: paw},
		{about: "neighbors with weights", content: "1: [(2, 0.5), (3, 1)]\n2: [(3, 2)]\n3: [(4, 7)]\n", want: paw},
		{about: "padded by pandas", content: "1,2.0,3.0\n2,3.0,\n3,4.0,\n4,,\n", want: paw},
		{about: "packed into a cell", content: "a\tb;c\nb\tc\nc\ta;b\n", want: "a b c | a-b a-c b-c"},
		{about: "a title", content: "My graph\na b c\nb c\nc\n", want: "a b c | a-b a-c b-c", warns: "title"},
		{about: "first row like a METIS header", content: "4 3\n1 2 3\n2 3\n3\n", want: paw},
		{about: "by its name", content: "1 2 3\n3 4 2\n", name: "g.adjlist", want: paw, warns: "2 of the 4 vertices"},
		{about: "edges by a list's name", content: "1 2 5\n1 3 5\n2 3 5\n3 4 5\n", name: "g.adjlist", want: paw},

		{about: "a tree with some weights", content: "2 1\n3 1 5\n4 3 5\n", want: "1 2 3 4 | 1-2 1-3 3-4", warns: "only the first two"},
		{about: "a cycle with one weight", content: "1 2\n2 3 4\n3 4\n4 1\n", want: "1 2 3 4 | 1-2 1-4 2-3 3-4", warns: "only the first two"},
		{about: "a path of words under a title", content: "A few of my friends\na b\nb c\nc d\n", want: "a b c d | a-b b-c c-d", warns: "title"},
		{about: "a weighted path under a count", content: "4\n1 2 5\n2 3 6\n3 4 7\n", want: "1 2 3 4 | 1-2 2-3 3-4", warns: "title"},
		{about: "a triangle under its name", content: "triangle\na b\nb c\nc a\n", want: "a b c | a-b a-c b-c", warns: "title"},
		{about: "a triangle with row numbers", content: "0,0,1\n1,0,2\n2,1,2\n", want: "0 1 2 | 0-1 0-2 1-2", warns: "number the rows"},
		{about: "edges with colons and weights", content: "1: 2 5\n1: 3 5\n2: 3 5\n3: 4 5\n", want: paw},

		{about: "unquoted spaces", content: "Rome Paris\nNew York Rome\nOslo Rome\n", refuses: "quote a label"},
		{about: "weights", content: "1: 2 0.5 3 0.5\n2: 3 1.5\n", refuses: `line 1..."0.5"...weights`},
		{about: "whole weights", content: "0 1 2 2 2\n1 0 2 2 1\n2 0 2 1 1 3 2\n3 2 2 4 1\n4 3 1 5 2\n5 4 2\n", refuses: "--"},
		{about: "cut", content: "1: 2 3 4 5\n2: 1 3 5\n3: 1 2\n", refuses: "line 3...cut short...names 5 vertices...lists for 3"},
		{about: "cut, from NetworkX", content: "#x.py\n# GMT Mon Dec 21 02:00:00 2026\n# \n0 1 2\n1 2 3\n", refuses: "cut short"},
		{about: "cut, without names", content: "1 2 3 4\n0 2\n0 1 4\n", refuses: "cut short"},
		{about: "multiline, cut", content: "0 2\n1 {}\n2 {}\n1 2\n2 {}\n", refuses: "cut short...declares 2 neighbors...has 1"},
	})
}

func TestMatrixNames(t *testing.T) {
	testExamples(t, "g.csv", []example{
		{about: "directed, with loops", content: "1,1,1\n0,0,0\n0,0,1\n", want: "0 1 2 | 0-1 0-2"},
		{about: "two vertices", content: ",a,b\na,0,1\nb,1,0\n", want: "a b | a-b"},
		{about: "rows in another order", content: ",a,b,c\nc,1,0,0\na,0,1,1\nb,1,0,0\n", want: "a b c | a-b a-c"},
		{about: "names like a header's", content: ",i,j,k\ni,0,1,0\nj,1,0,1\nk,0,1,0\n", want: "i j k | i-j j-k"},
		{about: "headings that R has mended", content: "\"\",\"X1\",\"a.b\",\"c\"\n\"1\",0,1,0\n\"a b\",1,0,1\n\"c\",0,1,0\n", want: "1 a b c | 1-a b a b-c"},
		{about: "distances", content: "0,2,Inf,Inf\n2,0,3,Inf\nInf,3,0,1\nInf,Inf,1,0\n", want: "0 1 2 3 | 0-1 1-2 2-3"},
		{about: "weights that count", content: "0,1,2,3\n1,0,0,0\n2,0,0,5\n3,0,5,0\n", want: "0 1 2 3 | 0-1 0-2 0-3 2-3"},
		{about: "a Laplacian", content: "2 -1 -1 0\n-1 2 -1 0\n-1 -1 3 -1\n0 0 -1 1\n", want: pawFrom0},
		{about: "Julia's display", content: "4×4 Matrix{Int64}:\n 0  1  1  0\n 1  0  1  0\n 1  1  0  1\n 0  0  1  0\n", want: pawFrom0, warns: "title"},
		{about: "an upper triangle", content: "0,2,2\n0,0,2\n0,0,0\n", want: "0 1 2 | 0-1 0-2 1-2"},
		{about: "one edge both ways", content: "0,1\n1,0\n", want: "0 1 | 0-1"},
		{about: "three weighted edges", content: "1,2,3\n2,3,1\n3,1,2\n", want: "1 2 3 | 1-2 1-3 2-3"},
		{about: "edges with flags", content: "from,to,a,b,c\n1,2,0,0,0\n1,3,0,0,1\n2,3,0,0,0\n3,4,1,0,0\n4,3,0,0,0\n", want: paw},

		{about: "rectangular", content: "0,1,0,0,1\n1,0,0,1,0\n0,0,1,1,0\n", refuses: "rectangular...3 by 5...problem=column"},
		{about: "a damaged cell", content: "0,1,?,0,1\n" + strings.Repeat("1,0,0,1,0\n0,1,1,0,0\n", 2), refuses: "adjacency matrix...damaged"},
		{about: "two sets of names", content: ",x,y,z\na,0,1,1\nb,1,0,0\nc,1,1,0\n", refuses: `line 2..."a" names no column`},
		{about: "a cross-table of sources and targets", content: ",1,2,3\n0,1,1,0\n1,0,1,0\n2,0,0,1\n", refuses: "names no column"},
		{about: "cut between rows", content: ",a,b,c\na,0,1,1\nb,1,0,0\n", refuses: "cut short, 2 by 3"},
		{about: "cut within a row", content: strings.Repeat("0,1,0,0,1\n", 4) + "1,0", refuses: "line 5...2 values...cut short"},
	})
}

func TestSIF(t *testing.T) {
	testExamples(t, "g.txt", []example{
		{about: "any relation", content: "a knows b\nb knows c\n", want: "a b c | a-b b-c"},
		{about: "by its name", content: "a x b c\nd y a\ne\n", name: "g.sif", want: "a b c d e | a-b a-c a-d"},
		{about: "a relation after the ends", content: "a b knows\nb c knows\n", want: "a b c | a-b b-c"},
		{about: "edges by SIF's name", content: pawEdges, name: "g.sif", want: paw},
		{about: "users, items and ratings", content: "1 apple 5\n2 pear 1\n3 apple 4\n", refuses: "--columns"},
		{about: "cut", content: "a pp b\nb pp c\nc pp", refuses: "line 3...cut short"},
	})
}

func TestNamedTextFormats(t *testing.T) {
	for format, e := range map[string]example{
		"adjlist":   {content: "1 2 3\n1 4\n", want: "1 2 3 4 | 1-2 1-3 1-4", warns: "3 of the 4 vertices"},
		"multiline": {content: "1 2\n2 7\n3 7\n2 0\n3 0\n", want: "1 2 3 | 1-2 1-3"},
		"matrix":    {content: "0 5\n7 0\n", want: "0 1 | 0-1"},
		"sif":       {content: "1 2 3\n", want: "1 3 | 1-3"},
		"edgelist":  {content: "1 2 3\n2 3\n3 4 1\n4 1 2\n", want: "1 2 3 4 | 1-2 1-4 2-3 3-4", warns: "only the first two"},
	} {
		for _, content := range []string{e.content, pack(t, ".gz", tarOf(t, "g", e.content))} {
			f, err := readString(t, content, Options{Name: "g", Format: format}, 1)
			e.check(t, "g", f, err)
		}
	}
}

func TestTextMatrixAsStored(t *testing.T) {
	for content, want := range map[string][3]int{
		"1,1,0\n0,1,0\n0,0,1\n1,0,0\n":        {4, 3, 5},
		",x,y,z\na,0,1,1\nb,1,0,0\nc,1,1,0\n": {3, 3, 5},
		"0 2.5 0 0 0\n0 0 0 1 0\n3 0 0 0 0\n": {3, 5, 3},
	} {
		m, err := ReadMatrix(t.Context(), io.NewSectionReader(strings.NewReader(content), 0, int64(len(content))), Options{})
		if err != nil {
			t.Fatal(err)
		}
		if got := [3]int{m.Pattern.Rows(), m.Pattern.Columns(), int(m.Pattern.Entries())}; got != want {
			t.Errorf("%q has the rows, columns and entries %v, want %v", content, got, want)
		}
	}
}

// Such rows are longer than the head, from which the rules take their sample.
func TestVeryLongRows(t *testing.T) {
	const edges = 200000
	ends := func(pattern string, first int) string {
		return repeat(edges, func(i int) string { return fmt.Sprintf(pattern, first+i) })
	}
	for about, content := range map[string]string{
		"two rows": ends("%d,", 0) + "\n" + ends("%d,", 1) + "\n", "two lists": "[[" + ends("%d ", 0) + "]\n[" + ends("%d ", 1) + "]]\n",
		"one list": "[" + repeat(edges, func(i int) string { return fmt.Sprintf("(%d, %d), ", i, i+1) }) + "]",
	} {
		f, err := readString(t, content, Options{}, 0)
		if err != nil {
			t.Fatalf("%s: %v", about, err)
		}
		if g := f.Graph; g.Vertices() != edges+1 || g.Edges() != edges || g.MaxDegree() != 2 {
			t.Errorf("%s: %d vertices and %d edges", about, g.Vertices(), g.Edges())
		}
	}
}
