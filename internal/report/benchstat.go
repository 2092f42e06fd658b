package report

import (
	"bufio"
	"fmt"
	"math"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/perf/benchfmt"

	"github.com/colorfleet/colorfleet/internal/report/internal/collect"
	"github.com/colorfleet/colorfleet/internal/report/internal/phrase"
	"github.com/colorfleet/colorfleet/internal/report/internal/stats"
	"github.com/colorfleet/colorfleet/internal/wording"
	"github.com/colorfleet/colorfleet/results"
)

// writeBenchstat writes Go's benchmark format, with a line for each repeat.
//
// benchstat compares only results whose configuration lines agree. The hardware is always such
// a line. The sweep and the version are one only where this file would otherwise mix them,
// so that the reports of two sweeps compare with a plain "benchstat old.txt new.txt".
func writeBenchstat(w *bufio.Writer, s *stats.Study, _ Loader) error {
	for _, sweep := range s.Sweeps {
		fmt.Fprintf(w, "# Sweep %s: %s. Only ok runs are listed.\n", sweep.Plan.ID, sweep.Progress())
	}
	for _, note := range append(s.Envs.Notes(), s.Revisions.Notes()...) {
		fmt.Fprintf(w, "# %s\n", note)
	}
	fmt.Fprint(w, "\nUnit colors better=lower\nUnit peak-RSS-bytes better=lower\n\n")

	mixedVersions := slices.Contains(s.MixedVersions, true)
	out := benchfmt.NewWriter(w)
	for _, r := range collect.Where(s.Runs, func(r stats.Run) bool { return r.Status == results.OK }) {
		line := &benchfmt.Result{Name: benchmarkName(s, r), Iters: 1}
		for _, config := range [][2]string{
			{"cpu", r.CPU}, {"host-cores", strconv.Itoa(r.HostCores)}, {"cores", strconv.Itoa(r.Cores)},
			{"sweep", s.SweepMark(r.SweepIndex)}, {"version", phrase.When(mixedVersions, r.Version)},
		} {
			if config[1] != "" {
				line.Config = append(line.Config, benchfmt.Config{Key: config[0], Value: []byte(wording.Printable(config[1])), File: true})
			}
		}
		for i := range r.Seconds {
			line.Values = benchmarkValues(r.Result, i)
			if err := out.Write(line); err != nil {
				return err
			}
		}
	}
	return nil
}

func benchmarkValues(r *results.Result, repeat int) []benchfmt.Value {
	values := []benchfmt.Value{{Value: math.Round(r.Seconds[repeat] * 1e9), Unit: "ns/op"}}
	if colors := stats.ColorsPerRepeat(r); repeat < len(colors) {
		values = append(values, benchfmt.Value{Value: float64(colors[repeat]), Unit: "colors"})
	}
	// The peak is measured once for all repeats, and so is one sample.
	if repeat == 0 && r.PeakRSSBytes > 0 {
		values = append(values, benchfmt.Value{Value: float64(r.PeakRSSBytes), Unit: "peak-RSS-bytes"})
	}
	return values
}

// benchmarkName ends in the threads, since benchstat would read a final "-8" as GOMAXPROCS.
// It has all that keeps two runs of one setting from being pooled, since benchstat pools by name.
func benchmarkName(s *stats.Study, r stats.Run) benchfmt.Name {
	parts := append([]string{"Color", "graph=" + r.Input.Name}, strings.Fields("algo="+r.Label)...)
	parts = phrase.NonEmpty(append(parts,
		phrase.When(len(s.Revisions[r.Algo]) > 1, "colorer="+s.Revisions.Short(r.Algo, r.ColorerSHA256)),
		phrase.When(r.Timing != "", "timing="+string(r.Timing)),
		phrase.When(r.Oversubscribed, "oversubscribed=true"), phrase.When(r.Disturbed, "disturbed=true")))
	var name strings.Builder
	for _, part := range parts {
		for _, c := range wording.Printable(part) {
			if c == '/' || c == '%' || unicode.IsSpace(c) {
				name.WriteString(url.PathEscape(string(c)))
			} else {
				name.WriteRune(c)
			}
		}
		name.WriteByte('/')
	}
	return benchfmt.Name(name.String() + "threads=" + strconv.Itoa(r.Threads))
}
