package format

import "testing"

const pawPajek = "*Vertices 4\n*Edges\n" + pawEdges

func TestPajek(t *testing.T) {
	testExamples(t, "g.net", []example{
		{about: "edges", content: pawPajek, want: paw},
		{about: "names, weights and drawing", content: "% c\n*Network n\n*vertices 3\n 1 \"a b\" 0.1 0.2 ic Red\n 2 c#, 0 0\n 3 \"&#34;d\"\n*arcs\n2 1 -1.5 c Blue l \"x\"\n", want: `a b c#, "d | a b-c#,`},
		{about: "names out of order", content: "*Vertices 2\n2 b\n1 a\n*Edges\n", want: "a b |"},
		{about: "names that repeat", content: "*Vertices 2\n1 a\n2 a\n*Edges\n1 2\n", want: "1 2 | 1-2"},
		{about: "a vertex named twice", content: "*Vertices 2\n1 a\n1 b\n*Edges\n1 2\n", want: "1 2 | 1-2"},
		{about: "some names", content: "*Vertices 3\n1 a\n*Edges\n1 2\n", want: "1 2 3 | 1-2"},
		{about: "lists", content: "*Vertices 4\n*Arcslist\n1 2 -3\n4\n*Edgeslist\n3 2 4\n", want: paw},
		{about: "relations", content: "*Vertices 4\n*Arcs :1 \"likes\"\n1 2\n*Edges:2 \"knows\"\n1 3\n\n*Arcs\n1: 2 3 1\n2: 4 3 1\n", want: paw},
		{about: "a matrix", content: "*Vertices 4\n*Matrix\n1 1 -1 0\n0 0 .5 0.00\n0 0 0 0 0 0\n2 0\n", want: paw},
		{about: "a matrix of two modes", content: "*Vertices 5 2\n*Matrix\n1 0 1\n0 1 0\n", want: "1 2 3 4 5 | 1-3 1-5 2-4"},
		{about: "a project", content: "*Partition p\n*Vertices 1\n7\n*Network n\n" + pawPajek + "*Vector v\n*Vertices 4\n.5\n9\n9\n9\n", want: paw},
		{about: "no final newline", content: "*Vertices 2\n*Edges\n1 2", want: "1 2 | 1-2", warns: "line 3...no count of edges"},
		{about: "an edge list of that name", content: "a b\nb c\n", want: "a b c | a-b b-c"},

		{about: "two networks", content: "*Network a\n" + pawPajek + "*Network b\n" + pawPajek, refuses: "2 graphs"},
		{about: "two files joined", content: pawPajek + pawPajek, refuses: "2 graphs"},
		{about: "cut among the vertices", content: "*Vertices 3\n1 a\n2 b\n", refuses: "cut short"},
		{about: "cut within an edge", content: pawPajek + "3", refuses: "line 7...two ends...cut short"},
		{about: "cut below a count", content: "*Vertices 3\n*Edges 2\n1 2\n", refuses: "cut short...2 edges"},
		{about: "a cut matrix", content: "*Vertices 2\n*Matrix\n0 1\n1\n", refuses: "cut short...4 values...has 3"},
		{about: "a short matrix", content: "*Vertices 2\n*Matrix\n0 1\n*Edges\n", refuses: "line 4...too few values"},
		{about: "a long matrix", content: "*Vertices 1\n*Matrix\n0 1\n", refuses: "more than its 1 values"},
		{about: "ids from 0", content: "*Vertices 2\n*Edges\n0 1\n", refuses: "line 3...0-based"},
		{about: "edges first", content: "*Network n\n*Edges\n1 2\n", refuses: "line 2...*Vertices"},
		{about: "events in time", content: "*Vertices 2\n*Events\nTI 1\n", refuses: `"*events"`},
		{about: "too many vertices", content: "*Vertices 3000000000\n*Edges\n", refuses: "limit is 2147483647"},
	})
}

func FuzzPajek(f *testing.F) {
	fuzzReader(f, pajekName, pawPajek, "*Network\n*Vertices 3 1\n1 \"a\"\n2 b\n3 &lt;\n*Matrix\n1 0\n*Arcslist\n1 -2\n*Vector\n*Vertices 3\n")
}
