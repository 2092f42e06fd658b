//go:build linux

package integration

import (
	"fmt"
	"os"
	"runtime/debug"
	"slices"
	"testing"

	"github.com/colorfleet/colorfleet/internal/testbed"
)

var submitProgram, workerProgram, faultyProgram string

func TestMain(m *testing.M) {
	dir, err := os.MkdirTemp("", "colorfleet-programs-")
	if err == nil {
		submitProgram, workerProgram, err = testbed.Build(dir, buildFlags()...)
	}
	if err == nil {
		faultyProgram, err = testbed.BuildFaultyWorker(dir, buildFlags()...)
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
	code := m.Run()
	_ = os.RemoveAll(dir)
	os.Exit(code)
}

// buildFlags puts the programs under the race detector whenever the tests are.
func buildFlags() []string {
	if info, ok := debug.ReadBuildInfo(); ok && slices.Contains(info.Settings, debug.BuildSetting{Key: "-race", Value: "true"}) {
		return []string{"-race"}
	}
	return nil
}
