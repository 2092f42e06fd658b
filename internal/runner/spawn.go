package runner

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"os/exec"
	"strings"
	"sync"
	"syscall"
	"time"

	"github.com/colorfleet/colorfleet/internal/machine"
	"github.com/colorfleet/colorfleet/internal/runner/internal/supervise"
	"github.com/colorfleet/colorfleet/results"
)

const (
	keptStderr  = 16 << 10
	cleanupTime = 10 * time.Second
)

// child is a started process, which serves one request.
type child struct {
	cmd      *exec.Cmd
	requests io.WriteCloser
	stdout   output
	stderr   head
	// ready is closed when the child waits for its request, or has ended. Then ended is closed too, and exit is set.
	ready, ended chan struct{}
	exit         error
	// early says that the child was started as a spare.
	early bool
	// took is the time that it spent on its request.
	took time.Duration
}

func startChild(processors []int) (*child, error) {
	program, err := machine.Executable()
	if err != nil {
		return nil, err
	}
	c := &child{cmd: exec.Command(program, childArgument), ready: make(chan struct{}), ended: make(chan struct{})}
	c.stdout.begin = sync.OnceFunc(func() {
		c.stdout.began = time.Now()
		close(c.ready)
	})
	c.cmd.Args[0] = os.Args[0]
	c.cmd.Stdout, c.cmd.Stderr, c.cmd.WaitDelay = &c.stdout, &c.stderr, cleanupTime
	c.cmd.Env = withoutSecrets()
	if c.requests, err = c.cmd.StdinPipe(); err != nil {
		return nil, err
	}
	if err := machine.Start(c.cmd, processors); err != nil {
		return nil, err
	}
	go func() {
		c.exit = c.cmd.Wait()
		close(c.ended)
		c.stdout.begin()
	}()
	return c, nil
}

func (c *child) hasEnded() bool {
	select {
	case <-c.ended:
		return true
	default:
		return false
	}
}

func (c *child) kill() {
	_ = c.cmd.Process.Kill()
	<-c.ended
}

// stop ends a child in the middle of its request.
func (c *child) stop(req *request) {
	if req.Launch != nil {
		// Only a living child can find all that a program has started. It ends them when its pipe closes.
		_ = c.requests.Close()
		select {
		case <-c.ended:
		case <-time.After(cleanupTime):
		}
	}
	c.kill()
}

// serve returns when the child has ended, which it brings about when the context ends.
func (c *child) serve(ctx context.Context, req *request) (*response, []byte, error) {
	if ctx.Err() != nil {
		c.kill()
		return nil, nil, context.Cause(ctx)
	}
	oomKills, asked := machine.OOMKills(), time.Now()
	defer context.AfterFunc(ctx, func() { c.stop(req) })()
	// If the child is gone already, its exit tells why.
	_ = json.NewEncoder(c.requests).Encode(req)
	<-c.ended
	<-c.ready
	c.took = min(time.Since(asked), time.Since(c.stdout.began))
	if c.exit != nil && req.Launch != nil {
		supervise.EndMarked(req.Launch.mark())
	}
	switch state := c.cmd.ProcessState; {
	case c.exit == nil:
		return readResponse(bytes.TrimPrefix(c.stdout.written, []byte(greeting)))
	case ctx.Err() != nil:
		return nil, nil, context.Cause(ctx)
	case state != nil && !state.Exited() && machine.OOMKills() != oomKills:
		return nil, nil, killedForMemory(machine.PeakMemoryOf(state))
	}
	return nil, nil, explainCrash(c.exit, string(c.stderr))
}

// output keeps what a child writes, and calls begin when it does.
type output struct {
	written []byte
	begin   func()
	began   time.Time
}

func (o *output) Write(p []byte) (int, error) {
	o.begin()
	o.written = append(o.written, p...)
	return len(p), nil
}

func readResponse(output []byte) (*response, []byte, error) {
	line, stored, _ := bytes.Cut(output, []byte{'\n'})
	var resp response
	if err := json.Unmarshal(line, &resp); err != nil {
		return nil, nil, fmt.Errorf("the child process gave no answer: %w", err)
	}
	switch {
	case resp.Failure != nil:
		return nil, nil, resp.Failure
	case resp.DiskFull:
		return nil, nil, fmt.Errorf("write the graph to the cache: %w", syscall.ENOSPC)
	case resp.Damaged:
		return nil, nil, fmt.Errorf("%w%s", errDamaged, strings.TrimPrefix(resp.Trouble, errDamaged.Error()))
	case resp.Trouble != "":
		return nil, nil, fmt.Errorf("in the child process: %s", resp.Trouble)
	case len(stored) != resp.ColoringSize:
		return nil, nil, fmt.Errorf("the child process sent %d of a coloring's %d bytes", len(stored), resp.ColoringSize)
	}
	return &resp, stored, nil
}

// explainCrash tells a crash of the child's own making, which is a Failure, from a kill from outside.
func explainCrash(exit error, stderr string) error {
	if strings.Contains(stderr, "out of memory") || strings.Contains(stderr, "cannot allocate memory") {
		firstLine, _, _ := strings.Cut(stderr, "\n")
		return &Failure{Status: results.OutOfMemory, Cause: "the system refused more memory: " + firstLine}
	}
	var cause string
	for line := range strings.Lines(stderr) {
		line = strings.TrimSpace(line)
		if cause == "" && (strings.HasPrefix(line, "panic: ") || strings.HasPrefix(line, "fatal error: ")) {
			cause = line
		} else if cause != "" && strings.Contains(line, ".go:") && !strings.Contains(line, "runtime/") {
			place, _, _ := strings.Cut(line[strings.LastIndex(line, "/")+1:], " ")
			cause += " (at " + place + ")"
			break
		}
	}
	if cause != "" {
		return &Failure{Status: results.Failed, Cause: cause}
	}
	return fmt.Errorf("the child process ended: %w %.200s", exit, strings.TrimSpace(stderr))
}

// head keeps the start of what is written to it.
type head []byte

func (h *head) Write(p []byte) (int, error) {
	*h = append(*h, p[:min(len(p), keptStderr-len(*h))]...)
	return len(p), nil
}
