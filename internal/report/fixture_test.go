package report

import (
	"crypto/sha256"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/colorfleet/colorfleet/results"
)

// ran makes an ok result on 4 cores from a label such as "bks bias=1 seed=2". Edits follow in order.
func ran(graph, label string, threads, colors int, seconds float64, edits ...edit) *results.Result {
	parts := strings.Fields(label)
	r := &results.Result{
		Graph: graph, GraphSHA256: fmt.Sprintf("%x", sha256.Sum256([]byte(graph))), Threads: threads, Status: results.OK,
		GraphFacts: results.GraphFacts{Vertices: 1000, Edges: 6000, MaxDegree: 30},
		Setting:    results.Setting{Algo: parts[0], Label: label, Params: results.Params{}},
		Outcome: results.Outcome{
			Colors: colors, Verified: true, Seconds: []float64{seconds}, ColorsPerRepeat: []int{colors},
			MedianSeconds: seconds, PeakRSSBytes: 20 << 20,
		},
		Machine: results.Machine{CPU: "Fast", HostCores: 4, Version: "v1"}, Cores: 4, Oversubscribed: threads > 4,
	}
	for _, part := range parts[1:] {
		name, value, _ := strings.Cut(part, "=")
		if number, err := strconv.ParseFloat(value, 64); name == "seed" {
			r.Seed = new(uint64(number))
		} else {
			r.Params[name] = results.Value{Text: value, Literal: err == nil}
		}
	}
	for _, e := range edits {
		e(r)
	}
	return r
}

type edit func(*results.Result)

func onSlowCPU(r *results.Result)   { r.CPU = "Slow" }
func onTwoCores(r *results.Result)  { r.Cores = 2 }
func nextVersion(r *results.Result) { r.Version = "v2" }

func ended(status results.Status, cause string) edit {
	return func(r *results.Result) {
		*r = results.Result{Graph: r.Graph, GraphSHA256: r.GraphSHA256, Setting: r.Setting, Threads: r.Threads, Status: status, Error: cause}
	}
}

// repeated keeps the median that ran was given.
func repeated(seconds ...float64) edit {
	return func(r *results.Result) {
		r.Seconds, r.ColorsPerRepeat = seconds, slices.Repeat([]int{r.Colors}, len(seconds))
	}
}

// sweepOf makes the plan that would give the runs. Those of one task must be next to each other.
func sweepOf(id string, runs ...*results.Result) Sweep {
	plan := &results.Sweep{ID: id, Created: time.Date(2030, 1, 2, 3, 4, 0, 0, time.UTC), RunOptions: results.RunOptions{Repeat: 1}}
	for i, r := range runs {
		r.Sweep = id
		graph := slices.IndexFunc(plan.Graphs, func(g results.Graph) bool { return g.Name == r.Graph })
		if graph < 0 {
			graph = len(plan.Graphs)
			plan.Graphs = append(plan.Graphs, results.Graph{Name: r.Graph, SHA256: r.GraphSHA256})
		}
		if i == 0 || runs[i-1].Graph != r.Graph || runs[i-1].Label != r.Label {
			plan.Tasks = append(plan.Tasks, results.Task{Graph: graph, Setting: r.Setting})
		}
		task := &plan.Tasks[len(plan.Tasks)-1]
		task.Threads = append(task.Threads, r.Threads)
	}
	return Sweep{Plan: plan, Runs: runs}
}

func written(t *testing.T, format string, sweeps ...Sweep) string {
	t.Helper()
	var out strings.Builder
	if err := Write(&out, format, sweeps, nil); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

var columnGap = regexp.MustCompile(`  +`)

// checkTable looks for the text in the table format, with a bar for each gap between columns.
func checkTable(t *testing.T, sweeps []Sweep, want ...string) {
	t.Helper()
	checkHas(t, columnGap.ReplaceAllString(written(t, "table", sweeps...), "|"), want...)
}

// checkHas checks that each wanted text is there, or is not if it starts with "!".
func checkHas(t *testing.T, got string, want ...string) {
	t.Helper()
	for _, text := range want {
		if text, absent := strings.CutPrefix(text, "!"); strings.Contains(got, text) == absent {
			t.Errorf("has %q: %t, in\n%.5000s", text, absent, got)
		}
	}
}
