package notation

import (
	"bytes"
	"slices"
	"strings"

	"github.com/colorfleet/colorfleet/graph/format/internal/scan"
	"github.com/colorfleet/colorfleet/internal/lazy"
)

type kind uint8

const (
	word   kind = iota
	quoted      // 'a' or "a"
	group       // (...), [...] or {...}
	arrow       // ->, -- and their like
	dash        // an arrow that is also common within names
	colon
)

// A term is one thing in a record. What a group holds is left as text.
type term struct {
	text  []byte // with its quotes or brackets
	kind  kind
	after byte // the comma, semicolon, tab or bar before it, or 0
	tight bool // no blank stands before it
}

func (t term) isLink() bool   { return t.kind >= arrow }
func (t term) isNumber() bool { return t.kind == word && scan.IsDecimal(t.text) }
func (t term) inner() []byte  { return t.text[1 : len(t.text)-1] }

func isOpener(b byte) bool    { return b == '(' || b == '[' || b == '{' }
func isCloser(b byte) bool    { return b == ')' || b == ']' || b == '}' }
func isQuote(b byte) bool     { return b == '"' || b == '\'' }
func isSeparator(b byte) bool { return b == ',' || b == ';' || b == '\t' || b == '|' }
func isGap(b byte) bool       { return b == ' ' || b == '\n' || isSeparator(b) }

// mayOpenQuote reports whether a quote after the given byte starts a string, and is no apostrophe.
func mayOpenQuote(before byte) bool {
	return isGap(before) || isOpener(before) || before == ':' || before == '>' || before == '='
}

var (
	arrows = []string{"<-->", "<->", "<=>", "-->", "<--", "---", "->", "<-", "=>", "--", "→", "←", "↔", "⟶", "⟷", "⇒", `\[UndirectedEdge]`, `\[DirectedEdge]`}
	dashes = []string{"-", "–", "—"}
	// constructor is what languages print before a value's brackets or quotes.
	constructor = lazy.Regexp(`^((np|numpy)\.\w+|array|tensor|frozenset|set|list|c|(Undirected|Directed|Simple)?Edge)$`)
)

func prefixLength(text []byte, prefixes []string) int {
	for _, prefix := range prefixes {
		if len(text) >= len(prefix) && string(text[:len(prefix)]) == prefix {
			return len(prefix)
		}
	}
	return 0
}

// linkAt returns the link that starts at text[i], if its length is not 0. Within a word, fewer marks are links.
func (n *Notation) linkAt(text []byte, i int, inWord bool) (link kind, length int) {
	rest := text[i:]
	endsAt := func(length int) bool { return length == len(rest) || isGap(rest[length]) }
	switch rest[0] {
	case ':':
		if !inWord || n.mark == ":" || endsAt(1) || isOpener(rest[1]) || isQuote(rest[1]) {
			return colon, 1
		}
	case '-', '<', '=', '\\', "→"[0]:
		if length = prefixLength(rest, arrows); length > 0 && (!inWord || !n.spaced || endsAt(length)) {
			return arrow, length
		}
		if length = prefixLength(rest, dashes); length > 0 && i > 0 && !isGap(text[i-1]) && string(rest[:length]) == n.mark {
			return arrow, length
		} else if length > 0 && !inWord && n.dashed && i > 0 && length < len(rest) && rest[length] == ' ' {
			return dash, length
		}
	}
	return word, 0
}

// quoteEnd returns the offset past the string that starts at text[i], or 0 if its line does not close it.
func quoteEnd(text []byte, i int) int {
	for end := i + 1; end < len(text) && text[end] != '\n'; end++ {
		switch {
		case text[end] == '\\', text[end] == text[i] && end+1 < len(text) && text[end+1] == text[i]:
			end++
		case text[end] == text[i]:
			return end + 1
		}
	}
	return 0
}

// groupEnd returns the offset past the brackets that open at text[i], or 0 if they stay open.
func groupEnd(text []byte, i int) int {
	depth, unclosed := 0, false
	for ; i < len(text); i++ {
		switch b := text[i]; {
		case isOpener(b):
			depth++
		case isCloser(b):
			if depth--; depth == 0 {
				return i + 1
			}
		case b == '\n':
			unclosed = false
		case isQuote(b) && !unclosed && mayOpenQuote(text[i-1]):
			end := quoteEnd(text, i)
			i, unclosed = max(i, end-1), end == 0
		}
	}
	return 0
}

// split appends the terms of a text, up to any comment.
func (n *Notation) split(terms []term, text []byte) []term {
	l := lexer{Notation: n, text: text}
	var after byte
	for i, first := 0, len(terms); i < len(text); {
		if b := text[i]; isGap(b) {
			if i++; isSeparator(b) {
				after = b
			}
			continue
		}
		tight := i > 0 && !isGap(text[i-1])
		if len(terms) > first && !tight && (bytes.HasPrefix(text[i:], []byte("# ")) || bytes.HasPrefix(text[i:], []byte("// "))) {
			break
		}
		t, end := l.termAt(i)
		t.after, t.tight = after, tight
		terms, i, after = append(terms, t), end, 0
	}
	return terms
}

type lexer struct {
	*Notation
	text []byte
	// unbalanced is set once a bracket or quote has stayed open. Searching again for each later one would take quadratic time.
	unbalanced bool
}

// enclosedEnd returns the offset past the group or string at text[i], or 0.
func (l *lexer) enclosedEnd(i int) (end int) {
	switch b := l.text[i]; {
	case l.unbalanced, !isOpener(b) && !isQuote(b):
		return 0
	case isOpener(b):
		end = groupEnd(l.text, i)
	default:
		end = quoteEnd(l.text, i)
	}
	l.unbalanced = end == 0
	return end
}

func (l *lexer) endsTerm(i int) bool {
	if i == len(l.text) || isGap(l.text[i]) || isOpener(l.text[i]) {
		return true
	}
	_, length := l.linkAt(l.text, i, false)
	return length > 0
}

func (l *lexer) termAt(start int) (t term, end int) {
	text := l.text
	if link, length := l.linkAt(text, start, false); length > 0 {
		return term{text: text[start : start+length], kind: link}, start + length
	}
	if end = l.enclosedEnd(start); end > 0 && l.endsTerm(end) {
		if isQuote(text[start]) {
			return term{text: text[start:end], kind: quoted}, end
		}
		return term{text: text[start:end], kind: group}, end
	}
	for end = max(end, start+1); end < len(text) && (!isGap(text[end]) || l.continuesPhrase(start, end)); end++ {
		if _, length := l.linkAt(text, end, true); length > 0 {
			break
		}
		isString := isQuote(text[end]) && end == start+1 && (text[start] == 'u' || text[start] == 'b') // Python's u'a' and b'a'
		if !isOpener(text[end]) && !isString {
			continue
		}
		switch closed := l.enclosedEnd(end); {
		case closed == 0:
		case isString && l.endsTerm(closed):
			return term{text: text[end:closed], kind: quoted}, closed
		case !isString && l.endsTerm(closed) && constructor().Match(text[start:end]):
			return term{text: text[end:closed], kind: group}, closed
		default:
			end = closed - 1
		}
	}
	return term{text: bytes.TrimRight(text[start:end], " ")}, end
}

// continuesPhrase reports whether the space at text[i] lies within the name that began at start.
func (l *lexer) continuesPhrase(start, i int) bool {
	if !l.phrases || l.text[i] != ' ' || i+1 == len(l.text) {
		return false
	}
	next := l.text[i+1]
	_, link := l.linkAt(l.text, i+1, false)
	return link == 0 && !strings.ContainsRune(`[{"#`, rune(next)) && (!scan.IsDigit(next) || !scan.IsDecimal(l.text[start:i]))
}

// unquoted returns a string's text, whether its quotes are escaped as in C or doubled as in CSV.
func (t term) unquoted() []byte {
	text, quote := t.inner(), t.text[0]
	if !slices.Contains(text, quote) && !slices.Contains(text, '\\') {
		return text
	}
	var plain []byte
	for i := 0; i < len(text); i++ {
		if i+1 < len(text) && (text[i] == '\\' && (isQuote(text[i+1]) || text[i+1] == '\\') || text[i] == quote && text[i+1] == quote) {
			i++
		}
		plain = append(plain, text[i])
	}
	return plain
}
