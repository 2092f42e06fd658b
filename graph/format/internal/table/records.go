package table

import (
	"errors"

	"github.com/colorfleet/colorfleet/graph/format/internal/fault"
	"github.com/colorfleet/colorfleet/graph/format/internal/scan"
	"github.com/colorfleet/colorfleet/internal/csr"
)

// A RecordReader gives meaning to rows that are not one edge each.
type RecordReader interface {
	// Labels returns the cells that name vertices, and may reorder cells to do so. All threads call it.
	Labels(cells [][]byte) ([][]byte, error)
	// Begin comes before the first row, also when the reading starts over.
	Begin()
	// Join adds a row's edges. It is called for one row after another, with the numbers of its labels.
	Join(line []byte, vertices []uint32, edges *csr.Adder) error
}

// A recordChunk holds a chunk's rows.
type recordChunk struct {
	chunkLabels
	starts []int // of each row in the text
	counts []int // of each row's labels
}

// ReadRecords reads the rows from Start on as the given reader understands them.
func (t *Layout) ReadRecords(in *scan.Input, reader RecordReader, warn fault.Warn) (Content, error) {
	var rows int64
	p, end, err := runPass(in, func(p *pass) (scan.Ending, error) {
		reader.Begin()
		rows = 0
		scratch := make([]recordChunk, in.Threads)
		return in.ScanRecords(t.Start, t.wholeRows, func(c *scan.Chunk) error {
			records := &scratch[c.Worker]
			*records = recordChunk{records.emptied(), records.starts[:0], records.counts[:0]}
			if err := t.parseRecords(p, c, reader, records); err != nil {
				return err
			}
			return p.resolve(c, &records.chunkLabels, func() error {
				rows += int64(len(records.starts))
				return records.join(c, reader, p.edges.Adder(c.Worker))
			})
		})
	})
	if err != nil {
		return Content{}, err
	}
	content, err := p.content(warn)
	content.Rows, content.Ending = rows, end
	return content, err
}

func (t *Layout) parseRecords(p *pass, c *scan.Chunk, reader RecordReader, records *recordChunk) error {
	var cells [][]byte
	for i := 0; i < len(c.Text); {
		row, length, err := t.next(cells[:0], c.Text[i:])
		if cells = row; err == nil && len(row) > 0 {
			row, err = reader.Labels(row)
			records.starts, records.counts = append(records.starts, i), append(records.counts, len(row))
		}
		for k := 0; k < len(row) && err == nil; k++ {
			if err = scan.ErrOneEnd; len(row[k]) > 0 {
				err = p.add(row[k], &records.chunkLabels)
			}
		}
		if errors.Is(err, errLargeLabel) {
			return err
		} else if err != nil {
			return c.Refuse(i, err)
		}
		i += length
	}
	return nil
}

func (r *recordChunk) join(c *scan.Chunk, reader RecordReader, edges *csr.Adder) error {
	vertices := r.numbers
	for i, start := range r.starts {
		if err := reader.Join(c.RestOfLine(start), vertices[:r.counts[i]], edges); err != nil {
			return c.Refuse(start, err)
		}
		vertices = vertices[r.counts[i]:]
	}
	return nil
}
