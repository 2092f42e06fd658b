package bzip2

import (
	"encoding/binary"
	"errors"
	"math/bits"
)

const (
	groupSymbols = 50 // after so many, a selector chooses the code anew
	mostCodes    = 6
)

// A symbolDecoder turns symbols into bytes. Symbols 0 and 1 are the digits of
// a count of repeats; the last ends the block; any other is one more than a
// place in the list of recent bytes.
type symbolDecoder struct {
	recent [256]byte
	last   int // the symbol that ends the block
	out    *[mostBlockSize]byte
	length int
	digit  uint // the next digit's place in a count
}

// readSymbols reads a block from its list of bytes in use to its end.
func readSymbols(r *bitReader, out *[mostBlockSize]byte) ([]byte, error) {
	d := &symbolDecoder{out: out}
	d.last = readBytesInUse(r, &d.recent) + 1
	codeCount := int(r.read(3))
	if d.last == 1 || codeCount < 2 || codeCount > mostCodes {
		return nil, errBadCode
	}
	selectors, err := readSelectors(r, codeCount)
	if err != nil {
		return nil, err
	}
	codes := make([]code, codeCount)
	for i := range codes {
		if err := codes[i].read(r, d.last+1); err != nil {
			return nil, err
		}
	}
	for _, selector := range selectors {
		if ended, err := d.readGroup(r, &codes[selector]); ended || err != nil {
			return out[:d.length], err
		}
	}
	return nil, errors.New("a block has no end")
}

func readBytesInUse(r *bitReader, inUse *[256]byte) (count int) {
	for sixteens := uint16(r.read(16)); sixteens != 0; {
		high := bits.LeadingZeros16(sixteens)
		sixteens &^= 0x8000 >> high
		for ones := uint16(r.read(16)); ones != 0; count++ {
			low := bits.LeadingZeros16(ones)
			ones &^= 0x8000 >> low
			inUse[count] = byte(16*high + low)
		}
	}
	return count
}

func readSelectors(r *bitReader, codeCount int) ([]byte, error) {
	recent := [mostCodes]byte{0, 1, 2, 3, 4, 5}
	selectors := make([]byte, r.read(15))
	for i := range selectors {
		place := bits.LeadingZeros64(^r.peek())
		if r.at += uint(min(place, codeCount)) + 1; place >= codeCount {
			return nil, errBadCode
		}
		selectors[i] = recent[place]
		copy(recent[1:], recent[:place])
		recent[0] = selectors[i]
	}
	return selectors, nil
}

func (d *symbolDecoder) readGroup(r *bitReader, c *code) (ended bool, err error) {
	out, length, digit := d.out, d.length, d.digit
	var word uint64
	var left uint // bits in word
	for range groupSymbols {
		if left < longestCode {
			word, left = r.peek(), 57
		}
		entry := c.quick[word>>(64-quickBits)]
		if entry == 0 {
			if entry = c.long(word); entry == 0 {
				r.at += longestCode
				return false, errBadCode
			}
		}
		symbol, width := int(entry>>lengthBits), uint(entry%(1<<lengthBits))
		word, left, r.at = word<<width, left-width, r.at+width
		switch {
		case symbol < 2:
			end := length + (symbol+1)<<(digit%32)
			if end > len(out) {
				return false, errBlockTooLong
			}
			fill(out[length:], end-length, d.recent[0])
			length, digit = end, digit+1
		case symbol == d.last:
			d.length = length
			return true, nil
		case length >= len(out):
			return false, errBlockTooLong
		default:
			out[length] = d.recent[byte(symbol-1)]
			moveToFront(&d.recent, byte(symbol-1))
			length, digit = length+1, 0
		}
	}
	d.length, d.digit = length, digit
	return false, nil
}

// fill sets count bytes, and may set a few more: a whole word costs no more than a byte.
func fill(dst []byte, count int, b byte) {
	i := 0
	for ; i < count && i+8 <= len(dst); i += 8 {
		binary.LittleEndian.PutUint64(dst[i:], uint64(b)*0x0101010101010101)
	}
	for ; i < count; i++ {
		dst[i] = b
	}
}

// moveToFront shifts two words without a branch for the first 16 places, which hold all of a text of numbers.
func moveToFront(list *[256]byte, place byte) {
	b := list[place]
	if place >= 16 {
		copy(list[1:], list[:place])
		list[0] = b
		return
	}
	low, high := binary.LittleEndian.Uint64(list[:]), binary.LittleEndian.Uint64(list[8:])
	moved := 8 * (uint(place) + 1)
	keepLow, keepHigh := ^uint64(0)<<moved, ^(^uint64(0) >> (128 - moved))
	binary.LittleEndian.PutUint64(list[:], low&keepLow|(low<<8|uint64(b))&^keepLow)
	binary.LittleEndian.PutUint64(list[8:], high&keepHigh|(high<<8|low>>56)&^keepHigh)
}
