package format

import "testing"

const pawLigra = "AdjacencyGraph\n4\n8\n0\n2\n4\n7\n1\n2\n0\n2\n0\n1\n3\n2\n"

func TestLigra(t *testing.T) {
	testExamples(t, "g.adj", []example{
		{about: "symmetric", content: pawLigra, want: pawFrom0},
		{about: "directed, on few lines", content: "AdjacencyGraph 4 4\n0 0 1 3 0\n0 1 2", want: pawFrom0},
		{about: "weighted", content: "WeightedAdjacencyGraph\n3\n2\n0\n2\n2\n1\n2\n-7\n0.5\n", want: "0 1 2 | 0-1 0-2"},
		{about: "no arcs", content: "AdjacencyGraph\n2\n0\n0\n0\n", want: "0 1 |"},
		{about: "no vertices", content: "AdjacencyGraph\n0\n0\n", want: "|"},

		{about: "no counts", content: "AdjacencyGraph\n4\n", refuses: "counts of vertices and arcs"},
		{about: "weights cut", content: "WeightedAdjacencyGraph\n2\n1\n0\n1\n1\n", refuses: "cut short...4 offsets, arcs and weights...has 3"},
		{about: "too long", content: pawLigra + "1\n", refuses: "too many"},
		{about: "falling offsets", content: "AdjacencyGraph\n3\n2\n0\n2\n1\n1\n2\n", refuses: "line 6...1 follows 2"},
		{about: "an offset too large", content: "AdjacencyGraph\n2\n1\n0\n2\n1\n", refuses: "line 5...beyond"},
		{about: "a fraction as an offset", content: "AdjacencyGraph\n2\n1\n0\n.5\n1\n", refuses: "line 5...expected an offset"},
		{about: "ids from 1", content: "AdjacencyGraph\n2\n1\n0\n1\n2\n", refuses: "line 6...vertex 2...1-based"},
		{about: "a word as a weight", content: "WeightedAdjacencyGraph\n2\n1\n0\n1\n1\nx\n", refuses: "line 7...not a number"},
		{about: "arcs without vertices", content: "AdjacencyGraph\n0\n1\n0\n", refuses: "line 4...out of range"},
	})
	requireCutsRefused(t, ligraName, pawLigra, len(pawLigra)-1)
}

func FuzzLigra(f *testing.F) {
	fuzzReader(f, ligraName, pawLigra, "WeightedAdjacencyGraph 2 1\n0 1 1 -.5")
}
