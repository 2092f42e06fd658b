package format

import (
	"strings"
	"testing"
)

const (
	pawGraph6  = "Cx\n"
	pawSparse6 = ":CcM\n"
)

func TestGraph6(t *testing.T) {
	// The only edge joins the last two of 63 vertices, whose count takes four characters.
	large := "~??~" + strings.Repeat("?", 325) + "G\n"
	testExamples(t, "g", []example{
		{about: "graph6", content: pawGraph6, want: pawFrom0},
		{about: "with a header, and no newline", content: ">>graph6<<Cx", want: pawFrom0},
		{about: "sparse6", content: pawSparse6, want: pawFrom0},
		{about: "sparse6 with a header", content: ">>sparse6<<" + pawSparse6 + "\n", want: pawFrom0},
		{about: "sparse6 whose padding is no loop or edge", content: ":CoJ\n", want: "0 1 2 3 | 0-2 1-2"},
		{about: "sparse6 without a newline", content: strings.TrimSpace(pawSparse6), want: pawFrom0, warns: "without a newline"},
		{about: "digraph6", content: "&BOG\n", want: "0 1 2 | 0-1"},
		{about: "no vertices", content: "?\n", want: "|"},
		{about: "one vertex", content: ":@\n", want: "0 |"},
		{about: "a long count", content: large, want: repeat(63, func(i int) string { return string(appendID(nil, i-1)) + " " }) + "| 61-62"},
		{about: "an edge list with bars", name: "g.csv", content: "D|C\n", want: "D C | D-C"},

		{about: "several", content: pawGraph6 + "A_\n" + pawSparse6, refuses: "3 graphs...split -l 1"},
		{about: "several with headers", content: ">>graph6<<Cx\n>>graph6<<Cx\n", refuses: "2 graphs"},
		{about: "cut", content: large[:100], refuses: "cut short...326 characters...has 96"},
		{about: "cut, known by its name", name: "g.g6", content: "Dx\n", refuses: "cut short"},
		{about: "too long", content: ">>graph6<<Cxx\n", refuses: "too many"},
		{about: "bits in the padding", content: ">>graph6<<A`\n", refuses: "not zero"},
		{about: "another character", content: ">>graph6<<D1x\n", refuses: `character "1"`},
		{about: "edges past the end", content: ":C~~~~\n", refuses: "past the last"},
		{about: "too many vertices", content: ":~~~~~~~~\n", refuses: "limit is 2147483647"},
	})
	requireCutsRefused(t, graph6Name, large, len(large)-1)
	requireCutsRefused(t, sparse6Name, pawSparse6, len(pawSparse6)-1)
}

func FuzzGraph6(f *testing.F) {
	fuzzReader(f, graph6Name, pawGraph6, pawSparse6, ">>digraph6<<&BOG", ":~?@?_?G\n")
}
