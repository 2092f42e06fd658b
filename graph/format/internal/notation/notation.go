// Package notation reads edges as programs print them and people type them:
// (0, 1), 0 -> 1, 'a' 'b', 0: [1, 2]. It rewrites such text as tab-separated
// rows, so that nothing else need know of brackets, quotes and arrows.
package notation

import (
	"bufio"
	"bytes"
	"slices"
	"strings"

	"github.com/colorfleet/colorfleet/graph/format/internal/scan"
	"github.com/colorfleet/colorfleet/internal/lazy"
)

// sampleBytes is how much of the head is searched for records.
const sampleBytes = 256 << 10

// A Notation is how one text uses punctuation, as far as its head shows.
type Notation struct {
	// Links is set if arrows or colons stand between the labels, where a plain table might have a column.
	Links bool
	// Lists is set if the punctuation says that the labels after the first are its neighbors.
	Lists bool

	start     scan.Position // past the brackets that enclose the whole text, if any do
	items     bool          // commas separate the records
	mark      string        // a dash or colon that links two labels with no space around it
	spaced    bool          // arrows have spaces around them, so one without is part of a label
	dashed    bool          // a lone dash is an arrow
	tuples    bool          // vertices are in brackets
	phrases   bool          // labels hold spaces
	weighted  bool          // a number follows each phrase
	announced bool          // a word such as "Edge" starts each record

	drifted bool  // some row is not on its record's line
	failure error // what ended the rewriting
}

func (n *Notation) wrapped() bool { return n.start.Offset > 0 }

var (
	opening     = lazy.Regexp(`^\s*(\w+\s*=\s*)?([\w.]+\()?[\[({]`)
	listOfPairs = lazy.Regexp(`^\s*(\([^()]*\)\s*,\s*){2}(\(|$)`)
	startOfList = lazy.Regexp(`^\s*([\w.]+\()?[\[({]\s*[\d'"\[({]`)
	announcer   = lazy.Regexp(`(?i)^(edge|node|vertex)$`)
)

// Of returns the notation of a text, or nil for a plain table.
func Of(in *scan.Input) *Notation {
	first := firstLine(in)
	text := in.Text[first.Offset:]
	whole := in.Whole && len(text) <= sampleBytes
	text = text[:min(len(text), sampleBytes)]
	if !slices.ContainsFunc(in.Lines, mayBePunctuated) && len(in.Lines) > 0 {
		return nil
	}
	n := &Notation{start: scan.Position{Line: 1}, dashed: true, mark: tightMark(in.Lines)}
	if length := wrapperLength(text, whole); length > 0 {
		n.start, text = scan.Position{Offset: first.Offset + length, Line: first.Line}, text[length:]
	}
	line, _, _ := bytes.Cut(text[:min(len(text), 4<<10)], []byte{'\n'})
	n.items = n.wrapped() || listOfPairs().Match(line) && (len(in.Lines) < 2 || bytes.HasSuffix(bytes.TrimSpace(in.Lines[0].Text), []byte{','}))

	records := n.sample(in, text, whole)
	punctuated := slices.DeleteFunc(slices.Clone(records), func(terms []term) bool { return !n.isPunctuated(terms) })
	isPlain := 2*len(punctuated) <= len(records) && !n.wrapped() && !areMostlyEmptyLists(records, punctuated)
	if len(records) == 0 && startOfList().Match(line) { // one record fills the sample
		isPlain = false
	}
	if isPlain || !n.wrapped() && (hasArrowsInLabels(records) || hasColonsInLabels(punctuated) || hasLinksInRemarks(punctuated)) {
		return nil
	}
	n.learn(punctuated)
	return n
}

func mayBePunctuated(l scan.Line) bool {
	return bytes.ContainsAny(l.Text[:min(len(l.Text), 256)], `([{<'":-=→←↔⟶⟷⇒–—`)
}

// firstLine returns where the data begins, even if that line is longer than the head.
func firstLine(in *scan.Input) scan.Position {
	if len(in.Lines) > 0 {
		return in.Lines[0].Here()
	}
	first := scan.Position{Line: 1}
	for l := range in.All() {
		first = l.Next()
	}
	return first
}

// wrapperLength returns the length of an opening such as "[" or "array([", if it encloses the whole text.
func wrapperLength(text []byte, whole bool) int {
	length := len(opening().Find(text[:min(len(text), 256)]))
	if length == 0 {
		return 0
	}
	if end := groupEnd(text, length-1); end > 0 {
		if whole && trailer().Match(text[end:]) {
			return length
		}
		return 0
	}
	line, _, _ := bytes.Cut(bytes.TrimSpace(text[length:]), []byte{'\n'})
	if startOfList().Match(text) && (len(line) > 0 && isOpener(line[0]) || text[length-1] == '{' || slices.Contains(line, ';')) {
		return length
	}
	return 0
}

// tightMark returns the dash or colon of lines such as "1-2" and "1:2,3". Names
// hold these too, so words must be seen on both sides of it.
func tightMark(lines []scan.Line) string {
	for _, mark := range append(dashes[:len(dashes):len(dashes)], ":") {
		heads, tails := map[string]bool{}, []string{}
		fits, pairs, numbers, distinct := len(lines) > 0, true, true, true
		for i := 0; fits && i < len(lines); i++ {
			head, tail, found := strings.Cut(string(bytes.TrimSpace(lines[i].Text[:min(len(lines[i].Text), sampleBytes)])), mark)
			if i == 0 && len(lines) > 1 && (!found || strings.Contains(head, " ") || scan.IsDigit(lines[1].Text[0]) && !scan.IsDigit(lines[0].Text[0])) { // a title or header
				continue
			}
			if fits = found && head != "" && !strings.ContainsAny(head, " \t,;|") && !strings.Contains(tail, mark); !fits {
				break
			}
			labels := strings.FieldsFunc(tail, func(r rune) bool { return strings.ContainsRune(" \t,;", r) })
			if len(labels) == 2 && strings.Contains(labels[1], ".") && scan.IsDecimal([]byte(labels[1])) {
				labels = labels[:1]
			}
			distinct = distinct && !heads[head]
			heads[head], tails, pairs = true, append(tails, labels...), pairs && len(labels) == 1
			numbers = numbers && isPlainInteger(head) && !slices.ContainsFunc(labels, func(label string) bool { return !isPlainInteger(label) })
		}
		recurs := slices.ContainsFunc(tails, func(label string) bool { return heads[label] })
		if fits && (numbers || recurs) && (pairs || mark == ":" && distinct) {
			return mark
		}
	}
	return ""
}

func isPlainInteger(label string) bool {
	return scan.IsInteger([]byte(label)) && (label[0] != '0' || len(label) == 1)
}

// sample returns the terms of the first records.
func (n *Notation) sample(in *scan.Input, text []byte, whole bool) (records [][]term) {
	r := recordReader{Notation: n, text: bufio.NewReader(bytes.NewReader(text)), limit: in.Budget}
	for len(records) < scan.SampleLines {
		record, _, err := r.next()
		if err != nil || r.ended && !whole {
			break
		}
		if terms := n.split(nil, bytes.Clone(record)); len(terms) > 0 && !scan.IsComment(record) {
			records = append(records, terms)
		}
	}
	return records
}

// isPunctuated reports whether a record has marks around or between its first two labels.
func (n *Notation) isPunctuated(terms []term) bool {
	if at := slices.IndexFunc(terms, term.isLink); at > 0 && linksFirstLabels(terms, at) {
		return true
	}
	first := n.unquotedGroup(terms[0])
	if len(terms) == 1 {
		return first.kind == group || isAngled(first.text) || first.kind == quoted && bytes.ContainsAny(first.text, ",;") && !scan.IsNumbers(first.text)
	}
	switch second := terms[1]; {
	case first.kind == group && second.kind == group:
		return second.after != '\t' && second.after != ';' || !staysWhole(first.text)
	case first.kind == group:
		inOneCell := slices.ContainsFunc(terms[2:], func(t term) bool { return t.after != 0 }) && !slices.Contains(first.text, ',') // as in "(555) 0100,"
		return rowIndex().Match(first.text) || !inOneCell && (second.isNumber() || len(terms) > 2 && terms[2].kind == group)
	case first.text[0] == '\'' && first.kind == quoted:
		return second.kind == quoted
	case first.text[0] == '<' && first.kind == word:
		return bytes.HasSuffix(terms[len(terms)-1].text, []byte{'>'}) && !bytes.HasSuffix(first.text, []byte{'>'})
	}
	return len(terms) == 2 && n.isNeighbors(n.unquotedGroup(terms[1])) || len(terms) == 3 && terms[1].kind == group && n.isAttributes(terms[2])
}

// staysWhole reports a pair that plain splitting at tabs or semicolons leaves in one piece, and reads faster.
func staysWhole(tuple []byte) bool {
	return bytes.Count(tuple, []byte{','}) == 1 && (!slices.Contains(tuple, ' ') || !scan.IsNumbers(tuple))
}

// linksFirstLabels tells a record's first link from a mark within a table's cell.
func linksFirstLabels(terms []term, at int) bool {
	separated := func(t term) bool { return t.after != 0 }
	link, right := terms[at], terms[at+1:]
	switch {
	case slices.ContainsFunc(terms[1:at], separated), link.after != 0 && (len(right) == 0 || right[0].after != link.after):
		return false
	case link.kind == arrow:
		return true
	case link.kind == dash:
		return !slices.ContainsFunc(right, separated) || at == 1 && terms[0].isNumber() && right[0].isNumber()
	}
	return !slices.ContainsFunc(right, term.isLink)
}

// areMostlyEmptyLists reports lists of which most are empty, and written as a bare vertex.
func areMostlyEmptyLists(records, punctuated [][]term) bool {
	bare := 0
	for _, terms := range records {
		if len(terms) == 1 && terms[0].kind == word {
			bare++
		}
	}
	return len(punctuated) > 1 && bare+len(punctuated) == len(records)
}

// hasArrowsInLabels reports a table of even rows such as "p->x q->y" and "n p->x". Arrows are
// within cells of both ends and no others, and such a cell recurs, as a vertex does and an edge does not.
func hasArrowsInLabels(records [][]term) bool {
	var inColumn [2]bool
	seen, widths, recurs := map[string]bool{}, map[int]bool{}, false
	for _, terms := range records {
		column, cell, hasArrow := 0, []byte(nil), false
		for i, t := range terms {
			if t.isLink() && (!t.tight || column > 1) {
				return false
			}
			cell, hasArrow = append(cell, t.text...), hasArrow || t.kind == arrow
			if i+1 < len(terms) && terms[i+1].tight {
				continue
			}
			if hasArrow {
				inColumn[column], recurs, seen[string(cell)] = true, recurs || seen[string(cell)], true
			}
			column, cell, hasArrow = column+1, cell[:0], false
		}
		widths[column] = true
	}
	return recurs && inColumn[0] && inColumn[1] && len(widths) == 1
}

// hasColonsInLabels reports a table of even rows such as "Alien: Covenant,Scott", where no word before a colon is also a neighbor.
func hasColonsInLabels(records [][]term) bool {
	heads, neighbors, widths := map[string]bool{}, []string{}, map[int]bool{}
	for _, terms := range records {
		at := slices.IndexFunc(terms, term.isLink)
		if at < 1 || terms[at].kind != colon || terms[0].kind != word || terms[0].isNumber() {
			return false
		}
		separators := 0
		for _, t := range terms[at+1:] {
			if neighbors = append(neighbors, string(t.text)); t.after != 0 {
				separators++
			}
		}
		heads[string(terms[at-1].text)], widths[separators] = true, true
	}
	return len(records) > 1 && len(widths) == 1 && !widths[0] && !slices.ContainsFunc(neighbors, func(label string) bool { return heads[label] })
}

// hasLinksInRemarks reports rows such as "a b weight: 3", which have two ends with common labels and a further word before any link.
func hasLinksInRemarks(records [][]term) bool {
	firsts := map[string]bool{}
	for _, terms := range records {
		if slices.IndexFunc(terms, term.isLink) < 3 {
			return false
		}
		firsts[string(terms[0].text)] = true
	}
	return slices.ContainsFunc(records, func(terms []term) bool { return firsts[string(terms[1].text)] })
}
