package machine

import (
	"runtime/debug"
	"time"
)

// RunMemory returns the default for all the runs on this machine together, or 0 if it is not known.
func RunMemory() int64 { return Memory() / 10 * 9 }

// LimitMemory makes the collector keep this process within a limit, and from then on calls exceeded
// whenever it finds the peak above that. The function that it returns looks at once. A limit of 0 is none.
func LimitMemory(limit int64, exceeded func(peak int64)) (check func()) {
	const interval = 25 * time.Millisecond
	if limit <= 0 {
		return func() {}
	}
	check = func() {
		if peak, _ := PeakMemory(); peak > limit {
			exceeded(peak)
		}
	}
	debug.SetMemoryLimit(limit / 10 * 9)
	go func() {
		for range time.Tick(interval) {
			check()
		}
	}()
	return check
}
