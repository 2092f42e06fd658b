//go:build unix && !linux

package supervise

import (
	"os"
	"os/exec"
	"runtime"
	"syscall"
)

func startContained(cmd *exec.Cmd) error {
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	return cmd.Start()
}

func endAll(program *os.Process) { _ = syscall.Kill(-program.Pid, syscall.SIGKILL) }

func peakResident(ended *os.ProcessState) int64 {
	usage, ok := ended.SysUsage().(*syscall.Rusage)
	switch {
	case !ok:
		return 0
	case runtime.GOOS == "darwin":
		return int64(usage.Maxrss)
	}
	return int64(usage.Maxrss) << 10
}
