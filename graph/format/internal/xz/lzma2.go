package xz

import (
	"encoding/binary"
	"errors"
	"io"

	"github.com/colorfleet/colorfleet/internal/csr"
)

const (
	mostChunkBytes = 2 << 20
	// overshoot is the room beyond a chunk's end into which a match's last word may be copied.
	overshoot = 16
)

var errData = errors.New("the compressed data is wrong")

// lzma2 reads a block's chunks, each of which is stored or is compressed with LZMA.
type lzma2 struct {
	packedBytes, unpackedBytes int64

	// window is the text since the dictionary's reset, or at least its last dictionary bytes.
	window     []byte
	dictionary int

	hasDictionary, hasProperties bool
	*model
	input *chunkInput
}

func (z *lzma2) start(dictionary int) {
	if z.model == nil {
		z.model, z.input = new(model), new(chunkInput)
	}
	// The window slides once it is full, which more room makes rarer.
	if size := dictionary + dictionary/2 + mostChunkBytes + 2*overshoot; cap(z.window) < size {
		z.window = csr.Make[byte](size)
	}
	z.packedBytes, z.unpackedBytes, z.dictionary, z.hasDictionary = 0, 0, dictionary, false
}

// readChunk returns text that is valid until the next call, or none at the block's end.
func (z *lzma2) readChunk(packed io.Reader) ([]byte, error) {
	const end, storedAnew, stored, compressed, withProperties, withDictionary = 0, 1, 2, 0x80, 0xc0, 0xe0
	var header [6]byte
	if err := z.read(packed, header[:1]); err != nil || header[0] == end {
		return nil, err
	}
	control, length := header[0], 5
	if control == storedAnew || control >= withDictionary {
		z.window, z.hasDictionary, z.hasProperties = z.window[:0], true, false
	}
	switch {
	case !z.hasDictionary, control > stored && control < compressed:
		return nil, errData
	case control < compressed:
		control, length = 0, 3
	case control >= withProperties:
		length = 6
	}
	if err := z.read(packed, header[1:length]); err != nil {
		return nil, err
	}
	start := z.extend(int(control&0x1f)<<16 + int(binary.BigEndian.Uint16(header[1:])) + 1)
	var err error
	if control < compressed {
		err = z.read(packed, z.window[start:])
	} else {
		err = z.unpack(packed, header, start)
	}
	if err != nil {
		return nil, err
	}
	return z.window[start:], nil
}

func (z *lzma2) unpack(packed io.Reader, header [6]byte, start int) error {
	const withReset, withProperties = 0xa0, 0xc0
	if header[0] >= withProperties {
		z.hasProperties = z.setProperties(header[5])
	}
	if !z.hasProperties {
		return errData
	}
	if header[0] >= withReset {
		z.reset()
	}
	length := int(binary.BigEndian.Uint16(header[3:])) + 1
	if err := z.read(packed, z.input[:length]); err != nil {
		return err
	}
	c, ok := z.decode(z.input, z.window, start, z.dictionary)
	if c = c.fill(z.input); !ok || z.input[0] != 0 || c.at != length || c.code != 0 {
		return errData
	}
	return nil
}

func (z *lzma2) read(packed io.Reader, p []byte) error {
	z.packedBytes += int64(len(p))
	return readFull(packed, p)
}

// extend makes room for a chunk's text, and returns where it starts.
func (z *lzma2) extend(length int) int {
	if len(z.window)+length+overshoot > cap(z.window) {
		dropped := (len(z.window) - z.dictionary) &^ 15 // the model goes by a position's low four bits
		z.window = z.window[:copy(z.window, z.window[dropped:])]
	}
	start := len(z.window)
	z.window, z.unpackedBytes = z.window[:start+length], z.unpackedBytes+int64(length)
	return start
}
