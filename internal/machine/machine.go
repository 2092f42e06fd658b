// Package machine tells a process where it runs: its processors, memory, clock and build.
package machine

import (
	"cmp"
	"io/fs"
	"os"
	"runtime"
	"strings"

	"github.com/KimMachineGun/automemlimit/memlimit"

	"github.com/colorfleet/colorfleet/results"
)

// Describe returns this machine as results name it.
func Describe() results.Machine {
	host, _ := os.Hostname()
	return results.Machine{
		Host:              cmp.Or(host, "unknown"),
		CPU:               cmp.Or(cpuModel(), runtime.GOOS+"/"+runtime.GOARCH),
		HostCores:         Cores(),
		HostPhysicalCores: min(physicalCores(), Cores()),
		Version:           Version(),
	}
}

// Cores returns how many processors the affinity mask and the cgroup's quota allow.
func Cores() int {
	if quota := cgroupCores(os.DirFS("/")); quota > 0 {
		return min(quota, runtime.NumCPU())
	}
	return runtime.NumCPU()
}

// Memory returns the lower of the cgroup's limit and the machine's memory, or 0 if neither is known.
func Memory() int64 {
	system, _ := memlimit.FromSystem()
	if group, err := memlimit.FromCgroup(); err == nil && group > 0 && (system == 0 || group < system) {
		return int64(group)
	}
	return int64(system)
}

// MemoryForRuns returns how much of Memory a worker's runs may have together.
func MemoryForRuns() int64 { return leaveRoom(Memory()) }

// leaveRoom keeps back memory for the worker itself, and for what a run takes between two looks at it.
// If the kernel has to step in, a service manager may end the worker along with the run.
func leaveRoom(memory int64) int64 {
	const forWorker = 384 << 20
	return memory - max(memory/10, min(forWorker, memory/2))
}

// field returns what follows name and its separator on a line of a file such as /proc/cpuinfo.
func field(root fs.FS, file, name string) string {
	data, _ := fs.ReadFile(root, file)
	for line := range strings.Lines(string(data)) {
		if rest, found := strings.CutPrefix(line, name); found && strings.IndexAny(rest, " \t:") == 0 {
			return strings.Trim(rest, " \t:\n")
		}
	}
	return ""
}
