package format

import (
	"bytes"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// parseColumns splits Options.Columns. It returns nil if that is empty.
func parseColumns(flag string) ([]string, error) {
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
		if number, _ := wholeNumber(cell); isInteger(cell) && number < 1 {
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
	return columns != nil && !isInteger([]byte(columns[0])) && min(indexOfName(cells, columns[0]), indexOfName(cells, columns[1])) >= 0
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
		{{"u", "v"}, {"i", "j"}, {"head", "tail"}, {"row", "col"}, {"row", "column"}, {"parent", "child"}, {"ego", "alter"}, {"a", "b"}},
		{{"start", "end"}},
	}
	// idWords may surround an end's name, as in FromNodeId and node_1.
	idWords        = regexp.MustCompile(`node|vertex|name|label|index|id`)
	attributeNames = regexp.MustCompile(`^(idx|index|id|edgeid|unnamed0|w|weights?|values?|cost|length|dist(ance)?|capacity|count|score|rating|sign|t|ts|time(stamp)?|date|year|type|kind|label|relation|interaction)$`)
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
			stripped[i] = idWords.ReplaceAllString(exact[i], "")
		}
		if isDecimal(cell) || exact[i] == "a" || exact[i] == "b" { // alone, these are labels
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
		if stem, isFirst := strings.CutSuffix(name, "1"); isFirst && stem != "" && !isDigit(stem[len(stem)-1]) && !slices.Contains(exact, stem+"3") {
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

// findEnds sets the end columns: as the user chose them, as the header names them, or the first two if nothing speaks against that.
func (t *table) findEnds(columns []string, rows []row, f *File) error {
	line := max(t.start.line-1, 1)
	if t.header == nil && len(rows) > 0 {
		line = rows[0].number
	}
	if columns != nil {
		t.chosen = true
		return t.useColumns(columns, line)
	}
	if ends, known := knownEnds(t.header); known && (len(t.header) == t.width || ends == [2]int{0, 1}) {
		t.ends, t.chosen = ends, true
		return nil
	}
	if t.width <= 2 {
		return nil
	}
	if t.header != nil {
		if t.chosen = t.endsByElimination(rows); t.chosen {
			return nil
		}
		return refuse(line, "cannot tell which two of the columns %s are an edge's ends: name them with --columns", t.columnNames())
	}
	if isAdjacencyMatrix(rows, t.width) {
		return refuse(line, "this looks like an adjacency matrix: convert it to an edge list, or give the two end columns with --columns")
	}
	if !firstTwoMatch(rows, t.width) {
		return refuse(line, "cannot tell which two of the %d columns in %s are an edge's ends: number them with --columns", t.width, excerpt(rows[0].text))
	}
	if firstTwoInDoubt(rows, t.width) {
		f.warn("the first two of %d unnamed columns were read as the ends, but others may be meant; --columns decides", t.width)
	}
	return nil
}

func (t *table) useColumns(columns []string, line int64) error {
	for i, column := range columns {
		number, err := strconv.Atoi(column)
		switch at := indexOfName(t.header, column); {
		case err == nil && number <= t.width:
			t.ends[i] = number - 1
		case at >= 0:
			t.ends[i] = at
		case t.header == nil:
			return refuse(line, "--columns asks for column %s, but the table has %d columns and no header with that name", excerpt(column), t.width)
		default:
			return refuse(line, "--columns asks for column %s, but the columns are %s", excerpt(column), t.columnNames())
		}
	}
	if t.ends[0] == t.ends[1] {
		return refuse(line, "--columns names column %d twice", t.ends[0]+1)
	}
	return nil
}

func (t *table) columnNames() string {
	const most = 20
	var names []string
	for _, cell := range t.header[:min(len(t.header), most)] {
		names = append(names, excerpt(cell))
	}
	if len(t.header) > most {
		names = append(names, "...")
	}
	return strings.Join(names, ", ")
}

// endsByElimination takes the first two columns, after any unnamed index, if no other can hold ids.
func (t *table) endsByElimination(rows []row) bool {
	first := 0
	if len(t.header[0]) == 0 {
		first = 1
	}
	if len(t.header) != t.width {
		return false
	}
	ids, remarks := kindOf(rows, first), 0
	for column := first; column < t.width; column++ {
		kind, attribute := kindOf(rows, column), attributeNames.MatchString(plainName(t.header[column]))
		switch {
		case column < first+2:
			if attribute || kind != ids {
				return false
			}
		case attribute, kind == fractions && ids != fractions:
		case kind == words && ids == integers && remarks == 0: // two columns of words might be the ends
			remarks++
		default:
			return false
		}
	}
	t.ends = [2]int{first, first + 1}
	return true
}
