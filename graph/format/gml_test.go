package format

import (
	"strings"
	"testing"
)

const pawGML = `Creator "someone [x]"
# a comment
graph
[
  directed 1 _a 1 état "x"
  node [ id 1 graphics [ id 9 fill "#ff0000" ] ]
  node [ id 2 ] node[id 3]
  edge [ source 4 target 3 value -INF ]
  node [ id 4 note "two
lines" ]
  edge [ target 1 source 2 ] edge [ source 1 target 3 ] edge [ source 2 target 03 ] edge [ source 2 target 2 ]
]
`

func TestGML(t *testing.T) {
	pair := func(first, second string) string {
		return "graph [\nnode [ id 7 " + first + " ]\nnode [ id 3 " + second + " ]\nedge [ source 3 target 7 ]\n]\n"
	}
	testExamples(t, "g", []example{
		{about: "an edge before its node", content: pawGML, want: paw},
		{about: "ids in the file's order", content: pair("", ""), want: "7 3 | 7-3"},
		{about: "labels", content: pair(`label "M&#252;ller &amp; R&notes" name "x"`, `LABEL 5 name "y"`), want: "Müller & R&notes 5 | Müller & R&notes-5"},
		{about: "names", content: pair(`label "x" name "a"`, `label "x" name "b"`), want: "a b | a-b"},
		{about: "a missing label", content: pair(`label "a"`, ""), want: "7 3 | 7-3"},
		{about: "a label with a line break", content: pair(`label "a&#10;b"`, `label "c"`), want: "7 3 | 7-3"},
		{about: "backslashes", content: pair(`label "\"a\" b"`, `label "C:\"`), want: `"a" b C:\ | "a" b-C:\`},
		{about: "strings and long numbers as ids", content: `graph [ node [ id "x" ] node [ id 99999999999999999998 ] node [ id 99999999999999999999 ] ]`, want: "x 99999999999999999998 99999999999999999999 |"},
		{about: "no nodes", content: "graph [ ]", want: "|"},

		{about: "two graphs", content: pawGML + pawGML, refuses: "2 graphs"},
		{about: "an unknown id", content: "graph [ node [ id 1 ] edge [ source 1 target 2 ] ]", refuses: `id "2"...no node`},
		{about: "one id twice", content: "graph [\nnode [ id 1 ]\nnode [ id 1 ] ]", refuses: `line 3...two nodes...id "1"`},
		{about: "two targets", content: "graph [ edge [ source 1 target 1 target 2 ] ]", refuses: `"target" is given twice`},
		{about: "no id", content: `graph [ node [ label "a" ] ]`, refuses: "no id"},
		{about: "no target", content: "graph [ node [ id 1 ] edge [ source 1 ] ]", refuses: "source and a target"},
		{about: "no value", content: "graph [ node [ id ] ]", refuses: "no value"},
		{about: "a bracket too many", content: "graph [ node [ id 1 ] ] ]", refuses: "closes no list"},
		{about: "closed too early", content: "graph [ node [ id 1 ] ] node [ id 2 ]", refuses: "outside"},
		{about: "deep", content: "graph [" + strings.Repeat(" a [", mostNesting), refuses: "nested more than 1000"},
	})
	requireCutsRefused(t, gmlName, pawGML, len(pawGML)-1)
}

func FuzzGML(f *testing.F) {
	fuzzReader(f, gmlName, pawGML, `graph [ node [ id "a" label "&#9;\"" ] node [ id 1e3 name x ] ]`)
}
