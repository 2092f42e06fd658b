package notation

import (
	"bufio"
	"bytes"
	"errors"
	"slices"

	"github.com/colorfleet/colorfleet/graph/format/internal/fault"
	"github.com/colorfleet/colorfleet/graph/format/internal/scan"
	"github.com/colorfleet/colorfleet/internal/lazy"
)

// Rewrite returns the text as tab-separated rows.
func (n *Notation) Rewrite(in *scan.Input) (*scan.Input, error) {
	return in.Rewritten(n.start.Offset, func(text *bufio.Reader) scan.Step {
		w := &rewriter{recordReader: recordReader{Notation: n, text: text, limit: in.Budget, line: n.start.Line}}
		return w.step
	})
}

// KeepsLines reports whether each row so far has had the number of its line in the file.
func (n *Notation) KeepsLines() bool { return !n.drifted }

// HasRefused reports whether an error is about the punctuation itself, and so has the file's own line.
func (n *Notation) HasRefused(err error) bool { return n.failure != nil && errors.Is(err, n.failure) }

type rewriter struct {
	recordReader
	rows         int64
	outer, inner []term
}

func (w *rewriter) step(dst []byte) ([]byte, error) {
	record, line, err := w.next()
	if err != nil {
		w.failure = err
		return dst, err
	}
	w.drifted = w.drifted || line != w.rows+1
	rows, err := w.appendRows(dst, record)
	if err != nil {
		w.failure = fault.Refuse(line, "%v: found %s", err, fault.Excerpt(record))
		return dst, w.failure
	}
	w.rows += int64(bytes.Count(rows[len(dst):], []byte{'\n'}))
	return rows, nil
}

var (
	// R numbers the rows and columns of what it prints.
	rowIndex    = lazy.Regexp(`^\[ *\d+,\]$`)
	lineIndex   = lazy.Regexp(`^\[ *\d+\]$`)
	columnIndex = lazy.Regexp(`^\[, *\d+\]`)
	// graphPart is a key of the dictionaries that describe a graph, and are no lists of neighbors.
	graphPart = lazy.Regexp(`^["'](nodes|vertices|edges|links|adjacency|graph|directed)["']$`)

	errAbridged = errors.New("the rows were printed only in part; write them to a file instead")
	errChain    = errors.New("a row of several arrows or colons may be a path or a list of neighbors; write one edge on each line")
)

func (w *rewriter) appendRows(dst, record []byte) ([]byte, error) {
	switch {
	case scan.IsComment(record) && record[0] != '"':
		return append(append(dst, record...), '\n'), nil
	case bytes.HasPrefix(record, []byte("[,1]")):
		return append(dst, "#\n"...), nil
	case bytes.HasPrefix(record, []byte("[,")) && columnIndex().Match(record):
		return nil, errors.New("the matrix was printed in blocks; save it with R's write.csv")
	case isAngled(record):
		record = record[1 : len(record)-1]
	}
	w.outer = w.split(w.outer[:0], record)
	terms := w.withoutIndex(w.outer)
	if len(terms) == 0 {
		return append(dst, '\n'), nil
	}
	if first := w.unquotedGroup(terms[0]); first.kind == group && !w.tuples && w.isEdgeAndValue(terms) {
		w.inner = w.split(w.inner[:0], w.content(first))
		if len(terms) == 1 || len(w.inner) > 1 {
			terms = w.inner
		}
	} else if len(terms) == 1 && first.kind == quoted && !w.Links && !w.Lists {
		terms = w.split(nil, first.unquoted())
	}
	if w.announced && len(terms) > 2 && announcer().Match(terms[0].text) {
		terms = terms[1:]
	}
	at := slices.IndexFunc(terms, term.isLink)
	if at < 0 {
		return w.appendRow(dst, terms, false)
	}
	return w.appendLinked(dst, terms, at)
}

// appendLinked appends the rows of a record whose first link is terms[at].
func (w *rewriter) appendLinked(dst []byte, terms []term, at int) (_ []byte, err error) {
	switch {
	case at != 1 && w.rows == 0 && !w.wrapped(): // a title
		return scan.AppendCell(dst, w.record, '\n'), nil
	case at != 1:
		return nil, errors.New("expected one label before the arrow or colon")
	case w.wrapped() && terms[0].kind == quoted && graphPart().Match(terms[0].text):
		return nil, errors.New("this dictionary describes a graph in a way that cannot be read; save its edges alone")
	}
	if len(terms) > 3 && terms[1].kind != colon && terms[3].kind == colon { // a -> b: weight
		terms = terms[:3]
	}
	if !slices.ContainsFunc(terms[2:], term.isLink) {
		if last := &terms[len(terms)-1]; w.weighted && last.kind == word {
			if cut := bytes.LastIndexByte(last.text, ' '); cut > 0 && scan.IsDecimal(last.text[cut+1:]) {
				last.text = last.text[:cut]
			}
		}
		terms[1] = terms[0]
		return w.appendRow(dst, terms[1:], true)
	}
	for edge := range slices.Chunk(terms, 3) {
		if len(edge) < 3 || edge[0].isLink() || !edge[1].isLink() || edge[1].kind == colon || edge[2].isLink() {
			return nil, errChain
		}
		edge[1] = edge[0]
		if dst, err = w.appendRow(dst, edge[1:], true); err != nil {
			return nil, err
		}
	}
	return dst, nil
}

// appendRow appends the terms as cells. It spreads out a list of neighbors, and drops attributes.
func (w *rewriter) appendRow(dst []byte, terms []term, linked bool) ([]byte, error) {
	if len(terms) == 2 {
		head, second := terms[0], w.unquotedGroup(terms[1])
		sameBrackets := head.kind == group && head.text[0] == second.text[0]
		if !sameBrackets && (w.isNeighbors(second) || linked && second.kind == group && second.text[0] == '{') {
			terms = append([]term{head}, w.neighbors(second, head.kind == group)...)
		}
	}
	start := len(dst)
	for i, t := range terms {
		if i > 0 && w.isAttributes(t) {
			break
		}
		label := w.label(t)
		if t.kind == word && (string(label) == "..." || string(label) == "…" || string(label) == "⋮") {
			return nil, errAbridged
		} else if len(label) == 0 && i < 2 || t.isLink() {
			return nil, scan.ErrOneEnd
		}
		dst = scan.AppendCell(dst, label, '\t')
	}
	if len(dst) == start {
		return append(dst, '\n'), nil
	}
	dst[len(dst)-1] = '\n'
	return dst, nil
}

// label drops the quotes or brackets around one value. A tuple keeps its own.
func (n *Notation) label(t term) []byte {
	if t.kind == group && bytes.IndexByte(t.text, ',') < 0 {
		if inner := n.split(nil, t.inner()); len(inner) == 1 && inner[0].kind != group {
			t = inner[0]
		}
	}
	if t.kind == quoted {
		return t.unquoted()
	}
	return t.text
}

// content returns what a group holds, also through the second brackets of array([...]).
func (n *Notation) content(t term) []byte {
	text := t.inner()
	if t.text[0] != '(' || len(text) == 0 || text[0] != '[' && text[0] != '{' {
		return text
	}
	if end := groupEnd(text, 0); end > 0 && trailer().Match(text[end:]) {
		return text[1 : end-1]
	}
	return text
}

// neighbors returns the items of a list, or the keys of a dictionary. Unless
// the vertices are tuples, a pair is a neighbor and its weight.
func (n *Notation) neighbors(list term, tuples bool) []term {
	items := n.split(nil, n.content(list))
	isDictionary := len(items) > 1 && items[1].kind == colon
	neighbors := items[:0]
	for i, item := range items {
		if isDictionary && (i+1 == len(items) || items[i+1].kind != colon) {
			continue
		}
		if item.kind == group && !tuples && !n.tuples && !isDictionary {
			if pair := n.split(nil, item.inner()); len(pair) > 0 {
				item = pair[0]
			}
		}
		neighbors = append(neighbors, item)
	}
	return neighbors
}

// isAttributes reports Graphviz's [weight=3] and NetworkX's {'weight': 3}.
func (n *Notation) isAttributes(t term) bool {
	if t.kind != group || t.text[0] != '{' {
		return t.kind == group && t.text[0] == '[' && slices.Contains(t.text, '=')
	}
	items := n.split(nil, t.inner())
	return len(items) == 0 || len(items) > 2 && items[1].kind == colon && items[0].kind != group && items[2].text[0] != '{'
}

func (n *Notation) isNeighbors(t term) bool {
	return t.kind == group && (t.text[0] != '(' || len(n.content(t)) < len(t.inner())) && !n.isAttributes(t)
}

// isEdgeAndValue reports whether nothing but a weight or attributes follow the first term.
func (n *Notation) isEdgeAndValue(terms []term) bool {
	rest := terms[1:]
	if len(rest) > 0 && rest[0].kind == colon {
		rest = rest[1:]
	}
	return len(terms) == 1 || len(rest) == 1 && (rest[0].isNumber() || n.isAttributes(rest[0]))
}

// unquotedGroup sees through the quotes that CSV puts around a printed list.
func (n *Notation) unquotedGroup(t term) term {
	if t.kind == quoted && t.text[0] == '"' && len(t.text) > 2 && isOpener(t.text[1]) {
		if text := t.unquoted(); groupEnd(text, 0) == len(text) {
			t.text, t.kind = text, group
		}
	}
	return t
}

func (n *Notation) withoutIndex(terms []term) []term {
	if len(terms) > 1 && terms[0].text[0] == '[' && (rowIndex().Match(terms[0].text) || len(terms) > 2 && terms[2].kind == arrow && lineIndex().Match(terms[0].text)) {
		return terms[1:]
	}
	return terms
}

// isAngled reports a pair such as <0, 1>.
func isAngled(text []byte) bool {
	return len(text) > 2 && text[0] == '<' && bytes.IndexByte(text, '>') == len(text)-1
}
