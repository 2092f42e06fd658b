package format

import (
	"bytes"
	"regexp"
	"slices"
)

var excelDelimiter = regexp.MustCompile(`(?i)^"?sep=([,;|\t:])"?[\s,;]*$`)

// declaredDelimiter returns the delimiter of Excel's "sep=;" line, or 0 for any other line.
func declaredDelimiter(line []byte) byte {
	if match := excelDelimiter.FindSubmatch(line); match != nil {
		return match[1][0]
	}
	return 0
}

func chooseSplitter(in *input) splitter {
	for l := range in.above(2) {
		if delimiter := declaredDelimiter(l.text); delimiter != 0 {
			return splitter{delimiter}
		}
	}
	s := mostSuitedSplitter(in)
	if s.missesSeparators(in) {
		return splitter{anySeparator}
	}
	return s
}

// mostSuitedSplitter takes the first delimiter that suits most of the sampled rows. The last row breaks a tie, being no title.
func mostSuitedSplitter(in *input) splitter {
	best, bestVotes := splitter{anyBlanks}, 0
	for _, delimiter := range []byte{',', ';', '\t', anyBlanks, '|'} {
		s, votes := splitter{delimiter}, 0
		rows := s.sample(in)
		for _, r := range rows {
			if s.suits(r) {
				votes++
			}
		}
		if delimiter == '\t' && isRegular(rows) {
			return s
		}
		if 2*votes > len(rows) || 2*votes == len(rows) && votes > 0 && s.suits(rows[len(rows)-1]) {
			return s
		}
		if votes > bestVotes {
			best, bestVotes = s, votes
		}
	}
	return best
}

// isRegular reports rows that are all as wide as a first one of words.
func isRegular(rows []row) bool {
	return len(rows) > 1 && len(rows[0].cells) > 1 && !hasNumber(rows[0].cells) && !isNumbers(rows[0].text) &&
		!slices.ContainsFunc(rows, func(r row) bool { return len(r.cells) != len(rows[0].cells) || len(r.cells[1]) == 0 })
}

// missesSeparators reports rows of equally many numbers, of which s splits some but not all.
func (s splitter) missesSeparators(in *input) bool {
	var width, split, missed int
	for _, r := range s.sample(in) {
		switch numbers := isNumbers(r.text); {
		case !numbers && width == 0: // a title or header
			continue
		case !numbers || bytes.IndexByte(r.text, '"') >= 0 || width != 0 && countTokens(r.text) != width:
			return false
		}
		if width = countTokens(r.text); len(r.cells) > 1 && isDecimal(r.cells[0]) && isDecimal(r.cells[1]) {
			split++
		} else {
			missed++
		}
	}
	return width > 1 && missed > 0 && (split > 0 || width == 2) && !slices.ContainsFunc(s.sample(in), startsEmpty)
}

func startsEmpty(r row) bool { return len(r.cells[0]) == 0 }

// suits reports whether a row's first two cells look like one value each.
func (s splitter) suits(r row) bool {
	if len(r.cells) < 2 {
		return false
	}
	if s.delimiter == anyBlanks {
		return bytes.Count(r.text, []byte{'|'}) != 1 && string(r.cells[1]) != "|"
	}
	first, second := r.cells[0], r.cells[1]
	if bytes.Contains(r.text, []byte{s.delimiter, '"'}) || bytes.Contains(r.text, []byte{'"', s.delimiter}) {
		return true // quotes say where a cell ends
	}
	severalNumbers := func(cell []byte) bool { return bytes.IndexByte(cell, ' ') > 0 && isNumbers(cell) }
	switch holds := func(chars string) bool { return bytes.ContainsAny(first, chars) || bytes.ContainsAny(second, chars) }; s.delimiter {
	case ',':
		words := bytes.Fields(first)
		decimalComma := len(words) > 2 && isInteger(words[len(words)-1]) && isInteger(second)
		return !holds(";\t") && !decimalComma && !bytes.Contains(first, []byte(" {")) && severalNumbers(first) == severalNumbers(second)
	case ';':
		return !holds("\t")
	case '\t':
		return len(first) > 0 && len(second) > 0 && !severalNumbers(first) && !severalNumbers(second)
	}
	return true
}

// A row is a sampled line, split.
type row struct {
	line
	cells [][]byte
}

// sample splits the head's first rows, but for blank ones and comments.
func (s splitter) sample(in *input) []row {
	var rows []row
	next := 0
	for l := range in.all() {
		if l.start < next || l.number == 1 && declaredDelimiter(l.text) != 0 {
			continue
		}
		cells, length, err := s.next(nil, bytes.TrimRight(in.text[l.start:], dosEndOfFile))
		if err != nil {
			cells, length = [][]byte{l.text}, 0
		}
		if next = l.start + length; len(cells) > 0 {
			l.end = max(l.end, next)
			if rows = append(rows, row{l, slices.Clip(cells)}); len(rows) == sampleLines {
				break
			}
		}
	}
	return rows
}
