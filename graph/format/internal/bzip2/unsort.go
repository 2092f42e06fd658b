package bzip2

import "slices"

// Undoing the Burrows-Wheeler transform follows a chain of links through a
// table that is too large for the processor's nearest caches. To overlap the
// misses, the chain is cut at marked rows and several pieces are followed at once.
const (
	linkBits = 20
	markBits = 11 // one row in 2^markBits is marked
	lanes    = 8
)

// A workspace holds a block between the steps of decoding.
type workspace struct {
	// sorted is the last bytes of the text's sorted rotations.
	sorted [mostBlockSize]byte
	// links has for each row its successor, above the byte that the step gives.
	links [1 << linkBits]uint32
	// mark is the low bits of every marked row, chosen so that the text's first row is one.
	mark   uint32
	pieces []piece // by their marked row>>markBits
	// text holds the pieces: a stretch for each lane, and then what the lanes have left.
	text [2 * mostBlockSize]byte
}

// A piece is the text from a marked row up to the next, which starts the next piece.
type piece struct{ from, to, next int }

// unsort appends the text of the given length that starts at the row origin.
func (w *workspace) unsort(dst []byte, length, origin int) []byte {
	w.link(w.sorted[:length])
	w.mark = uint32(origin) % (1 << markBits)
	w.pieces = make([]piece, (length-1-int(w.mark))>>markBits+1)
	at := mostBlockSize
	for _, l := range w.followInLanes(length / lanes) {
		at = w.finish(l, at)
	}
	// The chain of a periodic text is a short cycle, which this goes around several times.
	dst = slices.Grow(dst, length)
	for p := w.pieces[origin>>markBits]; length > 0; p = w.pieces[p.next] {
		text := w.text[p.from:min(p.to, p.from+length)]
		dst, length = append(dst, text...), length-len(text)
	}
	return dst
}

func (w *workspace) link(sorted []byte) {
	var counts [4][256]uint32 // apart, so that a run of one byte does not wait on one counter
	for i, b := range sorted {
		counts[i%4][b]++
	}
	var next [256]uint32
	for b := range 255 {
		next[b+1] = next[b] + counts[0][b] + counts[1][b] + counts[2][b] + counts[3][b]
	}
	for i, b := range sorted {
		w.links[next[b]%(1<<linkBits)] = uint32(i)<<8 | uint32(b)
		next[b]++
	}
}

// A lane is a piece that has been followed as far as a row.
type lane struct {
	piece int
	row   uint32
}

func (w *workspace) start(piece, at int) lane {
	w.pieces[piece].from, w.pieces[piece].to = at, at
	return lane{piece, uint32(piece)<<markBits | w.mark}
}

// followInLanes follows pieces for as long as it can keep all lanes busy, and
// returns the unfinished ones. No row is visited twice, so no lane outgrows its stretch.
func (w *workspace) followInLanes(stretch int) (unfinished []lane) {
	var busy [lanes]lane
	started, step, mark := 0, 0, w.mark
	for ; started < min(lanes, len(w.pieces)); started++ {
		busy[started] = w.start(started, started*stretch)
	}
	used := started
	for ; started+lanes <= len(w.pieces); step++ {
		for i := range lanes {
			l, at := &busy[i], i*stretch+step
			link := w.links[l.row%(1<<linkBits)]
			w.text[at], l.row = byte(link), link>>8
			if l.row%(1<<markBits) == mark {
				w.pieces[l.piece].to, w.pieces[l.piece].next = at+1, int(l.row>>markBits)
				*l = w.start(started, at+1)
				started++
			}
		}
	}
	for i, l := range busy[:used] {
		w.pieces[l.piece].to = i*stretch + step
	}
	for unfinished = slices.Clone(busy[:used]); started < len(w.pieces); started++ {
		unfinished = append(unfinished, w.start(started, 0))
	}
	return unfinished
}

// finish moves a lane's piece to the given place and follows it to its end, which it returns.
func (w *workspace) finish(l lane, at int) int {
	p := &w.pieces[l.piece]
	p.from, at = at, at+copy(w.text[at:], w.text[p.from:p.to])
	for row := l.row; ; {
		link := w.links[row]
		w.text[at], row = byte(link), link>>8
		if at++; row%(1<<markBits) == w.mark {
			p.to, p.next = at, int(row>>markBits)
			return at
		}
	}
}
