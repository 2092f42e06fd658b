//go:build linux

package integration

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/colorfleet/colorfleet/colorers"
	"github.com/colorfleet/colorfleet/graph"
	"github.com/colorfleet/colorfleet/internal/testbed"
	"github.com/colorfleet/colorfleet/internal/testbed/corpus"
	"github.com/colorfleet/colorfleet/results"
)

// storedColors reads a coloring from the S3 server's disk, with none of colorfleet's code.
func (f *fleet) storedColors(result *results.Result) (colors []uint32) {
	f.Helper()
	unpacked, err := gzip.NewReader(bytes.NewReader(f.read(f.stored(result.Coloring))))
	f.check(err)
	text, err := io.ReadAll(unpacked)
	f.check(err)
	for _, line := range strings.Fields(string(text)) {
		color, err := strconv.ParseUint(line, 10, 32)
		f.check(err)
		colors = append(colors, uint32(color))
	}
	return colors
}

// wantLDF requires that a stored coloring is the sequential one of g.
func (f *fleet) wantLDF(result *results.Result, g *graph.Graph) {
	f.Helper()
	want, err := colorers.Color(f.Context(), g, "seq-ldf", colorers.Options{})
	f.check(err)
	if result.Status != results.OK || corpus.Digest(f.storedColors(result)) != corpus.Digest(want.Colors) || result.Colors != want.NumColors {
		f.Errorf("%s at %d threads is not seq-ldf's coloring: %s %s", result.Graph, result.Threads, result.Status, result.Error)
	}
}

func TestMainJobWithTwoWorkers(t *testing.T) {
	f := newFleet(t)
	graphs := make(map[string]*graph.Graph)
	for i, extension := range []string{"graph", "gra", "mtx.gz", "col", "graph.zst", "gr"} {
		name := fmt.Sprintf("g%d.%s", i, extension)
		graphs[name] = f.rgg(2000 + 500*i)
		f.upload("bucket", "graphs/"+name, f.save(name, graphs[name]))
	}
	f.upload("bucket", "graphs/README.md", "g0.graph")
	f.upload("bucket", "graphs/deeper/other.graph", "g0.graph")
	first, second := f.worker(), f.worker("--cache-dir", "second-cache")

	submitted := f.submit(0, "--algo", "ldf-plus", "--threads", "2,4,8", "bucket/graphs/*")
	f.wantText(submitted.Stderr.String(), "skipped s3://bucket/graphs/README.md", "skipped s3://bucket/graphs/deeper/")
	id := strings.TrimSuffix(submitted.Stdout.String(), "\n")
	all := f.results(f.submit(0, "wait", id, "--json", "--out", "out"))
	if len(all) != 18 {
		t.Fatalf("got %d results, want 18", len(all))
	}
	for _, r := range all {
		g := graphs[r.Graph]
		f.wantLDF(r, g)
		if !r.Verified || r.Vertices != g.Vertices() || r.Edges != g.Edges() || r.MedianSeconds <= 0 || r.PeakRSSBytes <= 0 ||
			len(r.GraphSHA256) != 64 || r.Oversubscribed != (r.Threads > r.Cores) || r.Cached != (r.Threads != 2) {
			t.Errorf("implausible result: %+v", r)
		}
		if r.Threads == 2 {
			f.submit(0, "verify", r.Graph, r.ColoringFile)
		}
	}
	if runs := strings.Count(first.Stderr.String()+second.Stderr.String(), "run finished"); runs != 18 {
		t.Errorf("the workers did %d runs", runs)
	}
	f.wantText(f.submit(2, "s3://results").Stderr.String(), "a colorfleet store")
	if uploaded := f.glob(f.stored("graphs/*")); len(uploaded) > 0 {
		t.Errorf("objects to be read in place were copied: %v", uploaded)
	}
}

func TestCorpusThroughTheFleet(t *testing.T) {
	rows := corpus.Rows(t)
	f := newFleet(t)
	f.worker("--concurrency", "2")
	args := []string{"--threads", "2", "--algo", "first-fit,ldf-plus", "--wait", "--json"}
	byName := make(map[string]corpus.Row)
	for _, row := range rows {
		// The readers' own tests cover every file; this one follows the smaller ones through storage.
		if info, err := os.Stat(row.Path); err == nil && info.Size() < 150<<10 {
			args, byName[filepath.Base(row.Path)] = append(args, row.Path), row
		}
	}
	all := f.results(f.submit(1, args...))
	if len(all) != 2*len(byName) {
		t.Fatalf("got %d results for %d graphs", len(all), len(byName))
	}
	for _, r := range all {
		row := byName[r.Graph]
		want := map[string]string{"first-fit": row.FirstFitDigest, "ldf-plus": row.LDFDigest}[r.Algo]
		switch {
		case (r.Status != results.OK) != (row.Outcome == corpus.Refuse), (len(r.Warnings) > 0) != (row.Outcome == corpus.Warn):
			t.Errorf("%s: %s %s with warnings %v, want %s", r.Graph, r.Status, r.Error, r.Warnings, row.Outcome)
		case r.Status == results.OK && corpus.Digest(f.storedColors(r)) != want:
			t.Errorf("%s: %s gave another coloring", r.Graph, r.Algo)
		}
	}
}

func TestBadColorersAndGraphsFailAlone(t *testing.T) {
	f := newFleet(t)
	f.faultyWorker()
	f.check(os.WriteFile(filepath.Join(f.dir, "cut.graph"), []byte("5 4\n2\n1 3\n"), 0o666))
	all := f.results(f.submit(1, "--name", "s", "--threads", "1,2", "--wait", "--json",
		f.path("wrong.graph", testbed.Miscolored), f.path("boast.graph", testbed.Overclaiming), f.path("fine.graph", 20), "cut.graph"))
	f.wantOutcomes(all, "wrong.graph/1=failed", "wrong.graph/2=failed", "boast.graph/1=failed", "boast.graph/2=failed",
		"cut.graph/1=failed", "cut.graph/2=failed", "fine.graph/1=ok", "fine.graph/2=ok")
	if colorings := f.glob(f.stored("sweeps/s/*/*/colors-*")); len(colorings) != 1 {
		t.Errorf("only the verified coloring may be stored, got %v", colorings)
	}
	f.wantText(string(f.read(f.stored("sweeps/s/wrong.graph/ldf-plus/t2.json"))), `"status":"failed"`, `"verified":false`, "verification failed")
	f.wantText(f.archived(3), "verification failed", "witness", "cut.graph")
	if info := f.queued(); info.Retry > 0 || info.ProcessedTotal > 4 {
		t.Errorf("a task was retried: %+v", info)
	}
}

func TestUploadsOnceByContent(t *testing.T) {
	f := newFleet(t)
	f.path("a/same.graph", 10)
	f.path("b/same.graph", 11)
	f.path("b/copy of it?.graph", 11)
	submitted := f.submit(0, "--name", "one", "--threads", "1", "./a", "./b")
	f.wantText(submitted.Stderr.String(), "uploading", `no live worker serves the queue "default"`)
	if again := f.submit(0, "--name", "two", "b/same.graph"); strings.Contains(again.Stderr.String(), "uploading") {
		t.Error("a stored graph was uploaded again")
	}
	if uploaded := f.glob(f.stored("graphs/*/*")); len(uploaded) != 2 {
		t.Errorf("stored %v", uploaded)
	}
	f.worker()
	f.wantOutcomes(f.results(f.submit(0, "wait", "one", "--json")), "a/same.graph/1=ok", "b/same.graph/1=ok", "copy of it?.graph/1=ok")
}

func TestChangedObjectFailsItsTasks(t *testing.T) {
	f := newFleet(t)
	f.upload("inputs", "a.graph", f.path("a.graph", 10))
	f.upload("inputs", "b.graph", f.path("b.graph", 10))
	// The cache must not hide the change.
	warm := f.worker()
	f.submit(0, "--wait", "s3://inputs/*.graph")
	warm.Signal(os.Interrupt)
	f.ends(warm, 0)

	f.submit(0, "--name", "s", "--threads", "1", "s3://inputs")
	f.check(os.WriteFile(filepath.Join(f.dir, "b.graph"), bytes.Replace(f.read("a.graph"), []byte("10 9"), []byte("10 8"), 1), 0o666))
	f.upload("inputs", "b.graph", "b.graph")
	f.worker()
	waited := f.submit(1, "wait", "s", "--json")
	f.wantOutcomes(f.results(waited), "a.graph/1=ok", "b.graph/1=failed")
	f.wantText(waited.Stderr.String(), "s3://inputs/b.graph changed after the sweep was submitted")
}

func TestWorkerWithAnotherStoreLeavesTheTask(t *testing.T) {
	f := newFleet(t)
	stray := f.worker("--store", "s3://elsewhere")
	waiting := f.startSubmit("--retries", "0", "--threads", "1", "--wait", "--json", f.path("a.graph", 10))
	f.untilSaid(stray, "is not the store of sweep")
	f.untilSaid(waiting, "is not the store of sweep")
	stray.Signal(os.Interrupt)
	f.ends(stray, 0)
	if written := f.glob(f.s3.Dir, "elsewhere"); len(written) > 0 {
		t.Errorf("the worker wrote %v", written)
	}
	f.worker()
	f.wantOutcomes(f.results(f.ends(waiting, 0)), "a.graph/1=ok")
}
