package notation

import (
	"bufio"
	"bytes"
	"errors"
	"io"

	"github.com/colorfleet/colorfleet/graph/format/internal/budget"
	"github.com/colorfleet/colorfleet/graph/format/internal/fault"
	"github.com/colorfleet/colorfleet/graph/format/internal/scan"
	"github.com/colorfleet/colorfleet/internal/lazy"
)

// A recordReader cuts the text into records: lines, which an open bracket
// prolongs, or the items of a list that spans the whole text.
type recordReader struct {
	*Notation
	text   *bufio.Reader
	limit  budget.Limit
	line   int64 // where the reader is
	record []byte
	ended  bool
}

// trailer is what may follow the bracket that closes the whole text.
var trailer = lazy.Regexp(`^[\s\x1a\])},;]*((dtype|shape|device)=[^\n]*\s*)?$`)

// next returns a record, which is valid until the next call, and its first line. At the end it returns io.EOF.
func (r *recordReader) next() (record []byte, line int64, err error) {
	var (
		depth    int
		quote    byte
		compound bool // the record has had a group or a link, so that a comma may end it
	)
	r.record, line = r.record[:0], r.line
	for before := byte(' '); !r.ended; {
		b, err := r.text.ReadByte()
		if errors.Is(err, io.EOF) {
			return r.last(line, depth)
		} else if err != nil {
			return nil, line, err
		}
		if b == '\n' {
			r.line, quote = r.line+1, 0
		}
		switch blank := len(r.record) == 0; {
		case blank && (b == ' ' || b == '\t' || r.wrapped() && isGap(b)):
			line = r.line
			continue
		case blank && (b == '#' || b == '%'):
			quote = '\n' // a comment
		case quote != 0:
			if b == quote && before != '\\' {
				quote = 0
			}
		case isQuote(b) && (mayOpenQuote(before) || before == b):
			quote = b
		case isOpener(b):
			depth++
		case isCloser(b) && depth > 0:
			depth, compound = depth-1, true
		case depth > 0:
		case isCloser(b) && r.wrapped():
			return r.closed(line)
		case b == '\n' && (before != ':' || !r.wrapped()), b == ';' && r.wrapped(), b == ',' && r.items && compound:
			return r.record, line, nil
		case b == ':' || b == '>' || b == '-' && before == '-' || b == "→"[0]:
			compound = true
		}
		if len(r.record) == cap(r.record) {
			const bytesPerByte = 20 // with the terms and cells of short labels
			if err := r.limit.Afford(bytesPerByte*int64(len(r.record)), "one very long row"); err != nil {
				return nil, line, err
			}
		}
		r.record, before = append(r.record, b), b
	}
	return nil, line, io.EOF
}

// last returns the record that the end of the text has ended.
func (r *recordReader) last(line int64, depth int) ([]byte, int64, error) {
	r.ended = true
	r.record = bytes.TrimRight(r.record, scan.DOSEndOfFile)
	switch {
	case depth > 0 || r.wrapped():
		return nil, line, fault.Refuse(line, "a bracket is never closed: the file may be cut short")
	case len(r.record) == 0:
		return nil, line, io.EOF
	}
	return r.record, line, nil
}

// closed returns the record that the outermost bracket has ended.
func (r *recordReader) closed(line int64) ([]byte, int64, error) {
	r.ended = true
	rest, err := r.text.Peek(r.text.Size())
	switch {
	case err != nil && !errors.Is(err, io.EOF):
		return nil, line, err
	case err == nil || !trailer().Match(rest):
		return nil, line, fault.Refuse(r.line, "%s follows the list's closing bracket: a file holds one graph", fault.Excerpt(bytes.TrimSpace(rest)))
	case len(r.record) == 0:
		return nil, line, io.EOF
	}
	return r.record, line, nil
}
