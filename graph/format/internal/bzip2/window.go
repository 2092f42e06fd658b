package bzip2

import (
	"errors"
	"io"
)

// A window is the part of the packed bytes that is still needed. It never
// changes a byte that it has handed out, so blocks are decoded while it moves on.
type window struct {
	source io.Reader
	bytes  []byte
	offset int64 // of bytes[0] in the source
	err    error
}

// from returns length bytes from an offset on, or as many as there are.
func (w *window) from(offset int64, length int) []byte {
	start := int(offset - w.offset)
	for len(w.bytes) < start+length && w.err == nil {
		if len(w.bytes) == cap(w.bytes) {
			w.bytes = append(make([]byte, 0, 3*len(w.bytes)+64<<10), w.bytes...)
		}
		var n int
		n, w.err = w.source.Read(w.bytes[len(w.bytes):min(cap(w.bytes), start+length+64<<10)])
		w.bytes = w.bytes[:len(w.bytes)+n]
	}
	return w.bytes[start:min(start+length, len(w.bytes))]
}

func (w *window) dropBefore(offset int64) {
	w.bytes, w.offset = w.bytes[offset-w.offset:], offset
}

// bitsAt returns up to 56 bits from the given one on.
func (w *window) bitsAt(at int64, count int) (uint64, error) {
	length := (int(at%8) + count + 7) / 8
	packed := w.from(at/8, length)
	if len(packed) < length {
		return 0, w.endedEarly()
	}
	return wordAt(packed, 0) << (at % 8) >> (64 - count), nil
}

// endedEarly says why there were fewer bytes than were needed.
func (w *window) endedEarly() error {
	switch {
	case w.err == nil:
		return errBlockTooLong
	case errors.Is(w.err, io.EOF):
		return io.ErrUnexpectedEOF
	}
	return w.err
}
