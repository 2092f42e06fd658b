//go:build race

package fit

import (
	"sync/atomic"
	"unsafe"
)

// cells tells the race detector which accesses are meant to overlap, by making
// those of sharing painters atomic. All others stay plain, and are checked.
type cells struct {
	narrow []uint8
	shared bool
}

func newCells(narrow []uint8, shared bool) cells { return cells{narrow, shared} }

// word returns the aligned word around v's byte, and the byte's place in it.
func (c cells) word(v uint32) (word *uint32, place uintptr) {
	cell := unsafe.Pointer(&c.narrow[v])
	place = uintptr(cell) % wordBytes
	return (*uint32)(unsafe.Add(cell, -int(place))), place
}

func bytesOf(word *uint32) *[wordBytes]uint8 { return (*[wordBytes]uint8)(unsafe.Pointer(word)) }

func (c cells) get(v uint32) uint8 {
	if !c.shared {
		return c.narrow[v]
	}
	word, place := c.word(v)
	value := atomic.LoadUint32(word)
	return bytesOf(&value)[place]
}

func (c cells) set(v uint32, value uint8) {
	if !c.shared {
		c.narrow[v] = value
		return
	}
	for word, place := c.word(v); ; {
		before := atomic.LoadUint32(word)
		after := before
		bytesOf(&after)[place] = value
		if atomic.CompareAndSwapUint32(word, before, after) {
			return
		}
	}
}

type words []uint32

func newWords(wide []uint32) words { return wide }

func (w words) get(v uint32) uint32 { return atomic.LoadUint32(&w[v]) }
