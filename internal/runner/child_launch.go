package runner

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"strconv"
	"sync"
	"syscall"

	"github.com/colorfleet/colorfleet/internal/machine"
	"github.com/colorfleet/colorfleet/internal/runner/internal/supervise"
	"github.com/colorfleet/colorfleet/internal/wording"
	"github.com/colorfleet/colorfleet/results"
)

// launch is a command from a definition, and the folder that it runs in.
type launch struct {
	Args []string
	Dir  string
}

// mark is a variable that this command's processes have in their environment, and no others.
func (l *launch) mark() string { return "TMPDIR=" + l.Dir }

// catchStopSignals ends the ignoring of those signals, which a program would inherit, and then be unable to stop its own helpers.
var catchStopSignals = sync.OnceValue(func() <-chan os.Signal {
	caught := make(chan os.Signal, 1)
	signal.Notify(caught, stopSignals...)
	return caught
})

// run runs the command to its end, and turns each way in which it can go wrong into a Failure.
func (l *launch) run(command supervise.Command, threads int, stderr *tail) (supervise.Usage, error) {
	command.Args, command.Dir = l.Args, l.Dir
	command.Env = append(os.Environ(), "OMP_NUM_THREADS="+strconv.Itoa(threads), "PWD="+l.Dir, l.mark())
	stopped := catchStopSignals()
	oomKills := machine.OOMKills()

	usage, err := supervise.Run(context.Background(), command)
	if over, ok := errors.AsType[*supervise.MemoryError](err); ok {
		return usage, overLimit(over.Resident, command.MemoryLimit)
	}
	if unstarted, ok := errors.AsType[*supervise.StartError](err); ok {
		return usage, failed(unstarted)
	}
	exit, ok := errors.AsType[*exec.ExitError](err)
	switch {
	case !ok:
		return usage, err
	case len(stopped) > 0:
		return usage, fmt.Errorf("the program was stopped together with its worker, by the signal %q", <-stopped)
	case wasKilled(exit) && machine.OOMKills() != oomKills:
		return usage, killedForMemory(usage.PeakResident)
	}
	return usage, failed(fmt.Errorf("the program ended with %w%s", exit, stderr.quote(l.Dir)))
}

// wasKilled also knows how a shell reports that its command was.
func wasKilled(exit *exec.ExitError) bool {
	status, ok := exit.Sys().(syscall.WaitStatus)
	return ok && status.Signaled() && status.Signal() == syscall.SIGKILL || exit.ExitCode() == 128+int(syscall.SIGKILL)
}

func killedForMemory(peak int64) *Failure {
	return &Failure{Status: results.OutOfMemory, Cause: "the machine ran out of memory, and the kernel ended the run at about " + wording.Bytes(peak)}
}

// folderLimit returns a check that the files in dir take at most limit bytes.
func folderLimit(dir string, limit int64) func() error {
	const perFile = 4096
	return func() error {
		var total int64
		return filepath.WalkDir(dir, func(_ string, entry fs.DirEntry, err error) error {
			if err != nil {
				return nil
			}
			if info, err := entry.Info(); err == nil {
				total += info.Size() + perFile
			}
			if total > limit {
				return failed(fmt.Errorf("the program wrote more than %s of files to its working folder", wording.Bytes(limit)))
			}
			return nil
		})
	}
}
