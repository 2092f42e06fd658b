package notation

import (
	"bytes"
	"slices"

	"github.com/colorfleet/colorfleet/graph/format/internal/scan"
)

// learn sets what holds for all records from those that show it.
func (n *Notation) learn(records [][]term) {
	var arrows, numberedRight, numberedLeft, linked int
	var counted, attributed bool
	for _, terms := range records {
		terms = n.withoutIndex(terms)
		if len(terms) > 1 && terms[0].kind == group {
			counted, attributed = counted || terms[1].isNumber(), attributed || n.isAttributes(terms[1])
			n.tuples = n.tuples || !n.isEdgeAndValue(terms) && len(n.split(nil, terms[0].inner())) > 1
		} else if len(terms) > 2 && terms[1].kind == group && terms[1].text[0] == '(' {
			n.tuples = n.tuples || n.isAttributes(terms[2])
		}
		if len(terms) == 1 && terms[0].kind == group {
			terms = n.split(nil, terms[0].inner())
		}
		n.Lists = n.Lists || len(terms) == 2 && terms[0].kind != group && n.isNeighbors(n.unquotedGroup(terms[1]))
		n.phrases = n.phrases || hasPhrase(terms)
		at := slices.IndexFunc(terms, term.isLink)
		if at < 1 {
			continue
		}
		link, right := terms[at], terms[at+1:]
		n.Links, linked = true, linked+1
		n.Lists = n.Lists || link.kind == colon || len(right) == 1 && n.isNeighbors(right[0])
		if link.kind == arrow {
			arrows, n.spaced = arrows+1, n.spaced || !link.tight
		}
		if at == 2 && announcer().Match(terms[0].text) && (len(right) == 0 || !bytes.Equal(right[0].text, terms[0].text)) {
			n.announced = true
		} else if at > 1 && terms[0].kind == word && !scan.IsDigit(terms[0].text[0]) && (link.kind != colon || len(right) != 1 || !right[0].isNumber()) {
			n.phrases = true
		}
		if len(right) > 1 && right[len(right)-1].isNumber() && right[len(right)-1].after == 0 {
			numberedRight++
		}
		if terms[at-1].isNumber() {
			numberedLeft++
		}
	}
	n.announced = n.announced && !n.phrases
	n.tuples = n.tuples || counted && attributed // NetworkX's multiline lists
	n.dashed = 2*arrows < linked && !n.Lists
	n.weighted = n.phrases && numberedRight == linked && 2*numberedLeft < linked
}

// hasPhrase reports two words with only a space between them, where commas separate the labels.
func hasPhrase(terms []term) bool {
	var commas, phrase bool
	for i := 1; i < len(terms); i++ {
		a, b := terms[i-1], terms[i]
		commas = commas || b.after != 0
		phrase = phrase || b.after == 0 && a.kind == word && b.kind == word && !a.isNumber() && !announcer().Match(a.text)
	}
	return commas && phrase
}
