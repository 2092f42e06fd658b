// Package yamlfile reads a small YAML file that a person wrote into a tree of texts, lists and maps.
// Values stay as typed, so that no, 010 and 1e3 are texts, and every error names the file and the line.
package yamlfile

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"

	"go.yaml.in/yaml/v4"
)

const (
	maxBytes = 1 << 20
	// maxNodes counts an alias as all that it stands for, so a few lines cannot unfold into billions of values.
	maxNodes = 200_000
	maxDepth = 32
)

// Read reads the file at path, which must hold one document.
func Read(path string) (*Node, error) {
	data, err := ReadText(path)
	if err != nil {
		return nil, err
	}
	return Parse(path, data)
}

// ReadText returns a file's text without what editors add unseen: a byte order mark and carriage returns.
func ReadText(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	data, err := io.ReadAll(io.LimitReader(file, maxBytes+1))
	if err != nil {
		return nil, err
	}
	if len(data) > maxBytes {
		return nil, fmt.Errorf("%s: the file is larger than %d MiB", path, maxBytes>>20)
	}
	return bytes.ReplaceAll(bytes.TrimPrefix(data, []byte("\ufeff")), []byte("\r\n"), []byte("\n")), nil
}

// Parse reads the text of the file that errors are to call name.
func Parse(name string, text []byte) (*Node, error) {
	loader, err := yaml.NewLoader(bytes.NewReader(text))
	if err != nil {
		return nil, err
	}
	var document, second yaml.Node
	if err := loader.Load(&document); errors.Is(err, io.EOF) {
		return nil, errorAt(name, 1, errors.New("the file is empty"))
	} else if err != nil {
		return nil, syntaxError(name, text, err)
	}
	if err := loader.Load(&second); err == nil {
		return nil, errorAt(name, second.Line, errors.New("a second document starts here, and the file may hold only one"))
	} else if !errors.Is(err, io.EOF) {
		return nil, syntaxError(name, text, err)
	}
	return (&unfolder{file: name}).unfold(document.Content[0], "", 0)
}

func errorAt(file string, line int, err error) error {
	return fmt.Errorf("%s:%d: %w", file, line, err)
}

func syntaxError(file string, text []byte, err error) error {
	cause, ok := errors.AsType[*yaml.LoadError](err)
	if !ok {
		return fmt.Errorf("%s: %w", file, err)
	}
	line, message := cause.Mark.Line, cause.Message
	if line == 0 {
		line = 1 + bytes.Count(text[:min(cause.Mark.Index, len(text))], []byte("\n"))
	}
	// An open quote or bracket is noticed only lines later, or at the end of the file.
	if opened := cause.ContextMark.Line; opened > 0 && opened != line {
		message += fmt.Sprintf(" (%s that starts on line %d)", cause.ContextMsg, opened)
	}
	return errorAt(file, line, errors.New("this is not valid YAML: "+message))
}

// unfolder replaces aliases and merge keys by what they stand for.
type unfolder struct {
	file  string
	nodes int
}

func (u *unfolder) unfold(from *yaml.Node, key string, depth int) (*Node, error) {
	n := &Node{Line: from.Line, file: u.file, key: key}
	if u.nodes++; u.nodes > maxNodes {
		return nil, n.Errorf("the file holds more than %d values, with its aliases written out", maxNodes)
	}
	if depth > maxDepth {
		return nil, n.Errorf("lists, maps and aliases are nested more than %d deep", maxDepth)
	}
	if from.Style&yaml.TaggedStyle != 0 && from.Tag != "!!str" {
		return nil, n.Errorf("the tag %s means nothing here; put a value that starts with ! in quotes", from.Tag)
	}
	switch from.Kind {
	case yaml.AliasNode:
		return u.unfold(from.Alias, key, depth+1)
	case yaml.MappingNode:
		n.Kind = Map
		return n, u.unfoldEntries(n, from.Content, depth+1)
	case yaml.SequenceNode:
		n.Kind = List
		for _, item := range from.Content {
			unfolded, err := u.unfold(item, key, depth+1)
			if err != nil {
				return nil, err
			}
			n.items = append(n.items, unfolded)
		}
	default:
		n.text, n.blank = from.Value, from.Value == "" && from.Style == 0
	}
	return n, nil
}

func (u *unfolder) unfoldEntries(n *Node, keysAndValues []*yaml.Node, depth int) error {
	lineOf := make(map[string]int)
	var merged []*Node
	for pair := range slices.Chunk(keysAndValues, 2) {
		key, err := u.unfold(pair[0], "", depth)
		if err != nil {
			return err
		}
		if key.Kind != Scalar {
			return key.Errorf("a key must be a plain name; put a value that starts with { or [ in quotes")
		}
		if first, seen := lineOf[key.text]; seen {
			return key.Errorf("%q is given twice, first on line %d", key.text, first)
		}
		lineOf[key.text] = key.Line
		value, err := u.unfold(pair[1], key.text, depth)
		if err != nil {
			return err
		}
		if key.text == "<<" {
			merged = value.Items()
		} else {
			n.entries = append(n.entries, Entry{key, value})
		}
	}
	for _, other := range merged {
		entries, err := other.Entries()
		if err != nil {
			return err
		}
		for _, entry := range entries {
			if _, overridden := lineOf[entry.Key.text]; !overridden {
				lineOf[entry.Key.text] = entry.Key.Line
				n.entries = append(n.entries, entry)
			}
		}
	}
	return nil
}
