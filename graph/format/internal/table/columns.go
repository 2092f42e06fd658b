package table

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/colorfleet/colorfleet/graph/format/internal/scan"
	"github.com/colorfleet/colorfleet/internal/lazy"
)

// ParseColumns splits Options.Columns. It returns nil if that is empty.
func ParseColumns(flag string) ([]string, error) {
	if flag == "" {
		return nil, nil
	}
	cells, _, err := splitter{','}.next(nil, []byte(flag))
	if strings.HasPrefix(flag, "#") { // a name, for once, and no comment
		cells = bytes.Split([]byte(flag), []byte{','})
	}
	if err != nil || len(cells) != 2 || len(cells[0]) == 0 || bytes.Equal(cells[0], cells[1]) {
		return nil, fmt.Errorf("--columns %q must be two different names or numbers, such as from,to or 4,5", flag)
	}
	for _, cell := range cells {
		if number, _ := scan.WholeNumber(cell); scan.IsInteger(cell) && number < 1 {
			return nil, fmt.Errorf("--columns %q: columns are numbered from 1", flag)
		}
	}
	return []string{string(cells[0]), string(cells[1])}, nil
}

// indexOfName prefers the exact spelling to one in another case.
func indexOfName(header [][]byte, name string) int {
	if at := slices.IndexFunc(header, func(cell []byte) bool { return string(cell) == name }); at >= 0 {
		return at
	}
	return slices.IndexFunc(header, func(cell []byte) bool { return strings.EqualFold(string(cell), name) })
}

// hasNames reports whether cells hold both of the names that the user chose.
func hasNames(cells [][]byte, columns []string) bool {
	return columns != nil && !scan.IsInteger([]byte(columns[0])) && min(indexOfName(cells, columns[0]), indexOfName(cells, columns[1])) >= 0
}

// namesEnds reports whether cells hold the names that the user chose, or a known pair.
func namesEnds(cells [][]byte, columns []string) bool {
	_, known := knownEnds(cells)
	return known || hasNames(cells, columns)
}

var (
	// endNames lists the pairs from the surest down: start and end may be times.
	endNames = [][][2]string{
		{{"source", "target"}, {"from", "to"}, {"src", "dst"}, {"src", "dest"}, {"src", "tgt"}, {"src", "trg"}, {"source", "destination"},
			{"source", "dest"}, {"origin", "destination"}, {"origin", "dest"}, {"sender", "receiver"}, {"sender", "recipient"}, {"1", "2"}},
		{{"u", "v"}, {"i", "j"}, {"head", "tail"}, {"row", "col"}, {"row", "column"}, {"parent", "child"}, {"ego", "alter"}, {"subject", "object"}, {"a", "b"}},
		{{"start", "end"}},
	}
	// idWords may surround an end's name, as in FromNodeId and node_1.
	idWords        = lazy.Regexp(`node|vertex|name|label|index|id`)
	leadingNames   = lazy.Regexp(`^(|idx|index|edgeid|unnamed0|t|ts|time(stamp)?|date)$`)
	attributeNames = lazy.Regexp(`^(idx|index|id|edgeid|unnamed0|w|weights?|values?|cost|length|dist(ance)?|capacity|count|score|rating|sign|t|ts|time(stamp)?|date|year|type|kind|label|relation|interaction)$`)
)

// plainName drops case and punctuation.
func plainName(cell []byte) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, string(cell))
}

// knownEnds finds the one pair of columns whose names say that they are an edge's ends.
func knownEnds(header [][]byte) (ends [2]int, found bool) {
	const mostColumns = 1000
	header = header[:min(len(header), mostColumns)]
	exact, stripped := make([]string, len(header)), make([]string, len(header))
	for i, cell := range header {
		if exact[i] = plainName(cell); len(exact[i]) > 1 {
			stripped[i] = idWords().ReplaceAllString(exact[i], "")
		}
		if scan.IsDecimal(bytes.Trim(cell, " ()[]{}:,")) || exact[i] == "a" || exact[i] == "b" { // alone, these are labels
			exact[i], stripped[i] = "", ""
		}
	}
	for _, pairs := range endNames {
		for _, names := range [][]string{exact, stripped} {
			if matches := matchPairs(names, pairs); len(matches) > 0 {
				return matches[0], len(matches) == 1
			}
		}
	}
	var numbered [][2]string // such as protein1 and protein2
	for _, name := range exact {
		if stem, isFirst := strings.CutSuffix(name, "1"); isFirst && stem != "" && !scan.IsDigit(stem[len(stem)-1]) && !slices.Contains(exact, stem+"3") {
			numbered = append(numbered, [2]string{name, stem + "2"})
		}
	}
	if matches := matchPairs(exact, numbered); len(matches) == 1 {
		return matches[0], true
	}
	return ends, false
}

// matchPairs returns the columns of the pairs that names holds; two are enough to show a doubt.
func matchPairs(names []string, pairs [][2]string) (matches [][2]int) {
	for _, pair := range pairs {
		for i, first := range names {
			for j := 0; first == pair[0] && j < len(names) && len(matches) < 2; j++ {
				if names[j] == pair[1] {
					matches = append(matches, [2]int{i, j})
				}
			}
		}
	}
	return matches
}

// NamesEnds reports whether cells hold a known pair of names for an edge's ends.
func NamesEnds(cells [][]byte) bool { return namesEnds(cells, nil) }
