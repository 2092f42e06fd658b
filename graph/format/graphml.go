package format

import (
	"bytes"
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"golang.org/x/text/encoding/charmap"

	"github.com/colorfleet/colorfleet/graph/format/internal/fault"
	"github.com/colorfleet/colorfleet/graph/format/internal/scan"
)

// GraphML: XML with a <graph> of <node id> and <edge source target>. The nodes
// of a graph within a node, as yEd saves groups, join the outer graph.
// encoding/xml reads no DTD, and so neither fetches nor expands an entity.

// The kinds of name that a node may have, the best first.
const (
	graphMLNameKey  = iota // <data> under a key called "name", as igraph writes
	graphMLLabelKey        // or "label", as Gephi does
	graphMLDrawn           // the text that yEd draws
	graphMLNameKinds
)

// A graphMLElement is an open element, and what it means where it stands.
type graphMLElement struct {
	role   graphMLRole
	vertex uint32 // of the node that it is, or is in
	kind   int    // of the name that it holds
}

type graphMLRole int

const (
	graphMLIgnored graphMLRole = iota
	graphMLDocument
	graphMLRoot
	graphMLGraph
	graphMLNode
	graphMLEdge
	graphMLNodeData // or anything within it
	graphMLNodeName
)

type graphMLReader struct {
	*nodeList
	decoder *xml.Decoder
	open    []graphMLElement
	keys    [graphMLDrawn]string // the ids of the keys that hold names
	name    []byte
	drawn   int64 // the last vertex whose drawn text was taken, since it may have several
}

func isGraphML(in *scan.Input) bool {
	if !bytes.HasPrefix(bytes.TrimSpace(in.Text), []byte("<")) {
		return false
	}
	decoder := xml.NewDecoder(bytes.NewReader(in.Text))
	decoder.CharsetReader = func(_ string, text io.Reader) (io.Reader, error) { return text, nil }
	for {
		token, err := decoder.RawToken()
		if start, ok := token.(xml.StartElement); ok || err != nil {
			return start.Name.Local == "graphml" || err != nil && bytes.Contains(in.Text, []byte("<graphml"))
		}
	}
}

func readGraphML(in *scan.Input) (*File, error) {
	text, err := in.TextFrom(0)
	if err != nil {
		return nil, err
	}
	r := &graphMLReader{nodeList: newNodeList(in, graphMLNameKinds), open: []graphMLElement{{role: graphMLDocument}}, drawn: -1}
	if err := r.readAll(text); err != nil {
		return nil, err
	}
	if err := checkOneGraph(r.graphs); err != nil {
		return nil, err
	}
	f := &File{Format: graphMLName}
	if count, first := r.DeclareRest(); count > 0 {
		f.warn("edges end at ids that no node declares, such as %s: these are the last %d vertices", fault.Excerpt(first), count)
	}
	return r.finish(f)
}

func (r *graphMLReader) readAll(text io.Reader) error {
	source := &meteredText{text: text, list: r.nodeList}
	r.decoder = xml.NewDecoder(source)
	r.decoder.CharsetReader = decodeCharset
	for {
		source.sinceToken = 0
		token, err := r.decoder.Token()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err == nil {
			err = r.take(token)
		}
		if line, _ := r.decoder.InputPos(); source.err != nil {
			return source.failure(int64(line))
		} else if err != nil {
			return refuseXML(int64(line), err)
		}
	}
}

func refuseXML(line int64, err error) error {
	switch syntax, isSyntax := errors.AsType[*xml.SyntaxError](err); {
	case !isSyntax:
		return fault.Refuse(line, "%v", err)
	case strings.HasPrefix(syntax.Msg, "unexpected EOF"):
		return fault.Refuse(line, "the file is cut short: it ends before </graphml>")
	case strings.HasPrefix(syntax.Msg, "invalid character entity"):
		return fault.Refuse(line, "%s: entities other than XML's own five are never expanded", fault.Excerpt(syntax.Msg))
	default:
		return fault.Refuse(line, "this is not well-formed XML: %s", fault.Excerpt(syntax.Msg))
	}
}

func (r *graphMLReader) take(token xml.Token) error {
	current := r.open[len(r.open)-1]
	switch token := token.(type) {
	case xml.StartElement:
		if len(r.open) > mostNesting {
			return fmt.Errorf("elements are nested more than %d deep", mostNesting)
		}
		element, err := r.start(current, token)
		r.open = append(r.open, element)
		return err
	case xml.CharData:
		if current.role == graphMLNodeName && len(r.name) < mostTokenBytes {
			r.name = append(r.name, token...)
		}
	case xml.EndElement:
		if r.open = r.open[:len(r.open)-1]; current.role == graphMLNodeName {
			r.endName(current)
		}
	}
	return nil
}

func (r *graphMLReader) endName(e graphMLElement) {
	name := bytes.TrimSpace(r.name)
	if r.name = r.name[:0]; len(name) == 0 || e.kind == graphMLDrawn && r.drawn == int64(e.vertex) {
		return
	}
	if r.names[e.kind].Name(e.vertex, name); e.kind == graphMLDrawn {
		r.drawn = int64(e.vertex)
	}
}

func (r *graphMLReader) start(parent graphMLElement, e xml.StartElement) (graphMLElement, error) {
	switch name := e.Name.Local; parent.role {
	case graphMLDocument:
		if name != "graphml" {
			return parent, fmt.Errorf("expected <graphml>, found the element %s", fault.Excerpt(name))
		}
		return graphMLElement{role: graphMLRoot}, nil
	case graphMLRoot:
		return r.startInRoot(e), nil
	case graphMLGraph:
		return r.startInGraph(e)
	case graphMLNode, graphMLEdge:
		return r.startInNodeOrEdge(parent, e)
	case graphMLNodeData:
		if name == "NodeLabel" || name == "Label.Text" {
			return graphMLElement{graphMLNodeName, parent.vertex, graphMLDrawn}, nil
		}
		return parent, nil
	default:
		return graphMLElement{}, nil
	}
}

func (r *graphMLReader) startInRoot(e xml.StartElement) graphMLElement {
	switch e.Name.Local {
	case "graph":
		if r.graphs++; r.graphs == 1 {
			return graphMLElement{role: graphMLGraph}
		}
	case "key":
		id, _ := attribute(e, "id")
		name, _ := attribute(e, "attr.name")
		domain, _ := attribute(e, "for")
		kind := slices.Index([]string{graphMLNameKey: "name", graphMLLabelKey: "label"}, strings.ToLower(cmp.Or(name, id)))
		if kind >= 0 && r.keys[kind] == "" && slices.Contains([]string{"node", "all", ""}, domain) {
			r.keys[kind] = id
		}
	}
	return graphMLElement{}
}

var errLocator = errors.New("a <locator> keeps part of the graph in another file, which is never fetched")

func (r *graphMLReader) startInGraph(e xml.StartElement) (graphMLElement, error) {
	switch e.Name.Local {
	case "node":
		id, ok := attribute(e, "id")
		if !ok {
			return graphMLElement{}, errors.New("a <node> has no id")
		}
		v, err := r.Declare([]byte(id))
		return graphMLElement{role: graphMLNode, vertex: v}, err
	case "edge":
		source, hasSource := attribute(e, "source")
		target, hasTarget := attribute(e, "target")
		if !hasSource || !hasTarget {
			return graphMLElement{}, errors.New("an <edge> needs a source and a target")
		}
		return graphMLElement{role: graphMLEdge}, r.join([]byte(source), []byte(target))
	case "hyperedge":
		return graphMLElement{}, errors.New("a <hyperedge> makes this a hypergraph: replace each by the edges that it stands for")
	case "locator":
		return graphMLElement{}, errLocator
	}
	return graphMLElement{}, nil
}

func (r *graphMLReader) startInNodeOrEdge(parent graphMLElement, e xml.StartElement) (graphMLElement, error) {
	switch name := e.Name.Local; {
	case name == "graph":
		return graphMLElement{role: graphMLGraph}, nil
	case name == "locator":
		return graphMLElement{}, errLocator
	case name != "data" || parent.role == graphMLEdge:
		return graphMLElement{}, nil
	}
	if key, _ := attribute(e, "key"); key != "" && slices.Contains(r.keys[:], key) {
		return graphMLElement{graphMLNodeName, parent.vertex, slices.Index(r.keys[:], key)}, nil
	}
	return graphMLElement{role: graphMLNodeData, vertex: parent.vertex}, nil
}

func attribute(e xml.StartElement, name string) (value string, ok bool) {
	for _, a := range e.Attr {
		if a.Name.Local == name && a.Name.Space == "" {
			return a.Value, true
		}
	}
	return "", false
}

// decodeCharset follows an XML declaration. Wide encodings have been turned into UTF-8 already.
func decodeCharset(name string, text io.Reader) (io.Reader, error) {
	plain := strings.NewReplacer("-", "", "_", "", " ", "").Replace
	switch wanted := plain(strings.ToLower(name)); {
	case strings.HasPrefix(wanted, "utf"), strings.HasSuffix(wanted, "ascii"):
		return text, nil
	case wanted == "latin1", wanted == "cp1252":
		return charmap.Windows1252.NewDecoder().Reader(text), nil
	default:
		for _, page := range charmap.All {
			if plain(strings.ToLower(fmt.Sprint(page))) == wanted {
				return page.NewDecoder().Reader(text), nil
			}
		}
	}
	return nil, errors.New("this encoding cannot be read: save the file as UTF-8")
}
