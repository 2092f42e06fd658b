//go:build !amd64 || race || purego || counted

package fit

func (p *Painter) loop(vertices []uint32) (position int, why Stop) { return p.portableLoop(vertices) }

func prefetchRows(offsets []int64, neighbors, vertices []uint32) {
	touchRows(offsets, neighbors, vertices)
}

func widen(result, wide []uint32, narrow []uint8, large uint8) (highest uint32) {
	return portableWiden(result, wide, narrow, large)
}

func prefetchLines([]uint32) {}
