package format

import (
	"bytes"
	"cmp"
	"errors"
	"html"
	"io"

	"github.com/colorfleet/colorfleet/graph/format/internal/fault"
	"github.com/colorfleet/colorfleet/graph/format/internal/naming"
	"github.com/colorfleet/colorfleet/graph/format/internal/scan"
	"github.com/colorfleet/colorfleet/internal/csr"
)

// GraphML and GML are trees in which nodes declare ids, and edges refer to those.

const (
	mostNesting = 1000
	// mostTokenBytes bounds one tag, string or run of text. Drawing programs embed pictures as such.
	mostTokenBytes = 64 << 20
)

// A nodeList gathers such nodes and edges.
type nodeList struct {
	*naming.Roster
	in    *scan.Input
	edges *csr.EdgeSet
	// names has one proposal for each kind of name that the format has, the best first.
	names  []naming.Proposal
	graphs int
}

func newNodeList(in *scan.Input, kindsOfName int) *nodeList {
	return &nodeList{Roster: naming.NewRoster(), in: in, edges: csr.NewEdgeSet(in.Threads), names: make([]naming.Proposal, kindsOfName)}
}

func (l *nodeList) join(source, target []byte) error {
	u, err := l.Mention(source)
	if err != nil {
		return err
	}
	v, err := l.Mention(target)
	if err == nil {
		l.edges.Adder(0).Add(u, v)
	}
	return err
}

// proceed reports whether the context and the budget allow reading on.
func (l *nodeList) proceed() error {
	if err := l.in.Ctx.Err(); err != nil {
		return err
	}
	need := l.Bytes() + l.edges.Bytes()
	for i := range l.names {
		need += l.names[i].Bytes()
	}
	return l.in.Budget.Afford(need, "holding the nodes and edges read so far")
}

// finish gives f its graph and its labels.
func (l *nodeList) finish(f *File) (*File, error) {
	names, err := l.Finish(l.in.Ctx, l.edges, f.warn, l.names)
	if err != nil {
		return nil, err
	}
	f.setNames(names)
	f.Graph, err = l.in.Build(l.edges, int64(names.Vertices))
	return f, err
}

// meteredText holds a tokenizer to the limits: it checks them each time the tokenizer fills its buffer.
type meteredText struct {
	text       io.Reader
	list       *nodeList
	sinceToken int64
	err        error // other than the end of the text
}

func (m *meteredText) Read(p []byte) (n int, err error) {
	const copies = 4 // a growing buffer, and what is made of the token
	if m.sinceToken > mostTokenBytes {
		err = fault.Refuse(0, "one tag, string or run of text is longer than %d MiB", mostTokenBytes>>20)
	}
	if err = cmp.Or(err, m.list.proceed(), m.list.in.Budget.Afford(copies*m.sinceToken, "one very long tag, string or run of text")); err == nil {
		n, err = m.text.Read(p)
	}
	if m.sinceToken += int64(n); !errors.Is(err, io.EOF) {
		m.err = err
	}
	return n, err
}

// failure returns the error that reading has met, placed at a line if it is a refusal.
func (m *meteredText) failure(line int64) error {
	if refusal, ok := errors.AsType[*fault.Refusal](m.err); ok {
		refusal.Line = line
	}
	return m.err
}

// checkOneGraph refuses a file that has none or several.
func checkOneGraph(graphs int) error {
	switch graphs {
	case 0:
		return fault.Refuse(0, "the file holds no graph")
	case 1:
		return nil
	}
	return fault.Refuse(0, "the file holds %d graphs: give each a file of its own", graphs)
}

// unescape replaces HTML's character references, such as &#252; and &quot;, which GML and Pajek use too.
// Unlike a browser it insists on the semicolon, so that "R&notes" stays as it is.
func unescape(text []byte) []byte {
	const longestReference = 32
	var plain []byte
	for {
		start := bytes.IndexByte(text, '&')
		if start < 0 && plain == nil {
			return text
		} else if start < 0 {
			return append(plain, text...)
		}
		plain, text = append(plain, text[:start]...), text[start:]
		length, meaning := 1, "&"
		if end := bytes.IndexByte(text[:min(len(text), longestReference)], ';'); end > 0 {
			if whole := html.UnescapeString(string(text[:end+1])); whole == ";" || whole[len(whole)-1] != ';' {
				length, meaning = end+1, whole
			}
		}
		plain, text = append(plain, meaning...), text[length:]
	}
}
