package fit

import "runtime"

// These are the routines in Go: the oracles for the assembly, and its stand-ins
// on other processors, under the race detector and with the purego build tag.

func (p *Painter) plainLoop(vertices []uint32) (position int, why Stop) {
	for i, v := range vertices {
		if i%burst == burst-1 {
			touchRows(p.offsets, p.neighbors, vertices[i+1:min(i+1+burst, len(vertices))])
		}
		row := p.row(v)
		switch {
		case len(row) > 0 && (row[0] < p.From || row[len(row)-1] >= p.To):
			return i, Outside
		case !p.paintSmall(v, row):
			return i, overflow
		case p.seen[Pending] != 0:
			return i, SawPending
		}
	}
	return len(vertices), Done
}

// touchRows stands in for prefetch instructions with loads, whose misses overlap too.
func touchRows(offsets []int64, neighbors, vertices []uint32) {
	var all uint32
	for _, v := range vertices {
		if start, end := offsets[v], offsets[v+1]; start < end {
			all |= neighbors[start] | neighbors[end-1]
		}
	}
	runtime.KeepAlive(all)
}

// plainWiden copies the small colors to the wide array, and returns the highest color there.
func plainWiden(wide []uint32, narrow []uint8) (highest uint32) {
	wide = wide[:len(narrow)]
	for v, small := range narrow {
		color := uint32(small)
		if small == Large {
			color = wide[v]
		}
		wide[v] = color
		if color > highest {
			highest = color
		}
	}
	return highest
}
