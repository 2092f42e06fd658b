package table

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/colorfleet/colorfleet/graph/format/internal/fault"
	"github.com/colorfleet/colorfleet/graph/format/internal/notation"
	"github.com/colorfleet/colorfleet/graph/format/internal/scan"
)

// longestSampledRow bounds the memory that a sample's cells take.
const longestSampledRow = 4 << 20

// A Row is a sampled line, split.
type Row struct {
	scan.Line
	Cells [][]byte
	// Partial is set if the line has more cells than were sampled.
	Partial bool
}

// A Sample is the first rows of a table, and their layout if they are edges.
type Sample struct {
	Layout
	// In is the text, without any punctuation.
	In *scan.Input
	// All is Title, the header and Rows.
	All   []Row
	Title []scan.Line
	Rows  []Row
	// Whole is set if the file has no further rows.
	Whole bool
	// Lists is set if punctuation says that the labels after a row's first are its neighbors.
	Lists bool

	notation *notation.Notation
	columns  map[int]*Column
}

// Look samples a text.
func Look(in *scan.Input) (*Sample, error) {
	n := notation.Of(in)
	if n == nil || n.Links {
		if plain := sampleOf(in, chooseSplitter(in)); n == nil || plain.hasLinksInCells() {
			return plain, nil
		}
	}
	rows, err := n.Rewrite(in)
	if err != nil {
		return nil, err
	}
	s := sampleOf(rows, splitter{'\t'})
	s.notation, s.Lists = n, n.Lists
	return s, nil
}

// hasLinksInCells reports whether the header or the user has counted on arrows or colons being cells, or in them.
func (s *Sample) hasLinksInCells() bool {
	if slices.ContainsFunc(s.In.Columns, func(column string) bool { number, _ := strconv.Atoi(column); return number > 2 }) {
		return s.Width > 2
	}
	if !namesEnds(s.Header, s.In.Columns) || len(s.Rows) == 0 || len(s.Header) != len(s.Rows[0].Cells) {
		return false
	}
	isLink := func(cell []byte) bool {
		return bytes.ContainsAny(cell, ":>→") || bytes.Contains(cell, []byte("--")) || string(cell) == "-"
	}
	return (s.isCSV() || s.Width > 2) && len(s.Title) == 0 && !slices.ContainsFunc(s.Header, isLink)
}

func sampleOf(in *scan.Input, by splitter) *Sample {
	s := &Sample{In: in, Layout: Layout{splitter: by, ends: [2]int{0, 1}, Width: 2, Start: scan.Position{Line: 1}}}
	s.All = by.sample(in)
	if s.Whole = in.Whole; len(s.All) == 0 {
		return s
	}
	last := s.All[len(s.All)-1]
	s.Whole = in.Whole && (len(s.All) < scan.SampleLines || len(bytes.TrimSpace(in.Text[last.End:])) == 0)
	top := firstOfTable(in, s.All)
	for _, r := range s.All[:top] {
		s.Title = append(s.Title, r.Line)
	}
	s.Rows, s.Start = s.All[top:], s.All[top].Here()
	if first := s.Rows[0]; !first.Partial && isHeader(s.Rows, in.Columns) {
		s.Header, s.Rows, s.Start = first.Cells, s.Rows[1:], first.Next()
		s.Start.Line += int64(bytes.Count(in.Text[first.Start:first.End-1], []byte{'\n'}))
	}
	switch s.Width = usualWidth(s.Rows); {
	case s.Header == nil:
		s.Header = s.commentedHeader()
	case s.hasRowNames():
		s.Header = slices.Insert(s.Header, 0, nil)
	case len(s.Header) == s.Width && s.Width > 2 && isCounter(s.Rows) && s.Room(s.Rows[0].Text) > s.Room(s.All[top].Text) && areSurelyEnds(s.Column(1), s.Column(2)):
		s.Header, s.Width = slices.Insert(s.Header, 0, nil), s.Width+1 // row names, and a last column without values
	case len(s.Header) == s.Width-1 && isCounter(s.Rows):
	case s.isCSV() || len(s.Rows) == 0:
		s.Width = len(s.Header)
	}
	return s
}

// AsNumbers returns the sample with every separator splitting, for rows of numbers that mix them.
func (s *Sample) AsNumbers() *Sample { return sampleOf(s.In, splitter{anySeparator}) }

// sample splits the head's first rows, but for blank ones and comments.
func (s splitter) sample(in *scan.Input) []Row {
	var rows []Row
	var last scan.Line
	next := 0
	for l := range in.All() {
		if last = l; l.Start < next || l.Number == 1 && scan.DeclaredDelimiter(l.Text) != 0 {
			continue
		}
		if r := s.rowAt(in, l); len(r.Cells) > 0 {
			if rows, next = append(rows, r), r.End; len(rows) == scan.SampleLines {
				break
			}
		}
	}
	if rest := in.Text[last.End:]; len(rows) < 2 && !in.Whole && len(rest) > longestSampledRow/16 { // a line longer than the head
		r := s.rowAt(in, scan.Line{Text: rest, Number: last.Number + 1, Start: last.End, End: len(in.Text)})
		if r.Partial = true; len(r.Cells) > 1 {
			rows = append(rows, r)
		}
	}
	return rows
}

func (s splitter) rowAt(in *scan.Input, l scan.Line) Row {
	r := Row{Line: l, Partial: len(l.Text) > longestSampledRow}
	text := bytes.TrimRight(in.Text[l.Start:], scan.DOSEndOfFile)
	if r.Partial {
		r.Text = r.Text[:longestSampledRow]
		text = r.Text
	}
	cells, length, err := s.next(nil, text)
	if err != nil {
		cells, length = [][]byte{r.Text}, 0
	}
	r.Cells, r.End = slices.Clip(cells), max(l.End, l.Start+length)
	return r
}

// Place mends the line of a refusal, where punctuation has put several rows on a line or a row on several.
func (s *Sample) Place(err error) error {
	if s.notation != nil && !s.notation.KeepsLines() && !s.notation.HasRefused(err) {
		return countedIn("item", err)
	}
	return err
}

// countedIn says of a refusal's line that it counts something else.
func countedIn(noun string, err error) error {
	if refusal, ok := errors.AsType[*fault.Refusal](err); ok && refusal.Line > 0 {
		refusal.Line, refusal.Cause = 0, fmt.Sprintf("%s %d: %s", noun, refusal.Line, refusal.Cause)
	}
	return err
}

// AtTabs returns the sample split at tabs alone, if any row has one.
func (s *Sample) AtTabs() *Sample {
	if s.delimiter == '\t' || !slices.ContainsFunc(s.All, func(r Row) bool { return bytes.IndexByte(bytes.TrimSpace(r.Text), '\t') >= 0 }) {
		return s
	}
	return sampleOf(s.In, splitter{'\t'})
}

// EndsWithinLine reports whether the last sampled row is the file's last and lacks its newline, as after a cut.
func (s *Sample) EndsWithinLine() bool { return s.Whole && !bytes.HasSuffix(s.In.Text, []byte{'\n'}) }
