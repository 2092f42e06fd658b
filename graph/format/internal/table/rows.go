package format

import (
	"bytes"
	"errors"
	"fmt"
	"slices"

	"github.com/colorfleet/colorfleet/internal/csr"
)

// A tableChunk holds a chunk's edges, two ends each: small integers as numbers, or else all as text.
type tableChunk struct {
	numbers []uint32
	labels  [][]byte
	rows    int64
	// uneven are rows of another width whose further cells could be neighbors; hashtags are comments that could be edges.
	uneven, hashtags oddRows
	narrow           bool // some row had fewer cells than the table
}

// oddRows counts the rows that deserve one warning.
type oddRows struct{ count, firstLine int64 }

func (o *oddRows) note(c *chunk, offset int) {
	if o.count++; o.count == 1 {
		o.firstLine = c.lineAt(offset)
	}
}

func (o *oddRows) add(later oddRows) {
	if o.count == 0 {
		o.firstLine = later.firstLine
	}
	o.count += later.count
}

// A tableReader is one pass over a table. Exactly one of small and names is set.
type tableReader struct {
	*table
	in    *input
	small *smallIDs
	names *nameTable
	edges *csr.EdgeSet
	total tableChunk
}

// errLargeLabel ends a pass that took all labels for small integers.
var errLargeLabel = errors.New("a label is no small integer")

// readInto sets f's graph and labels, and returns the number of rows.
func (t *table) readInto(f *File, in *input) (rows int64, err error) {
	r := &tableReader{table: t, in: in, small: newSmallIDs(in.file.Size())}
	end, err := r.scan()
	if errors.Is(err, errLargeLabel) {
		held := r.edges.Bytes()
		r = &tableReader{table: t, in: in, names: newNameTable()}
		release(held)
		end, err = r.scan()
	}
	listed := tally{"edges", t.declared, r.total.rows}
	switch {
	case err != nil && t.declared > 0:
		return 0, listed.explain(err)
	case err != nil:
		return 0, err
	case listed.found >= listed.declared:
	case 2*listed.found == listed.declared && !end.unterminated:
		f.warn("%v: either it counts both directions, or the file is cut short", listed)
	default:
		return 0, refuse(end.lastLine, "%s; if it is an excerpt, remove the comment with the count", listed.shortfall())
	}
	if odd := r.total.uneven; odd.count > 0 {
		f.warn("line %d: rows without the usual %d cells: %d; only the first two cells of each were read", odd.firstLine, t.width, odd.count)
	}
	if odd := r.total.hashtags; odd.count > 0 {
		f.warn("line %d: comments that could be edges were skipped: %d; quote a label that starts with # or %%", odd.firstLine, odd.count)
	}
	var vertices int
	if r.small != nil {
		vertices, err = r.small.number(in.ctx, r.edges, f)
	} else {
		vertices, err = r.names.number(in.ctx, r.edges, f)
	}
	if err == nil {
		f.Graph, err = in.build(r.edges, int64(vertices))
	}
	return listed.found, err
}

func (r *tableReader) scan() (ending, error) {
	r.edges = csr.NewEdgeSet(r.in.threads)
	scratch := make([]tableChunk, r.in.threads)
	return r.in.scanRecords(r.start, r.wholeRows, func(c *chunk) error {
		rows := tableChunk{numbers: scratch[c.worker].numbers[:0], labels: scratch[c.worker].labels[:0]}
		if err := r.parse(c, &rows); err != nil {
			return err
		}
		if r.names != nil {
			rows.numbers = r.names.lookUp(rows.numbers, rows.labels)
		}
		if err := c.inTurn(func() error { return r.commit(c, &rows) }); err != nil {
			return err
		}
		if r.small != nil {
			r.small.mark(rows.numbers)
		}
		edges := r.edges.Adder(c.worker)
		for i := 0; i < len(rows.numbers); i += 2 {
			edges.Add(rows.numbers[i], rows.numbers[i+1])
		}
		scratch[c.worker] = rows
		return nil
	})
}

func (r *tableReader) commit(c *chunk, rows *tableChunk) error {
	firstNarrow := rows.narrow && !r.total.narrow && r.total.rows > 0
	endsInEmptyCell := r.isCSV() && bytes.HasSuffix(c.text, []byte{r.delimiter, '\n'})
	if c.unterminated && firstNarrow && !endsInEmptyCell {
		return refuse(c.line, "the last row has fewer than the %d cells of the others", r.width)
	}
	r.total.rows += rows.rows
	r.total.narrow = r.total.narrow || rows.narrow
	r.total.uneven.add(rows.uneven)
	r.total.hashtags.add(rows.hashtags)
	held := r.edges.Bytes()
	if r.names != nil {
		if err := r.names.add(rows.numbers, rows.labels); err != nil {
			return c.refuse(0, err)
		}
		held += r.names.bytes()
	}
	return r.in.budget.afford(held, edgesSoFar)
}

func (r *tableReader) parse(c *chunk, rows *tableChunk) error {
	plain := r.small != nil && r.width == 2 && r.ends == [2]int{0, 1}
	separator := r.delimiter
	if !r.isCSV() || separator == '\t' {
		separator = ' '
	}
	var cells [][]byte
	for i := 0; i < len(c.text); {
		if plain {
			if u, v, end := plainPair(c.text, i, separator); end > 0 && c.text[end] == '\n' && max(u, v) < r.small.limit {
				rows.numbers, rows.rows, i = append(rows.numbers, uint32(u), uint32(v)), rows.rows+1, end+1
				continue
			}
		}
		row, length, err := r.next(cells[:0], c.text[i:])
		if err == nil {
			err = r.addRow(c, i, row, rows)
		}
		if errors.Is(err, errLargeLabel) {
			return err
		} else if err != nil {
			return c.refuse(i, err)
		}
		cells, i = row, i+length
	}
	return nil
}

func (r *tableReader) addRow(c *chunk, offset int, cells [][]byte, rows *tableChunk) error {
	if len(cells) == 0 {
		if r.couldBeEdge(c.restOfLine(offset)) {
			rows.hashtags.note(c, offset)
		}
		return nil
	}
	if r.header != nil && slices.EqualFunc(cells, r.header, bytes.Equal) { // where files were joined
		return nil
	}
	if len(cells) != r.width {
		cells = r.resplit(c.restOfLine(offset), cells)
	}
	if len(cells) <= max(r.ends[0], r.ends[1]) || len(cells[r.ends[0]]) == 0 || len(cells[r.ends[1]]) == 0 {
		return fmt.Errorf("%w, in columns %d and %d: found %s", errOneEnd, r.ends[0]+1, r.ends[1]+1, excerpt(c.restOfLine(offset)))
	}
	if len(cells) != r.width {
		doubtful, err := r.judgeWidth(cells)
		if err != nil {
			return err
		}
		if rows.narrow = rows.narrow || len(cells) < r.width; doubtful {
			rows.uneven.note(c, offset)
		}
	}
	rows.rows++
	if err := r.addEnd(cells[r.ends[0]], rows); err != nil {
		return err
	}
	return r.addEnd(cells[r.ends[1]], rows)
}

// resplit gives a row that uses another delimiter than the rest a second try.
func (r *tableReader) resplit(line []byte, cells [][]byte) [][]byte {
	if len(cells) > 1 && len(cells[0]) > 0 && len(cells[1]) > 0 {
		return cells
	}
	if isNumbers(line) && countTokens(line) == r.width {
		cells, _, _ = splitter{anySeparator}.next(cells[:0], line)
	} else if r.delimiter == '\t' && r.header == nil && len(splitBlanks(nil, line)) == r.width {
		cells = splitBlanks(cells[:0], line)
	}
	return cells
}

// judgeWidth decides on a row of unusual width. Missing or extra attributes
// are harmless, but extra cells may be a label's other half, or further neighbors.
func (r *tableReader) judgeWidth(cells [][]byte) (doubtful bool, err error) {
	const mostAttributes = 2 // a weight and a time
	numbered := max(r.ends[0], r.ends[1]) == 1 && isInteger(cells[0]) && isInteger(cells[1])
	neighbors := !slices.ContainsFunc(cells[min(2, len(cells)):], func(cell []byte) bool { return !isInteger(cell) })
	switch {
	case len(cells) < r.width && r.isCSV() && (r.chosen || !numbered), numbered && (r.chosen || !neighbors):
		return false, nil
	case numbered && max(len(cells), r.width) <= 2+mostAttributes:
		return true, nil
	case numbered:
		return false, fmt.Errorf("this row has %d cells and most have %d, as in an adjacency list: give --input-format, or --columns 1,2 if each row is one edge", len(cells), r.width)
	case max(r.ends[0], r.ends[1]) == 1 && len(cells) <= 2+mostAttributes && allNumbers(cells[2:]):
		return !r.chosen, nil
	}
	return false, fmt.Errorf("this row has %d cells and most have %d: quote a label that holds the delimiter", len(cells), r.width)
}

// couldBeEdge reports a comment such as "#tag,#other" that has the table's shape.
func (r *tableReader) couldBeEdge(line []byte) bool {
	if line = trimBlanks(line); len(line) < 2 || isSpace(line[1]) || !r.isComment(line) {
		return false
	}
	cells, _, _ := r.next(nil, line[1:])
	if len(cells) != r.width || len(cells) <= max(r.ends[0], r.ends[1]) {
		return false
	}
	// Among integers, "#1 2" is an edge struck out, and "#N/A 2" a spreadsheet's error.
	return r.names != nil || !isInteger(cells[0]) && isInteger(cells[r.ends[1]])
}

func (r *tableReader) addEnd(label []byte, rows *tableChunk) error {
	if r.small != nil {
		id, ok := r.small.parse(label)
		if !ok {
			return errLargeLabel
		}
		rows.numbers = append(rows.numbers, id)
		return nil
	}
	if r.numbersOnly && !isDecimal(label) {
		return notANumber(label)
	}
	if slices.ContainsFunc(label, func(b byte) bool { return b < ' ' && b != '\x1b' }) { // some Japanese code pages use escapes
		return fmt.Errorf("the label %s holds a tab, a line break or binary data", excerpt(label))
	}
	rows.labels = append(rows.labels, label)
	return nil
}
