package yamlfile

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"
)

// Kind is the shape of a Node.
type Kind int

// The shapes of a Node.
const (
	Scalar Kind = iota
	List
	Map
)

// Node is a value in a file.
type Node struct {
	Kind Kind
	Line int

	file string
	// key is that of the nearest map entry that holds the node.
	key  string
	text string
	// blank tells a key with nothing after it from one with "".
	blank   bool
	items   []*Node
	entries []Entry
}

// Entry is a key of a map, which is a Scalar, and its value.
type Entry struct{ Key, Value *Node }

// Name returns the key's text.
func (e Entry) Name() string { return e.Key.text }

// Errorf returns an error that starts with the node's file and line.
func (n *Node) Errorf(format string, args ...any) error {
	return errorAt(n.file, n.Line, fmt.Errorf(format, args...))
}

func (n *Node) subject() string { return cmp.Or(n.key, "the file") }

// Text returns a single value as it was typed.
func (n *Node) Text() (string, error) {
	switch {
	case n.Kind == List:
		return "", n.Errorf("%s takes a single value here, not a list", n.subject())
	case n.Kind == Map:
		return "", n.Errorf("%s takes a single value here, not a map; put a text that starts with { or has a colon in quotes", n.subject())
	case n.blank:
		return "", n.Errorf("%s has no value", n.subject())
	}
	return n.text, nil
}

// OneOf returns a single value that is among the valid ones.
func (n *Node) OneOf(valid ...string) (string, error) {
	text, err := n.Text()
	if err == nil && !slices.Contains(valid, text) {
		return "", n.Errorf("%s cannot be %q; %s", n.subject(), text, Hint(text, valid))
	}
	return text, err
}

// Bool returns a value that is true or false.
func (n *Node) Bool() (bool, error) {
	text, err := n.Text()
	isTrue := strings.EqualFold(text, "true")
	if err == nil && !isTrue && !strings.EqualFold(text, "false") {
		err = n.Errorf("%s must be true or false, not %q", n.subject(), text)
	}
	return isTrue, err
}

// Items returns the items of a list. Any other node is a list of one.
func (n *Node) Items() []*Node {
	if n.Kind == List {
		return n.items
	}
	return []*Node{n}
}

// Entries returns the entries of a map, in the file's order. No key is there twice.
func (n *Node) Entries() ([]Entry, error) {
	if n.Kind != Map {
		return nil, n.Errorf("%s must hold keys with values, as in `key: value`", n.subject())
	}
	return n.entries, nil
}

// Fields returns the values of a map whose keys are all among the valid ones.
func (n *Node) Fields(valid ...string) (map[string]*Node, error) {
	entries, err := n.Entries()
	if err != nil {
		return nil, err
	}
	fields := make(map[string]*Node, len(entries))
	for _, entry := range entries {
		if !slices.Contains(valid, entry.Name()) {
			return nil, entry.Key.Errorf("unknown key %q; %s", entry.Name(), Hint(entry.Name(), valid))
		}
		fields[entry.Name()] = entry.Value
	}
	return fields, nil
}

// Hint names the valid word that is nearest to a wrong one, or lists them all if none is near.
func Hint(wrong string, valid []string) string {
	if len(valid) == 0 {
		return "there is nothing to choose from"
	}
	wrong = strings.ToLower(wrong)
	distance := func(word string) int {
		word = strings.ToLower(word)
		// One that is spelled out, as algorithm for algo, or cut short, is near however many letters differ.
		if min(len(word), len(wrong)) >= 3 && word != wrong && (strings.HasPrefix(wrong, word) || strings.HasPrefix(word, wrong)) {
			return min(2, levenshtein.ComputeDistance(wrong, word))
		}
		return levenshtein.ComputeDistance(wrong, word)
	}
	nearest := slices.MinFunc(valid, func(a, b string) int { return cmp.Compare(distance(a), distance(b)) })
	if distance(nearest) <= max(2, len(nearest)/3) {
		return fmt.Sprintf("did you mean %q?", nearest)
	}
	return "choose from " + strings.Join(valid, ", ")
}
