package format

import (
	"fmt"
	"strings"
	"testing"

	"github.com/colorfleet/colorfleet/graph/format/internal/scan"
)

func TestLabels(t *testing.T) {
	const long = "1234567890123456789012345"
	testExamples(t, "g.txt", []example{
		{about: "0-based", content: "1 0\n1 2\n", want: "0 1 2 | 0-1 1-2"},
		{about: "sparse", content: "900 5\n5 70\n", want: "5 70 900 | 5-70 5-900"},
		{about: "large and signed", content: long + " 9\n-3 4000000000\n-20 +5\n", want: "-20 -3 +5 9 4000000000 " + long + " | -20-+5 -3-4000000000 9-" + long},
		{about: "large and weighted", content: long + " " + long + "0 5\n7 " + long + " 5\n", want: "7 " + long + " " + long + "0 | 7-" + long + " " + long + "-" + long + "0"},
		{about: "padded", content: "010 002\n002 009\n", want: "002 009 010 | 002-009 002-010"},
		{about: "words by first appearance", content: "b a\nc a\n", want: "b a c | b-a a-c"},
		{about: "a word among numbers", content: "9 2\n2 x\n", want: "9 2 x | 9-2 2-x"},
		{about: "a word first", content: "x 2\n2 9\n", want: "x 2 9 | x-2 2-9"},
		{about: "a loop keeps its vertex", content: "1 2\n3 3\n", want: "1 2 3 | 1-2"},
		{about: "legacy code page", content: "# caf\xe9\nZo\xeb Ren\xe9\n\xc2ge Zo\xeb\n", want: "Zo\xeb Ren\xe9 \xc2ge | Zo\xeb-Ren\xe9 Zo\xeb-\xc2ge"},
		{about: "labels like keywords", content: "c d\np e\ne c\n", want: "c d p e | c-d c-e p-e"},
		{about: "007 beside 7", content: "007 8\n7 8\n", want: "007 7 8 | 007-8 7-8", warns: `"007" and "7"`},
		{about: "1.0 beside 1", content: "1 2\n2 1.0\n", want: "1 2 1.0 | 1-2 2-1.0", warns: `"1.0" and "1"`},
		{about: "coordinates", content: "0.5 0.25\n", want: "0.5 0.25 | 0.5-0.25", warns: "fractions"},
		{about: "exponent beside digits", content: "1E+03 7\n1000 8\n", want: "1E+03 7 1000 8 | 1E+03-7 1000-8", warns: `"1E+03" and "1000"`},
		{about: "missing value", content: "1,2\nNA,2\n", want: "1 2 NA | 1-2 2-NA", warns: `"NA"...missing values`},
		{about: "spreadsheet error", content: "1,2\n#1,3\n#N/A,2\n", want: "1 2 | 1-2", warns: "line 3...could be edges were skipped: 1"},
		{about: "hashtags", content: "a,b\n#go,b\n\"#c\",a\n", want: "a b #c | a-b a-#c", warns: "line 2...could be edges"},
		{about: "line break", content: "from,to\n\"a\nb\",c\n", refuses: "line 2...line break"},
		{about: "zeros from a crash", content: pathEdges(2000) + "1 2\x00\x00\x00\n", refuses: "line 2001...binary data"},
	})
}

func TestDelimiters(t *testing.T) {
	const cities = "New York Los Angeles Rome | New York-Los Angeles New York-Rome"
	testExamples(t, "g.txt", []example{
		{about: "mixed blanks", content: " 1  2 \n1\t3\n2 \t 3\n3\t\t4\n", want: paw},
		{about: "mixed delimiters", content: "1,2\n1, 3\n2;3\n3 4\n", want: paw},
		{about: "no-break spaces", content: "1\u00a02\n2\u00a03\n", want: "1 2 3 | 1-2 2-3"},
		{about: "grid points", content: "0,1\t0,2\n", want: "0,1 0,2 | 0,1-0,2"},
		{about: "grouped digits", content: "from\tto\n1 000\t2 000\n2 000\t7\n7\t1 000\n", want: "1 000 2 000 7 | 1 000-2 000 1 000-7 2 000-7"},
		{about: "quoted grouped digits", content: "\"1,000\",\"2,000\"\n", want: "1,000 2,000 | 1,000-2,000"},
		{about: "decimal commas beside words", content: "from;to;w\na;b;1,5\nb;\"Doe, J\";2,5\na;c;3\n", want: "a b Doe, J c | a-b a-c b-Doe, J"},
		{about: "space, then tab", content: "1 2\t.5\n1 3\t.5\n2 3\t1\n3 4\t1\n", want: paw},
		{about: "pipes", content: "New York|Los Angeles\nRome|New York\n", want: cities},
		{about: "tabs around spaces", content: "New York\tLos Angeles\nRome\tNew York\n", want: cities},
		{about: "quotes around spaces", content: "\"New York\" \"Los Angeles\"\nRome \"New York\"\n", want: cities},
		{about: "quotes and commas", content: "\"Doe, J\",\"a \"\"b\"\"\"\n5\" disk, \"Doe, J\"\n", want: `Doe, J a "b" 5" disk | Doe, J-a "b" Doe, J-5" disk`},
		{about: "commas under semicolons", content: "Doe, J;Roe, R\nPoe, E;Doe, J\n", want: "Doe, J Roe, R Poe, E | Doe, J-Roe, R Doe, J-Poe, E"},
		{about: "decimal commas", content: "1;2;0,5\n1;3;0,5\n2;3;1\n3;4;2,5\n", want: paw},
		{about: "decimal commas after spaces", content: "1 2 0,5\n1 3 0,5\n2 3 1,5\n3 4 2,5\n", want: paw},
		{about: "Excel's sep line", content: "sep=;\nfrom;to\na,b;c\n", want: "a,b c | a,b-c"},
		{about: "empty rows and columns", content: "from,to,,\n1,2,,\n,,,\n2,3,,\n", want: "1 2 3 | 1-2 2-3"},
		{about: "note of two lines", content: "from,to,note\n1,2,\"x\n5,6,y\"\n2,3,\n", want: "1 2 3 | 1-2 2-3"},
		{about: "NetworkX attributes", content: "a b {}\nb c {'w': 1, 'x': 2}\nc a {'w': 1, 'x': 2}\n", want: "a b c | a-b a-c b-c"},
		{about: "trailing comments", content: "1 2 # first\n2 3\n", want: "1 2 3 | 1-2 2-3"},
		{about: "optional weights", content: "1 2\n1 3 .5\n2 3\n3 4\n", want: paw},
		{about: "further numbers", content: "1 2\n1 3 4\n2 3\n3 4\n", want: paw, warns: "line 2...only the first two"},
		{about: "open quote", content: "from,to\n1,2\n\"3,4\n5,6\n", refuses: "line 3...never closed"},
		{about: "unquoted delimiter", content: "from,to\na,b\nDoe, J,c\n", refuses: "line 3...quote a label"},
		{about: "empty end", content: "from,to,w\n1,2,5\n1,,5\n", refuses: "line 3...two ends"},
		{about: "adjacency list", content: "0 1 2 3 4 5\n1 2\n2 3\n3 4\n", refuses: "adjacency list"},
	})
}

func TestColumns(t *testing.T) {
	const pathOf3 = "1 2 3 | 1-2 2-3"
	contacts := repeat(30, func(i int) string { return fmt.Sprintln(1000+20*i, i%9, (i+1)%9) })
	testExamples(t, "g.csv", []example{
		{about: "any header over integers", content: "foo,bar\n1,2\n2,3\n", want: pathOf3},
		{about: "known header over words", content: "Source,Target\nb,a\n", want: "b a | b-a"},
		{about: "numbered header over words", content: "protein1 protein2\nTP53 MDM2\n", want: "TP53 MDM2 | TP53-MDM2"},
		{about: "header over a weight", content: "x,y,weight\nb,a,3\n", want: "b a | b-a"},
		{about: "labels like a header", content: "v1 v2\nv3 v4\n", want: "v1 v2 v3 v4 | v1-v2 v3-v4"},
		{about: "letters like a header", content: "u v\nv w\n", want: "u v w | u-v v-w"},
		{about: "ends among others", content: "id,time,from,to\n7,50,1,2\n8,60,2,3\n", want: pathOf3},
		{about: "decorated names", content: "start,end,Source ID,Target ID\n7,50,1,2\n8,60,2,3\n", want: pathOf3},
		{about: "pandas index", content: ",0,1\n0,1,2\n1,2,3\n", want: pathOf3},
		{about: "R row names", content: "\"from\" \"to\"\n\"1\" 3 2\n\"2\" 2 1\n", want: pathOf3},
		{about: "commented header", content: "# time src dst\n50 1 2\n60 2 3\n", want: pathOf3},
		{about: "repeated header", content: "from,to\n1,2\n\ufefffrom,to\n2,3\n", want: pathOf3},
		{about: "only a header", content: "source,target\n", want: "|"},
		{about: "by name", content: "a,B,c\n1,9,2\n2,9,3\n", columns: "A,c", want: pathOf3},
		{about: "by name over words", content: "who,how,whom\nb,knows,a\n", columns: "who,whom", want: "b a | b-a"},
		{about: "by number", content: "9,1,2\n9,2,3\n", columns: "2,3", want: pathOf3},
		{about: "remarks", content: "x,y,z\n1,2,good\n2,3,bad\n", want: pathOf3},
		{about: "unknown header over words", content: "who,whom\na,b\nb,c\n", want: "who whom a b c | who-whom a-b b-c", warns: "line 1...if it is a header"},
		{about: "title", content: "Edges of 2024\nfrom,to\n1,2\n2,3\n", want: pathOf3, warns: "line 1...title"},
		{about: "title over comments", content: "My graph\n# made today\n1 2\n2 3\n", want: pathOf3, warns: "title"},
		{about: "padded title", content: "Export,,\n,,\nfrom,to,w\na,b,1\n", want: "a b | a-b", warns: "title"},
		{about: "title over bare numbers", content: "A graph of three\n1 2\n2 3\n", want: pathOf3, warns: "title"},

		{about: "unknown names", content: "p,q,r\n1,2,3\n", refuses: `line 1..."p", "q", "r"...--columns`},
		{about: "two pairs of names", content: "from,to,source,target\n1,2,3,4\n", refuses: "--columns"},
		{about: "unheaded row numbers", content: "from\tto\n1\t5\t6\n2\t6\t7\n", refuses: "one more column...--columns"},
		{about: "one end missing", content: "idx,time,day,from\n0,5,22,71\n", refuses: "--columns"},
		{about: "triples", content: "a knows b\nb knows c\n", refuses: "--columns"},
		{about: "dates first", content: "2024-01-01,1,2\n2024-01-02,2,3\n", refuses: "--columns"},
		{about: "adjacency matrix", content: "0,1,1\n1,0,0\n1,0,0\n", refuses: "adjacency matrix"},
		{about: "labeled adjacency matrix", content: ",a,b,c\na,0,1,1\nb,1,0,0\nc,1,0,0\n", refuses: "--columns"},
		{about: "no such name", content: "from,to\n1,2\n", columns: "from,dst", refuses: `"dst"..."from", "to"`},
		{about: "no such number", content: "1,2\n", columns: "1,3", refuses: "has 2 columns"},
	})
	f, err := readString(t, contacts, Options{}, scan.DefaultChunkBytes)
	if err != nil {
		t.Fatal(err)
	}
	requireWords(t, strings.Join(f.Warnings, "\n"), "others may be meant")
}

func TestEdgeListCounts(t *testing.T) {
	testExamples(t, "g.txt", []example{
		{about: "SNAP", content: "# Nodes: 4 Edges: 4\n# FromNodeId\tToNodeId\n" + pawEdges, want: paw},
		{about: "no vertices", content: "# Nodes: 0 Edges: 0\n", want: "|"},
		{about: "only comments", content: "# nothing\n", want: "|", warns: "only comments"},
		{about: "SNAP halved", content: "# Nodes: 4 Edges: 8\n" + pawEdges, want: paw, warns: "both directions"},
		{about: "SNAP cut", content: "# Nodes: 9 Edges: 9\n" + pawEdges, refuses: "line 5...cut short...declares 9 edges...has 4"},
		{about: "KONECT cut", content: "% sym unweighted\n% 9 4 4\n" + pawEdges, refuses: "declares 9 edges...has 4"},
		{about: "KONECT bipartite", content: "% bip unweighted\n1 1\n1 2\n", refuses: "line 1...bipartite"},
		{about: "KONECT bipartite, overridden", content: "% bip unweighted\n1 3\n2 3\n", columns: "1,2", want: "1 2 3 | 1-3 2-3"},
		{about: "cut after one end", content: "1 2\n3", refuses: "line 2...two ends...cut short"},
		{about: "cut before the weight", content: "1 2 .5\n2 3 .5\n3 1", refuses: "line 3...cut short"},
		{about: "count line", content: "3 4\n1 2\n2 1\n2 3\n3 2\n", want: "1 2 3 | 1-2 2-3", warns: "counts the vertices and edges"},
		{about: "count line over weights", content: "4 2\n1 2 .5\n2 3 .5\n", want: "1 2 3 | 1-2 2-3", warns: "counts the vertices and edges"},
		{about: "count line or edge", content: "4 4\n1 2\n1 3\n2 3\n3 4\n", want: paw, warns: "may count"},
	})
	f, err := readString(t, pathEdges(50)+"Total 50\n", Options{}, scan.DefaultChunkBytes)
	if err != nil {
		t.Fatal(err)
	}
	requireWords(t, strings.Join(f.Warnings, "\n"), `"Total"`, "footer")
}
