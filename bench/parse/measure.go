package main

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/colorfleet/colorfleet/graph/format"
	"github.com/colorfleet/colorfleet/internal/csr"
)

// A reading is what one process reports of one file.
type reading struct {
	GraphBytes int64 `json:"graph_bytes"`
	PeakBytes  int64 `json:"peak_rss_bytes"` // 0 where the system has no /proc
}

func readOne(ctx context.Context, path string, threads int, out io.Writer) error {
	f, err := format.ReadFile(ctx, path, format.Options{Threads: threads})
	if err != nil {
		return err
	}
	r := reading{GraphBytes: csr.Bytes(int64(f.Graph.Vertices()), f.Graph.Edges())}
	if status, err := os.ReadFile("/proc/self/status"); err == nil {
		_, peak, _ := strings.Cut(string(status), "VmHWM:")
		if _, err := fmt.Sscan(peak, &r.PeakBytes); err != nil {
			return fmt.Errorf("reading VmHWM: %w", err)
		}
		r.PeakBytes *= 1024
	}
	return json.NewEncoder(out).Encode(r)
}

// parse reads a file in a process of its own, so that no run finds memory that another has touched.
func (b *bench) parse(path string) (r reading, seconds float64, err error) {
	self, err := os.Executable()
	if err != nil {
		return r, 0, err
	}
	var output bytes.Buffer
	if seconds, err = b.timed(&output, self, "-threads", strconv.Itoa(b.threads), "-file", path); err == nil {
		err = json.Unmarshal(output.Bytes(), &r)
	}
	return r, seconds, err
}

// timed returns a process's time from start to exit. Its output is thrown away if stdout is nil.
func (b *bench) timed(stdout io.Writer, program string, args ...string) (seconds float64, err error) {
	var stderr bytes.Buffer
	cmd := exec.CommandContext(b.ctx, program, args...)
	// A setting such as COLORFLEET_REDIS would send a sweep elsewhere.
	cmd.Env = slices.DeleteFunc(os.Environ(), func(v string) bool { return strings.HasPrefix(v, "COLORFLEET_") })
	cmd.Env, cmd.Stdout, cmd.Stderr = append(cmd.Env, "LC_ALL=C", "GOMAXPROCS="+strconv.Itoa(b.threads)), stdout, &stderr
	start := time.Now()
	if err := cmd.Run(); err != nil {
		return 0, fmt.Errorf("%v: %w\n%s", cmd, err, &stderr)
	}
	return time.Since(start).Seconds(), nil
}

type timer func() (seconds float64, err error)

// medians runs two timers in turn, so that a drift in the machine's speed
// falls on both. An untimed first round fills the page cache.
func (b *bench) medians(timers ...timer) ([]float64, error) {
	times := make([][]float64, len(timers))
	for range 1 + b.repeat {
		for i, measure := range timers {
			seconds, err := measure()
			if err != nil {
				return nil, err
			}
			times[i] = append(times[i], seconds)
		}
	}
	var medians []float64
	for _, seconds := range times {
		seconds = seconds[1:]
		slices.Sort(seconds)
		medians = append(medians, (seconds[(b.repeat-1)/2]+seconds[b.repeat/2])/2)
	}
	return medians, nil
}
