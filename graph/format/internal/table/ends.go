package table

import (
	"bytes"
	"slices"
	"strconv"
	"strings"

	"github.com/colorfleet/colorfleet/graph/format/internal/fault"
)

// The rules for an edge's two columns. Each reports whether it has decided, and
// may refuse the table. Those for a first column that is no end are in leading.go.

// EndsAsChosen takes the columns that the user gave.
func (s *Sample) EndsAsChosen(fault.Warn) (bool, error) {
	for i, column := range s.In.Columns {
		number, err := strconv.Atoi(column)
		switch at := indexOfName(s.Header, column); {
		case err == nil && number <= s.Width:
			s.ends[i] = number - 1
		case at >= 0:
			s.ends[i] = at
		case s.Header == nil:
			return false, s.refuse("--columns asks for column %s, but the table has %d columns and no header with that name", fault.Excerpt(column), s.Width)
		default:
			return false, s.refuse("--columns asks for column %s, but the columns are %s", fault.Excerpt(column), s.columnNames())
		}
	}
	if s.ends[0] == s.ends[1] {
		return false, s.refuse("--columns names column %d twice", s.ends[0]+1)
	}
	s.chosen = s.In.Columns != nil
	return s.chosen, nil
}

// EndsAsNamed takes the columns whose headings are a known pair.
func (s *Sample) EndsAsNamed(fault.Warn) (bool, error) {
	if len(s.Header) == s.Width-1 && isCounter(s.Rows) && s.Column(1).sameIDs(s.Column(2)) {
		return false, fault.Refuse(s.Rows[0].Number, "the rows have one more column than the header, and the first may number them: number the ends with --columns")
	}
	if ends, known := knownEnds(s.Header); known && (len(s.Header) == s.Width || ends == [2]int{0, 1}) {
		s.ends, s.chosen = ends, true
	}
	return s.chosen, nil
}

// EndsByElimination takes the first two columns under any other header, after an index or a time, if no other can hold ids.
func (s *Sample) EndsByElimination(fault.Warn) (bool, error) {
	if s.Header == nil || s.Width <= 2 {
		return false, nil
	}
	first := 0
	for len(s.Header) == s.Width && first < s.Width-2 && leadingNames().MatchString(plainName(s.Header[first])) {
		first++
	}
	afterIndex := first == 0 || first == 1 && len(s.Header[0]) == 0
	if len(s.Header) != s.Width || !s.onlyIDsAt(first) || !afterIndex && s.Column(first).ShareIn(s.Column(first+1)) == 0 {
		return false, s.refuse("cannot tell which two of the columns %s are an edge's ends: name them with --columns", s.columnNames())
	}
	s.ends, s.chosen = [2]int{first, first + 1}, true
	return true, nil
}

func (s *Sample) onlyIDsAt(first int) bool {
	ids, remarks := s.Column(first), 0
	for column := first; column < s.Width; column++ {
		c, attribute := s.Column(column), attributeNames().MatchString(plainName(s.Header[column]))
		switch {
		case column < first+2:
			if attribute || c.kind != ids.kind && !c.sameIDs(ids) {
				return false
			}
		case attribute, c.ids == fractions && ids.ids != fractions:
		case c.kind == fractions && ids.kind != fractions && (!ids.counts() || !areSurelyEnds(s.Column(first+1), c)):
		case c.kind == words && ids.ids == integers && remarks == 0: // two columns of words might be the ends
			remarks++
		default:
			return false
		}
	}
	return true
}

// FirstTwoAsEnds takes the first two columns, if nothing speaks against that.
func (s *Sample) FirstTwoAsEnds(warn fault.Warn) (bool, error) {
	switch {
	case s.Width <= 2 && s.numbersItsPairs():
		return false, s.refuse("each row has a number and then a pair in one cell: write the pair as two columns")
	case s.Width <= 2:
	case !s.firstTwoMatch():
		return false, s.refuseUnnamed()
	case s.firstTwoInDoubt():
		warn("the first two of %d unnamed columns were read as the ends, but others may be meant; --columns decides", s.Width)
	}
	return true, nil
}

// numbersItsPairs reports what pandas writes for a column of tuples.
func (s *Sample) numbersItsPairs() bool {
	return len(s.Rows) > 1 && isCounter(s.Rows) && !slices.ContainsFunc(s.Rows, func(r Row) bool {
		return len(r.Cells) < 2 || !strings.HasPrefix(string(r.Cells[1]), "(") || !slices.Contains(r.Cells[1], ',')
	})
}

// CheckEnds refuses end columns that hold the halves of printed pairs, or little
// but 0 and 1, as do those of a matrix that no rule could read.
func (s *Sample) CheckEnds() error {
	const mostEdgeCells = 4
	if s.In.Columns == nil && len(s.Rows) > 0 && !slices.ContainsFunc(s.Rows, func(r Row) bool { return !s.splitsPair(r) }) {
		return s.refuse("each row is a pair in brackets that was cut into two cells: remove the brackets, or give --columns if they belong to the labels")
	}
	if s.In.Columns != nil || len(s.Rows) < 3 || s.Width <= mostEdgeCells && (s.Width != len(s.Rows) || s.Header != nil) {
		return nil
	}
	for _, end := range s.ends {
		others := slices.DeleteFunc(slices.Clone(s.Column(end).cells), func(cell string) bool { return cell == "0" || cell == "1" || cell == "" })
		if 3*len(others) > len(s.Rows) || len(others) > 0 && len(s.Rows) <= mostEdgeCells {
			return nil
		}
	}
	return s.refuse("this looks like an adjacency matrix with a damaged cell, row or column: mend it, or give the two end columns with --columns")
}

func (s *Sample) splitsPair(r Row) bool {
	unbalanced := func(end int) bool {
		return end < len(r.Cells) && bytes.ContainsAny(r.Cells[end], "([（［【⟨〈") != bytes.ContainsAny(r.Cells[end], ")]）］】⟩〉")
	}
	return unbalanced(s.ends[0]) && unbalanced(s.ends[1])
}

// firstTwoMatch reports whether the first two columns can be ids of one kind.
// Among three columns of words, the second may be a relation between the other two.
func (s *Sample) firstTwoMatch() bool {
	first, second, third := s.Column(0), s.Column(1), s.Column(2)
	switch {
	case first.kind != second.kind && !first.sameIDs(second):
		weighted := s.Width == 3 && third.kind == fractions && first.ids != fractions && second.ids != fractions
		return weighted || first.ShareIn(second) > 0 && second.kind != third.kind
	case first.kind == words && third.kind == words:
		return first.ShareIn(second) > 0 && first.ShareIn(third) == 0 && second.ShareIn(third) == 0
	}
	return true
}

// firstTwoInDoubt reports whether the third column looks like more ids.
func (s *Sample) firstTwoInDoubt() bool {
	const enoughRows, enoughShared = 20, 5
	first, second, third := s.Column(0), s.Column(1), s.Column(2)
	if second.kind != integers || third.kind != integers {
		return false
	}
	shared := second.ShareIn(third) * float64(second.Distinct())
	return s.Width > 4 || len(s.Rows) >= enoughRows && shared >= enoughShared && first.ShareIn(second) == 0
}

// refuse places a refusal at the header, or else at the first row.
func (s *Sample) refuse(format string, args ...any) error {
	if s.Header == nil && len(s.Rows) > 0 {
		return fault.Refuse(s.Rows[0].Number, format, args...)
	}
	return fault.Refuse(max(s.Start.Line-1, 1), format, args...)
}

func (s *Sample) refuseUnnamed() error {
	return s.refuse("cannot tell which two of the %d columns in %s are an edge's ends: number them with --columns", s.Width, fault.Excerpt(s.Rows[0].Text))
}

func (s *Sample) columnNames() string {
	const most = 20
	var names []string
	for _, cell := range s.Header[:min(len(s.Header), most)] {
		names = append(names, fault.Excerpt(cell))
	}
	if len(s.Header) > most {
		names = append(names, "...")
	}
	return strings.Join(names, ", ")
}
