package table

import (
	"bytes"
	"errors"
	"fmt"
	"slices"

	"github.com/colorfleet/colorfleet/graph/format/internal/fault"
	"github.com/colorfleet/colorfleet/graph/format/internal/scan"
)

// A tableChunk holds a chunk's edges, two ends each.
type tableChunk struct {
	chunkLabels
	rows int64
	// uneven are rows of another width whose further cells could be neighbors; hashtags are comments that could be edges.
	uneven, hashtags oddRows
	narrow           bool // some row had fewer cells than the table
}

// oddRows counts the rows that deserve one warning.
type oddRows struct{ count, firstLine int64 }

func (o *oddRows) note(c *scan.Chunk, offset int) {
	if o.count++; o.count == 1 {
		o.firstLine = c.LineAt(offset)
	}
}

func (o *oddRows) add(later oddRows) {
	if o.count == 0 {
		o.firstLine = later.firstLine
	}
	o.count += later.count
}

// A tableReader reads a row for each edge.
type tableReader struct {
	*Layout
	*pass
	total tableChunk
}

// Read reads the table's rows as edges.
func (t *Layout) Read(in *scan.Input, warn fault.Warn) (Content, error) {
	var r *tableReader
	p, end, err := runPass(in, func(p *pass) (scan.Ending, error) {
		r = &tableReader{Layout: t, pass: p}
		return r.scan()
	})
	listed := fault.Tally{Noun: "edges", Declared: t.Declared, Found: r.total.rows}
	switch {
	case err != nil && t.Declared > 0:
		return Content{}, listed.Explain(err)
	case err != nil:
		return Content{}, err
	case listed.Found >= listed.Declared:
	case 2*listed.Found == listed.Declared && !end.Unterminated:
		warn("%v: either it counts both directions, or the file is cut short", listed)
	default:
		return Content{}, fault.Refuse(end.LastLine, "%s; if it is an excerpt, remove the comment with the count", listed.Shortfall())
	}
	if odd := r.total.uneven; odd.count > 0 {
		warn("line %d: rows without the usual %d cells: %d; only the first two cells of each were read", odd.firstLine, t.Width, odd.count)
	}
	if odd := r.total.hashtags; odd.count > 0 {
		warn("line %d: comments that could be edges were skipped: %d; quote a label that starts with # or %%", odd.firstLine, odd.count)
	}
	content, err := p.content(warn)
	content.Rows, content.Uneven, content.Ending = listed.Found, r.total.uneven.count > 0, end
	return content, err
}

func (r *tableReader) scan() (scan.Ending, error) {
	scratch := make([]tableChunk, r.in.Threads)
	return r.in.ScanRecords(r.Start, r.wholeRows, func(c *scan.Chunk) error {
		rows := tableChunk{chunkLabels: scratch[c.Worker].emptied()}
		if err := r.parse(c, &rows); err != nil {
			return err
		}
		if err := r.resolve(c, &rows.chunkLabels, func() error { return r.commit(c, &rows) }); err != nil {
			return err
		}
		edges := r.edges.Adder(c.Worker)
		for i := 0; i < len(rows.numbers); i += 2 {
			edges.Add(rows.numbers[i], rows.numbers[i+1])
		}
		scratch[c.Worker] = rows
		return nil
	})
}

func (r *tableReader) commit(c *scan.Chunk, rows *tableChunk) error {
	firstNarrow := rows.narrow && !r.total.narrow && r.total.rows > 0
	endsInEmptyCell := r.isCSV() && bytes.HasSuffix(c.Text, []byte{r.delimiter, '\n'})
	if c.Unterminated && firstNarrow && !endsInEmptyCell {
		return fault.Refuse(c.Line, "the last row has fewer than the %d cells of the others", r.Width)
	}
	r.total.rows += rows.rows
	r.total.narrow = r.total.narrow || rows.narrow
	r.total.uneven.add(rows.uneven)
	r.total.hashtags.add(rows.hashtags)
	return nil
}

func (r *tableReader) parse(c *scan.Chunk, rows *tableChunk) error {
	plain := r.small != nil && r.Width == 2 && r.ends == [2]int{0, 1}
	separator := r.delimiter
	if !r.isCSV() || separator == '\t' {
		separator = ' '
	}
	var cells [][]byte
	for i := 0; i < len(c.Text); {
		if plain {
			if i = rows.addPlainPairs(c.Text, i, separator, r.small.Limit); i == len(c.Text) {
				break
			}
		}
		row, length, err := r.next(cells[:0], c.Text[i:])
		if err == nil {
			err = r.addRow(c, i, row, rows)
		}
		if errors.Is(err, errLargeLabel) {
			return err
		} else if err != nil {
			return c.Refuse(i, err)
		}
		cells, i = row, i+length
	}
	return nil
}

// addPlainPairs takes rows of two integers below the limit from text[i] on, and returns where they stop.
func (rows *tableChunk) addPlainPairs(text []byte, i int, separator byte, limit uint64) int {
	numbers := rows.numbers
	for i < len(text) {
		u, v, end := scan.PlainPair(text, i, separator)
		if end == 0 || text[end] != '\n' || max(u, v) >= limit {
			break
		}
		numbers, i = append(numbers, uint32(u), uint32(v)), end+1
	}
	rows.numbers, rows.rows = numbers, rows.rows+int64(len(numbers)-len(rows.numbers))/2
	return i
}

func (r *tableReader) addRow(c *scan.Chunk, offset int, cells [][]byte, rows *tableChunk) error {
	if len(cells) == 0 {
		if r.couldBeEdge(c.RestOfLine(offset)) {
			rows.hashtags.note(c, offset)
		}
		return nil
	}
	if r.Header != nil && slices.EqualFunc(cells, r.Header, bytes.Equal) { // where files were joined
		return nil
	}
	if len(cells) != r.Width {
		cells = r.resplit(c.RestOfLine(offset), cells)
	}
	if len(cells) <= max(r.ends[0], r.ends[1]) || len(cells[r.ends[0]]) == 0 || len(cells[r.ends[1]]) == 0 {
		return fmt.Errorf("%w, in columns %d and %d: found %s", scan.ErrOneEnd, r.ends[0]+1, r.ends[1]+1, fault.Excerpt(c.RestOfLine(offset)))
	}
	if len(cells) != r.Width {
		doubtful, err := r.judgeWidth(cells)
		if err != nil {
			return err
		}
		if rows.narrow = rows.narrow || len(cells) < r.Width; doubtful {
			rows.uneven.note(c, offset)
		}
	}
	rows.rows++
	u, v := cells[r.ends[0]], cells[r.ends[1]]
	if r.numbersOnly && r.small == nil {
		for _, end := range [][]byte{u, v} {
			if !scan.IsDecimal(end) {
				return scan.NotANumber(end)
			}
		}
	}
	if err := r.add(u, &rows.chunkLabels); err != nil {
		return err
	}
	return r.add(v, &rows.chunkLabels)
}

// resplit gives a row that uses another delimiter than the rest a second try.
func (r *tableReader) resplit(line []byte, cells [][]byte) [][]byte {
	if len(cells) > 1 && len(cells[0]) > 0 && len(cells[1]) > 0 {
		return cells
	}
	if scan.IsNumbers(line) && scan.CountTokens(line) == r.Width {
		cells, _, _ = splitter{anySeparator}.next(cells[:0], line)
	} else if r.delimiter == '\t' && r.Header == nil && len(splitBlanks(nil, line)) == r.Width {
		cells = splitBlanks(cells[:0], line)
	}
	return cells
}

// judgeWidth decides on a row of unusual width. Missing or extra attributes
// are harmless, but extra cells may be a label's other half, or further neighbors.
func (r *tableReader) judgeWidth(cells [][]byte) (doubtful bool, err error) {
	const mostAttributes = 2 // a weight and a time
	numbered := max(r.ends[0], r.ends[1]) == 1 && scan.IsInteger(cells[0]) && scan.IsInteger(cells[1])
	neighbors := !slices.ContainsFunc(cells[min(2, len(cells)):], func(cell []byte) bool { return !scan.IsInteger(cell) })
	switch {
	case len(cells) < r.Width && r.isCSV() && (r.chosen || !numbered), numbered && (r.chosen || !neighbors):
		return false, nil
	case numbered && max(len(cells), r.Width) <= 2+mostAttributes:
		return true, nil
	case numbered:
		return false, fmt.Errorf("this row has %d cells and most have %d, as in an adjacency list: give --input-format adjacency-list, or --columns 1,2 if each row is one edge", len(cells), r.Width)
	case max(r.ends[0], r.ends[1]) == 1 && len(cells) <= 2+mostAttributes && allNumbers(cells[2:]):
		return !r.chosen, nil
	}
	return false, fmt.Errorf("this row has %d cells and most have %d: quote a label that holds the delimiter", len(cells), r.Width)
}

// couldBeEdge reports a comment such as "#tag,#other" that has the table's shape.
func (r *tableReader) couldBeEdge(line []byte) bool {
	if line = trimBlanks(line); len(line) < 2 || scan.IsSpace(line[1]) || !r.isComment(line) {
		return false
	}
	cells, _, _ := r.next(nil, line[1:])
	if len(cells) != r.Width || len(cells) <= max(r.ends[0], r.ends[1]) {
		return false
	}
	// Among integers, "#1 2" is an edge struck out, and "#N/A 2" a spreadsheet's error.
	return r.names != nil || !scan.IsInteger(cells[0]) && scan.IsInteger(cells[r.ends[1]])
}
