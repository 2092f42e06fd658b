//go:build !race && !purego

package fit

import "golang.org/x/sys/cpu"

var hasAVX2 = cpu.X86.HasAVX2 && cpu.X86.HasBMI1

// maskBit maps a narrow color to its bit in the loop's register mask.
var maskBit = func() (bit [256]uint64) {
	for color := range 63 {
		bit[color] = 1 << color
	}
	bit[Pending] = 1 << 63
	return bit
}()

func (p *Painter) loop(vertices []uint32) (position int, why Stop) {
	if !hasAVX2 {
		return p.plainLoop(vertices)
	}
	return loopAVX2(p, vertices, &maskBit)
}

//go:noescape
func loopAVX2(p *Painter, vertices []uint32, maskBit *[256]uint64) (position int, why Stop)

//go:noescape
func prefetchRows(offsets []int64, neighbors, vertices []uint32)

//go:noescape
func prefetchLines(entries []uint32)

func widen(wide []uint32, narrow []uint8) (highest uint32) {
	const lanes = 8
	bulk := 0
	if hasAVX2 && len(narrow) >= lanes {
		bulk = len(narrow) / lanes * lanes
		highest = widenAVX2(wide[:bulk], narrow[:bulk])
	}
	return max(highest, plainWiden(wide[bulk:], narrow[bulk:]))
}

// widenAVX2 takes a positive multiple of 8 colors.
//
//go:noescape
func widenAVX2(wide []uint32, narrow []uint8) (highest uint32)
