package format

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"unicode/utf8"

	"github.com/colorfleet/colorfleet/graph/format/internal/fault"
	"github.com/colorfleet/colorfleet/graph/format/internal/scan"
)

// GML: pairs of a key and a value, which is a word, a string, or a list of
// such pairs in brackets. The list "graph" has lists "node" with an id, and "edge" with a source and a target.

func isGML(in *scan.Input) bool {
	const mostPairs = 32 // "Creator", "Version" and the like come first
	t := newGMLTokenizer(bytes.NewReader(in.Text))
	for range mostPairs {
		key, value, err := t.pair()
		if err != nil || value == gmlEnd {
			return false
		}
		if value == gmlList {
			return string(key) == "graph"
		}
	}
	return false
}

func readGML(in *scan.Input) (*File, error) {
	text, err := in.TextFrom(0)
	if err != nil {
		return nil, err
	}
	r := &gmlReader{nodeList: newNodeList(in, len(gmlNodeKeys)-1)}
	source := &meteredText{text: text, list: r.nodeList}
	r.gmlTokenizer = newGMLTokenizer(source)
	r.onToken = func() { source.sinceToken = 0 }
	if err := r.readFile(); source.err != nil {
		return nil, source.failure(r.line)
	} else if err != nil {
		return nil, fault.Refuse(r.line, "%v", err)
	}
	if err := checkOneGraph(r.graphs); err != nil {
		return nil, err
	}
	if count, first := r.DeclareRest(); count > 0 {
		return nil, fault.Refuse(0, "an edge ends at the id %s, which no node has", fault.Excerpt(first))
	}
	return r.finish(&File{Format: gmlName})
}

var (
	gmlNodeKeys = [...]string{"id", "label", "name"} // the last two are the kinds of name, the best first
	gmlEdgeKeys = [...]string{"source", "target"}

	errGMLCut = errors.New("the file is cut short: it ends within a list or a string")
)

type gmlReader struct {
	*nodeList
	*gmlTokenizer
	values [len(gmlNodeKeys)][]byte // of the node or edge that is being read
	found  [len(gmlNodeKeys)]bool
}

func (r *gmlReader) readFile() error {
	for {
		key, value, err := r.pair()
		switch {
		case errors.Is(err, io.EOF):
			return nil
		case err != nil:
		case value == gmlEnd:
			err = errors.New(`a "]" closes no list`)
		case value == gmlList && string(key) == "graph":
			err = r.readGraph()
		case value == gmlList && (string(key) == "node" || string(key) == "edge"):
			err = fmt.Errorf("this %s stands outside the graph's brackets", key)
		case value == gmlList:
			err = r.skipList(1)
		}
		if err != nil {
			return err
		}
	}
}

// eachPair calls visit up to the end of the open list. If the value is a list, visit must read or skip it.
func (r *gmlReader) eachPair(visit func(key []byte, value gmlKind) error) error {
	for {
		key, value, err := r.pair()
		switch {
		case errors.Is(err, io.EOF):
			return errGMLCut
		case err != nil, value == gmlEnd:
			return err
		}
		if err := visit(key, value); err != nil {
			return err
		}
	}
}

func (r *gmlReader) skipList(depth int) error {
	if depth > mostNesting {
		return fmt.Errorf("lists are nested more than %d deep", mostNesting)
	}
	return r.eachPair(func(_ []byte, value gmlKind) error {
		if value == gmlList {
			return r.skipList(depth + 1)
		}
		return nil
	})
}

func (r *gmlReader) readGraph() error {
	if r.graphs++; r.graphs > 1 {
		return r.skipList(1)
	}
	return r.eachPair(func(key []byte, value gmlKind) error {
		switch {
		case value != gmlList:
			return nil
		case string(key) == "node":
			return r.readNode()
		case string(key) == "edge":
			return r.readEdge()
		}
		return r.skipList(2)
	})
}

func (r *gmlReader) readNode() error {
	if err := r.readValues(gmlNodeKeys[:], 1); err != nil {
		return err
	}
	if !r.found[0] {
		return errors.New("a node has no id")
	}
	v, err := r.Declare(r.values[0])
	for kind := range r.names {
		if err == nil && r.found[1+kind] {
			r.names[kind].Name(v, r.values[1+kind])
		}
	}
	return err
}

func (r *gmlReader) readEdge() error {
	if err := r.readValues(gmlEdgeKeys[:], 2); err != nil {
		return err
	}
	if !r.found[0] || !r.found[1] {
		return errors.New("an edge needs a source and a target")
	}
	return r.join(r.values[0], r.values[1])
}

// readValues keeps the values of the given keys, of which the first few are ids.
func (r *gmlReader) readValues(keys []string, ids int) error {
	clear(r.found[:])
	return r.eachPair(func(key []byte, value gmlKind) error {
		at := slices.IndexFunc(keys, func(wanted string) bool { return wanted == string(key) })
		switch {
		case value == gmlList:
			return r.skipList(3)
		case at < 0:
			return nil
		case at < ids && r.found[at]:
			return fmt.Errorf("%q is given twice in one list", keys[at])
		}
		r.values[at], r.found[at] = append(r.values[at][:0], unescape(r.token)...), true
		// An id is a number, so 7, 07 and 7.0 are one. Longer ones stay as they are, and so stay exact.
		if id, whole := scan.WholeNumber(r.token); at < ids && value == gmlWord && whole && max(id, -id) < 1<<53 {
			r.values[at] = strconv.AppendInt(r.values[at][:0], id, 10)
		}
		return nil
	})
}

type gmlKind int

const (
	gmlWord gmlKind = iota
	gmlString
	gmlList // its opening bracket
	gmlEnd  // its closing one
)

type gmlTokenizer struct {
	text       *bufio.Reader
	line       int64
	key, token []byte
	onToken    func()
}

func newGMLTokenizer(text io.Reader) *gmlTokenizer {
	return &gmlTokenizer{text: bufio.NewReader(text), line: 1, onToken: func() {}}
}

// pair returns a key in lower case and the kind of its value, whose text is the token. At a list's end there is no key.
func (t *gmlTokenizer) pair() (key []byte, value gmlKind, err error) {
	kind, err := t.next()
	switch {
	case err != nil, kind == gmlEnd:
		return nil, kind, err
	case kind != gmlWord || !startsGMLKey(t.token[0]):
		return nil, kind, fmt.Errorf("expected a key, found %s", fault.Excerpt(t.token))
	}
	t.key = t.key[:0]
	for _, b := range t.token {
		t.key = append(t.key, b|0x20)
	}
	switch value, err = t.next(); {
	case errors.Is(err, io.EOF):
		err = errGMLCut
	case value == gmlEnd:
		err = errors.New(`a key has no value before "]"`)
	}
	return t.key, value, err
}

func startsGMLKey(b byte) bool { return b|0x20-'a' < 26 || b == '_' || b >= utf8.RuneSelf }

func isGMLSpace(b byte) bool { return b <= ' ' }

func (t *gmlTokenizer) next() (gmlKind, error) {
	b, err := t.skipSpace()
	t.onToken()
	t.token = append(t.token[:0], b)
	switch {
	case err != nil:
		return gmlWord, err
	case b == '[':
		return gmlList, nil
	case b == ']':
		return gmlEnd, nil
	case b == '"':
		return gmlString, t.readString()
	}
	for {
		if b, err = t.text.ReadByte(); err != nil {
			return gmlWord, nil //nolint:nilerr // it comes again with the next token
		}
		if isGMLSpace(b) || b == '[' || b == ']' || b == '"' {
			return gmlWord, t.text.UnreadByte()
		}
		t.token = append(t.token, b)
	}
}

// skipSpace returns the first byte that is neither space nor in a comment.
func (t *gmlTokenizer) skipSpace() (byte, error) {
	for inComment := false; ; {
		b, err := t.text.ReadByte()
		switch {
		case err != nil:
			return 0, err
		case b == '\n':
			t.line, inComment = t.line+1, false
		case b == '#':
			inComment = true
		case !inComment && !isGMLSpace(b):
			return b, nil
		}
	}
}

// readString lets a backslash escape a quote, as some programs write though GML
// has no such rule. A quote that ends its line or list still ends the string.
func (t *gmlTokenizer) readString() error {
	t.token = t.token[:0]
	for {
		b, err := t.text.ReadByte()
		switch {
		case err != nil:
			return errGMLCut
		case b == '\n':
			t.line++
		case b != '"':
		case !bytes.HasSuffix(t.token, []byte(`\`)) || t.atEndOfValue():
			return nil
		default:
			t.token = t.token[:len(t.token)-1]
		}
		t.token = append(t.token, b)
	}
}

func (t *gmlTokenizer) atEndOfValue() bool {
	ahead, _ := t.text.Peek(16)
	ahead = bytes.TrimLeft(ahead, " \t")
	return len(ahead) == 0 || ahead[0] == '\n' || ahead[0] == ']'
}
