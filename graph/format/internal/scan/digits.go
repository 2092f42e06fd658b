package scan

import (
	"bytes"
	"encoding/binary"
	"math/bits"
	"slices"
)

// The fast paths. They read the usual spelling of a vertex eight digits at a
// time, and leave all else, errors included, to the plain code in tokens.go.
// Their text is a chunk's: it ends in a newline and has padding beyond that.

// digitsAt returns the eight bytes at text[i] as digit values, and how many of them lead as digits.
func digitsAt(text []byte, i int) (word uint64, width int) {
	word = binary.LittleEndian.Uint64(text[i:i+8]) ^ 0x3030303030303030
	return word, bits.TrailingZeros64((word+0x7676767676767676|word)&0x8080808080808080) >> 3
}

// valueOf combines 1 to 8 leading digits: into pairs, then fours, then all.
func valueOf(word uint64, width int) uint64 {
	word <<= (64 - 8*width) & 63
	word = word * (10<<8 + 1) >> 8 & 0x00ff00ff00ff00ff
	word = word * (100<<16 + 1) >> 16 & 0x0000ffff0000ffff
	return word * (10000<<32 + 1) >> 32
}

// moreDigits continues a number past its eighth digit, until it is too large for a vertex.
func moreDigits(text []byte, i int, value uint64) (uint64, int) {
	for ; IsDigit(text[i]) && value < 1<<32; i++ {
		value = 10*value + uint64(text[i]-'0')
	}
	return value, i
}

// RoomForIDs empties dst, and spares a very long line the growth of it step by step.
func RoomForIDs(dst []uint32, text []byte) []uint32 {
	if len(text) < 4*DefaultChunkBytes {
		return dst[:0]
	}
	return slices.Grow(dst[:0], bytes.Count(text, []byte{' '})+1)
}

// AppendPlain appends the vertices from text[i] on. It stops at the newline,
// or at the first token that is not a vertex in plain digits.
func (ids Numbering) AppendPlain(dst []uint32, text []byte, i int) (row []uint32, stop int) {
	for {
		word, width := digitsAt(text, i)
		if width == 0 {
			if text[i] != ' ' && text[i] != '\t' {
				return dst, i
			}
			i++
			continue
		}
		value, end := valueOf(word, width), i+width
		if width == 8 {
			value, end = moreDigits(text, end, value)
		}
		if value -= ids.First; value >= ids.Count {
			return dst, i
		}
		switch text[end] {
		case ' ', '\t':
			dst, i = append(dst, uint32(value)), end+1
			if width < 8 {
				dst, i = ids.appendSameWidth(dst, text, i, width)
			}
		case '\n':
			return append(dst, uint32(value)), end
		default:
			return dst, i
		}
	}
}

// appendSameWidth goes on for as long as the vertices have the given width and
// a space after them. Neighbors in a row mostly do, and where each one starts
// then no longer waits for the one before, so the processor overlaps them.
func (ids Numbering) appendSameWidth(dst []uint32, text []byte, i, width int) (row []uint32, stop int) {
	space := uint64(1) << (8 * width & 63)
	expected := 0x3030303030303030&(space-1) | space*' '
	overflow := 0x7676767676767676&(space-1) | space*0x7f // sets the top bit of a byte that is not as expected
	topBits := 0x8080808080808080 & (space<<8 - 1)
	for ; ; i += width + 1 {
		word := binary.LittleEndian.Uint64(text[i:i+8]) ^ expected
		value := valueOf(word, width) - ids.First
		if (word+overflow|word)&topBits != 0 || value >= ids.Count {
			return dst, i
		}
		dst = append(dst, uint32(value))
	}
}

// PlainPair reads two numbers at text[i] that have one separator between them
// and no leading zeros. It returns where they end, or 0 if the text is otherwise.
func PlainPair(text []byte, i int, separator byte) (u, v uint64, end int) {
	word, width := digitsAt(text, i)
	if width == 0 || byte(word) == 0 && width > 1 {
		return 0, 0, 0
	}
	u, i = valueOf(word, width), i+width
	if width == 8 {
		u, i = moreDigits(text, i, u)
	}
	if text[i] != separator && (separator != ' ' || text[i] != '\t') {
		return 0, 0, 0
	}
	word, width = digitsAt(text, i+1)
	if width == 0 || byte(word) == 0 && width > 1 {
		return 0, 0, 0
	}
	v, end = valueOf(word, width), i+1+width
	if width == 8 {
		v, end = moreDigits(text, end, v)
	}
	return u, v, end
}
