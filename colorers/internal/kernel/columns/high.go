package columns

import (
	"math/bits"
	"sync/atomic"

	"github.com/colorfleet/colorfleet/internal/csr"
)

// entriesPerWord sizes a row's set of high colors. It reaches 8 times the row's
// length, and the sets together take less memory than the matrix.
const entriesPerWord = 8

// highColors holds each row's colors from 64 on. Its words count from 1, after the row's first word.
type highColors struct {
	offsets []int64
	words   []uint64
	skips   []uint32 // for a full word, a later one before which all are full
	beyond  []uint32 // each row's highest color that its set does not reach
}

func newHighColors(rows csr.Lines) *highColors {
	words := len(rows.Indices) / entriesPerWord
	return &highColors{rows.Offsets, csr.Make[uint64](words), csr.Make[uint32](words), csr.Make[uint32](rows.Len())}
}

// locate returns the index of a word of a row's set, if the set reaches so far.
func (h *highColors) locate(row, word uint32) (at uint64, reached bool) {
	at = uint64(h.offsets[row])/entriesPerWord + uint64(word) - 1
	return at, at < uint64(h.offsets[row+1])/entriesPerWord
}

func (h *highColors) add(rows []uint32, color uint32, contended bool) {
	for _, i := range rows {
		switch at, reached := h.locate(i, color/wordBits); {
		case !reached:
			raise(&h.beyond[i], color)
		case contended:
			atomic.OrUint64(&h.words[at], 1<<(color%wordBits))
		default:
			h.words[at] |= 1 << (color % wordBits)
		}
	}
}

func raise(highest *uint32, color uint32) {
	for old := atomic.LoadUint32(highest); old < color && !atomic.CompareAndSwapUint32(highest, old, color); {
		old = atomic.LoadUint32(highest)
	}
}

// nextOpen returns the row's first word from start on that is not known to be full, and its bits.
// Without the skips, a full row would be read from its beginning for every column.
func (h *highColors) nextOpen(row, start uint32) (word uint32, taken uint64) {
	word = start
	for steps := 0; ; steps++ {
		at, reached := h.locate(row, word)
		if taken = 0; reached {
			taken = atomic.LoadUint64(&h.words[at])
		}
		if taken == full {
			word = max(word+1, atomic.LoadUint32(&h.skips[at]))
			continue
		}
		if steps > 1 {
			first, _ := h.locate(row, start)
			atomic.StoreUint32(&h.skips[first], word)
		}
		return word, taken
	}
}

// firstHighColor returns the first color that none of the rows has, given that those below 64 are taken.
func (p *painter) firstHighColor(rows []uint32) uint32 {
	h, longest, most := p.high(), rows[0], int64(0)
	for _, i := range rows {
		if length := h.offsets[i+1] - h.offsets[i]; length > most {
			longest, most = i, length
		}
	}
	p.walked.clear()
	p.remaining = append(p.remaining[:0], rows...)
	word, taken := uint32(0), full
	for taken == full {
		word, taken = h.nextOpen(longest, word+1)
		taken = p.gather(h, word, taken|p.walked.word(word))
	}
	return firstFree(word, taken)
}

func firstFree(word uint32, taken uint64) uint32 {
	return wordBits*word + uint32(bits.TrailingZeros64(^taken))
}

// gather adds to one word the colors of the remaining rows. A row whose set ends before
// that word is done with: it is walked, unless all its colors are too low to matter.
func (p *painter) gather(h *highColors, word uint32, taken uint64) uint64 {
	rows := p.remaining
	for k := len(rows) - 1; k >= 0 && taken != full; k-- {
		i := rows[k]
		if at, reached := h.locate(i, word); reached {
			taken |= atomic.LoadUint64(&h.words[at])
			continue
		}
		if atomic.LoadUint32(&h.beyond[i]) >= firstFree(word, taken) {
			for _, j := range p.rows.Line(int(i)) {
				p.walked.add(atomic.LoadUint32(&p.Colors[j]))
			}
			taken |= p.walked.word(word)
		}
		rows[k], rows = rows[len(rows)-1], rows[:len(rows)-1]
	}
	p.remaining = rows
	return taken
}

// A colorSet is a bit set that clears in time proportional to its use.
type colorSet struct {
	words []uint64
	used  []uint32 // the words that are not zero
}

func (s *colorSet) word(index uint32) uint64 {
	if int(index) < len(s.words) {
		return s.words[index]
	}
	return 0
}

// add reports whether the color is new.
func (s *colorSet) add(color uint32) bool {
	index, bit := color/wordBits, uint64(1)<<(color%wordBits)
	word := s.word(index)
	if word == 0 {
		s.used = append(s.used, index)
		s.words = append(s.words, make([]uint64, max(0, int(index)+1-len(s.words)))...)
	}
	s.words[index] = word | bit
	return word&bit == 0
}

func (s *colorSet) clear() {
	for _, index := range s.used {
		s.words[index] = 0
	}
	s.used = s.used[:0]
}
