package runner

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime"
	"runtime/debug"
	"sync"
	"syscall"
	"time"

	"github.com/colorfleet/colorfleet/colorers"
	"github.com/colorfleet/colorfleet/graph"
	"github.com/colorfleet/colorfleet/graph/format"
	"github.com/colorfleet/colorfleet/internal/machine"
	"github.com/colorfleet/colorfleet/internal/runner/internal/supervise"
	"github.com/colorfleet/colorfleet/results"
)

const memoryCheckInterval = 25 * time.Millisecond

var stopSignals = []os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGHUP}

// ColorFunc is colorers.Color, or a faulty stand-in in a test.
type ColorFunc func(context.Context, *graph.Graph, string, colorers.Options) (*colorers.Result, error)

// ServeChild does the graph work and exits if a Runner started this process, and
// otherwise returns. A program that uses a Runner calls it first of all.
func ServeChild(color ColorFunc) {
	if len(os.Args) < 2 || os.Args[1] != childArgument {
		return
	}
	// Service managers signal a whole group; the parent decides whether this run may finish.
	signal.Ignore(stopSignals...)
	machine.BecomeChild("colorfleet-run")

	var req request
	fromParent := bufio.NewReader(os.Stdin)
	if err := json.NewDecoder(fromParent).Decode(&req); err != nil {
		fmt.Fprintln(os.Stderr, "no request from the parent:", err)
		os.Exit(1)
	}
	// The parent holds the pipe open for as long as it lives, however it ends.
	go func() {
		_, _ = io.Copy(io.Discard, fromParent)
		responding.Lock()
		supervise.Abandon()
		if req.Launch != nil {
			_ = removeFolder(req.Launch.Dir)
		}
		os.Exit(1)
	}()
	runtime.GOMAXPROCS(req.Cores)
	if req.MemoryLimit > 0 {
		debug.SetMemoryLimit(req.MemoryLimit / 10 * 9)
		go func() {
			for range time.Tick(memoryCheckInterval) {
				enforceMemoryLimit(req.MemoryLimit)
			}
		}()
	}

	var resp response
	var stored []byte
	var err error
	switch {
	case req.Parse != nil:
		resp.ParseSeconds, err = parse(&req)
	case req.Export != nil:
		err = export(&req)
	case req.Build != nil:
		err = build(&req)
	case req.Color.Program != nil:
		resp, stored, err = colorWithProgram(&req)
	default:
		resp, stored, err = colorAndVerify(&req, color)
	}
	enforceMemoryLimit(req.MemoryLimit)
	if err != nil {
		resp = describeError(err)
	}
	respond(resp, stored)
}

func enforceMemoryLimit(limit int64) {
	if peak, _ := machine.PeakMemory(); limit > 0 && peak > limit {
		respond(response{Failure: overLimit(peak, limit)}, nil)
	}
}

func describeError(err error) response {
	if failure, ok := errors.AsType[*Failure](err); ok {
		return response{Failure: failure}
	}
	if _, ok := errors.AsType[*format.MemoryError](err); ok {
		return response{Failure: &Failure{Status: results.OutOfMemory, Cause: err.Error()}}
	}
	if _, ok := errors.AsType[*format.Error](err); ok {
		return response{Failure: failed(err)}
	}
	return response{Trouble: err.Error(), DiskFull: DiskFull(err), Damaged: errors.Is(err, errDamaged)}
}

// responding is never unlocked: of the work and the memory watch, only the first answers.
var responding sync.Mutex

func respond(resp response, stored []byte) {
	responding.Lock()
	supervise.Abandon()
	resp.ColoringSize = len(stored)
	err := json.NewEncoder(os.Stdout).Encode(resp)
	if err == nil {
		_, err = os.Stdout.Write(stored)
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "cannot answer the parent:", err)
		os.Exit(1)
	}
	os.Exit(0)
}
