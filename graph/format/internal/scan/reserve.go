package scan

import (
	"github.com/colorfleet/colorfleet/graph/format/internal/budget"
	"github.com/colorfleet/colorfleet/internal/csr"
)

// Reserve makes room for more elements. It believes the declared length as far
// as the file's size bears it out, and backs the room with memory a stretch at a time.
func Reserve[T csr.Number](in *Input, s []T, more int, declared int64) ([]T, error) {
	need := len(s) + more
	if need > cap(s) {
		capacity := min(declared, max(8*int64(need), 2*in.File.Size()), int64(in.Budget)/4)
		if int64(need) > capacity {
			capacity = 2 * int64(need)
		}
		s = budget.Moved(s, int(capacity))
	}
	stretch := min(in.Threads, 8) << 21
	roundUp := func(length int) int { return min((length+stretch-1)/stretch*stretch, cap(s)) }
	if from, to := roundUp(len(s)), roundUp(need); from < to {
		return s, csr.Touch(in.Ctx, in.Threads, s[from:to])
	}
	return s, nil
}
