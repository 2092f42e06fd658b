package machine

import (
	"os"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"time"

	"golang.org/x/sys/unix"
)

var started = time.Now()

// MemoryFields returns, in bytes, the named sizes in a file such as /proc/self/status. One that is absent is 0.
func MemoryFields(path string, names ...string) []int64 {
	data, _ := os.ReadFile(path)
	sizes := make([]int64, len(names))
	for line := range strings.Lines(string(data)) {
		name, size, _ := strings.Cut(line, ":")
		if i := slices.Index(names, name); i >= 0 {
			kilobytes, _ := strconv.ParseInt(strings.Trim(size, " \tkB\n"), 10, 64)
			sizes[i] = kilobytes << 10
		}
	}
	return sizes
}

// PeakMemory returns this process's peak resident and virtual size.
// It avoids ru_maxrss, which can carry the parent's peak.
func PeakMemory() (resident, virtual int64) {
	sizes := MemoryFields("/proc/self/status", "VmHWM", "VmPeak")
	return sizes[0], sizes[1]
}

// PeakMemoryOf returns roughly the peak resident size of a child that has ended.
func PeakMemoryOf(child *os.ProcessState) int64 {
	if usage, ok := child.SysUsage().(*syscall.Rusage); ok {
		return int64(usage.Maxrss) << 10 //nolint:unconvert // It has 32 bits on some processors.
	}
	return 0
}

// CPUTime returns the processor time that this process has used.
func CPUTime() time.Duration { return clock(unix.CLOCK_PROCESS_CPUTIME_ID) }

func clock(id int32) time.Duration {
	var now unix.Timespec
	_ = unix.ClockGettime(id, &now)
	return time.Duration(now.Nano())
}

// Reaped returns the processor time of the descendants that have ended and been waited for, and the highest peak resident size among them.
func Reaped() (cpu time.Duration, peak int64) {
	var usage unix.Rusage
	_ = unix.Getrusage(unix.RUSAGE_CHILDREN, &usage)
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano()), int64(usage.Maxrss) << 10 //nolint:unconvert // It has 32 bits on some processors.
}

func readLoad(processors []int) (load, bool) {
	stat, _ := os.ReadFile("/proc/stat")
	children, _ := Reaped()
	// This is the id that clock_getcpuclockid(3) gives a process's clock.
	parent := clock(int32(^os.Getppid()<<3 | 2))
	now := load{wall: time.Since(started), ours: CPUTime() + children + parent}
	known := now.addProcessors(string(stat), processors)
	return now, known
}
