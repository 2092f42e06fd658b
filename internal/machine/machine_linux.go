package machine

import (
	"fmt"
	"os"
	"os/exec"
	"runtime"
	"syscall"

	"golang.org/x/sys/unix"
)

var proc = os.DirFS("/proc")

// cpuModel adds the model's numbers to its name, which virtual machines often blur.
func cpuModel() string {
	name := field(proc, "cpuinfo", "model name")
	if family := field(proc, "cpuinfo", "cpu family"); family != "" {
		// The line "model" stands above "model name".
		return fmt.Sprintf("%s (family %s, model %s)", name, family, field(proc, "cpuinfo", "model"))
	}
	if part := field(proc, "cpuinfo", "CPU part"); part != "" {
		return fmt.Sprintf("%s (implementer %s, part %s)", runtime.GOARCH, field(proc, "cpuinfo", "CPU implementer"), part)
	}
	return name
}

func physicalCores() int {
	processors := Processors()
	if cores := readTopology(os.DirFS("/"), processors); cores != nil {
		return cores.count(processors)
	}
	return 0
}

// BecomeChild names this process for top, and asks the kernel to end it first when memory runs out.
func BecomeChild(name string) {
	_ = os.WriteFile("/proc/self/comm", []byte(name), 0)
	_ = os.WriteFile("/proc/self/oom_score_adj", []byte("1000"), 0)
}

// OOMKills returns a text that changes whenever the kernel ends a process for want of memory.
func OOMKills() string { return field(proc, "vmstat", "oom_kill") }

// Executable names this program, even after an upgrade has replaced its file.
func Executable() (string, error) { return "/proc/self/exe", nil }

// Processors returns the ids of the processors that this process may run on.
func Processors() []int {
	var allowed unix.CPUSet
	if unix.SchedGetaffinity(os.Getpid(), &allowed) != nil {
		return firstProcessors()
	}
	var ids []int
	for id := 0; len(ids) < allowed.Count(); id++ {
		if allowed.IsSet(id) {
			ids = append(ids, id)
		}
	}
	return ids
}

// Start starts cmd out of reach of the terminal's signals, and on the given processors if there are any.
func Start(cmd *exec.Cmd, processors []int) error {
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	if len(processors) == 0 {
		return cmd.Start()
	}
	// A child inherits the mask of the thread that starts it, so all its own threads have it from the first.
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	var before, pinned unix.CPUSet
	for _, id := range processors {
		pinned.Set(id)
	}
	if err := unix.SchedGetaffinity(0, &before); err != nil {
		return fmt.Errorf("read the processor mask: %w", err)
	}
	if err := unix.SchedSetaffinity(0, &pinned); err != nil {
		return fmt.Errorf("pin to processors %v: %w", processors, err)
	}
	defer func() { _ = unix.SchedSetaffinity(0, &before) }()
	return cmd.Start()
}
