package bzip2

import (
	"errors"
	"io"
	"sync"
)

var errBlockTooLong = errors.New("a block is longer than the stream's header allows")

// A block is decoded by a goroutine of its own, which closes done.
type block struct {
	start, end int64 // in bits
	checksum   uint32
	text       runText
	err        error
	done       chan struct{}
}

var workspaces = sync.Pool{New: func() any { return new(workspace) }}

// decode undoes the steps of compression in reverse: Huffman codes and
// move-to-front, the Burrows-Wheeler transform, and runs of equal bytes.
func (b *block) decode(packed []byte) error {
	w := workspaces.Get().(*workspace)
	defer workspaces.Put(w)

	r := &bitReader{packed: packed, at: uint(b.start%8) + magicBits}
	b.checksum = uint32(r.read(32))
	randomized, origin := r.read(1) != 0, int(r.read(24))
	sorted, err := readSymbols(r, &w.sorted)
	switch {
	case r.overran():
		return io.ErrUnexpectedEOF
	case err != nil:
		return err
	case randomized:
		return errors.New("a block is randomized, as only bzip2 0.9.0 wrote them")
	case origin >= len(sorted):
		return errors.New("a block starts beyond its end")
	}
	b.end = b.start&^7 + int64(r.at)
	b.text.reset(w.unsort(b.text.shrunk[:0], len(sorted), origin))
	if b.text.checksum() != b.checksum {
		return errors.New("a block's checksum is wrong")
	}
	return nil
}

// A bitReader reads the highest bits first, and zeros beyond the end.
type bitReader struct {
	packed []byte
	at     uint
}

// peek returns at least 57 bits, at the top of a word.
func (r *bitReader) peek() uint64 { return wordAt(r.packed, int(r.at/8)) << (r.at % 8) }

func (r *bitReader) read(count uint) uint64 {
	value := r.peek() >> (64 - count)
	r.at += count
	return value
}

func (r *bitReader) overran() bool { return r.at > 8*uint(len(r.packed)) }
