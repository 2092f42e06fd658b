package runner

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"strings"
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

// spawn serves a request in a child process, which it kills when the context ends.
func spawn(ctx context.Context, req *request, processors []int) (*response, []byte, error) {
	program, err := machine.Executable()
	if err != nil {
		return nil, nil, err
	}
	var stdout bytes.Buffer
	var stderr head
	cmd := exec.CommandContext(ctx, program, childArgument)
	cmd.Args[0] = os.Args[0]
	cmd.Stdout, cmd.Stderr = &stdout, &stderr
	cmd.Env = withoutSecrets()
	toChild, err := cmd.StdinPipe()
	if err != nil {
		return nil, nil, err
	}
	if req.Launch != nil {
		// Only a living child can find all that a program has started. It ends them when its pipe closes.
		cmd.Cancel, cmd.WaitDelay = toChild.Close, cleanupTime
	}
	oomKills := machine.OOMKills()
	if err = machine.Start(cmd, processors); err == nil {
		// If the child is gone already, Wait tells why.
		_ = json.NewEncoder(toChild).Encode(req)
		err = cmd.Wait()
	}
	if err != nil && req.Launch != nil {
		supervise.EndMarked(req.Launch.mark())
	}
	switch {
	case err == nil:
		return readResponse(stdout.Bytes())
	case ctx.Err() != nil:
		return nil, nil, context.Cause(ctx)
	case cmd.ProcessState != nil && !cmd.ProcessState.Exited() && machine.OOMKills() != oomKills:
		return nil, nil, killedForMemory(machine.PeakMemoryOf(cmd.ProcessState))
	}
	return nil, nil, explainCrash(err, string(stderr))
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
