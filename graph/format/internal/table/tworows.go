package table

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"slices"

	"github.com/colorfleet/colorfleet/graph/format/internal/budget"
	"github.com/colorfleet/colorfleet/graph/format/internal/fault"
	"github.com/colorfleet/colorfleet/graph/format/internal/naming"
	"github.com/colorfleet/colorfleet/graph/format/internal/scan"
)

// TwoRows is an edge list on its side: a row of first ends, a row of second ends, and perhaps one of weights.
type TwoRows struct {
	sample *Sample
	title  []scan.Line
	first  Row
	named  bool // each row starts with its name
	rows   int  // with the weights
	// Doubtful is set for rows so short that they are more likely two edges with their attributes.
	Doubtful bool
}

// TwoRows returns nil unless the table has that shape.
func (s *Sample) TwoRows() (*TwoRows, error) {
	const surelyLong, long = 8, 5
	rows := s.All
	t := &TwoRows{sample: s}
	for len(rows) > 2 && len(rows[0].Cells) < long && !scan.IsNumbers(rows[0].Text) && len(rows[len(rows)-1].Cells) >= surelyLong && len(rows) <= 2+long {
		t.title, rows = append(t.title, rows[0].Line), rows[1:]
	}
	if len(rows) > 2 || len(rows) > 0 && !s.Whole {
		header := rows[0].Cells
		if t.named = len(header[0]) == 0; t.named {
			header = header[1:]
		}
		if len(header) >= long && IsDefaultHeader(header[:len(header)-1]) && (t.named || s.Whole && (len(rows) > 3 || areIDs(rows[2].Cells))) { // the last cell may be partial
			rows = rows[1:]
		} else {
			t.named = false
		}
	}
	if len(rows) == 0 || len(rows) > 3 || len(rows) == 3 && !s.Whole || len(rows[0].Cells) < 3 {
		return nil, nil
	}
	t.first, t.rows = rows[0], max(len(rows), 2)
	byName := areNamedAsEnds(rows)
	t.named = t.named || byName
	ends := make([][][]byte, len(rows))
	for i, r := range rows {
		if ends[i] = r.Cells[:min(len(r.Cells), scan.SampleLines)]; t.named {
			ends[i] = ends[i][1:]
		}
	}
	width := len(ends[0])
	switch alike := areIDs(slices.Concat(ends[:min(len(ends), 2)]...)); {
	case !alike, s.Lists && !byName, len(rows) > 1 && len(ends[1]) < min(width, surelyLong) && !byName:
		return nil, nil
	case len(rows) == 1 && s.Whole:
		if width >= surelyLong && s.Header == nil {
			return nil, fault.Refuse(t.first.Number, "the file is one row of %d labels: write one edge on each line, or the two ends in two rows", len(t.first.Cells))
		}
		return nil, nil
	case len(rows) == 3 && !byName && (areIDs(ends[2]) || !allNumbers(ends[2])):
		if width >= surelyLong && s.Header == nil && len(rows[2].Cells) == len(t.first.Cells) {
			return nil, fault.Refuse(t.first.Number, "cannot tell which two of the three long rows are the edges' ends: keep only those, or give --columns if each row is an edge")
		}
		return nil, nil
	case byName, width >= surelyLong && (len(rows) == 1 || HasNumber(ends[0]) || distinctLabels(ends[0], ends[1]) < 2*width):
		return t, nil
	case len(rows) == 1 || len(ends[1]) != width || distinctLabels(ends[0], ends[1]) > width+1:
		return nil, nil
	}
	for i := range ends[0] {
		if bytes.Equal(ends[0][i], ends[1][i]) {
			return nil, nil
		}
	}
	t.Doubtful = width < long
	return t, nil
}

// areNamedAsEnds reports two first rows that start with names such as source and target, which are no vertices.
func areNamedAsEnds(rows []Row) bool {
	if len(rows) < 2 || len(rows[0].Cells[0]) < 2 || !NamesEnds([][]byte{rows[0].Cells[0], rows[1].Cells[0]}) {
		return false
	}
	isName := func(cell []byte) bool {
		return bytes.Equal(cell, rows[0].Cells[0]) || bytes.Equal(cell, rows[1].Cells[0])
	}
	if slices.ContainsFunc(rows, func(r Row) bool { return slices.ContainsFunc(r.Cells[1:], isName) }) {
		return false
	}
	return !resemblesLabels(rows[0].Cells[0], [2]int{1, 1}, rows) || HasNumber(rows[0].Cells)
}

// areIDs reports cells that are all whole numbers, or all words.
func areIDs(cells [][]byte) bool {
	return !HasNumber(cells) || !slices.ContainsFunc(cells, func(cell []byte) bool { return len(cell) > 0 && !naming.IsWhole(cell) })
}

func distinctLabels(first, second [][]byte) int {
	labels := map[string]bool{}
	for _, cell := range slices.Concat(first, second) {
		labels[naming.Key(cell)] = true
	}
	return len(labels)
}

// Read reads the columns as edges.
func (t *TwoRows) Read(warn fault.Warn) (Content, error) {
	scan.WarnOfTitle(warn, t.title)
	var own error // a refusal that has its line in the file
	in, err := t.sample.In.Rewritten(t.first.Start, func(text *bufio.Reader) scan.Step {
		turner := &turner{TwoRows: t, text: text, line: t.first.Number - 1}
		return func(dst []byte) ([]byte, error) {
			dst, own = turner.step(dst)
			return dst, own
		}
	})
	if err != nil {
		return Content{}, err
	}
	edges := Layout{splitter: splitter{'\t'}, Start: scan.Position{Line: 1}, Width: 2, ends: [2]int{0, 1}}
	content, err := edges.Read(in, warn)
	if !errors.Is(err, own) {
		err = countedIn("column", err)
	}
	return content, err
}

// A turner holds the two rows, and rewrites them as two columns.
type turner struct {
	*TwoRows
	text  *bufio.Reader
	line  int64
	ends  [2][]byte // what is left of each row
	begun bool
	count int64
}

func (t *turner) step(dst []byte) ([]byte, error) {
	if !t.begun {
		t.begun = true
		return dst, t.readRows()
	}
	if t.ends[0] == nil && t.ends[1] == nil {
		return dst, io.EOF
	}
	if t.ends[0] == nil || t.ends[1] == nil {
		return dst, fault.Refuse(t.first.Number, "the two rows of ends differ in length, and one stops after %d: the file may be cut short", t.count)
	}
	t.count++
	for i, end := range []byte{'\t', '\n'} {
		var cell []byte
		cell, t.ends[i] = t.sample.cut(t.ends[i])
		dst = scan.AppendCell(dst, cell, end)
	}
	return dst, nil
}

func (t *turner) readRows() error {
	for rows := 0; ; {
		line, err := t.readLine()
		if err != nil && !errors.Is(err, io.EOF) {
			return err
		}
		if line = bytes.TrimRight(line, "\n"+scan.DOSEndOfFile); !scan.IsBlank(line) && !t.sample.isComment(line) {
			if rows++; rows > t.rows {
				return fault.Refuse(t.line, "the long rows above were read as the two ends of each edge, but more rows follow: give --input-format or --columns")
			}
			if t.named {
				_, line = t.sample.cut(line)
			}
			if rows <= 2 {
				t.ends[rows-1] = line
			}
		}
		if err != nil {
			return nil
		}
	}
}

func (t *turner) readLine() (line []byte, err error) {
	t.line++
	for err = bufio.ErrBufferFull; errors.Is(err, bufio.ErrBufferFull); {
		if err := t.sample.In.Budget.Afford(2*int64(len(line)+len(t.ends[0])), "one very long line"); err != nil {
			return nil, err
		}
		var piece []byte
		piece, err = t.text.ReadSlice('\n')
		line = append(budget.Grow(line, len(piece)), piece...)
	}
	return line, err
}
