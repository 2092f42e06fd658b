package format

import (
	"errors"
	"strings"
	"testing"
)

func graphMLFile(keys, graph string) string {
	return "<?xml version='1.0' encoding='utf-8'?>\n<!-- c -->\n" + `<graphml xmlns="http://graphml.graphdrawing.org/xmlns" xmlns:y="y">` +
		keys + "\n<graph edgedefault=\"directed\">\n" + graph + "\n</graph></graphml>\n"
}

var pawGraphML = graphMLFile("", `<node id="1"/><edge source="4" target="3"><data key="w">1</data></edge><node id="2"></node><node id="3"/><node id="4"/>
<edge source="1" target="2"/><edge source="2" target="1"/><edge target="1" source="3"/><edge source="2" target="3"/>`)

func TestGraphML(t *testing.T) {
	const keys = `<key id="e" for="edge" attr.name="name"/><key id="l" for="node" attr.name="Label"/><key id="n" for="node" attr.name="name"/>`
	pair := func(first, second string) string {
		return graphMLFile(keys, `<node id="n1">`+first+`</node><node id="n0">`+second+`</node><edge source="n0" target="n1"/>`)
	}
	data := func(key, text string) string { return `<data key="` + key + `">` + text + "</data>" }
	drawn := func(text string) string {
		return data("g", "<y:ShapeNode><y:NodeLabel>"+text+"<y:LabelModel>x</y:LabelModel></y:NodeLabel><y:NodeLabel>z</y:NodeLabel></y:ShapeNode>")
	}
	declared := func(encoding, id string) string {
		return strings.Replace(graphMLFile("", `<node id="`+id+`"/>`), "utf-8", encoding, 1)
	}
	testExamples(t, "g.xml", []example{
		{about: "an edge before its nodes", content: pawGraphML, want: paw},
		{about: "ids in the file's order", content: pair("", ""), want: "n1 n0 | n1-n0"},
		{about: "ids are text", content: graphMLFile("", `<node id="7"/><node id="7.0"/><node id="a&amp;b"/>`), want: "7 7.0 a&b |"},
		{about: "names", content: pair(data("l", "x")+data("n", " a&lt; "), data("n", "<![CDATA[b]]>")+data("l", "y")), want: "a< b | a<-b"},
		{about: "labels, where names repeat", content: pair(data("l", "x")+data("n", "a"), data("n", "a")+data("l", "y")), want: "x y | x-y"},
		{about: "a missing name", content: pair(data("n", "a"), ""), want: "n1 n0 | n1-n0"},
		{about: "yEd's labels", content: pair(drawn("a"), drawn("b")), want: "a b | a-b"},
		{about: "a group", content: graphMLFile("", `<node id="g"><graph><node id="g::a"/><edge source="g::a" target="b"/></graph></node><node id="b"/>`), want: "g g::a b | g::a-b"},
		{about: "nodes within data", content: pair(data("g", `<graph><node id="x"/></graph>`), ""), want: "n1 n0 | n1-n0"},
		{about: "Latin-1", content: declared("ISO-8859-1", "\xfc"), want: "ü |"},
		{about: "an undeclared node", content: graphMLFile("", `<edge source="x" target="a"/><node id="a"/>`), want: "a x | a-x", warns: `no node declares..."x"`},
		{about: "an id with a tab", content: graphMLFile("", `<node id="a&#9;b"/>`), want: "1 |", warns: "cannot be a label"},
		{about: "alone in an archive", content: zipOf(t, "README", "", "g.xml", pawGraphML), want: paw},

		{about: "two graphs", content: graphMLFile("<graph/>", ""), refuses: "2 graphs"},
		{about: "no graph", content: "<graphml/>", refuses: "no graph"},
		{about: "one id twice", content: graphMLFile("", `<node id="a"/><node id="a"/>`), refuses: "line 5...two nodes"},
		{about: "no id", content: graphMLFile("", "<node/>"), refuses: "no id"},
		{about: "no target", content: graphMLFile("", `<edge source="a"/>`), refuses: "source and a target"},
		{about: "a hyperedge", content: graphMLFile("", "<hyperedge/>"), refuses: "hypergraph"},
		{about: "a locator", content: graphMLFile("", `<locator href="other.xml"/>`), refuses: "never fetched"},
		{about: "an external entity", content: `<!DOCTYPE graphml [<!ENTITY x SYSTEM "other.txt">]><graphml><graph><node id="&x;"/></graph></graphml>`, refuses: "&x;...never expanded"},
		{about: "tags that do not match", content: graphMLFile("", `<node id="a"></edge>`), refuses: "line 5...well-formed"},
		{about: "an unknown encoding", content: declared("x-mine", "a"), refuses: "x-mine...UTF-8"},
		{about: "deep", content: pair(strings.Repeat("<a>", mostNesting), ""), refuses: "nested more than 1000"},
		{about: "cut", content: pawGraphML[:200], refuses: "cut short"},
		{about: "other XML", content: `<?xml version="1.0"?><gexf/>`, refuses: "GEXF"},
	})
	requireCutsRefused(t, graphMLName, pawGraphML, len(pawGraphML)-1)
}

func TestNodesAndLongTokensAreHeldToTheMemoryLimit(t *testing.T) {
	long := strings.Repeat("x", 1<<20)
	for what, content := range map[string]string{
		"a GraphML text": graphMLFile("<desc>"+long+"</desc>", ""),
		"a GML string":   `graph [ a "` + long + `" ]`,
		"GML nodes":      "graph [\n" + repeat(50000, func(i int) string { return "node [ id " + string(appendID(nil, i)) + " ]\n" }) + "]",
	} {
		_, err := readString(t, content, Options{MemoryLimit: 1 << 20}, 1<<16)
		if _, ok := errors.AsType[*MemoryError](err); !ok {
			t.Errorf("%s: got %v, want a MemoryError", what, err)
		}
	}
}

func FuzzGraphML(f *testing.F) {
	fuzzReader(f, graphMLName, pawGraphML, graphMLFile(`<key id="name"/>`, `<node id="a"><data key="name">b</data><graph><node id=""/></graph></node>`))
}
