package clique

import (
	"context"
	"math/bits"
	"slices"
)

// A solver searches one root's neighborhood by branch and bound on bit sets. A
// greedy coloring of the candidates bounds the clique among them, and the
// vertices of the highest colors are tried first (San Segundo, Rodríguez-Losada
// and Jiménez, "An exact bit-parallel algorithm for the maximum clique problem", 2011).
type solver struct {
	search   *Search
	vertices []uint32 // the root's neighbors before it; sets hold indexes into this
	words    int      // in a set
	matrix   []uint64
	sets     []uint64 // the candidates at each depth, and two sets of scratch
	branches []branch // a stack that all depths share
	clique   []uint32
	budget   int
	palette  []uint32
}

// A branch is a candidate, and a bound on the cliques among it and the candidates of lower colors.
type branch struct{ index, color int32 }

// solve reports whether it has ruled out any larger clique that ends in root.
func (s *solver) solve(ctx context.Context, search *Search, root uint32, colors []uint32) bool {
	neighbors := search.g.Neighbors(int(root))
	before, _ := slices.BinarySearch(neighbors, root)
	s.search, s.vertices = search, neighbors[:before]
	if size := int(search.size.Load()); before < size || s.distinct(colors) < size {
		return true
	}
	if !s.load(ctx) {
		return false
	}
	s.clique, s.branches, s.budget = append(s.clique[:0], root), s.branches[:0], search.budget+before
	return s.expand(ctx, 0)
}

func (s *solver) distinct(colors []uint32) int {
	s.palette = s.palette[:0]
	for _, v := range s.vertices {
		s.palette = append(s.palette, colors[v])
	}
	slices.Sort(s.palette)
	return len(slices.Compact(s.palette))
}

func (s *solver) row(i int) []uint64     { return s.matrix[i*s.words:][:s.words] }
func (s *solver) set(depth int) []uint64 { return s.sets[(depth+2)*s.words:][:s.words] }

// load builds the adjacency matrix and the first set of candidates, unless ctx ends.
func (s *solver) load(ctx context.Context) bool {
	n := len(s.vertices)
	s.words = (n + 63) / 64
	s.matrix = append(s.matrix[:0], make([]uint64, n*s.words)...)
	s.sets = append(s.sets[:0], make([]uint64, (n+3)*s.words)...)
	for i, v := range s.vertices {
		if ctx.Err() != nil {
			return false
		}
		s.set(0)[i/64] |= 1 << (i % 64)
		row := s.row(i)
		intersect(s.vertices[:i], s.search.g.Neighbors(int(v)), func(j int) {
			row[j/64] |= 1 << (j % 64)
			s.matrix[j*s.words+i/64] |= 1 << (i % 64)
		})
	}
	return true
}

// expand tries to grow the clique by the candidates of one depth. It reports whether it finished.
func (s *solver) expand(ctx context.Context, depth int) bool {
	if len(s.clique) > int(s.search.size.Load()) {
		s.search.offer(s.clique)
	}
	if s.budget--; s.budget < 0 || ctx.Err() != nil {
		return false
	}
	candidates, base := s.set(depth), len(s.branches)
	s.pushBranches(candidates, int(s.search.size.Load())-len(s.clique))
	for top := len(s.branches) - 1; top >= base; top-- {
		b := s.branches[top]
		if len(s.clique)+int(b.color) <= int(s.search.size.Load()) {
			break
		}
		candidates[b.index/64] &^= 1 << (b.index % 64)
		next := s.set(depth + 1)
		for w, adjacent := range s.row(int(b.index)) {
			next[w] = candidates[w] & adjacent
		}
		s.clique = append(s.clique, s.vertices[b.index])
		if !s.expand(ctx, depth+1) {
			return false
		}
		s.clique = s.clique[:len(s.clique)-1]
	}
	s.branches = s.branches[:base]
	return true
}

// pushBranches colors the candidates class by class, and stacks those with a color above floor.
func (s *solver) pushBranches(candidates []uint64, floor int) {
	uncolored, free := s.set(-2), s.set(-1)
	copy(uncolored, candidates)
	for color, found := 1, true; found; color++ {
		found = false
		copy(free, uncolored)
		for w := range free {
			for free[w] != 0 {
				bit := bits.TrailingZeros64(free[w])
				free[w] &^= 1 << bit
				uncolored[w] &^= 1 << bit
				row := s.row(w*64 + bit)
				for x := w; x < len(free); x++ {
					free[x] &^= row[x]
				}
				if found = true; color > floor {
					s.branches = append(s.branches, branch{int32(w*64 + bit), int32(color)})
				}
			}
		}
	}
}
