package xz

import (
	"encoding/binary"
	"math/bits"
)

// LZMA codes a text as literal bytes and as matches, which repeat earlier
// text from a new distance or from one of the last four. Each bit has a chance
// of its own, chosen by what came before, as Igor Pavlov's specification lays down.

const (
	states        = 12
	literalStates = 7 // in the first so many, the last thing was a literal
	positions     = 16
	shortestMatch = 2
)

type lengthChances struct {
	isLonger, isLongest chance
	short, middle       [positions][8]chance
	long                [256]chance
}

type chances struct {
	isMatch, isLong          [states][positions]chance
	isRecent                 [states]chance
	isOlder                  [3][states]chance
	slots                    [4][64]chance
	nearBits                 [128 + 32]chance
	lowBits                  [16]chance
	newLength, recentLengths lengthChances
	literals                 [positions][0x300]chance
}

// A model is what the decoder carries from chunk to chunk.
type model struct {
	chances
	state  uint32
	recent [4]uint32 // distances, less 1

	contextBits               uint // of the byte before a literal
	literalMask, positionMask int
}

func (m *model) setProperties(code byte) (ok bool) {
	context, literal, position := code%9, code/9%5, code/45
	m.contextBits, m.literalMask, m.positionMask = uint(context), 1<<literal-1, 1<<position-1
	return context+literal <= 4 && position <= 4
}

func (m *model) reset() {
	even := func(lists ...[]chance) {
		for _, list := range lists {
			for i := range list {
				list[i] = evenChance
			}
		}
	}
	m.state, m.recent = 0, [4]uint32{}
	even(m.isRecent[:], m.nearBits[:], m.lowBits[:])
	for i := range positions {
		even(m.isMatch[i%states][:], m.isLong[i%states][:], m.isOlder[i%3][:], m.slots[i%4][:], m.literals[i][:], m.newLength.short[i][:], m.newLength.middle[i][:])
	}
	even(m.newLength.long[:])
	m.newLength.isLonger, m.newLength.isLongest = evenChance, evenChance
	m.recentLengths = m.newLength
}

// decode fills the window from the given place on. It fails on a match that lies outside the window or the dictionary.
func (m *model) decode(in *chunkInput, window []byte, at, dictionary int) (_ coder, ok bool) {
	c := coder{span: ^uint32(0), code: binary.BigEndian.Uint32(in[1:]), at: 5}
	for at < len(window) {
		position := at & m.positionMask % positions
		var one bool
		if c, one = c.fill(in).bit(&m.isMatch[m.state][position]); !one {
			c, window[at] = m.literal(c, in, window[:at])
			at++
			continue
		}
		var length int
		if c, one = c.fill(in).bit(&m.isRecent[m.state]); one {
			c, length = m.recentMatch(c, in, position)
		} else {
			c, length = m.newMatch(c, in, position)
		}
		distance := int(m.recent[0]) + 1
		if distance > min(at, dictionary) || length > len(window)-at {
			return c, false
		}
		repeat(window[:cap(window)], at, distance, length)
		at += length
	}
	return c, true
}

// repeat copies a match, and may write up to overshoot bytes beyond it.
func repeat(window []byte, at, distance, length int) {
	if distance < overshoot {
		for end := at + length; at < end; at++ {
			window[at] = window[at-distance]
		}
		return
	}
	for end := at + length; at < end; at += overshoot {
		*(*[overshoot]byte)(window[at:]) = [overshoot]byte(window[at-distance:])
	}
}

func (m *model) literal(c coder, in *chunkInput, before []byte) (coder, byte) {
	context := len(before) & m.literalMask << m.contextBits
	if len(before) > 0 {
		context += int(before[len(before)-1]) >> (8 - m.contextBits)
	}
	chances, afterMatch := &m.literals[context%positions], m.state >= literalStates
	m.state = uint32([states]byte{0, 0, 0, 0, 1, 2, 3, 4, 5, 6, 4, 5}[m.state])
	if !afterMatch {
		c, b := c.tree(in, chances[:0x100])
		return c, byte(b)
	}
	// For as long as its bits agree with those of the byte that the match would have gone on with, they have chances of their own.
	guess, agreeing, b := uint32(before[len(before)-1-int(m.recent[0])]), uint32(0x100), uint32(1)
	for b < 0x100 {
		guess <<= 1
		var zero uint32
		c, zero = c.fill(in).mask(&chances[agreeing+guess&agreeing+b])
		b, agreeing = 2*b+1+zero, agreeing&(guess^zero)
	}
	return c, byte(b)
}

func (m *model) advance(afterLiteral, afterMatch uint32) {
	if m.state >= literalStates {
		afterLiteral = afterMatch
	}
	m.state = afterLiteral
}

func (m *model) newMatch(c coder, in *chunkInput, position int) (_ coder, length int) {
	const firstFarSlot = 14
	m.advance(7, 10)
	c, length = m.newLength.decode(c, in, position)
	c, slot := c.tree(in, m.slots[min(length-shortestMatch, 3)][:])
	distance := slot
	if slot >= 4 {
		// The slot gives the two highest bits, and how many follow.
		count := slot/2 - 1
		distance = (2 | slot&1) << count
		var high, low uint32
		if slot < firstFarSlot {
			c, low = c.tree(in, m.nearBits[distance-slot:][:1<<count])
		} else {
			c, high = c.direct(in, count-4)
			c, low = c.tree(in, m.lowBits[:])
			count = 4
		}
		distance += high<<4 + uint32(bits.Reverse8(byte(low)))>>(8-count)
	}
	m.recent = [4]uint32{distance, m.recent[0], m.recent[1], m.recent[2]}
	return c, length
}

func (m *model) recentMatch(c coder, in *chunkInput, position int) (_ coder, length int) {
	var age int
	var one bool
	for ; age < len(m.isOlder); age++ {
		if c, one = c.fill(in).bit(&m.isOlder[age][m.state]); !one {
			break
		}
	}
	if age == 0 {
		if c, one = c.fill(in).bit(&m.isLong[m.state][position]); !one {
			m.advance(9, 11)
			return c, 1
		}
	}
	for ; age > 0; age-- {
		m.recent[age], m.recent[age-1] = m.recent[age-1], m.recent[age]
	}
	m.advance(8, 11)
	return m.recentLengths.decode(c, in, position)
}

func (l *lengthChances) decode(c coder, in *chunkInput, position int) (coder, int) {
	chances, least := l.short[position][:], shortestMatch
	c, one := c.fill(in).bit(&l.isLonger)
	if one {
		chances, least = l.middle[position][:], shortestMatch+8
		if c, one = c.fill(in).bit(&l.isLongest); one {
			chances, least = l.long[:], shortestMatch+16
		}
	}
	c, more := c.tree(in, chances)
	return c, least + int(more)
}
