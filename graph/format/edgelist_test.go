package format

import (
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
		{about: "1.0 beside 1", content: "1 2\n2 1.0\n", want: "1 2 | 1-2"},
		{about: "coordinates", content: "0.5 0.25\n", want: "0.5 0.25 | 0.5-0.25", warns: "fractions"},
		{about: "exponent beside digits", content: "1E+03 7\n1000 8\n", want: "7 8 1000 | 7-1000 8-1000"},
		{about: "no plain spelling", content: "7.0 -0.0\n0.7e1 +3\n0 3\n", want: "0 3 7 | 0-3 0-7 3-7"},
		{about: "floats throughout keep their spelling", content: "2.0 1.0\n1.0 3.0\n", want: "2.0 1.0 3.0 | 2.0-1.0 1.0-3.0"},
		{about: "long ids stay exact", content: long + " 7\n" + long + ".0 8\n" + long[:24] + "6 7.0\n", want: "7 8 " + long + " " + long[:24] + "6 | 7-" + long + " 7-" + long[:24] + "6 8-" + long, warns: "may have lost digits"},
		{about: "007 beside 7.0", content: "007 8\n7.0 8\n7 9\n", want: "007 7 8 9 | 007-8 7-8 7-9", warns: `"007" and "7"`},
		{about: "respelled beside a missing value", content: "1,2.0\n2,3.0\n3,nan\n", want: "1 2 3 nan | 1-2 2-3 3-nan", warns: "missing values"},
		{about: "respelled among names", content: "1e5 ab\n100000 cd\n", want: "1e5 ab 100000 cd | 1e5-ab 100000-cd", warns: "spell one number"},
		{about: "section numbers", content: "1.1 2\n1.10 2\n3 4\n", want: "1.1 2 1.10 3 4 | 1.1-2 2-1.10 3-4", warns: "spell one number"},
		{about: "rounded by %g", content: "1.23457e+06 5\n", want: "1.23457e+06 5 | 1.23457e+06-5", warns: "may have lost digits"},
		{about: "rounded by Excel", content: "1.23457E+11,5\n", refuses: "rounded...as text"},
		{about: "rounded with a decimal comma", content: "1,23457E+11;5\n", refuses: "rounded...as text"},
		{about: "points beside their first number", content: "5\t5,0\n5\t5,1\n", want: "5 5,0 5,1 | 5-5,0 5-5,1", warns: "spell one number"},
		{about: "letter case", content: "Ann Bob\nann Bob\n", want: "Ann Bob ann | Ann-Bob Bob-ann", warns: `"Ann" and "ann"...letter case`},
		{about: "letter case beyond ASCII", content: "STRASSE É\nstraße É\n", want: "STRASSE É straße | STRASSE-É É-straße", warns: `"STRASSE" and "straße"`},
		{about: "normalization", content: "Zo\u00eb x\nZoe\u0308 x\n", want: "Zo\u00eb x Zoe\u0308 | Zo\u00eb-x x-Zoe\u0308", warns: `normalization...Zoe\u0308`},
		{about: "width", content: "ｶ x\nカ x\n", want: "ｶ x カ | ｶ-x x-カ", warns: "width"},
		{about: "wide digits", content: "12 x\n１２ x\n", want: "12 x １２ | 12-x x-１２", warns: "width"},
		{about: "other accents", content: "Zoë Ann\nZoe Ann\n", want: "Zoë Ann Zoe | Zoë-Ann Ann-Zoe"},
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
		{about: "one wide row", content: "0 1 2 3 4 5\n1 2\n1 3\n3 4\n", refuses: "adjacency list"},
	})
}

func TestColumns(t *testing.T) {
	const pathOf3 = "1 2 3 | 1-2 2-3"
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
		{about: "R's row names without quotes", content: "from\tto\n1\t5\t6\n2\t6\t7\n", want: "5 6 7 | 5-6 6-7"},
		{about: "a path whose weights have no heading", content: "from to\n1 2 0.5\n2 3 0.7\n", want: pathOf3},
		{about: "dates first", content: "2024-01-01,1,2\n2024-01-02,2,3\n", want: pathOf3, warns: "columns 2 and 3...times"},
		{about: "times first", content: "1400000000 1 2\n1400000020 2 3\n", want: pathOf3, warns: "columns 2 and 3...times"},
		{about: "a few small times or ids", content: "20 1 2\n45 2 3\n60 3 1\n", want: "1 2 3 20 45 60 | 1-20 2-45 3-60", warns: "may hold times"},
		{about: "row numbers first", content: "0,0,1\n1,1,2\n2,0,2\n", want: "0 1 2 | 0-1 0-2 1-2", warns: "columns 2 and 3...number the rows"},
		{about: "row numbers or a tree", content: "1,0,1\n2,0,2\n3,1,2\n", want: "0 1 2 3 | 0-1 0-2 1-3", warns: "may number the rows"},
		{about: "pandas' header", content: "0,1\n5,6\n6,7\n", want: "0 1 5 6 7 | 0-1 5-6 6-7", warns: "line 1...pandas"},
		{about: "pandas' header over weights", content: "0,1,2\n5,6,0.5\n", want: "0 1 5 6 | 0-1 5-6", warns: "line 1...pandas"},
		{about: "pandas' header over ids from 1", content: "0,1\n" + strings.ReplaceAll(pathEdges(8), " ", ",") + "9,1\n9,2\n", want: "0 1 2 3 4 5 6 7 8 9 | 0-1 1-2 1-9 2-3 2-9 3-4 4-5 5-6 6-7 7-8 8-9", warns: "line 1...pandas"},
		{about: "pandas' header over words", content: "0,1\na,b\nb,c\nc,a\n", want: "a b c | a-b a-c b-c"},
		{about: "an edge like pandas' header", content: "0,1\n1,2\n", want: "0 1 2 | 0-1 1-2"},
		{about: "two weighted edges", content: "1 2 5\n2 3 7\n", want: pathOf3},
		{about: "two edges with attributes", content: "1 2 0.5 1400000000 3 4 5 6\n2 3 1.5 1400000020 3 4 5 6\n", want: pathOf3},
		{about: "labels like two rows' names", content: "a[1] a[2] red\na[2] a[3] red\n", want: "a[1] a[2] a[3] | a[1]-a[2] a[2]-a[3]"},
		{about: "two edges or two rows", content: "1 2 3\n2 3 1\n", want: pathOf3, warns: "two edges...two ends"},

		{about: "two rows under a title", content: "My edges\n1,1,2,3,2,3,3,4\n2,3,3,4,1,1,2,3\n", want: paw, warns: "title"},
		{about: "row names and an empty column", content: "from,to,w\n1,5,6,\n2,5,7,\n3,5,8,\n4,6,7,\n5,7,8,\n", want: "5 6 7 8 | 5-6 5-7 5-8 6-7 7-8"},
		{about: "pairs that a spreadsheet has split", content: "\"(0\",\" 1)\"\n\"(1\",\" 2)\"\n", refuses: "cut into two cells"},
		{about: "pairs in wide brackets", content: "（0, 1）\n（0, 2）\n（1, 2）\n", refuses: "cut into two cells"},
		{about: "two rows, cut", content: "0,0,0,1,1,2,2,3,3,4\n1,2,3,2,3,4,5,4,5", refuses: "differ in length...cut short"},
		{about: "two rows, cut early", content: "0,0,0,1,1,2,2,3,3,4\n1,2,", refuses: "10 cells"},
		{about: "one row", content: "0,0,0,1,1,2,2,3,3", refuses: "one row of 9"},
		{about: "three rows", content: "0,0,0,1,1,2,2,3\n1,2,3,2,3,4,5,4\n5,5,6,7,8,9,1,1\n", refuses: "three long rows"},
		{about: "two rows with a gap", content: "0,0,0,1,1,2,2,3,3,4\n1,2,3,2,3,4,5,4,\"\",5\n", refuses: "two ends"},
		{about: "a column of tuples", content: ",edge\n0,\"(5, 6)\"\n1,\"(6, 7)\"\n", refuses: "two columns"},
		{about: "one column", content: "a\nb\nc\n", refuses: "two ends"},
		{about: "unknown names", content: "p,q,r\n1,2,3\n", refuses: `line 1..."p", "q", "r"...--columns`},
		{about: "two pairs of names", content: "from,to,source,target\n1,2,3,4\n", refuses: "--columns"},
		{about: "unheaded row numbers", content: "from\tto\n1\t2\t6\n2\t3\t9\n", refuses: "one more column...--columns"},
		{about: "one end missing", content: "idx,time,day,from\n0,5,22,71\n", refuses: "--columns"},
		{about: "triples", content: "a knows b\nc likes d\n", refuses: "--columns"},
		{about: "no such name", content: "from,to\n1,2\n", columns: "from,dst", refuses: `"dst"..."from", "to"`},
		{about: "no such number", content: "1,2\n", columns: "1,3", refuses: "has 2 columns"},
	})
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

func TestPunctuationAndLabels(t *testing.T) {
	const ab = "a b c | a-b b-c"
	testExamples(t, "g.txt", []example{
		{about: "one pair", content: "(0, 1)", want: "0 1 | 0-1"},
		{about: "negative ids", content: "-1->-2\n-2->3\n", want: "-2 -1 3 | -2--1 -2-3"},
		{about: "Python 2", content: "(u'a', u'b')\n(u'b', u'c')\n", want: ab},
		{about: "apostrophes", content: "(\"O'Neil\", 'a, b')\n('it\\'s', ':)')\n", want: "O'Neil a, b it's :) | O'Neil-a, b it's-:)"},
		{about: "several on a line", content: "a -> b; b -> c\n", want: ab},
		{about: "a comment after an arrow", content: "a -> b # first\nb -> c\n", want: ab},
		{about: "columns that count the arrow", content: "a -> b\nb -> c\n", columns: "1,3", want: ab},
		{about: "a header that counts the arrow", content: "from,way,to\na,->,b\nb,->,c\n", want: ab},
		{about: "hyphens in names", content: "a-1 b-2\nb-2 c--3\n", want: "a-1 b-2 c--3 | a-1-b-2 b-2-c--3"},
		{about: "hyphens beside arrows", content: "a--1 -> b-2\nb-2 -> c\n", want: "a--1 b-2 c | a--1-b-2 b-2-c"},
		{about: "arrows in both names", content: "a->b,b->c\nb->c,c->d\n", want: "a->b b->c c->d | a->b-b->c b->c-c->d"},
		{about: "arrows in some names", content: "p->x;n;.5\np->x;q->y;.5\nn;p->z;1\n", want: "p->x n q->y p->z | p->x-n p->x-q->y n-p->z"},
		{about: "two edges on each line", content: "a->b b->c\nc->d d->a\n", want: "a b c d | a-b a-d b-c c-d"},
		{about: "a repeated edge with remarks", content: "a->b red\na->b blue\nb->c red\n", want: ab},
		{about: "dashes in names", content: "A - x,B - y\nB - y,C\n", want: "A - x B - y C | A - x-B - y B - y-C"},
		{about: "colons in names", content: "chr1:5 chr2:7\nchr2:7 chr1:9\n", want: "chr1:5 chr2:7 chr1:9 | chr1:5-chr2:7 chr2:7-chr1:9"},
		{about: "subtitles", content: "Alien: Covenant\tScott\nTron: Legacy\tBridges\n", want: "Alien: Covenant Scott Tron: Legacy Bridges | Alien: Covenant-Scott Tron: Legacy-Bridges"},
		{about: "brackets in names", content: "(R)-a,f(x)\n(S)-a,f(x)\n[deleted],f(x)\n", want: "(R)-a f(x) (S)-a [deleted] | (R)-a-f(x) f(x)-(S)-a f(x)-[deleted]"},
		{about: "area codes", content: "(555) 01,(555) 02\n(555) 02,(555) 03\n", want: "(555) 01 (555) 02 (555) 03 | (555) 01-(555) 02 (555) 02-(555) 03"},
		{about: "remarks with colons", content: "a b weight: 3\nb c weight: 4\n", want: ab},
		{about: "signs", content: "a b -\nb c +\n", want: ab},

		{about: "cut list", content: "[(0, 1), (1, 2), (2", refuses: "never closed...cut short"},
		{about: "cut pair", content: "(0, 1)\n(1, 2)\n(2, 3", refuses: "line 3...cut short"},
		{about: "cut arrow", content: "0 -> 1\n0 -> 2\n1 ->", refuses: "line 3...two ends"},
		{about: "abridged", content: "[[0 1]\n [0 2]\n ...\n [7 8]]\n", refuses: "line 3...only in part"},
		{about: "chain", content: "0 -> 1 -> 2\n1 -> 0\n", refuses: "line 1...path or a list"},
		{about: "a number before the ends", content: "1 a -> b\n2 b -> c\n", refuses: "line 2...one label before"},
		{about: "node-link data", content: "{'nodes': [0, 1], 'edges': [(0, 1)]}\n", refuses: "dictionary"},
		{about: "records", content: "[{'source': 0, 'target': 1}, {'source': 1, 'target': 2}]\n", refuses: "colons"},
		{about: "an item with one end", content: "[(0, 1), (0, 2), (5,), (1, 2)]\n", refuses: "item 3...two ends"},
	})
}
