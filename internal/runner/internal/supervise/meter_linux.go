package supervise

import (
	"os"
	"sync"
	"time"

	"golang.org/x/sys/unix"

	"github.com/colorfleet/colorfleet/internal/machine"
)

// meter adds up the memory and processor time of all descendants of this process.
type meter struct {
	cpuBefore                 time.Duration
	peakResident, peakVirtual int64

	// The last exact count saw so much resident memory, shared pages included, and the next is due then.
	countedAt int64
	nextCount time.Time
}

func newMeter() *meter {
	// The kernel charges a program with the peak of the process that started it. This lowers that to the present size.
	_ = os.WriteFile("/proc/self/clear_refs", []byte("5"), 0)
	m := &meter{}
	m.cpuBefore, _ = machine.Reaped()
	return m
}

// kernelSharesOut is false before Linux 4.14, where a shared page counts for each process that has it.
var kernelSharesOut = sync.OnceValue(func() bool { return machine.MemoryFields("/proc/self/smaps_rollup", "Pss")[0] > 0 })

// sample returns the peak so far.
func (m *meter) sample(program int) int64 {
	var resident, virtual int64
	pids := descendants(os.Getpid())
	for _, pid := range pids {
		// An orphan that has ended waits for this process, and would use up a process id until the run is over.
		if pid != program {
			_, _ = unix.Wait4(pid, nil, unix.WNOHANG, nil)
		}
		sizes := machine.MemoryFields(procFile(pid, "status"), "VmRSS", "VmHWM", "VmPeak")
		resident, virtual = resident+sizes[0], virtual+sizes[2]
		m.peakResident = max(m.peakResident, sizes[1])
	}
	m.peakVirtual = max(m.peakVirtual, virtual)
	// Forked processes share most of their pages. Counting each page once is slow, so it waits for a reason.
	if grown := resident > m.countedAt+m.countedAt/32; resident > m.peakResident && (grown || time.Now().After(m.nextCount)) {
		start, exact := time.Now(), resident
		if kernelSharesOut() {
			exact = 0
			for _, pid := range pids {
				exact += machine.MemoryFields(procFile(pid, "smaps_rollup"), "Pss")[0]
			}
		}
		m.peakResident, m.countedAt, m.nextCount = max(m.peakResident, exact), resident, time.Now().Add(pausePerCost*time.Since(start))
	}
	return m.peakResident
}

// total needs all descendants to be reaped.
func (m *meter) total(*os.ProcessState) Usage {
	// The kernel's figure catches a peak between samples.
	cpu, largest := machine.Reaped()
	m.peakResident = max(m.peakResident, largest)
	return Usage{CPU: cpu - m.cpuBefore, PeakResident: m.peakResident, PeakVirtual: max(m.peakVirtual, m.peakResident)}
}
