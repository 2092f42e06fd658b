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
func (t *Table) Number(ctx context.Context, edges *csr.EdgeSet, warn fault.Warn) (Names, error) {
	labels := t.List
	names := Names{Vertices: t.Len(), Labels: &labels}
	census := t.takeCensus()
	census.warn(warn)
	t.slots = nil
	budget.Release(t.Bytes())
	if census.integers < t.Len() {
		return names, nil
	}
	labels.order = make([]uint32, t.Len())
	for i := range labels.order {
		labels.order[i] = uint32(i)
	}
	slices.SortFunc(labels.order, func(a, b uint32) int {
		return cmp.Or(compareIntegers(t.at(a), t.at(b)), cmp.Compare(a, b))
	})
	rank := make([]uint32, t.Len())
	for v, i := range labels.order {
		rank[i] = uint32(v)
	}
	return names, edges.Rename(ctx, func(i uint32) uint32 { return rank[i] })
}

// compareIntegers orders integers of any length.
func compareIntegers(a, b []byte) int {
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
