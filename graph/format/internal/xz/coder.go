package xz

// A chance is that of the next bit being 0, in 2048ths. It adapts to the bits that come.
type chance uint16

const evenChance = 1024

// A chunkInput holds a chunk's compressed bytes. Reading past them wraps around, and is noticed at the chunk's end.
type chunkInput [1 << 16]byte

// A coder is the state of the range decoder. It is passed by value, so that it stays in registers.
type coder struct {
	span, code uint32
	at         int
}

// fill must come before each bit.
func (c coder) fill(in *chunkInput) coder {
	if c.span < 1<<24 {
		return coder{c.span << 8, c.code<<8 | uint32(in[uint16(c.at)]), c.at + 1}
	}
	return c
}

// bit decodes a bit on which the caller branches anyway.
func (c coder) bit(p *chance) (_ coder, one bool) {
	bound := c.span >> 11 * uint32(*p)
	if c.code < bound {
		*p += (2048 - *p) >> 5
		return coder{bound, c.code, c.at}, false
	}
	*p -= *p >> 5
	return coder{c.span - bound, c.code - bound, c.at}, true
}

// mask decodes a bit without a branch, which no processor could predict. It returns all ones for a 0.
func (c coder) mask(p *chance) (_ coder, zero uint32) {
	old := uint32(*p)
	bound := c.span >> 11 * old
	zero = uint32((uint64(c.code) - uint64(bound)) >> 32)
	*p = chance(old - uint32(int32(old-2017&zero)>>5)) // the same two steps as in bit
	c.span = bound&zero | (c.span-bound)&^zero
	c.code -= bound &^ zero
	return c, zero
}

// tree decodes a number below len(chances), a power of two, from its highest bit down.
func (c coder) tree(in *chunkInput, chances []chance) (_ coder, number uint32) {
	for number = 1; int(number) < len(chances); {
		var zero uint32
		c, zero = c.fill(in).mask(&chances[number])
		number = 2*number + 1 + zero
	}
	return c, number - uint32(len(chances))
}

// direct decodes bits of even chance.
func (c coder) direct(in *chunkInput, count uint32) (_ coder, number uint32) {
	for range count {
		c = c.fill(in)
		c.span >>= 1
		zero := uint32(int32(c.code-c.span) >> 31)
		c.code -= c.span &^ zero
		number = 2*number + 1 + zero
	}
	return c, number
}
