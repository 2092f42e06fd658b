// Package testbed runs real processes on loopback for tests and benchmarks:
// Redis, an S3 server, colorfleet's own programs, and a proxy that breaks connections.
package testbed

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
)

// Process is a started program whose output is kept.
type Process struct {
	Stdout, Stderr Output
	cmd            *exec.Cmd
	done           chan struct{}
}

// Output is a buffer that may be read while a process writes to it.
type Output struct {
	mu   sync.Mutex
	text bytes.Buffer
}

func (o *Output) Write(p []byte) (int, error) {
	o.mu.Lock()
	defer o.mu.Unlock()
	return o.text.Write(p)
}

func (o *Output) String() string {
	o.mu.Lock()
	defer o.mu.Unlock()
	return o.text.String()
}

// Start starts a program in dir. It gets env, and none of the caller's own settings for colorfleet or AWS.
func Start(dir string, env []string, program string, args ...string) (*Process, error) {
	p := &Process{cmd: exec.Command(program, args...), done: make(chan struct{})}
	p.cmd.Dir, p.cmd.Stdout, p.cmd.Stderr = dir, &p.Stdout, &p.Stderr
	inherited := slices.DeleteFunc(os.Environ(), func(variable string) bool {
		return strings.HasPrefix(variable, "AWS_") || strings.HasPrefix(variable, "COLORFLEET_")
	})
	p.cmd.Env = slices.Concat(inherited, []string{"AWS_CONFIG_FILE=" + os.DevNull, "AWS_SHARED_CREDENTIALS_FILE=" + os.DevNull}, env)
	dieWithParent(p.cmd)
	if err := p.cmd.Start(); err != nil {
		return nil, err
	}
	go func() {
		_ = p.cmd.Wait()
		close(p.done)
	}()
	return p, nil
}

// PID returns the process id.
func (p *Process) PID() int { return p.cmd.Process.Pid }

// Signal sends a signal, unless the process has ended.
func (p *Process) Signal(signal os.Signal) { _ = p.cmd.Process.Signal(signal) }

// Ended reports whether the process has ended.
func (p *Process) Ended() bool {
	select {
	case <-p.done:
		return true
	default:
		return false
	}
}

// Wait returns the exit code, or -1 after a fatal signal.
func (p *Process) Wait() int {
	<-p.done
	return p.cmd.ProcessState.ExitCode()
}

// Kill ends the process at once, and waits for it.
func (p *Process) Kill() {
	p.Signal(os.Kill)
	<-p.done
}

// Build compiles submit and worker into dir, and returns their paths.
func Build(dir string, flags ...string) (submit, worker string, err error) {
	err = goTool([]string{"build", "-o", dir + string(filepath.Separator)}, flags, "cmd/...")
	return filepath.Join(dir, "submit"), filepath.Join(dir, "worker"), err
}

func goTool(command, flags []string, packages string) error {
	// Nothing debugs these programs, and they link in half the time without symbols.
	args := slices.Concat(command, flags, []string{"-ldflags=-s -w", "github.com/colorfleet/colorfleet/" + packages})
	if output, err := exec.Command("go", args...).CombinedOutput(); err != nil {
		return fmt.Errorf("go %s: %w\n%s", command[0], err, output)
	}
	return nil
}
