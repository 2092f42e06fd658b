package format

import (
	"errors"
	"slices"
	"strings"
	"testing"
)

// fuzzReader requires of any content a refusal or a well-formed graph, and the same one at any split.
func fuzzReader(f *testing.F, format string, seeds ...string) {
	for _, seed := range seeds {
		f.Add(seed, uint8(3))
	}
	f.Fuzz(func(t *testing.T, content string, split uint8) {
		opts := Options{Name: "g", Format: format, Threads: 1, MemoryLimit: 16 << 20}
		if format == "" {
			opts.Name += extensions[int(split)%len(extensions)]
		}
		whole, err := readString(t, content, opts, len(content)+64)
		opts.Threads = 3
		pieces, piecesErr := readString(t, content, opts, 1+int(split))
		var tooLarge *MemoryError
		switch {
		case errors.As(err, &tooLarge), errors.As(piecesErr, &tooLarge):
		case err != nil && !refused(err), (err == nil) != (piecesErr == nil):
			t.Fatalf("whole: %v; in pieces: %v", err, piecesErr)
		case err == nil:
			requireWellFormed(t, whole)
			if !sameGraph(whole.Graph, pieces.Graph) || !slices.Equal(whole.Warnings, pieces.Warnings) {
				t.Fatalf("whole: %s %q; in pieces: %s %q", describe(whole), whole.Warnings, describe(pieces), pieces.Warnings)
			}
		}
	})
}

func requireWellFormed(t *testing.T, f *File) {
	var arcs [][2]int
	for v := range f.Graph.Vertices() {
		for _, u := range f.Graph.Neighbors(v) {
			arcs = append(arcs, [2]int{v, int(u)})
		}
	}
	if !sameGraph(f.Graph, build(t, f.Graph.Vertices(), arcs)) {
		t.Fatalf("not a simple undirected graph with sorted rows: %v", arcs)
	}
	if f.Labels == nil {
		return
	}
	distinct := map[string]bool{}
	for v := range f.Labels.Len() {
		label := string(f.Labels.Append(nil, v))
		if distinct[label] = true; label == "" || strings.ContainsAny(label, "\t\r\n") {
			t.Fatalf("vertex %d has the label %q", v, label)
		}
	}
	if len(distinct) != f.Graph.Vertices() {
		t.Fatalf("%d distinct labels for %d vertices", len(distinct), f.Graph.Vertices())
	}
}

func FuzzMETIS(f *testing.F) {
	fuzzReader(f, metisName, pawMETIS, "% c\n3 2 100\n3 2\n1 1 3\n1 2\n", "2 1 11 2\n6 7 2 .5\n6 7 1 .5\n", "12 2\n10 11\n\n\n", "3 2\n2 3\n3\n\n")
}

func FuzzGRA(f *testing.F) { fuzzReader(f, graName, pawGRA, "2\r\n1: 0 0#\r\n0:#") }

func FuzzMatrixMarket(f *testing.F) {
	fuzzReader(f, mtxName, pawMTX, "2 2 1\n1 2 1D+2\n", "%MatrixMarket matrix\n1 2\n3 4\n",
		"%%MatrixMarket matrix array complex skew-symmetric\n3 3\n0 1\n0x0p1 0\n(1,nan)\n")
}

func FuzzDIMACS(f *testing.F) {
	fuzzReader(f, dimacsName, pawDIMACS, pawPACE, "p sp 2 1\nn 1 1\na 1 2 7\n")
}

func FuzzBinaryDIMACS(f *testing.F) {
	fuzzReader(f, binaryName, pawBinary, "13\nc\np edge 9 1\n\x00\x00\x00\x00\x00\x00\x00\x00\x80\x00")
}

func FuzzEdgeList(f *testing.F) {
	fuzzReader(f, edgeListName, pawEdges, "title\n,from,to,w\n0,\"a \"\"b\",c,\"x\ny\"\n", "sep=;\n007;7;0,5\n", "# Nodes: 2 Edges: 1\n# u v\n-5\t99999999999\n",
		"% sym unweighted\n% 1 2 2\na b {'w': 1}\n", "3 4\n1 2 5\n2 1 5\n2 3 5\n3 2 5\n")
}

func FuzzPunctuation(f *testing.F) {
	fuzzReader(f, edgeListName, "(0, 1)\n('a', \"b\", {'w': 1})\n", "array([[0, 1],\n [1, 2]], dtype=int8)", "a b -> c d 5\ne -> a b 7\n", "[1] 0--1 1--2\n",
		"(0, 0) (0, 1) {}\n", "{0: [1, 2], 1: {2: {}}}", "1-2\n2-3\n", "<0, 1>\n", "s,0,0,1,1,2\nt,1,2,2,3,3\n", ",0,1,2,3,4\n0,0,0,1,1,2\n1,1,2,2,3,3\n")
}

func FuzzAdjacencyList(f *testing.F) {
	fuzzReader(f, adjacencyListName, "0 1 2\n1 2\n2\n", "node,neighbors\na,\"b,c\"\n", "1 2\n0 2\n0 1 3\n2\n\n", "4\n0 2 1 2\n1 1 0\n2 1 0\n3 0\n")
}

func FuzzMultiline(f *testing.F) { fuzzReader(f, multilineName, "0 2\n1 {}\n2 0.5\n1 0\n2 0\n") }

func FuzzAdjacencyMatrix(f *testing.F) {
	fuzzReader(f, adjacencyMatrixName, "0,1\n1,0\n", ",a,b,c\nb,x,,\na,,x,\nc,,,\n", "3\n011\n100\n100\n", "\"V1\" \"V2\"\n\"1\" NA 2.5\n\"2\" 1 NA\n")
}

func FuzzSIF(f *testing.F) { fuzzReader(f, sifName, "a pp b c\nd\n", "a b\tis with\tc\n") }

func FuzzGuessing(f *testing.F) {
	fuzzReader(f, "", "0 1 2\n1 2\n2\n", "0,0,1\n1,1,2\n2,0,2\n", "1400000000 1 2\n1400000020 2 3\n", "a pp b\nb pp c\n", ",a,b\na,0,1\nb,1,0\n", "0 1\n1 {}\n1 0\n",
		"0,0,1,1,2\n1,2,2,3,3\n", "a: b, c\nb: c\n", "[(0, 1), (1, 2)]", "from to\n1 5 6\n2 6 7\n", "1 2.0\n2 1e0\n", "1 2 3\n0\n0\n0\n")
}

func FuzzDetection(f *testing.F) {
	fuzzReader(f, "", pawMETIS, pawGRA, pawMTX, pawDIMACS, pawBinary, pawPACE, pawEdges, "4 4 2\n2 1 5\n3 1 5\n", "\xff\xfe1\x00 \x002\x00")
}

func FuzzPacking(f *testing.F) {
	fuzzReader(f, "", pawBzip2, pack(f, ".gz", pawMTX), pack(f, ".zst", pawMETIS), pack(f, ".xz", pawGRA), tarOf(f, "g.col", pawDIMACS), zipOf(f, "m.mtx", pawMTX, "m_b.mtx", ""))
}
