package bzip2

import "errors"

const (
	longestCode = 20
	mostSymbols = 258
	quickBits   = 10
	lengthBits  = 5 // a decoded entry is symbol<<lengthBits | length
)

var errBadCode = errors.New("a block's Huffman codes are wrong")

// A code is a canonical Huffman code.
type code struct {
	quick [1 << quickBits]uint16 // by the next bits; 0 if the symbol takes more
	// For each length: its first code and the one past its last, both padded to
	// longestCode bits, and where its symbols start.
	first, limit, start [longestCode + 1]uint32
	symbols             [mostSymbols]uint16
}

// read takes the symbols' lengths, each given by steps from the one before.
func (c *code) read(r *bitReader, symbols int) error {
	var lengths [mostSymbols]int
	length := int(r.read(5))
	for symbol := range symbols {
		for {
			if length < 1 || length > longestCode {
				return errBadCode
			}
			if r.read(1) == 0 {
				break
			}
			length += 1 - 2*int(r.read(1))
		}
		lengths[symbol] = length
	}
	return c.assign(lengths[:symbols])
}

func (c *code) assign(lengths []int) error {
	var next, placed uint32
	for length := 1; length <= longestCode; length++ {
		c.first[length], c.start[length] = next, placed
		for symbol := range lengths {
			if lengths[symbol] != length {
				continue
			}
			end := next + 1<<(longestCode-length)
			if end > 1<<longestCode {
				return errBadCode
			}
			for i := next >> (longestCode - quickBits); length <= quickBits && i < end>>(longestCode-quickBits); i++ {
				c.quick[i] = uint16(symbol<<lengthBits | length)
			}
			c.symbols[placed], placed, next = uint16(symbol), placed+1, end
		}
		c.limit[length] = next
	}
	return nil
}

// long decodes what quick cannot, or returns 0.
func (c *code) long(word uint64) uint16 {
	next := uint32(word >> (64 - longestCode))
	for length := quickBits + 1; length <= longestCode; length++ {
		if next < c.limit[length] {
			return c.symbols[c.start[length]+(next-c.first[length])>>(longestCode-length)]<<lengthBits | uint16(length)
		}
	}
	return 0
}
