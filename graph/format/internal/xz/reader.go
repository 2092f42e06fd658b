// Package xz unpacks .xz streams whose blocks use LZMA2 alone, as xz writes them by default.
//
// Unpacking is the one sequential step of reading such a file, and the Go
// libraries for it take up to three times as long as xz itself.
package xz

import (
	"bufio"
	"bytes"
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"hash"
	"hash/crc32"
	"hash/crc64"
	"io"
	"slices"
)

// Magic starts every stream.
const Magic = "\xfd7zXZ\x00"

var errHeader = errors.New("a header is wrong")

// Reader reads one stream or several in a row. A cut is io.ErrUnexpectedEOF.
type Reader struct {
	packed *bufio.Reader
	afford func(bytes int64) error
	next   func() error // the step that comes next
	err    error
	unread []byte

	// The stream that is being read.
	flags   [2]byte
	check   hash.Hash // nil if its blocks have none
	blocks  uint64
	records []byte // what its index must say of them

	// The block that is being read. The declared sizes are -1 if its header has none.
	lzma2                    lzma2
	headerBytes              int64
	declaredPacked, declared int64
}

// NewReader returns a reader that asks afford before it takes memory for a dictionary.
func NewReader(packed *bufio.Reader, afford func(bytes int64) error) *Reader {
	r := &Reader{packed: packed, afford: afford}
	r.next = r.startStream
	return r
}

func (r *Reader) Read(p []byte) (int, error) {
	for len(r.unread) == 0 {
		if r.err != nil {
			return 0, r.err
		}
		r.err = r.next()
	}
	n := copy(p, r.unread)
	r.unread = r.unread[n:]
	return n, nil
}

func readFull(packed io.Reader, p []byte) error {
	_, err := io.ReadFull(packed, p)
	if errors.Is(err, io.EOF) {
		return io.ErrUnexpectedEOF
	}
	return err
}

// expect reads bytes that are known beforehand.
func (r *Reader) expect(want []byte, otherwise string) error {
	got := make([]byte, len(want))
	err := readFull(r.packed, got)
	if err == nil && !bytes.Equal(got, want) {
		return errors.New(otherwise)
	}
	return err
}

func checksum(content []byte) []byte {
	return binary.LittleEndian.AppendUint32(nil, crc32.ChecksumIEEE(content))
}

// padding returns the zeros that bring a length to a multiple of four.
func padding(length int64) []byte { return make([]byte, -length&3) }

func (r *Reader) startStream() error {
	if err := r.expect([]byte(Magic), "it has other data where a stream should start"); err != nil {
		return err
	}
	if err := readFull(r.packed, r.flags[:]); err != nil {
		return err
	}
	r.blocks, r.records, r.next = 0, r.records[:0], r.startBlock
	switch r.flags {
	case [2]byte{0, 0}:
		r.check = nil
	case [2]byte{0, 1}:
		r.check = crc32.NewIEEE()
	case [2]byte{0, 4}:
		r.check = crc64.New(crc64.MakeTable(crc64.ECMA))
	case [2]byte{0, 10}:
		r.check = sha256.New()
	default:
		return errHeader
	}
	return r.expect(checksum(r.flags[:]), errHeader.Error())
}

func (r *Reader) startBlock() error {
	header := make([]byte, 1, 1024)
	if err := readFull(r.packed, header); err != nil {
		return err
	}
	if header[0] == 0 {
		return r.endStream()
	}
	header = header[:4*int(header[0])]
	if err := readFull(r.packed, header[1:]); err != nil {
		return err
	}
	dictionary, err := r.parseBlockHeader(header[1], header[2:])
	if err != nil {
		return err
	}
	if err := r.afford(dictionary); err != nil {
		return err
	}
	if err := r.expect(checksum(header), errHeader.Error()); err != nil {
		return err
	}
	r.lzma2.start(int(dictionary))
	r.headerBytes, r.next = int64(len(header))+4, r.readChunk
	return nil
}

func (r *Reader) parseBlockHeader(flags byte, rest []byte) (dictionary int64, err error) {
	const hasPackedSize, hasSize, lzma2Filter, largestDictionary = 0x40, 0x80, "\x21\x01", 40
	size := func(flag byte) int64 {
		if flags&flag == 0 {
			return -1
		}
		value, length := binary.Uvarint(rest)
		rest = rest[max(length, 0):]
		return int64(min(value, 1<<62))
	}
	r.declaredPacked = size(hasPackedSize)
	r.declared = size(hasSize)
	code, found := bytes.CutPrefix(rest, []byte(lzma2Filter))
	if flags&^(hasPackedSize|hasSize) != 0 || !found || len(code) == 0 || code[0] > largestDictionary {
		return 0, errors.New("a block's header is wrong, or names a filter other than LZMA2")
	}
	return int64(2|code[0]&1) << (code[0]/2 + 11), nil
}

func (r *Reader) readChunk() (err error) {
	if r.unread, err = r.lzma2.readChunk(r.packed); err != nil {
		return err
	}
	if len(r.unread) == 0 {
		return r.endBlock()
	}
	if r.check != nil {
		r.check.Write(r.unread)
	}
	return nil
}

func (r *Reader) endBlock() error {
	packed, unpacked := r.lzma2.packedBytes, r.lzma2.unpackedBytes
	if r.declaredPacked >= 0 && r.declaredPacked != packed || r.declared >= 0 && r.declared != unpacked {
		return errors.New("a block is not as long as its header says")
	}
	var sum []byte
	if r.check != nil {
		if sum = r.check.Sum(nil); len(sum) < sha256.Size {
			slices.Reverse(sum) // a CRC is stored with its low byte first
		}
		r.check.Reset()
	}
	r.records = binary.AppendUvarint(binary.AppendUvarint(r.records, uint64(r.headerBytes+packed)+uint64(len(sum))), uint64(unpacked))
	r.blocks, r.next = r.blocks+1, r.startBlock
	return r.expect(append(padding(packed), sum...), "a block's checksum is wrong")
}

// endStream compares the index, whose first byte has been read, and the footer with what the blocks call for.
func (r *Reader) endStream() error {
	index := append(binary.AppendUvarint([]byte{0}, r.blocks), r.records...)
	index = append(index, padding(int64(len(index)))...)
	footer := append(binary.LittleEndian.AppendUint32(nil, uint32(len(index)/4)), r.flags[:]...)
	r.next = r.skipPadding
	return r.expect(slices.Concat(index[1:], checksum(index), checksum(footer), footer, []byte("YZ")), "the index does not match the blocks")
}

func (r *Reader) skipPadding() error {
	next, err := r.packed.Peek(1)
	if err != nil {
		return err
	}
	if next[0] != 0 {
		return r.startStream()
	}
	return r.expect(make([]byte, 4), "the padding after a stream is wrong")
}
