package supervise

import (
	"os"
	"os/exec"
)

func startContained(cmd *exec.Cmd) error { return cmd.Start() }

func endAll(program *os.Process) { _ = program.Kill() }

func peakResident(*os.ProcessState) int64 { return 0 }
