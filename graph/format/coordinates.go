package format

import (
	"sync"

	"github.com/colorfleet/colorfleet/graph/format/internal/fault"
	"github.com/colorfleet/colorfleet/graph/format/internal/scan"
)

// Matrix Market and KONECT list a matrix as lines of a row, a column and any values, numbered from 1.

// readEntries reads so many of those lines, of which the first has width tokens.
func (f *File) readEntries(in *scan.Input, from scan.Position, shape scan.Shape, entries int64, width int) (*File, error) {
	m, err := in.NewMatrix(shape)
	if err != nil {
		return nil, err
	}
	pairs := &scan.PairList{IDs: scan.Numbering{First: 1}, Matrix: m, Width: width, Tally: fault.Tally{Noun: "entries", Declared: entries}}
	end, err := pairs.Read(in, from)
	if err != nil {
		return nil, err
	}
	if err := pairs.Tally.Check(end.LastLine); err != nil {
		return nil, err
	}
	return f.build(m)
}

// readUncountedEntries first reads the lines to find the matrix's size.
func (f *File) readUncountedEntries(in *scan.Input, from scan.Position, mirrored bool) (*File, error) {
	var mu sync.Mutex
	var entries int64
	shape := scan.Shape{Mirrored: mirrored}
	_, err := in.Scan(from, func(c *scan.Chunk) error {
		var rows, columns, found int64
		for start := 0; start < len(c.Text); {
			line := c.RestOfLine(start)
			if row, column, ok := scan.LeadingPair(line); ok { // readEntries refuses the rest
				rows, columns, found = max(rows, row), max(columns, column), found+1
			}
			start += len(line) + 1
		}
		mu.Lock()
		defer mu.Unlock()
		shape.Rows, shape.Columns, entries = max(shape.Rows, rows), max(shape.Columns, columns), entries+found
		return nil
	})
	if err != nil {
		return nil, err
	}
	if mirrored {
		shape.Rows = max(shape.Rows, shape.Columns)
		shape.Columns = shape.Rows
	}
	return f.readEntries(in, from, shape, entries, 2)
}
