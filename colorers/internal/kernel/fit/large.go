package fit

import (
	"bytes"
	"slices"
	"sync/atomic"
)

// paintLarge colors a vertex whose neighbors have all the small colors. Replicas
// share the wide array, so it reads a large color only where its own narrow array
// has one, and [Painter.Run] does not let it write one that may yet change.
func (p *Painter) paintLarge(v uint32, row []uint32) {
	if p.Horizon != AnyOrder {
		row = Between(row, 0, max(v, p.Horizon))
	}
	// Few neighbors are large, and the wide array is far from the cache: pick them out first.
	p.large = slices.Grow(p.large[:0], len(row))
	narrow, large, count := p.Narrow, p.large[:len(row)], 0
	for _, u := range row {
		large[count] = u
		count += OneIf(narrow[u] == Large)
	}
	p.seenLarge = append(p.seenLarge[:0], make([]uint8, count+2)...)
	wide, seen := p.wide, p.seenLarge
	for _, u := range large[:count] {
		seen[min(atomic.LoadUint32(&wide[u])-Large, uint32(count+1))] = 1
	}
	atomic.StoreUint32(&wide[v], uint32(Large+bytes.IndexByte(seen, 0)))
	narrow[v] = Large
}
