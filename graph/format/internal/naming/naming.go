package format

import (
	"context"
	"math/bits"
	"strconv"
	"sync/atomic"

	"github.com/colorfleet/colorfleet/internal/csr"
)

// Labels holds the names of an edge list's vertices. The vertices are in
// numeric order if every label is an integer, and otherwise in order of first appearance.
type Labels struct {
	numbers []uint32 // the labels, if all are small integers
	text    []byte   // otherwise, one after another
	ends    []int64  // of each label in text
	order   []uint32 // for each vertex, its place in ends; nil if that is the vertex itself
}

// Len returns the number of labels.
func (l *Labels) Len() int { return len(l.numbers) + len(l.ends) }

// Append appends the label of vertex v to dst, spelled as in the file but
// without CSV's quotes. It never holds a tab or a line break.
func (l *Labels) Append(dst []byte, v int) []byte {
	switch {
	case l.numbers != nil:
		return strconv.AppendUint(dst, uint64(l.numbers[v]), 10)
	case l.order != nil:
		return append(dst, l.at(l.order[v])...)
	}
	return append(dst, l.at(uint32(v))...)
}

func (l *Labels) at(i uint32) []byte {
	if i == 0 {
		return l.text[:l.ends[0]]
	}
	return l.text[l.ends[i-1]:l.ends[i]]
}

// smallIDs is the set of labels of a file in which all are small integers in
// their plain spelling. Such labels need no hashing, and serve as vertices until their gaps are closed.
type smallIDs struct {
	limit uint64
	seen  []atomic.Uint64
}

// newSmallIDs ties the limit to the file's size, so that a few large ids cost no large bit set.
func newSmallIDs(fileBytes int64) *smallIDs {
	limit := uint64(min(max(4*fileBytes, 1<<12), 1<<28))
	return &smallIDs{limit: limit, seen: make([]atomic.Uint64, limit/64+1)}
}

func (s *smallIDs) parse(label []byte) (uint32, bool) {
	if len(label) > 9 || label[0] == '0' && len(label) > 1 {
		return 0, false
	}
	var id uint32
	for _, b := range label {
		if !isDigit(b) {
			return 0, false
		}
		id = 10*id + uint32(b-'0')
	}
	return id, uint64(id) < s.limit
}

func (s *smallIDs) mark(ids []uint32) {
	for _, id := range ids {
		if word, bit := &s.seen[id/64], uint64(1)<<(id%64); word.Load()&bit == 0 {
			word.Or(bit)
		}
	}
}

// number renames the edges' ends to their ranks, sets f's labels, and returns how many there are.
func (s *smallIDs) number(ctx context.Context, edges *csr.EdgeSet, f *File) (vertices int, err error) {
	words := len(s.seen)
	for words > 0 && s.seen[words-1].Load() == 0 {
		words--
	}
	before := make([]uint32, words)
	for i := range before {
		before[i] = uint32(vertices)
		vertices += bits.OnesCount64(s.seen[i].Load())
	}
	if vertices == 0 {
		return 0, nil
	}
	ids := make([]uint32, 0, vertices)
	for i := range before {
		for word := s.seen[i].Load(); word != 0; word &= word - 1 {
			ids = append(ids, uint32(64*i+bits.TrailingZeros64(word)))
		}
	}
	if f.FirstID = int(ids[0]); int(ids[vertices-1]-ids[0]) != vertices-1 {
		f.FirstID, f.Labels = 0, &Labels{numbers: ids}
	} else if f.FirstID == 0 {
		return vertices, nil
	}
	return vertices, edges.Rename(ctx, func(id uint32) uint32 {
		return before[id/64] + uint32(bits.OnesCount64(s.seen[id/64].Load()&(1<<(id%64)-1)))
	})
}
