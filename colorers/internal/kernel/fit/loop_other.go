//go:build !amd64 || race || purego

package fit

func (p *Painter) loop(vertices []uint32) (position int, why Stop) { return p.plainLoop(vertices) }

func prefetchRows(offsets []int64, neighbors, vertices []uint32) {
	touchRows(offsets, neighbors, vertices)
}

func widen(wide []uint32, narrow []uint8) (highest uint32) { return plainWiden(wide, narrow) }

func prefetchLines([]uint32) {}
