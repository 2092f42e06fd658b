// Package bzip2 unpacks bzip2 streams on several threads.
//
// A stream's blocks are independent, but only the end of one tells where the
// next starts. So the reader decodes ahead from every bit at which a block's
// magic number stands, and keeps the blocks that prove to follow one another.
//
// The standard library's decoder has one thread, and cosnicolaou/pbzip2 builds
// 10 MB of tables whenever a program that links it starts.
package bzip2

import (
	"encoding/binary"
	"errors"
	"io"
	"math/bits"
	"slices"
)

const (
	blockMagic = 0x314159265359
	endMagic   = 0x177245385090
	magicBits  = 48

	levelBytes    = 100_000 // what a block holds for each level of compression
	mostBlockSize = 9 * levelBytes
	// mostPackedBytes allows every symbol the longest code, beside the block's tables.
	mostPackedBytes = mostBlockSize*longestCode/8 + 64<<10

	// ThreadBytes is about the memory that each thread takes.
	ThreadBytes = 9 * mostBlockSize
)

// IsStream reports whether content starts with a stream's header and a block or the stream's end.
func IsStream(start []byte) bool {
	magic := wordAt(start, 4) >> (64 - magicBits)
	return blockSizeOf(wordAt(start, 0)>>32) > 0 && (magic == blockMagic || magic == endMagic)
}

// blockSizeOf returns 0 for anything but the 32 bits of a stream's header.
func blockSizeOf(header uint64) int {
	level := int(header&0xff) - '0'
	if header>>8 != 'B'<<16|'Z'<<8|'h' || level < 1 || level > 9 {
		return 0
	}
	return level * levelBytes
}

// Reader reads one stream or several in a row. It needs no closing: a block
// that is being decoded when the caller stops is finished and dropped.
type Reader struct {
	packed window
	at     int64 // the bit at which the next block or header starts
	// The stream that is being read; blockSize is 0 between streams.
	blockSize int
	checksum  uint32

	searched int64 // the bits before this one have been searched for blocks
	ahead    []*block
	threads  int
	current  *block
	err      error
}

// NewReader returns a reader that decodes up to threads blocks at once.
func NewReader(packed io.Reader, threads int) *Reader {
	return &Reader{packed: window{source: packed}, threads: max(threads, 1), current: new(block)}
}

// Read returns no byte of a block before its checksum has been tested. A cut is io.ErrUnexpectedEOF.
func (r *Reader) Read(p []byte) (int, error) {
	for r.err == nil {
		if n := r.current.text.read(p); n > 0 || len(p) == 0 {
			return n, nil
		}
		r.err = r.advance()
	}
	return 0, r.err
}

// advance passes one header, block or stream's end.
func (r *Reader) advance() error {
	r.packed.dropBefore(r.at / 8)
	if r.blockSize == 0 {
		return r.startStream()
	}
	magic, err := r.packed.bitsAt(r.at, magicBits)
	switch {
	case err != nil:
		return err
	case magic == blockMagic:
		return r.takeBlock()
	case magic != endMagic:
		return errors.New("a block is not followed by another or by the stream's end")
	}
	checksum, err := r.packed.bitsAt(r.at+magicBits, 32)
	if err == nil && uint32(checksum) != r.checksum {
		return errors.New("the stream's checksum is wrong")
	}
	r.at, r.blockSize = (r.at+magicBits+32+7)&^7, 0
	return err
}

func (r *Reader) startStream() error {
	if r.at > 0 && len(r.packed.from(r.at/8, 1)) == 0 {
		return r.packed.err
	}
	header, err := r.packed.bitsAt(r.at, 32)
	if err != nil {
		return err
	}
	if r.at, r.blockSize, r.checksum = r.at+32, blockSizeOf(header), 0; r.blockSize == 0 {
		return errors.New("it has other data where a stream should start")
	}
	return nil
}

// takeBlock makes the block at r.at the current one.
func (r *Reader) takeBlock() error {
	r.ahead = slices.DeleteFunc(r.ahead, func(b *block) bool { return b.start < r.at }) // magic numbers by chance
	r.searched = max(r.searched, r.at)
	for spare := r.current; len(r.ahead) <= r.threads && r.decodeNext(spare); {
		spare = new(block)
	}
	b := r.ahead[0]
	r.current, r.ahead = b, r.ahead[1:]
	<-b.done
	switch {
	case errors.Is(b.err, io.ErrUnexpectedEOF):
		return r.packed.endedEarly()
	case b.err != nil:
		return b.err
	case len(b.text.shrunk) > r.blockSize:
		return errBlockTooLong
	}
	r.at, r.checksum = b.end, bits.RotateLeft32(r.checksum, 1)^b.checksum
	return nil
}

// decodeNext starts on the next magic number, if one is near.
func (r *Reader) decodeNext(b *block) (found bool) {
	first := r.searched / 8
	offset := findBlockMagic(r.packed.from(first, mostPackedBytes), r.searched%8)
	if offset < 0 {
		return false
	}
	b.start, b.done = 8*first+offset, make(chan struct{})
	r.searched, r.ahead = b.start+1, append(r.ahead, b)
	packed := r.packed.from(b.start/8, mostPackedBytes)
	go func() {
		defer close(b.done)
		b.err = b.decode(packed)
	}()
	return true
}

// findBlockMagic returns the first bit, from the given one on, at which a block's magic number starts, or -1.
func findBlockMagic(packed []byte, from int64) int64 {
	var canBeSecond [256]bool
	for shift := range 8 {
		canBeSecond[byte(uint64(blockMagic)>>(32+shift))] = true
	}
	for i := 1; i < len(packed); i++ {
		if !canBeSecond[packed[i]] {
			continue
		}
		word := wordAt(packed, i-1)
		for shift := range 8 {
			if at := int64(8*(i-1) + shift); word<<shift>>(64-magicBits) == blockMagic && at >= from {
				return at
			}
		}
	}
	return -1
}

// wordAt returns the eight bytes from packed[i] on, with zeros beyond the end.
func wordAt(packed []byte, i int) uint64 {
	if i+8 <= len(packed) {
		return binary.BigEndian.Uint64(packed[i:])
	}
	var padded [8]byte
	copy(padded[:], packed[min(i, len(packed)):])
	return binary.BigEndian.Uint64(padded[:])
}
