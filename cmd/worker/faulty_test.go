package main

import (
	"context"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"testing"
	"time"

	"github.com/colorfleet/colorfleet/colorers"
	"github.com/colorfleet/colorfleet/graph"
	"github.com/colorfleet/colorfleet/internal/runner"
	"github.com/colorfleet/colorfleet/internal/testbed"
)

// TestMain makes this binary the faulty worker that the integration tests start.
func TestMain(m *testing.M) {
	if os.Getenv(testbed.GateVariable) != "" {
		runner.ServeChild(faultyColor)
		os.Exit(run(os.Args[1:], os.Stdout, os.Stderr))
	}
	os.Exit(m.Run())
}

func faultyColor(ctx context.Context, g *graph.Graph, algorithm string, opts colorers.Options) (*colorers.Result, error) {
	gate := os.Getenv(testbed.GateVariable)
	isOpen := func() bool {
		_, err := os.Stat(filepath.Join(gate, "open"))
		return err == nil
	}
	found, err := colorers.Color(ctx, g, algorithm, opts)
	if err != nil {
		return nil, err
	}
	switch g.Vertices() {
	case testbed.Miscolored:
		found.Colors[50] = found.Colors[51]
	case testbed.Overclaiming:
		found.LowerBound = 3
	case testbed.Panicking:
		if !isOpen() {
			panic("the colorer lost its way")
		}
	case testbed.Blocking:
		if opts.Threads == 2 && !isOpen() {
			err = os.WriteFile(filepath.Join(gate, strconv.Itoa(os.Getpid())), nil, 0o666)
		}
		for opts.Threads == 2 && !isOpen() {
			time.Sleep(10 * time.Millisecond)
		}
	case testbed.Hogging:
		var hoard [][]byte
		for range 2048 {
			hoard = append(hoard, slices.Repeat([]byte{1}, 1<<20))
		}
		runtime.KeepAlive(hoard)
	}
	return found, err
}
