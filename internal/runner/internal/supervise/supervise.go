// Package supervise runs a program that is not ours, and answers for every process that it starts:
// their memory and processor time count together, and none is left when Run returns.
//
// It takes all children of the calling process for the program's, so the caller starts no others.
// Outside Linux it reaches only the program's process group, and learns its memory only when it ends.
package supervise

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"sync"
	"time"
)

const (
	// Looking at a program takes processor time from it, so looks that cost much come seldom.
	shortestPause, longestPause = 20 * time.Millisecond, 100 * time.Millisecond
	pausePerCost                = 100
)

// Command is a program to run.
type Command struct {
	Args, Env []string
	Dir       string
	// Stdout and Stderr are never called at once. An error from either ends the program.
	Stdout, Stderr io.Writer
	// MemoryLimit is 0 for none.
	MemoryLimit int64
	// Checks are called again and again while the program runs. An error ends the program.
	Checks []func() error
}

// Usage is what a program and its descendants used.
type Usage struct {
	Wall, CPU                 time.Duration
	PeakResident, PeakVirtual int64
}

// MemoryError is for a program that passed its limit.
type MemoryError struct{ Resident int64 }

func (e *MemoryError) Error() string { return fmt.Sprintf("it used %d bytes of memory", e.Resident) }

// StartError is for a program that could not be started.
type StartError struct{ cause error }

func (e *StartError) Error() string {
	return fmt.Sprintf("the program could not be started: %v; a script needs a first line that names its interpreter, such as #!/bin/sh", e.cause)
}

// running holds the program, so that Abandon can find it.
var running struct {
	sync.Mutex
	program *os.Process
}

// Abandon ends the program and all that it started, for a caller that is about to exit. No Run starts or returns after it.
func Abandon() {
	running.Lock()
	if running.program != nil {
		endAll(running.program)
	}
}

// Run runs a program to its end. A bad exit is an *exec.ExitError.
func Run(ctx context.Context, c Command) (Usage, error) {
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	cmd := exec.Command(c.Args[0], c.Args[1:]...)
	cmd.Env, cmd.Dir = c.Env, c.Dir
	output, err := openStreams(cmd, c.Stdout, c.Stderr, stop)
	if err != nil {
		return Usage{}, err
	}
	meter := newMeter()
	running.Lock()
	start := time.Now()
	err = startContained(cmd)
	running.program = cmd.Process
	running.Unlock()
	if err != nil {
		output.finish()
		return Usage{}, &StartError{err}
	}

	var watcher sync.WaitGroup
	ended := make(chan struct{})
	watcher.Go(func() {
		stop(c.watch(ctx, ended, meter, cmd.Process.Pid))
		_ = cmd.Process.Kill()
	})
	exit := cmd.Wait()
	wall := time.Since(start)

	running.Lock()
	endAll(cmd.Process)
	running.program = nil
	running.Unlock()
	output.finish()
	close(ended)
	watcher.Wait()

	usage := meter.total(cmd.ProcessState)
	usage.Wall = wall
	if cause := context.Cause(ctx); !errors.Is(cause, errEnded) {
		return usage, cause
	}
	return usage, cmp.Or(c.checkMemory(usage.PeakResident), exit)
}

var errEnded = errors.New("the program ended by itself")

// watch returns why the program must stop, or errEnded.
func (c *Command) watch(ctx context.Context, ended <-chan struct{}, meter *meter, pid int) error {
	checks := append([]func() error{func() error { return c.checkMemory(meter.sample(pid)) }}, c.Checks...)
	due := make([]time.Time, len(checks))
	for {
		select {
		case <-ctx.Done():
			return context.Cause(ctx)
		case <-ended:
			return errEnded
		case <-time.After(shortestPause):
		}
		for i, check := range checks {
			if start := time.Now(); start.After(due[i]) {
				if err := check(); err != nil {
					return err
				}
				due[i] = start.Add(min(pausePerCost*time.Since(start), longestPause))
			}
		}
	}
}

func (c *Command) checkMemory(resident int64) error {
	if c.MemoryLimit > 0 && resident > c.MemoryLimit {
		return &MemoryError{resident}
	}
	return nil
}
