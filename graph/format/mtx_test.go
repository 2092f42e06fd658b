package format

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestMatrixMarket(t *testing.T) {
	const banner = "%%MatrixMarket matrix "
	const general, array = banner + "coordinate real general\n", banner + "array real "
	testExamples(t, "g.mtx", []example{
		{about: "stored zeros and diagonal", content: general + "3 3 3\n1 1 5\n1 2 0\n3 2 0.0\n", want: "1 2 3 | 1-2 2-3"},
		{about: "spellings of values", content: general + "2 2 7\n1 2 1D+2\n1 2 -.5e-3\n1 2 NaN\n1 2 -Inf\n1 2 0x1.8p3\n1 2 1.0+100\n1 2 0,5\n", want: "1 2 | 1-2"},
		{about: "complex", content: banner + "coordinate complex hermitian\n2 2 2\n2 1 1 -1\n2 1 (1.0,2.0)\n", want: "1 2 | 1-2"},
		{about: "loose banner", content: "  %matrixmarket MATRIX Coordinate PATTERN general\n\n% c\n 2  2  1\n\n 2  1  7\n\n", want: "1 2 | 1-2"},
		{about: "no banner", content: "3 3 1\n2 1\n", want: "1 2 3 | 1-2"},
		{about: "no entries", content: general + "2 2 0\n", want: "1 2 |"},
		{about: "array", content: array + "general\n3 3\n1\n0\n0.0e5\n1e-400\n1\n-0\n0\n2\n1\n", want: "1 2 3 | 1-2 2-3"},
		{about: "symmetric array", content: array + "symmetric\n3 3\n1\n0\n4\n1\n0\n1\n", want: "1 2 3 | 1-3"},
		{about: "skew array", content: array + "skew-symmetric\n3 3\n0\n0\n-1\n", want: "1 2 3 | 2-3"},
		{about: "complex array", content: banner + "array complex hermitian\n3 3\n1 0\n0 1\n0 0\n1 0\n0 0\n1 0\n", want: "1 2 3 | 1-2"},

		{about: "title", content: "from the web\n" + pawMTX, want: paw, warns: "title"},
		{about: "no size line", content: general + pawEdges, want: paw, warns: "no size line: read as an edge list"},
		{about: "no size line, weighted", content: general + "1 2 1\n1 3 1\n2 3 1\n3 4 1\n", want: paw, warns: "no size line"},
		{about: "no size line, real", content: general + "1 2 .5\n2 7 .5\n", want: "1 2 7 | 1-2 2-7", warns: "no size line"},

		{about: "rectangular", content: general + "2 3 1\n1 3 1\n", refuses: "line 2...rectangular, 2 by 3"},
		{about: "rectangular array", content: array + "general\n2 1\n1\n1\n", refuses: "rectangular"},
		{about: "vector", content: "%%MatrixMarket vector coordinate real general\n3 1\n1 1\n", refuses: "vector"},
		{about: "cut", content: general + "3 3 3\n1 2 1\n", refuses: "line 3...cut short...declares 3 entries...has 1"},
		{about: "cut after an end", content: general + "3 3 3\n1 2 1\n2", refuses: "line 4...cut short...declares 3 entries...has 1"},
		{about: "cut in the last entry", content: general + "30 30 2\n1 2 1\n3 2", refuses: "line 4...lacks its value"},
		{about: "cut array", content: array + "general\n2 2\n1\n1\n", refuses: "declares 4 values...has 2"},
		{about: "only a banner", content: general, refuses: "expected a Matrix Market size line"},
		{about: "too many entries", content: general + "3 3 1\n1 2 1\n2 3 1\n", refuses: "too many entries"},
		{about: "0-based", content: general + "2 2 1\n0 1 1\n", refuses: "line 3...0-based"},
		{about: "bad value", content: general + "2 2 1\n1 2 x\n", refuses: `line 3..."x" is not a number`},
		{about: "no size line and a word", content: general + "1 2\n2 x\n", refuses: `line 3..."x" is not a number`},
		{about: "mistyped size line", content: general + "2 2 1O\n1 2 1\n", refuses: "line 2...size line"},
		{about: "short size line", content: "3 3\n0 1 .5\n1 2 .5\n", refuses: "no Matrix Market banner...size line...0-based"},
		{about: "header beyond the file", content: general + "2000000000 2000000000 9999999999999\n1 2 1\n", refuses: "declares 9999999999999 entries"},
	})
}

// A sorted triangle takes a path of its own, which any entry out of order must leave without loss.
func TestMatrixMarketInAndOutOfOrder(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for round := range 60 {
		n := 2 + random.IntN(40) + 5000*(round%2)
		var arcs [][2]int
		for column := 0; column < n; column += 1 + random.IntN(n/20+2) {
			for row := column; row < n; row += 1 + random.IntN(n/2) {
				arcs = append(arcs, [2]int{row, column})
			}
		}
		switch at := random.IntN(len(arcs)); round % 3 {
		case 1:
			arcs = append(arcs, arcs[at])
		case 2:
			arcs = slices.Concat(arcs[at:], arcs[:at])
		}
		content := fmt.Sprintln("%%MatrixMarket matrix coordinate pattern symmetric\n", n, n, len(arcs)) +
			repeat(len(arcs), func(i int) string { return fmt.Sprintln(arcs[i-1][0]+1, arcs[i-1][1]+1) })
		f, err := readString(t, content, Options{Threads: 3}, 1+random.IntN(200))
		if err != nil || !sameGraph(f.Graph, build(t, n, arcs)) {
			t.Fatalf("%v: another graph than that of\n%s", err, content)
		}
	}
}
