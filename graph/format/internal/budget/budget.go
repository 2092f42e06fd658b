// Package budget keeps the reading of a file within the memory limit.
package budget

import (
	"fmt"
	"math"
	"runtime/debug"

	"github.com/pbnjay/memory"

	"github.com/colorfleet/colorfleet/internal/csr"
)

// MaxCount bounds every count in a header, so that arithmetic on counts cannot overflow.
const MaxCount = 1 << 56

// A Limit is the most bytes that reading a file may take.
type Limit int64

// New returns the given limit, or the machine's memory for zero.
func New(limit int64) Limit {
	if limit <= 0 {
		limit = int64(memory.TotalMemory())
	}
	if limit <= 0 {
		return math.MaxInt64
	}
	return Limit(limit)
}

// Exceeded reports a need beyond the budget. It reaches callers as a format.MemoryError.
type Exceeded struct {
	What        string
	Need, Limit int64
}

func (e *Exceeded) Error() string {
	return fmt.Sprintf("%s needs %d bytes, and the limit is %d", e.What, e.Need, e.Limit)
}

// Afford returns an *Exceeded if need is beyond the budget.
func (b Limit) Afford(need int64, what string) error {
	if need > int64(b) {
		return &Exceeded{What: what, Need: need, Limit: int64(b)}
	}
	return nil
}

// EdgesSoFar is what needs the memory while a file is being read.
const EdgesSoFar = "holding the edges read so far"

// Grow makes room for more elements by doubling. Append's smaller steps would leave four times the array as garbage.
func Grow[T csr.Number](s []T, more int) []T {
	if len(s)+more <= cap(s) {
		return s
	}
	return Moved(s, 2*(len(s)+more))
}

// Moved copies s into a new array of the given capacity.
func Moved[T csr.Number](s []T, capacity int) []T {
	// The array before this one is garbage by now.
	Release(int64(len(csr.Memory(s))) / 2)
	grown := csr.Make[T](capacity)
	return grown[:copy(grown, s)]
}

// Release hands garbage of about the given size back to the system, if that is
// worth a collection. The runtime would wait until the heap had doubled.
func Release(bytes int64) {
	if bytes >= 16<<20 {
		debug.FreeOSMemory()
	}
}
