package table

import (
	"bytes"
	"errors"

	"github.com/colorfleet/colorfleet/graph/format/internal/scan"
)

// Two delimiters stand for runs of characters. Any other is one character, as in CSV.
const (
	anyBlanks    = ' '
	anySeparator = 1 // see separators
)

// A splitter cuts a table's rows into cells.
type splitter struct{ delimiter byte }

func (s splitter) isCSV() bool { return s.delimiter != anyBlanks && s.delimiter != anySeparator }

var errOpenQuote = errors.New("a quote is never closed")

// next appends the cells of the row that text starts with, and returns the
// row's length with its newline. In CSV a quoted cell may span lines. Blank
// lines and comments have no cells, and empty cells at the end are dropped.
func (s splitter) next(cells [][]byte, text []byte) (row [][]byte, length int, err error) {
	line, _, _ := bytes.Cut(text, []byte{'\n'})
	length = min(len(line)+1, len(text))
	line = bytes.TrimPrefix(line, []byte(scan.ByteOrderMark)) // where files were joined
	switch {
	case s.isComment(line):
	case s.delimiter == anySeparator:
		for token, rest := scan.NextToken(line); len(token) > 0; token, rest = scan.NextToken(rest) {
			cells = append(cells, token)
		}
	case s.delimiter == anyBlanks:
		cells = splitBlanks(cells, line)
	case bytes.IndexByte(line, '"') < 0:
		for more := true; more; {
			var cell []byte
			cell, line, more = bytes.Cut(line, []byte{s.delimiter})
			cells = append(cells, trimBlanks(cell))
		}
	default:
		cells, length, err = s.splitQuoted(cells, text)
	}
	for len(cells) > 0 && len(cells[len(cells)-1]) == 0 {
		cells = cells[:len(cells)-1]
	}
	return cells, length, err
}

// isComment takes a mark for a comment's only at the start of the row, not after an empty cell.
func (s splitter) isComment(line []byte) bool {
	line = trimBlanks(line)
	return len(line) > 0 && (line[0] == '"' || !scan.Separators[line[0]]) && scan.IsComment(line) &&
		(line[0] != '"' || len(line) > 2 && (line[2] == ' ' || line[2] == line[1]))
}

func trimBlanks(text []byte) []byte {
	if len(text) > 0 && !scan.Separators[text[0]] && !scan.Separators[text[len(text)-1]] {
		return text
	}
	const noBreakSpace = "\u00a0"
	for len(text) > 0 {
		switch last := len(text) - 1; {
		case scan.IsSpace(text[0]):
			text = text[1:]
		case scan.IsSpace(text[last]):
			text = text[:last]
		case last > 0 && string(text[:2]) == noBreakSpace:
			text = text[2:]
		case last > 0 && string(text[last-1:]) == noBreakSpace:
			text = text[:last-1]
		default:
			return text
		}
	}
	return text
}

// splitBlanks stops at a comment or at NetworkX's {attributes} after the second cell.
func splitBlanks(cells [][]byte, line []byte) [][]byte {
	if len(line) > 0 && scan.Separators[line[len(line)-1]] {
		line = bytes.TrimRight(line, " \t,;") // what a spreadsheet or a programmer's habit leaves
	}
	for line = trimBlanks(line); len(line) > 0; line = trimBlanks(line) {
		if len(cells) >= 2 && (line[0] == '{' || scan.IsComment(line[:1])) {
			break
		}
		cell, end := unquote(line)
		if end <= 0 || end < len(line) && !scan.IsSpace(line[end]) {
			for end = 0; end < len(line) && !scan.IsSpace(line[end]); {
				end++
			}
			cell = line[:end]
		}
		cells, line = append(cells, cell), line[end:]
	}
	return cells
}

// unquote returns the quoted text that text starts with, and where it ends:
// 0 if there is no opening quote, and -1 if there is no closing one.
func unquote(text []byte) (cell []byte, end int) {
	if len(text) == 0 || text[0] != '"' {
		return nil, 0
	}
	for end = 1; ; end++ {
		quote := bytes.IndexByte(text[end:], '"')
		if quote < 0 {
			return nil, -1
		}
		if end += quote + 1; end == len(text) || text[end] != '"' {
			break
		}
	}
	if cell = text[1 : end-1]; bytes.IndexByte(cell, '"') >= 0 {
		cell = bytes.ReplaceAll(cell, []byte(`""`), []byte(`"`))
	}
	return cell, end
}

// splitQuoted takes quotes that do not enclose a whole cell for part of its text.
func (s splitter) splitQuoted(cells [][]byte, text []byte) (row [][]byte, length int, err error) {
	cellEnd := func(i int) int {
		for i < len(text) && text[i] != s.delimiter && text[i] != '\n' {
			i++
		}
		return i
	}
	for i := 0; ; i++ {
		for i < len(text) && text[i] == ' ' {
			i++
		}
		cell, quoted := unquote(text[i:])
		if quoted < 0 {
			return nil, len(text), errOpenQuote
		}
		end := cellEnd(i + quoted)
		if quoted == 0 || len(trimBlanks(text[i+quoted:end])) > 0 {
			end = cellEnd(i)
			cell = trimBlanks(text[i:end])
		}
		if cells, i = append(cells, cell), end; i == len(text) || text[i] == '\n' {
			return cells, min(i+1, len(text)), nil
		}
	}
}

// wholeRows returns the length of the whole rows that text starts with.
func (s splitter) wholeRows(text []byte) int {
	text = text[:scan.ThroughLastNewline(text)]
	if !s.isCSV() || bytes.IndexByte(text, '"') < 0 {
		return len(text)
	}
	var cells [][]byte
	for start := 0; start < len(text); {
		row, length, err := s.next(cells[:0], text[start:])
		if err != nil {
			return start
		}
		cells, start = row, start+length
	}
	return len(text)
}

// cut returns a line's first cell and what follows it, for rows too long to split at once. After the last cell, rest is nil.
func (s splitter) cut(line []byte) (cell, rest []byte) {
	if s.delimiter == anySeparator {
		cell, rest = scan.NextToken(line)
	} else {
		line = bytes.TrimLeft(line, " ")
		quoted, end := unquote(line)
		for end = max(end, 0); end < len(line) && line[end] != s.delimiter && (s.isCSV() || !scan.IsSpace(line[end])); {
			end++
		}
		if cell, rest = trimBlanks(line[:end]), line[min(end+1, len(line)):]; quoted != nil {
			cell = quoted
		}
	}
	if rest = bytes.TrimLeft(rest, " \t"); scan.IsBlank(rest) {
		return cell, nil
	}
	return cell, rest
}
