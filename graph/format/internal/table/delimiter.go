package table

import (
	"bytes"
	"slices"

	"github.com/colorfleet/colorfleet/graph/format/internal/scan"
)

func chooseSplitter(in *scan.Input) splitter {
	for l := range in.Above(2) {
		if delimiter := scan.DeclaredDelimiter(l.Text); delimiter != 0 {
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
func mostSuitedSplitter(in *scan.Input) splitter {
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
func isRegular(rows []Row) bool {
	return len(rows) > 1 && len(rows[0].Cells) > 1 && !HasNumber(rows[0].Cells) && !scan.IsNumbers(rows[0].Text) &&
		!slices.ContainsFunc(rows, func(r Row) bool { return len(r.Cells) != len(rows[0].Cells) || len(r.Cells[1]) == 0 })
}

// missesSeparators reports rows of equally many numbers, of which s splits some but not all.
func (s splitter) missesSeparators(in *scan.Input) bool {
	var width, split, missed int
	for _, r := range s.sample(in) {
		switch numbers := scan.IsNumbers(r.Text); {
		case !numbers && width == 0: // a title or header
			continue
		case !numbers || bytes.IndexByte(r.Text, '"') >= 0 || width != 0 && scan.CountTokens(r.Text) != width:
			return false
		}
		if width = scan.CountTokens(r.Text); len(r.Cells) > 1 && scan.IsDecimal(r.Cells[0]) && scan.IsDecimal(r.Cells[1]) || len(r.Cells) > 2 && s.delimiter == ';' && allNumbers(r.Cells) {
			split++
		} else {
			missed++
		}
	}
	return width > 1 && missed > 0 && (split > 0 || width == 2) && !slices.ContainsFunc(s.sample(in), startsEmpty)
}

func startsEmpty(r Row) bool { return len(r.Cells[0]) == 0 }

// suits reports whether a row's first two cells look like one value each.
func (s splitter) suits(r Row) bool {
	if len(r.Cells) < 2 {
		return false
	}
	if s.delimiter == anyBlanks {
		return bytes.Count(r.Text, []byte{'|'}) != 1 && string(r.Cells[1]) != "|"
	}
	first, second := r.Cells[0], r.Cells[1]
	if bytes.Contains(r.Text, []byte{s.delimiter, '"'}) || bytes.Contains(r.Text, []byte{'"', s.delimiter}) {
		return true // quotes say where a cell ends
	}
	severalNumbers := func(cell []byte) bool { return bytes.IndexByte(cell, ' ') > 0 && scan.IsNumbers(cell) }
	switch holds := func(chars string) bool { return bytes.ContainsAny(first, chars) || bytes.ContainsAny(second, chars) }; s.delimiter {
	case ',':
		words := bytes.Fields(first)
		decimalComma := len(words) > 2 && scan.IsInteger(words[len(words)-1]) && scan.IsInteger(second)
		return !holds(";\t") && !decimalComma && !bytes.Contains(first, []byte(" {")) && severalNumbers(first) == severalNumbers(second)
	case ';':
		return !holds("\t")
	case '\t':
		return len(first) > 0 && len(second) > 0 && !severalNumbers(first) && !severalNumbers(second)
	}
	return true
}
