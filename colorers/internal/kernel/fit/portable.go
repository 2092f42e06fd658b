package fit

import (
	"bytes"
	"encoding/binary"
	"math/bits"
	"runtime"
	"slices"

	"github.com/colorfleet/colorfleet/colorers/internal/kernel/team"
)

// These are the assembly routines' twins in Go. They run on other processors,
// under the race detector, and with the purego or counted build tag.

// touches is how many rows the loop fetches at once. Unlike the assembly it must wait for them, so it takes more.
const touches = 128

func (p *Painter) portableLoop(vertices []uint32) (position int, why Stop) {
	for position < len(vertices) {
		// A run starts with few vertices, untouched, because one that follows a stop may soon stop again.
		next := vertices[position:min(position+min(position+8, touches), len(vertices))]
		if together := next[len(next)-1]-next[0] < 2*uint32(len(next)); position > 0 && !together {
			touchRows(p.offsets, p.neighbors, next)
		}
		if position > 0 {
			p.touchFarColors(next)
		}
		for len(next) > 0 {
			passed, mask := p.paintByMask(next)
			if position += passed; passed == len(next) {
				break
			}
			if why := p.paintByTable(next[passed], mask); why != Done {
				return position, why
			}
			position, next = position+1, next[passed+1:]
		}
	}
	return position, Done
}

// paintByMask gathers the colors around a vertex in a register. It reads some
// neighbors twice, which is cheaper than a loop whose end is mispredicted. It
// returns at the first vertex for which a mask will not do, with the mask if it made one.
func (p *Painter) paintByMask(vertices []uint32) (passed int, failed uint64) {
	cells, bit := p.cells, &p.maskBit
	for i, v := range vertices {
		row, mask := p.row(v), uint64(1<<None)
		n := len(row)
		switch {
		case n == 0:
		case p.reachesOutside(row):
			return i, 0
		case n < 4:
			mask |= bit[cells.get(row[0])] | bit[cells.get(row[n/2])] | bit[cells.get(row[n-1])]
		case n <= 8:
			first, last := row[:4], row[n-4:]
			mask |= bit[cells.get(first[0])] | bit[cells.get(first[1])] | bit[cells.get(first[2])] | bit[cells.get(first[3])] |
				bit[cells.get(last[0])] | bit[cells.get(last[1])] | bit[cells.get(last[2])] | bit[cells.get(last[3])]
		case int64(n) >= min(p.maskRows, p.surveyRows):
			return i, 0
		default:
			limit := max(v, p.Horizon)
			for n = 0; ; {
				n = min(n+8, len(row))
				u := (*[8]uint32)(row[n-8 : n])
				mask |= bit[cells.get(u[0])] | bit[cells.get(u[1])] | bit[cells.get(u[2])] | bit[cells.get(u[3])] |
					bit[cells.get(u[4])] | bit[cells.get(u[5])] | bit[cells.get(u[6])] | bit[cells.get(u[7])]
				if n == len(row) || u[7] >= limit {
					break
				}
			}
		}
		team.Count(team.Cost{Edges: n, Vertices: 1})
		if mask >= 1<<markBit-1 {
			return i, mask
		}
		cells.set(v, uint8(bits.TrailingZeros64(^mask)))
	}
	return len(vertices), 0
}

// paintByTable takes over the vertex at which paintByMask has returned.
func (p *Painter) paintByTable(v uint32, mask uint64) Stop {
	row := p.row(v)
	switch {
	case p.reachesOutside(row):
		return Outside
	case mask>>markBit != 0:
		return SawMark
	case int64(len(row)) >= p.surveyRows:
		return needsSurvey
	case mask != 0:
		p.maskRows = markBit - 1 // from now on, only rows that cannot fill the mask
	}
	cells, seen, limit := p.cells, &p.seen, max(v, p.Horizon)
	clear(seen[:])
	n := 0
	for {
		n = min(n+8, len(row))
		u := (*[8]uint32)(row[n-8 : n])
		seen[cells.get(u[0])], seen[cells.get(u[1])], seen[cells.get(u[2])], seen[cells.get(u[3])] = 1, 1, 1, 1
		seen[cells.get(u[4])], seen[cells.get(u[5])], seen[cells.get(u[6])], seen[cells.get(u[7])] = 1, 1, 1, 1
		if n == len(row) || u[7] >= limit {
			break
		}
	}
	team.Count(team.Cost{Edges: n, Vertices: 1})
	for at := int(p.large) &^ 7; at < len(seen); at += 8 {
		if binary.NativeEndian.Uint64(seen[at:])&binary.NativeEndian.Uint64(p.heeds[at:]) != 0 {
			return SawMark
		}
	}
	color := 1 + bytes.IndexByte(seen[1:p.large], 0)
	if color == None {
		return needsSurvey
	}
	cells.set(v, uint8(color))
	return Done
}

// touchRows stands in for prefetch instructions with loads, whose misses overlap
// too if they come close together. So each loop does one kind and nothing else.
func touchRows(offsets []int64, neighbors, vertices []uint32) {
	const line = 16
	if len(neighbors) == 0 {
		return
	}
	var all uint32
	var starts, ends [touches]int64
	for some := range slices.Chunk(vertices, touches) {
		for i, v := range some {
			starts[i], ends[i] = offsets[v], offsets[v+1]
		}
		// Vertices in degree order have rows of one length, and others need not be exact.
		length, last := min(ends[0]-starts[0], longRow), int64(len(neighbors)-1)
		for at := int64(0); length > 0 && at < length+line-1; at += line {
			skip := min(at, length-1)
			for _, start := range starts[:len(some)] {
				if start+skip <= last {
					all |= neighbors[start+skip]
				}
			}
		}
	}
	runtime.KeepAlive(all)
}

// touchFarColors overlaps the misses of short rows, which have too few to keep the memory busy.
func (p *Painter) touchFarColors(vertices []uint32) {
	row := p.row(vertices[0])
	if len(row) == 0 || len(row) >= shortRow || row[0]-vertices[0]+far < 2*far {
		return
	}
	var around [(shortRow - 1) * touches]uint32
	count := 0
	for _, v := range vertices {
		if row := p.row(v); len(row) > 0 && !p.reachesOutside(row) {
			around[count], around[count+1], around[count+2] = row[0], row[len(row)-1], row[len(row)/2]
			count += min(len(row), shortRow-1)
		}
	}
	var all uint8
	for _, u := range around[:count] {
		all |= p.cells.get(u)
	}
	runtime.KeepAlive(all)
}

// portableWiden writes the colors to result, the large ones from wide, and returns the highest.
func portableWiden(result, wide []uint32, narrow []uint8, large uint8) (highest uint32) {
	const ones, highBits = 0x0101010101010101, 0x8080808080808080
	result, wide = result[:len(narrow)], wide[:len(narrow)]
	for v := 0; v < len(narrow); {
		// Eight colors go at once if none exceeds 127 or the highest so far.
		for headroom := uint64(127-min(highest, 127)) * ones; v+8 <= len(narrow); v += 8 {
			from, to := (*[8]uint8)(narrow[v:v+8]), (*[8]uint32)(result[v:v+8])
			if word := binary.NativeEndian.Uint64(from[:]); (word|(word+headroom))&highBits != 0 {
				break
			}
			to[0], to[1], to[2], to[3] = uint32(from[0]), uint32(from[1]), uint32(from[2]), uint32(from[3])
			to[4], to[5], to[6], to[7] = uint32(from[4]), uint32(from[5]), uint32(from[6]), uint32(from[7])
		}
		for end := min(v+8, len(narrow)); v < end; v++ {
			color := uint32(narrow[v])
			if narrow[v] == large {
				color = wide[v] - gap(large)
			}
			result[v], highest = color, max(highest, color)
		}
	}
	return highest
}
