package tabu

import "math"

// The agenda stands in for TabuCol's scan of every color of every vertex in
// conflict, which would take most of the time. It keeps the promising moves in
// buckets by their change to the number of conflicts. Invariant: an allowed
// move with a change up to worstFiled is in its own bucket or a better one.
// A move is filed when it gets better; that it got worse is noticed when it is drawn.
type agenda struct {
	buckets [worstFiled - bestFiled + 1][]move
	flags   []uint8 // for each move, a bit for each bucket that holds it, and forbidden

	// One move is forbidden at each tick of the clock, so a ring has room for all bans.
	clock   int
	bans    [ringSize]ban
	expires [ringSize]uint16 // 1 + the first of the bans that end at each tick
}

type ban struct {
	move
	next uint16 // 1 + the next ban that ends at the same tick
}

const (
	bestFiled  = -5 // better moves share this bucket
	worstFiled = 1
	forbidden  = 1 << 7
	ringSize   = 1 << 12
)

func (a *agenda) reset() {
	for i := range a.buckets {
		a.buckets[i] = a.buckets[i][:0]
	}
	clear(a.flags)
	clear(a.expires[:])
}

// change returns what m would add to the conflicts, and whether m may be made.
// A forbidden move may, if it would beat the best coloring so far.
func (s *Search) change(m move) (change int, allowed bool) {
	v, i := s.vertices[m.vertex], s.index(m)
	change = int(s.counts[i]-v.reach) + worstFiled + 1
	return change, v.reach > 0 && v.color != m.color && (s.flags[i]&forbidden == 0 || s.conflicts+change < s.fewest)
}

func bucketOf(change int) int { return max(change, bestFiled) - bestFiled }

func (s *Search) file(m move) {
	change, allowed := s.change(m)
	if !allowed || change > worstFiled {
		return
	}
	bucket, flags := bucketOf(change), &s.flags[s.index(m)]
	if *flags&(1<<bucket) == 0 {
		*flags |= 1 << bucket
		s.buckets[bucket] = append(s.buckets[bucket], m)
	}
}

func (s *Search) fileAll(v uint32) {
	reach := s.vertices[v].reach
	if reach == 0 {
		return
	}
	counts, stride := s.counts, s.stride
	for i, color := int(v), uint32(1); i < len(counts); i, color = i+stride, color+1 {
		if counts[i] < reach {
			s.file(move{v, color})
		}
	}
}

// choose draws one of the best allowed moves at random.
func (s *Search) choose() (m move, ok bool) {
	for bucket := range s.buckets {
		for moves := s.buckets[bucket]; len(moves) > 0; {
			i, last := s.rng.IntN(len(moves)), len(moves)-1
			m, moves[i] = moves[i], moves[last]
			moves = moves[:last]
			s.buckets[bucket] = moves
			s.flags[s.index(m)] &^= 1 << bucket
			if change, allowed := s.change(m); allowed && bucketOf(change) <= bucket {
				return m, true
			}
			s.file(m)
		}
	}
	return s.scan()
}

// scan is the plain form of choose, for when the agenda is empty.
func (s *Search) scan() (best move, ok bool) {
	least, ties := math.MaxInt, 0
	for _, v := range s.conflicted {
		for color := range uint32(s.colors) {
			m := move{v, color + 1}
			change, allowed := s.change(m)
			if !allowed || change > least {
				continue
			}
			if change < least {
				least, ties = change, 0
			}
			if ties++; s.rng.IntN(ties) == 0 {
				best = m
			}
		}
	}
	return best, ties > 0
}

// forbid bans m for the next iterations. It may be called once for each tick.
func (s *Search) forbid(m move, iterations int) {
	s.flags[s.index(m)] |= forbidden
	now, end := s.clock%ringSize, (s.clock+min(iterations, ringSize-1))%ringSize
	s.bans[now] = ban{m, s.expires[end]}
	s.expires[end] = uint16(now + 1)
}

// tick advances the clock and lifts the bans that end.
func (s *Search) tick() {
	s.clock++
	first := &s.expires[s.clock%ringSize]
	for *first != 0 {
		lifted := s.bans[*first-1]
		s.flags[s.index(lifted.move)] &^= forbidden
		s.file(lifted.move)
		*first = lifted.next
	}
}
