package scan

import (
	"fmt"
	"slices"

	"github.com/colorfleet/colorfleet/graph/format/internal/budget"
)

// Starts says where each row or column begins in one long list of indices, as
// compressed sparse formats have it. It takes memory only for what it is given.
type Starts struct {
	// First is the file's number for the list's first place, and Entries is the list's length.
	First, Entries int64

	starts []int64
}

// Add takes the next start.
func (s *Starts) Add(start int64) error {
	at := start - s.First
	switch count := len(s.starts); {
	case count == 0 && at != 0:
		return fmt.Errorf("the first pointer is %d, and must be %d", start, s.First)
	case count > 0 && at < s.starts[count-1]:
		return fmt.Errorf("the pointers must not fall, but %d follows %d", start, s.starts[count-1]+s.First)
	case at > s.Entries:
		return fmt.Errorf("the pointer %d lies beyond the %d entries", start, s.Entries)
	}
	s.starts = append(budget.Grow(s.starts, 1), at)
	return nil
}

// CheckEnd refuses a last start that is not the end of the list.
func (s *Starts) CheckEnd() error {
	if last := s.starts[len(s.starts)-1]; last != s.Entries {
		return fmt.Errorf("the pointers cover %d of the %d entries", last, s.Entries)
	}
	return nil
}

// Bytes returns the memory that is taken.
func (s *Starts) Bytes() int64 { return 8 * int64(cap(s.starts)) }

// A Cursor goes along the list. It needs every start, and the end of the list after them.
type Cursor struct {
	starts []int64
	line   int
	at     int64
}

// From returns a cursor at a place in the list, counted from 0.
func (s *Starts) From(at int64) Cursor {
	after, _ := slices.BinarySearch(s.starts, at+1)
	return Cursor{s.starts, after - 1, at}
}

// Next passes one place, and returns its row or column, and whether it is the last place of that.
func (c *Cursor) Next() (line uint32, last bool) {
	for c.starts[c.line+1] <= c.at {
		c.line++
	}
	c.at++
	return uint32(c.line), c.starts[c.line+1] == c.at
}
