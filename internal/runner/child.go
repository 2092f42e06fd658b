package runner

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime"
	"sync"
	"syscall"

	"github.com/colorfleet/colorfleet/graph/format"
	"github.com/colorfleet/colorfleet/internal/instance"
	"github.com/colorfleet/colorfleet/internal/machine"
	"github.com/colorfleet/colorfleet/internal/runner/internal/supervise"
	"github.com/colorfleet/colorfleet/results"
)

var stopSignals = []os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGHUP}

// ServeChild does the graph work and exits if a Runner started this process, and
// otherwise returns. A program that uses a Runner calls it first of all.
func ServeChild(color instance.ColorFunc) {
	if len(os.Args) < 2 || os.Args[1] != childArgument {
		return
	}
	// Service managers signal a whole group; the parent decides whether this run may finish.
	signal.Ignore(stopSignals...)
	machine.BecomeChild("colorfleet-run")

	rehearse()
	_, _ = os.Stdout.WriteString(greeting)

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
	checkMemory := machine.LimitMemory(req.MemoryLimit, func(peak int64) {
		respond(response{Failure: overLimit(peak, req.MemoryLimit)}, nil)
	})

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
	checkMemory()
	if err != nil {
		resp = describeError(err)
	}
	respond(resp, stored)
}

// rehearse has encoding/json study the messages' types, which a spare can do before its request comes.
func rehearse() {
	_ = json.Unmarshal([]byte(`{"Color":{},"Parse":{}}`), new(request))
	_, _ = json.Marshal(response{})
	_, _ = json.Marshal(entryHeader{})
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
