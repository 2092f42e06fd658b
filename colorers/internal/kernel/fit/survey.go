package fit

import (
	"bytes"
	"slices"
	"sync/atomic"

	"github.com/colorfleet/colorfleet/colorers/internal/kernel/team"
)

// A survey is all that one pass over a row learns.
type survey struct {
	taken       []uint8    // by slot, nonzero if a neighbor has it
	unseen      []uint32   // the neighbors with heeded marks
	surveyed    bool       // the survey is of the vertex that stopped the last run
	withLarge   bool       // the survey has looked up large colors
	expectLarge bool       // the next one should
	unusual     [256]uint8 // heeds, and nonzero too for the byte of the large colors
}

// shortestSurvey is the length below which a row is cheap enough to read twice.
const shortestSurvey = 48

// paintBySurvey colors v unless it has unseen neighbors. It also learns from
// which length on the loop would probably fail, so that such rows are read only once.
func (p *Painter) paintBySurvey(v uint32) (painted bool) {
	row := p.row(v)
	p.surveyAmong(v, row)
	painted = len(p.unseen) == 0
	if length := int64(len(row)); painted && p.paintLowest(v) < uint32(p.large) {
		p.surveyRows = max(p.surveyRows, length+1)
	} else {
		p.surveyRows = max(min(p.surveyRows, length-length/8), shortestSurvey)
	}
	return painted
}

// PaintAmong colors v with regard to only the given neighbors, as far as the
// horizon, unless one has a heeded mark.
func (p *Painter) PaintAmong(v uint32, neighbors []uint32) (painted bool) {
	if p.surveyAmong(v, neighbors); len(p.unseen) > 0 {
		return false
	}
	p.paintLowest(v)
	return true
}

// Unseen returns the marked neighbors of the vertex v that has just stopped a run with SawMark.
// By now there may be none. The list is good until the painter's next run.
func (p *Painter) Unseen(v uint32) []uint32 {
	if !p.surveyed {
		p.surveyAmong(v, p.row(v))
		p.surveyed = true
	}
	return p.unseen
}

// Guess colors the vertex v that has just stopped a run with SawMark, and returns the
// neighbors that may yet take the same color. It has a last look at them first:
// most get their colors in the time that a long row takes.
func (p *Painter) Guess(v uint32) (unseen []uint32) {
	unseen = p.Unseen(v)
	p.unseen = unseen[:0]
	p.noteEach(unseen)
	team.Count(team.Cost{Edges: len(unseen)})
	p.paintLowest(v)
	return p.unseen
}

// AppendFree appends the count lowest colors that [Painter.Unseen] did not find around its vertex.
func (p *Painter) AppendFree(dst []uint32, count int) []uint32 {
	team.Count(team.Cost{Vertices: count})
	for color := uint32(None); count > 0; count-- {
		color = p.freeAbove(color)
		dst = append(dst, color)
	}
	return dst
}

// Peek returns the color of v, or None if it has none yet.
func (p *Painter) Peek(v uint32) uint32 {
	narrow := p.cells.get(v)
	if narrow < p.large {
		return uint32(narrow)
	}
	if narrow == p.large {
		if slot := atomic.LoadUint32(&p.largeSlots()[v]); slot != 0 {
			return slot - gap(p.large)
		}
	}
	return None
}

// Set gives v a color.
func (p *Painter) Set(v, color uint32) {
	team.Count(team.Cost{Vertices: 1})
	if color >= uint32(p.large) {
		atomic.StoreUint32(&p.largeSlots()[v], color+gap(p.large))
	}
	p.cells.set(v, uint8(min(color, uint32(p.large))))
}

func (p *Painter) paintLowest(v uint32) (color uint32) {
	color = p.freeAbove(None)
	p.Set(v, color)
	return color
}

func (p *Painter) freeAbove(color uint32) uint32 {
	large := uint32(p.large)
	if color++; color < large {
		if p.taken[color] == 0 {
			return color
		}
		if i := bytes.IndexByte(p.taken[color:large], 0); i >= 0 {
			return color + uint32(i)
		}
		color = large
	}
	return color + uint32(bytes.IndexByte(p.taken[color+gap(p.large):], 0))
}

func (p *Painter) surveyAmong(v uint32, neighbors []uint32) {
	if p.Horizon != AnyOrder {
		end, _ := slices.BinarySearch(neighbors, max(v, p.Horizon))
		neighbors = neighbors[:end]
	}
	// Looking up large colors costs little while they all fit in the cache. Beyond that it pays
	// only for the vertices that need them, which come in streaks.
	const cachedVertices = 1 << 17
	long := len(neighbors) >= int(p.large)-1
	if !long || !p.expectLarge {
		if p.surveyBytes(neighbors); !long || !p.needsLarge() {
			return
		}
	}
	p.surveySlots(neighbors, len(neighbors))
	p.expectLarge = len(p.Narrow) <= cachedVertices || p.needsLarge()
}

// needsLarge reports whether the unseen neighbors could use up the small colors that are free.
func (p *Painter) needsLarge() bool {
	return bytes.Count(p.taken[1:p.large], []byte{0}) <= len(p.unseen)
}

func (p *Painter) surveyBytes(neighbors []uint32) {
	taken := (*[firstLargeSlot]uint8)(p.taken)
	clear(taken[:])
	p.withLarge = false
	p.surveyBy(neighbors, func(rest []uint32) int { return noteBytes(rest, p.cells, taken, &p.heeds) })
}

// surveySlots tells apart the colors up to most+1, which is as high as a vertex with most neighbors can need.
func (p *Painter) surveySlots(neighbors []uint32, most int) {
	p.taken = append(p.taken[:0], make([]uint8, firstLargeSlot+most+1)...)
	p.withLarge = true
	wide := newWords(p.largeSlots())
	p.surveyBy(neighbors, func(rest []uint32) int { return noteSlots(rest, p.cells, wide, p.taken, &p.unusual) })
}

// group is how many neighbors the survey's loops read without a branch.
const group = 8

// surveyBy leaves to noteEach the groups at which a quicker loop returns.
func (p *Painter) surveyBy(neighbors []uint32, noteGroups func(rest []uint32) (read int)) {
	p.unseen = p.unseen[:0]
	for rest := neighbors; len(rest) > 0; {
		rest = rest[noteGroups(rest):]
		next := rest[:min(group, len(rest))]
		p.noteEach(next)
		rest = rest[len(next):]
	}
	team.Count(team.Cost{Edges: len(neighbors)})
}

// noteBytes takes whole groups of neighbors, up to one with a heeded mark.
func noteBytes(neighbors []uint32, narrow cells, taken, heeds *[256]uint8) (read int) {
	_, _ = taken[0], heeds[0]
	note := func(u uint32) uint8 {
		value := narrow.get(u)
		taken[value] = 1
		return heeds[value]
	}
	for ; read+group <= len(neighbors); read += group {
		u := (*[group]uint32)(neighbors[read : read+group])
		if note(u[0])|note(u[1])|note(u[2])|note(u[3])|note(u[4])|note(u[5])|note(u[6])|note(u[7]) != 0 {
			break
		}
	}
	return read
}

// noteSlots is noteBytes with large colors. It reads both arrays, which is quicker than asking which to read.
func noteSlots(neighbors []uint32, narrow cells, wide words, slots []uint8, unusual *[256]uint8) (read int) {
	taken, last, _ := newCells(slots, false), uint32(len(slots)-1), unusual[0]
	// The result is negative for an unusual byte whose vertex has no slot.
	note := func(u uint32) int32 {
		value, slot := narrow.get(u), wide.get(u)
		taken.set(uint32(value), 1)
		taken.set(min(slot, last), 1)
		return int32(slot) - int32(unusual[value])
	}
	for ; read+group <= len(neighbors); read += group {
		u := (*[group]uint32)(neighbors[read : read+group])
		if note(u[0])|note(u[1])|note(u[2])|note(u[3])|note(u[4])|note(u[5])|note(u[6])|note(u[7]) < 0 {
			break
		}
	}
	return read
}

// noteEach is the plain way to add neighbors to the survey. A mark may have become a color since an earlier look.
func (p *Painter) noteEach(neighbors []uint32) {
	for _, u := range neighbors {
		value := p.cells.get(u)
		p.taken[value] = 1
		unseen := p.heeds[value] != 0
		if value == p.large && p.withLarge {
			slot := atomic.LoadUint32(&p.wide[u])
			p.taken[min(int(slot), len(p.taken)-1)] = 1
			unseen = slot == 0 // on some processors the byte can arrive first
		}
		if unseen {
			p.unseen = append(p.unseen, u)
		}
	}
}
