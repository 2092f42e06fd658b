//go:build linux

package integration

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"

	"github.com/colorfleet/colorfleet/internal/testbed"
)

func TestWorkerFinishesItsTaskOnSIGTERM(t *testing.T) {
	f := newFleet(t)
	worker := f.faultyWorker("--grace", "1h")
	f.submit(0, "--name", "s", "--threads", "2,3", f.path("held.graph", testbed.Blocking), f.path("next.graph", 10))
	f.blocked(1)
	worker.Signal(syscall.SIGTERM)
	f.untilSaid(worker, "stopping")
	f.openGate()
	f.ends(worker, 0)
	if s := f.status("s"); s.OK != 2 || s.Queued != 2 {
		t.Errorf("want the held task done and the next untouched, got %+v", s)
	}
}

func TestWorkerHandsItsTaskBackWithoutARetry(t *testing.T) {
	for name, c := range map[string]struct {
		grace         string
		signals, code int
	}{"when the grace ends": {"100ms", 1, 0}, "on a second signal": {"1h", 2, 130}} {
		t.Run(name, func(t *testing.T) {
			f := newFleet(t)
			worker := f.faultyWorker("--grace", c.grace)
			f.submit(0, "--name", "s", "--retries", "0", "--threads", "1,2", f.path("held.graph", testbed.Blocking))
			child := f.blocked(1)[0]
			before := f.read(f.stored("sweeps/s/held.graph/ldf-plus/t1.json"))
			for range c.signals {
				worker.Signal(os.Interrupt)
				f.untilSaid(worker, "stopping")
			}
			f.ends(worker, c.code)
			f.untilDead(child)
			pending, _ := f.inspector.ListPendingTasks("default")
			retrying, _ := f.inspector.ListRetryTasks("default")
			if back := slices.Concat(pending, retrying); len(back) != 1 || back[0].Retried != 0 {
				t.Fatalf("want one task back with no retry used, got %+v", back)
			}
			f.worker()
			f.wantOutcomes(f.results(f.submit(0, "wait", "s", "--json")), "held.graph/1=ok", "held.graph/2=ok")
			if !bytes.Equal(before, f.read(f.stored("sweeps/s/held.graph/ldf-plus/t1.json"))) {
				t.Error("a finished run was done again")
			}
		})
	}
}

func TestChildDiesWithItsWorker(t *testing.T) {
	f := newFleet(t)
	worker := f.faultyWorker()
	f.submit(0, "--threads", "2", f.path("held.graph", testbed.Blocking))
	child := f.blocked(1)[0]
	if environment := f.read("/proc/" + child + "/environ"); bytes.Contains(environment, []byte(testbed.SecretKey)) {
		t.Error("the child was given the S3 secret")
	}
	worker.Kill()
	f.untilDead(child)
}

// runAdvice runs the command that an interrupted submit gave.
func (b *bench) runAdvice(interrupted *testbed.Process) *testbed.Process {
	b.Helper()
	_, command, found := strings.Cut(interrupted.Stderr.String(), "to complete the sweep, run: ")
	if !found {
		b.Fatalf("no command in:\n%s", &interrupted.Stderr)
	}
	return b.ends(b.start(nil, "sh", "-c", command), 0)
}

func TestInterruptedEmbeddedSweepResumes(t *testing.T) {
	b := newBench(t)
	// The last run keeps the sweep from ending before it is interrupted.
	b.env = append(b.env, "COLORFLEET_COLORERS="+b.define("mine", `until [ -e "$notes/interrupted" ]; do sleep 0.05; done; `+colorsAPath))
	embedded := b.startSubmit("--store", "my store", "--name", "s", "--algo", "jp,mine", "--seeds", "1..39", "--threads", "2", "--json", b.path("a.graph", 1000))
	b.until("a result is printed", func() bool { return embedded.Stdout.String() != "" })
	embedded.Signal(syscall.SIGSTOP)
	b.wantText(b.submit(2, "resume", "s", "--store", "my store").Stderr.String(), "another submit on this machine is running the sweep")
	second := b.startSubmit("wait", "s", "--store", "my store")
	b.untilSaid(second, "waiting for it")
	second.Kill()
	embedded.Signal(os.Interrupt)
	embedded.Signal(syscall.SIGCONT)
	b.ends(embedded, 130)

	b.check(os.WriteFile(filepath.Join(b.dir, "interrupted"), nil, 0o666))
	resumed := b.runAdvice(embedded)
	if got := len(b.results(resumed)); got != 40 {
		t.Errorf("got %d results, want 40", got)
	}
	for line := range strings.Lines(embedded.Stdout.String()) {
		b.wantText(resumed.Stdout.String(), line)
	}
}

func TestSubmitStoppedWhileUploading(t *testing.T) {
	for _, signal := range []os.Signal{os.Interrupt, os.Kill} {
		t.Run(signal.String(), func(t *testing.T) {
			f := newFleet(t)
			proxy := testbed.NewProxy(t, f.s3.Addr)
			proxy.Inject(testbed.Fault{Limit: 100 << 10, Stall: true, Uploads: true, Times: 1})
			g := f.rgg(10000)
			args := []string{"--s3-endpoint", "http://" + proxy.Addr, "--wait", "--json", f.save("it's.graph", g)}
			if signal == os.Kill {
				args = append(args, "--name", "s")
			}
			stopped := f.startSubmit(args...)
			f.until("the upload stalls", func() bool { return proxy.Broken() == 1 })
			stopped.Signal(signal)
			f.until("submit ends", stopped.Ended)
			if plans := f.glob(f.stored("sweeps/*")); len(plans) > 0 {
				t.Fatalf("a sweep was stored before its graph: %v", plans)
			}
			f.worker()
			if signal == os.Kill {
				f.wantLDF(f.results(f.submit(0, args...))[0], g)
			} else {
				f.wantLDF(f.results(f.runAdvice(f.ends(stopped, 130)))[0], g)
			}
		})
	}
}

func TestSubmitKilledWhileEnqueueing(t *testing.T) {
	f := newFleet(t)
	proxy := testbed.NewProxy(t, f.redis.Addr)
	// Only the first window takes so many bytes.
	proxy.Inject(testbed.Fault{Limit: 16 << 10, Stall: true, Uploads: true, Times: 100})
	args := []string{"--name", "s", "--algo", "jp", "--seeds", "1..200", f.path("a.graph", 10)}
	killed := f.startSubmit(append(args, "--redis", proxy.Addr)...)
	f.until("enqueueing stalls", func() bool { return proxy.Broken() > 0 })
	killed.Kill()
	partial := f.status("s")
	if partial.Queued+partial.Unfinished != 200 || f.client.Exists(t.Context(), "asynq:{default}:pending").Val() > 0 {
		t.Fatalf("want a sweep of which asynq has nothing, got %+v", partial)
	}
	f.wantText(f.submit(0, args...).Stderr.String(), fmt.Sprintf("enqueued %d tasks", partial.Unfinished))
	if s := f.status("s"); s.Queued != 200 || f.queued().Pending == 0 {
		t.Errorf("after the second submit: %+v", s)
	}
}
