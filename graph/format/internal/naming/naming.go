// Package naming turns a file's labels into vertices, and keeps them for the output.
package naming

import (
	"context"
	"math/bits"
	"strconv"
	"sync/atomic"

	"github.com/colorfleet/colorfleet/graph/format/internal/scan"
	"github.com/colorfleet/colorfleet/internal/csr"
)

// Names says what a file calls its vertices.
type Names struct {
	Vertices int
	First    int   // the number of vertex 0, where there is no list
	Labels   *List // nil if the vertices count up from first
}

// A List holds a label for each vertex.
type List struct {
	numbers []uint32 // the labels, if all are small integers
	text    []byte   // otherwise, one after another
	ends    []int64  // of each label in text
	order   []uint32 // for each vertex, its place in ends; nil if that is the vertex itself
}

// Len returns the number of labels.
func (l *List) Len() int { return len(l.numbers) + len(l.ends) }

// Append appends the label of vertex v to dst.
func (l *List) Append(dst []byte, v int) []byte {
	switch {
	case l.numbers != nil:
		return strconv.AppendUint(dst, uint64(l.numbers[v]), 10)
	case l.order != nil:
		return append(dst, l.at(l.order[v])...)
	}
	return append(dst, l.at(uint32(v))...)
}

func (l *List) at(i uint32) []byte {
	if i == 0 {
		return l.text[:l.ends[0]]
	}
	return l.text[l.ends[i-1]:l.ends[i]]
}

// SmallIDs is the set of labels of a file in which all are small integers in
// their plain spelling. Such labels need no hashing, and serve as vertices until their gaps are closed.
type SmallIDs struct {
	Limit uint64
	seen  []atomic.Uint64
}

// NewSmallIDs ties the limit to the file's size, so that a few large ids cost no large bit set.
func NewSmallIDs(fileBytes int64) *SmallIDs {
	limit := uint64(min(max(4*fileBytes, 1<<12), 1<<28))
	return &SmallIDs{Limit: limit, seen: make([]atomic.Uint64, limit/64+1)}
}

// Parse returns a label's value, if the set can hold it.
func (s *SmallIDs) Parse(label []byte) (uint32, bool) {
	if len(label) > 9 || label[0] == '0' && len(label) > 1 {
		return 0, false
	}
	var id uint32
	for _, b := range label {
		if !scan.IsDigit(b) {
			return 0, false
		}
		id = 10*id + uint32(b-'0')
	}
	return id, uint64(id) < s.Limit
}

// Mark adds ids to the set. All workers may call it at once.
func (s *SmallIDs) Mark(ids []uint32) {
	for _, id := range ids {
		if word, bit := &s.seen[id/64], uint64(1)<<(id%64); word.Load()&bit == 0 {
			word.Or(bit)
		}
	}
}

// Number renames the edges' ends to their ranks, and returns their names.
func (s *SmallIDs) Number(ctx context.Context, edges *csr.EdgeSet) (names Names, err error) {
	words := len(s.seen)
	for words > 0 && s.seen[words-1].Load() == 0 {
		words--
	}
	vertices := 0
	before := make([]uint32, words)
	for i := range before {
		before[i] = uint32(vertices)
		vertices += bits.OnesCount64(s.seen[i].Load())
	}
	if vertices == 0 {
		return names, nil
	}
	names.Vertices = vertices
	ids := make([]uint32, 0, vertices)
	for i := range before {
		for word := s.seen[i].Load(); word != 0; word &= word - 1 {
			ids = append(ids, uint32(64*i+bits.TrailingZeros64(word)))
		}
	}
	if names.First = int(ids[0]); int(ids[vertices-1]-ids[0]) != vertices-1 {
		names.First, names.Labels = 0, &List{numbers: ids}
	} else if names.First == 0 {
		return names, nil
	}
	return names, edges.Rename(ctx, func(id uint32) uint32 {
		return before[id/64] + uint32(bits.OnesCount64(s.seen[id/64].Load()&(1<<(id%64)-1)))
	})
}
