package naming

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"hash/maphash"
	"math"
	"slices"
	"sync"

	"github.com/colorfleet/colorfleet/graph"
	"github.com/colorfleet/colorfleet/graph/format/internal/budget"
	"github.com/colorfleet/colorfleet/graph/format/internal/fault"
	"github.com/colorfleet/colorfleet/graph/format/internal/scan"
	"github.com/colorfleet/colorfleet/internal/csr"
)

// A Table numbers labels of any kind in order of first appearance. Beside
// its text a label costs about 24 bytes, a third of what a map would take.
//
// All workers look labels up at once; only new ones wait for the chunk's turn.
type Table struct {
	mu sync.RWMutex
	List
	seed  maphash.Seed
	slots []uint64 // open addressing; a slot is 32 bits of hash and then the label's number plus 1
}

// unknown is the number of a label that is not in the table.
const unknown = math.MaxUint32

// NewTable returns an empty table.
func NewTable() *Table {
	return &Table{seed: maphash.MakeSeed(), slots: make([]uint64, 64)}
}

// Bytes returns the memory that the table holds.
func (t *Table) Bytes() int64 { return int64(len(t.text) + 8*len(t.ends) + 8*len(t.slots)) }

func (t *Table) hash(label []byte) uint32 { return uint32(maphash.Bytes(t.seed, label)) }

// LookUp appends the number of each label to an empty dst. It may miss a label that is there.
// Each step has a loop of its own, so that the processor overlaps the cache misses.
func (t *Table) LookUp(dst []uint32, labels [][]byte) []uint32 {
	for _, label := range labels {
		dst = append(dst, t.hash(label))
	}
	t.mu.RLock()
	defer t.mu.RUnlock()
	mask := len(t.slots) - 1
	for i, hash := range dst {
		at := int(hash) & mask
		for t.slots[at] != 0 && uint32(t.slots[at]>>32) != hash {
			at = (at + 1) & mask
		}
		dst[i] = uint32(t.slots[at]) - 1
	}
	for i, number := range dst {
		if number != unknown && !bytes.Equal(t.at(number), labels[i]) {
			dst[i] = unknown
		}
	}
	return dst
}

// Add gives a number to each label that LookUp has missed.
func (t *Table) Add(numbers []uint32, labels [][]byte) error {
	if !slices.Contains(numbers, unknown) {
		return nil
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	for i, label := range labels {
		if numbers[i] != unknown {
			continue
		}
		hash := t.hash(label)
		slot := t.find(label, hash)
		if *slot == 0 {
			if len(t.ends) == graph.MaxVertices {
				return fmt.Errorf("more than %d labels, which is the limit on vertices", graph.MaxVertices)
			}
			t.text = append(budget.Grow(t.text, len(label)), label...)
			t.ends = append(budget.Grow(t.ends, 1), int64(len(t.text)))
			*slot = uint64(hash)<<32 | uint64(len(t.ends))
		}
		if numbers[i] = uint32(*slot) - 1; 4*len(t.ends) > 3*len(t.slots) {
			t.rehash()
		}
	}
	return nil
}

// find returns the label's slot, or the empty one where it belongs.
func (t *Table) find(label []byte, hash uint32) *uint64 {
	for i := int(hash); ; i++ {
		slot := &t.slots[i&(len(t.slots)-1)]
		if *slot == 0 || uint32(*slot>>32) == hash && bytes.Equal(t.at(uint32(*slot)-1), label) {
			return slot
		}
	}
}

func (t *Table) rehash() {
	slots := csr.Make[uint64](2 * len(t.slots))
	for _, slot := range t.slots {
		if slot == 0 {
			continue
		}
		i := int(slot >> 32)
		for slots[i&(len(slots)-1)] != 0 {
			i++
		}
		slots[i&(len(slots)-1)] = slot
	}
	t.slots = slots
}

// Number returns the vertices' names, having put them in numeric order if all are integers.
// A file of numbers that spells one of them in two ways gets their plain spellings, and one vertex for each.
func (t *Table) Number(ctx context.Context, threads int, edges *csr.EdgeSet, warn fault.Warn) (Names, error) {
	census, err := t.takeCensus(ctx, threads)
	if err != nil {
		return Names{}, err
	}
	var vertexOf []uint32 // for each label, unless that is its own number
	if census.twinNumbers.first != nil && census.isOfNumbers() {
		if plain, numbers := t.respelled(); plain.Len() < t.Len() {
			before := census
			t, vertexOf = plain, numbers
			if census, err = t.takeCensus(ctx, threads); err != nil {
				return Names{}, err
			}
			census.rounded, census.cutOff = before.rounded, before.cutOff
		}
	}
	if err := census.judge(warn); err != nil {
		return Names{}, err
	}
	labels := t.List
	t.slots = nil
	budget.Release(t.Bytes())
	if census.integers == t.Len() {
		vertexOf = labels.sortIntegers(vertexOf)
	}
	names := Names{Vertices: t.Len(), Labels: &labels}
	if vertexOf == nil {
		return names, nil
	}
	return names, edges.Rename(ctx, func(i uint32) uint32 { return vertexOf[i] })
}

// respelled returns the table of the labels' plain spellings, and each label's number in it.
func (t *Table) respelled() (plain *Table, numbers []uint32) {
	plain, numbers = NewTable(), make([]uint32, t.Len())
	spelling := make([][]byte, 1)
	for i := range numbers {
		numbers[i], spelling[0] = unknown, appendRespelled(spelling[0][:0], t.at(uint32(i)))
		_ = plain.Add(numbers[i:i+1], spelling) // holds no more than t does
	}
	return plain, numbers
}

// sortIntegers puts the list in numeric order. It returns the vertices of the
// labels that have the given numbers, or of all labels if those are nil.
func (l *List) sortIntegers(numbers []uint32) (vertices []uint32) {
	l.order = make([]uint32, l.Len())
	for i := range l.order {
		l.order[i] = uint32(i)
	}
	slices.SortFunc(l.order, func(a, b uint32) int {
		return cmp.Or(compareIntegers(l.at(a), l.at(b)), cmp.Compare(a, b))
	})
	rank := make([]uint32, l.Len())
	for v, i := range l.order {
		rank[i] = uint32(v)
	}
	if numbers == nil {
		return rank
	}
	for i, number := range numbers {
		numbers[i] = rank[number]
	}
	return numbers
}

// compareIntegers orders integers of any length.
func compareIntegers(a, b []byte) int {
	if a[0] > '0' && b[0] > '0' { // no sign and no leading zero
		return cmp.Or(len(a)-len(b), bytes.Compare(a, b))
	}
	split := func(number []byte) (sign int, digits []byte) {
		for digits = scan.SkipSign(number); len(digits) > 0 && digits[0] == '0'; {
			digits = digits[1:]
		}
		if number[0] == '-' {
			return -min(len(digits), 1), digits
		}
		return min(len(digits), 1), digits
	}
	aSign, aDigits := split(a)
	bSign, bDigits := split(b)
	return cmp.Or(cmp.Compare(aSign, bSign), aSign*cmp.Or(cmp.Compare(len(aDigits), len(bDigits)), bytes.Compare(aDigits, bDigits)))
}
