//go:build !linux

package machine

import (
	"cmp"
	"os"
	"os/exec"
	"runtime"
	"runtime/metrics"
	"strconv"
	"strings"
)

func cpuModel() string {
	return cmp.Or(sysctl("machdep.cpu.brand_string"), os.Getenv("PROCESSOR_IDENTIFIER"))
}

func physicalCores() int {
	cores, _ := strconv.Atoi(sysctl("hw.physicalcpu"))
	return cores
}

func sysctl(name string) string {
	if runtime.GOOS != "darwin" {
		return ""
	}
	value, _ := exec.Command("/usr/sbin/sysctl", "-n", name).Output()
	return strings.TrimSpace(string(value))
}

// PeakMemory returns, for both figures, the memory that the Go runtime has mapped, which never shrinks.
func PeakMemory() (resident, virtual int64) {
	sample := []metrics.Sample{{Name: "/memory/classes/total:bytes"}}
	metrics.Read(sample)
	mapped := int64(sample[0].Value.Uint64())
	return mapped, mapped
}

// PeakMemoryOf is not known on this system.
func PeakMemoryOf(*os.ProcessState) int64 { return 0 }

func readLoad([]int) (load, bool) { return load{}, false }

// BecomeChild does nothing on this system.
func BecomeChild(string) {}

// OOMKills never changes on this system.
func OOMKills() string { return "" }

// Executable names this program.
func Executable() (string, error) { return os.Executable() }

// Processors numbers the processors from 0.
func Processors() []int { return firstProcessors() }

// Start starts cmd. This system cannot pin it to processors.
func Start(cmd *exec.Cmd, _ []int) error { return cmd.Start() }
