package format

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/colorfleet/colorfleet/graph/format/internal/budget"
	"github.com/colorfleet/colorfleet/graph/format/internal/fault"
	"github.com/colorfleet/colorfleet/graph/format/internal/naming"
	"github.com/colorfleet/colorfleet/graph/format/internal/scan"
	"github.com/colorfleet/colorfleet/internal/csr"
)

// Pajek: "*Vertices n", optional lines that name them, and sections of edges.
// A project file goes on with partitions and vectors, which have "*Vertices" lines of their own.

// pajekKeyword returns a section's name in lower case and the rest of its line, or "".
func pajekKeyword(line []byte) (keyword string, rest []byte) {
	line, starred := bytes.CutPrefix(bytes.TrimLeft(line, " \t"), []byte("*"))
	if !starred {
		return "", nil
	}
	line, _, _ = bytes.Cut(line, []byte(":")) // the number and name of a relation
	word, rest := scan.NextToken(line)
	return strings.ToLower(string(word)), rest
}

func isPajekStart(line []byte) bool {
	keyword, _ := pajekKeyword(line)
	return keyword == "vertices" || keyword == "network"
}

// pajekAsides are the parts of a project that are no network.
var pajekAsides = []string{"partition", "vector", "permutation", "cluster", "hierarchy"}

func isPajekAside(line []byte) bool {
	keyword, _ := pajekKeyword(line)
	return slices.Contains(pajekAsides, keyword)
}

func isPajek(in *scan.Input) bool { return in.FindHeader(isPajekStart) >= 0 }

type pajekReader struct {
	in    *scan.Input
	edges *csr.EdgeSet
	names naming.Proposal

	networks  int
	announced bool // "*Network" has come, and its "*Vertices" not yet
	aside     bool // the lines belong to something other than the first network
	hasEdges  bool
	ids       scan.Numbering
	firstMode int64 // of a network with two modes, how many vertices are in the first

	readLine func(line []byte) error // of the current section
	count    fault.Tally             // what that must have, at least
}

func readPajek(in *scan.Input) (*File, error) {
	if !isPajek(in) {
		return nil, in.Missing(`Pajek's "*Vertices n"`)
	}
	at := in.FindHeader(func(line []byte) bool { return isPajekStart(line) || isPajekAside(line) })
	f := &File{Format: pajekName, FirstID: 1}
	scan.WarnOfTitle(f.warn, in.Lines[:at])
	r := &pajekReader{in: in, edges: csr.NewEdgeSet(in.Threads)}
	afford := func() error { return in.Budget.Afford(r.edges.Bytes()+r.names.Bytes(), budget.EdgesSoFar) }
	end, err := in.EachLine(in.Lines[at].Here(), afford, r.read)
	switch {
	case err != nil:
		return nil, err
	case r.networks > 1:
		return nil, checkOneGraph(r.networks)
	case r.count.Found < r.count.Declared:
		return nil, r.count.Check(end.LastLine)
	case !r.hasEdges:
		return nil, fault.Refuse(end.LastLine, "there is no *Edges, *Arcs, *Edgeslist, *Arcslist or *Matrix: the file is cut short, or holds a partition or a vector")
	case end.Unterminated && r.count.Declared == 0 && !r.aside:
		f.warn("line %d: the file ends without a newline, and Pajek has no count of edges to show that it is whole", end.LastLine)
	}
	if names, ok := r.names.Names(int(r.ids.Count)); ok {
		f.setNames(names)
	}
	f.Graph, err = in.Build(r.edges, int64(r.ids.Count))
	return f, err
}

func (r *pajekReader) read(l scan.BodyLine) error {
	keyword, rest := pajekKeyword(l.Text)
	switch {
	case keyword != "" && r.count.Found < r.count.Declared:
		return fmt.Errorf("the section above has too few %s: %v", r.count.Noun, r.count)
	case keyword != "":
		r.readLine, r.count = nil, fault.Tally{}
		return r.startSection(keyword, rest, l.Number)
	case r.readLine == nil, scan.IsBlank(l.Text), scan.IsComment(l.Text):
		return nil
	}
	return r.readLine(l.Text)
}

func (r *pajekReader) startSection(keyword string, rest []byte, line int64) error {
	if slices.Contains(pajekAsides, keyword) {
		r.aside = true
		return nil
	}
	switch keyword {
	case "network":
		r.networks, r.announced, r.aside = r.networks+1, true, r.networks > 0
	case "description":
	case "vertices":
		if !r.announced && !r.aside {
			r.networks, r.aside = r.networks+1, r.networks > 0
		}
		if r.announced = false; !r.aside {
			return r.startVertices(scan.Counts(rest), line)
		}
	default:
		if !r.aside {
			return r.startEdges(keyword, scan.Counts(rest))
		}
	}
	return nil
}

func (r *pajekReader) startVertices(size []int64, line int64) error {
	if len(size) == 0 || len(size) > 2 || size[len(size)-1] > size[0] {
		return errors.New(`expected "*Vertices n", or "*Vertices n k" with k vertices in the first mode`)
	}
	if len(size) == 2 && size[1] < size[0] {
		r.firstMode = size[1]
	}
	r.ids, r.readLine = scan.Numbering{First: 1, Count: uint64(size[0])}, r.readVertex
	return r.in.Admit(scan.Claim{Line: line, Vertices: size[0]})
}

func (r *pajekReader) startEdges(keyword string, count []int64) error {
	if r.ids.First == 0 {
		return errors.New(`expected "*Vertices n" before the edges`)
	}
	switch r.hasEdges = true; keyword {
	case "edges", "arcs", "links":
		r.readLine, r.count.Noun = r.readEdge, "edges"
		if len(count) == 1 { // as Infomap and some other programs write
			r.count.Declared = count[0]
		}
	case "edgeslist", "arcslist":
		r.readLine = r.readList
	case "matrix":
		rows := cmp.Or(r.firstMode, int64(r.ids.Count))
		r.readLine, r.count = r.readMatrix, fault.Tally{Noun: "values", Declared: rows * (int64(r.ids.Count) - r.firstMode)}
	default:
		return fmt.Errorf("the section %s cannot be read: save the network with *Edges or *Arcs", fault.Excerpt("*"+keyword))
	}
	return nil
}

func (r *pajekReader) readVertex(line []byte) error {
	id, rest := scan.NextToken(line)
	v, err := r.ids.Vertex(id)
	if err == nil {
		r.names.Name(v, unescape(pajekLabel(bytes.TrimLeft(rest, " \t"))))
	}
	return err
}

// pajekLabel returns the first word, or what stands in quotes. Pajek cannot escape a quote, so one within a word is text.
func pajekLabel(text []byte) []byte {
	text, quoted := bytes.CutPrefix(text, []byte(`"`))
	for i, b := range text {
		if !quoted && scan.IsSpace(b) || quoted && b == '"' && (i+1 == len(text) || scan.IsSpace(text[i+1])) {
			return text[:i]
		}
	}
	return text
}

// readEdge ignores what follows the two ends: a weight, and how to draw the edge.
func (r *pajekReader) readEdge(line []byte) error {
	first, rest := scan.NextToken(line)
	if first[len(first)-1] == ':' { // the number of a relation
		first, rest = scan.NextToken(rest)
	}
	second, _ := scan.NextToken(rest)
	r.count.Found++
	return r.join(first, second)
}

func (r *pajekReader) readList(line []byte) error {
	first, rest := scan.NextToken(line)
	err := r.join(first, first)
	for neighbor, rest := scan.NextToken(rest); len(neighbor) > 0 && err == nil; neighbor, rest = scan.NextToken(rest) {
		err = r.join(first, scan.SkipSign(neighbor)) // the sign is the edge's
	}
	return err
}

func (r *pajekReader) join(first, second []byte) error {
	u, firstErr := r.ids.Vertex(first)
	v, secondErr := r.ids.Vertex(second)
	if err := cmp.Or(firstErr, secondErr); err != nil {
		return err
	}
	r.edges.Adder(0).Add(u, v)
	return nil
}

// readMatrix takes values row by row. With two modes, the rows are the first and the columns the second.
func (r *pajekReader) readMatrix(line []byte) error {
	columns := int64(r.ids.Count) - r.firstMode
	for value, rest := scan.NextToken(line); len(value) > 0; value, rest = scan.NextToken(rest) {
		switch at := r.count.Found; {
		case !scan.IsNumber(value):
			return scan.NotANumber(value)
		case at == r.count.Declared:
			return fmt.Errorf("the matrix has more than its %d values", at)
		case !scan.IsZero(value):
			r.edges.Adder(0).Add(uint32(at/columns), uint32(r.firstMode+at%columns))
		}
		r.count.Found++
	}
	return nil
}
