package scan

import (
	"bufio"
	"io"
)

// A Step appends the next piece of a rewritten text to dst. It returns io.EOF with the last.
type Step func(dst []byte) ([]byte, error)

// Rewritten returns an input whose text is made, as it is read, from in's text
// after the given offset. The two inputs must not be read in turns.
func (in *Input) Rewritten(offset int, begin func(text *bufio.Reader) Step) (*Input, error) {
	out := *in
	out.Head = Head{}
	out.reopen = func() (io.Reader, error) {
		text, err := in.TextFrom(offset)
		if err != nil {
			return nil, err
		}
		return &stepReader{step: begin(bufio.NewReaderSize(text, 64<<10))}, nil
	}
	text, err := out.reopen()
	if err != nil {
		return nil, err
	}
	return &out, out.fillHead(text)
}

type stepReader struct {
	step   Step
	piece  []byte
	unread []byte
	err    error
}

func (r *stepReader) Read(p []byte) (int, error) {
	for len(r.unread) == 0 {
		if r.err != nil {
			return 0, r.err
		}
		r.piece, r.err = r.step(r.piece[:0])
		r.unread = r.piece
	}
	n := copy(p, r.unread)
	r.unread = r.unread[n:]
	return n, nil
}

// AppendCell appends a cell of tab-separated text, in quotes if it needs them, and the byte that ends it.
func AppendCell(dst, cell []byte, end byte) []byte {
	plain := len(cell) == 0 || cell[0] > '/' && cell[0] < 0x80 && cell[len(cell)-1] != ' '
	for _, b := range cell {
		plain = plain && b != '"' && b >= ' '
	}
	if plain || IsDecimal(cell) {
		return append(append(dst, cell...), end)
	}
	dst = append(dst, '"')
	for _, b := range cell {
		if dst = append(dst, b); b == '"' {
			dst = append(dst, b)
		}
	}
	return append(dst, '"', end)
}
