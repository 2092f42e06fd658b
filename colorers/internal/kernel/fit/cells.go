//go:build !race

package fit

import (
	"sync/atomic"
	"unsafe"
)

// cells is a painter's access to the narrow colors, without bounds checks.
//
// Painters that share a canvas read bytes that others are writing. Go has no
// atomic byte, but its memory model promises that such a read gives a value
// which was written there, and the schedules need no more: a byte goes from a
// mark to a color, and either tells the truth by itself.
type cells struct{ first unsafe.Pointer }

func newCells(narrow []uint8, _ bool) cells { return cells{unsafe.Pointer(unsafe.SliceData(narrow))} }

func (c cells) get(v uint32) uint8 { return *(*uint8)(unsafe.Add(c.first, v)) }

func (c cells) set(v uint32, value uint8) { *(*uint8)(unsafe.Add(c.first, v)) = value }

// words reads the slots of large colors, without bounds checks.
type words struct{ first unsafe.Pointer }

func newWords(wide []uint32) words { return words{unsafe.Pointer(unsafe.SliceData(wide))} }

func (w words) get(v uint32) uint32 {
	return atomic.LoadUint32((*uint32)(unsafe.Add(w.first, 4*uintptr(v))))
}
