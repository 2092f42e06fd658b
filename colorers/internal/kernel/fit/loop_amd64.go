//go:build !race && !purego && !counted

package fit

import "golang.org/x/sys/cpu"

var hasAVX2 = cpu.X86.HasAVX2 && cpu.X86.HasBMI1

func (p *Painter) loop(vertices []uint32) (position int, why Stop) {
	if !hasAVX2 {
		return p.portableLoop(vertices)
	}
	return loopAVX2(p, vertices)
}

//go:noescape
func loopAVX2(p *Painter, vertices []uint32) (position int, why Stop)

//go:noescape
func prefetchRows(offsets []int64, neighbors, vertices []uint32)

//go:noescape
func prefetchLines(entries []uint32)

func widen(result, wide []uint32, narrow []uint8, large uint8) (highest uint32) {
	const lanes = 8
	bulk := 0
	if hasAVX2 && len(narrow) >= lanes {
		bulk = len(narrow) / lanes * lanes
		highest = widenAVX2(result[:bulk], wide[:bulk], narrow[:bulk], large)
	}
	return max(highest, portableWiden(result[bulk:], wide[bulk:], narrow[bulk:], large))
}

// widenAVX2 takes a positive multiple of 8 colors.
//
//go:noescape
func widenAVX2(result, wide []uint32, narrow []uint8, large uint8) (highest uint32)
