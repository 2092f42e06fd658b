//go:build linux

package integration

import (
	"os"
	"strings"
	"syscall"
	"testing"

	"github.com/colorfleet/colorfleet/internal/testbed"
)

func TestResumeEnqueuesExactlyWhatIsMissing(t *testing.T) {
	f := newFleet(t)
	worker := f.faultyWorker("--grace", "0s")
	f.submit(0, "--name", "s", "--threads", "1,2", f.path("done.graph", 500), f.path("held.graph", testbed.Blocking), f.path("last.graph", 10))
	f.blocked(1)
	f.wantText(f.submit(0, "resume", "s").Stderr.String(), "enqueued 0 tasks")
	worker.Signal(syscall.SIGTERM)
	f.ends(worker, 0)
	f.check(f.client.FlushAll(t.Context()).Err())
	if s := f.status("s"); s.OK != 3 || s.Unfinished != 3 {
		t.Fatalf("after the wipe: %+v", s)
	}
	f.wantText(f.submit(0, "resume", "s").Stderr.String(), "enqueued 2 tasks")
	worker = f.worker()
	f.submit(0, "wait", "s")
	f.until("the log is whole", func() bool { return strings.Count(worker.Stderr.String(), "run finished") == 3 })
}

func TestWaitOutlastsARedisRestart(t *testing.T) {
	for name, persistent := range map[string]string{"wiped": "no", "persistent": "yes"} {
		t.Run(name, func(t *testing.T) {
			f := newFleet(t, "--appendonly", persistent, "--appendfsync", "always")
			worker := f.faultyWorker()
			waiting := f.startSubmit("--threads", "2", "--wait", "--json", f.path("held.graph", testbed.Blocking), f.path("a.graph", 10), f.path("b.graph", 11))
			f.blocked(1)
			f.untilSaid(waiting, "enqueued 3 tasks")
			f.redis.Stop()
			f.untilSaid(waiting, "still waiting")
			f.openGate()
			f.untilSaid(worker, "run finished")
			f.wantText(f.submit(0, "status").Stdout.String(), "1 ok, 2 unfinished")
			f.check(f.redis.Start())
			f.wantOutcomes(f.results(f.ends(waiting, 0)), "held.graph/2=ok", "a.graph/2=ok", "b.graph/2=ok")
			// The waiter and the worker both notice a loss, and the first mends it.
			requeued := strings.Contains(waiting.Stderr.String(), "were not in the queue") || strings.Contains(worker.Stderr.String(), "Redis had lost")
			if requeued != (persistent == "no") {
				t.Errorf("tasks enqueued again: %t", requeued)
			}
		})
	}
}

// outlastS3 stops the S3 server while a coloring is under way, and starts it again when outage returns.
func outlastS3(f *fleet, outage func()) {
	worker := f.faultyWorker()
	waiting := f.startSubmit("--retries", "0", "--threads", "2", "--wait", "--json", f.path("held.graph", testbed.Blocking), f.path("next.graph", 10))
	f.blocked(1)
	f.untilSaid(waiting, "enqueued 2 tasks")
	f.s3.Stop()
	f.openGate()
	f.untilSaid(worker, "retrying storage")
	outage()
	f.check(f.s3.Start())
	// With no retries, only the coloring made before the outage can be the one stored.
	f.wantOutcomes(f.results(f.ends(waiting, 0)), "held.graph/2=ok", "next.graph/2=ok")
}

func TestFinishedColoringOutlastsS3(t *testing.T) { outlastS3(newFleet(t), func() {}) }

func TestBrokenTransfersAreRetried(t *testing.T) {
	for name, fault := range map[string]testbed.Fault{
		"cut download":     {Limit: 200 << 10, Times: 3},
		"stalled download": {Limit: 200 << 10, Stall: true, Times: 1},
		"cut upload":       {Limit: 12 << 10, Uploads: true, Times: 3},
		"stalled upload":   {Limit: 12 << 10, Uploads: true, Stall: true, Times: 1},
	} {
		t.Run(name, func(t *testing.T) {
			f := newFleet(t)
			proxy := testbed.NewProxy(t, f.s3.Addr)
			proxy.Inject(fault)
			f.worker("--s3-endpoint", "http://"+proxy.Addr, "--s3-stall-timeout", "3s")
			g := f.rgg(40000)
			f.wantLDF(f.results(f.submit(0, "--retries", "0", "--wait", "--json", f.save("g.graph", g)))[0], g)
			if proxy.Broken() != fault.Times {
				t.Errorf("the proxy broke %d transfers, want %d", proxy.Broken(), fault.Times)
			}
		})
	}
}

func TestRetriesRunOut(t *testing.T) {
	f := newFleet(t)
	f.upload("inputs", "a.graph", f.path("a.graph", 10))
	f.env = append(f.env, "COLORFLEET_STORE=shared")
	f.submit(0, "--name", "s", "--retries", "1", "--threads", "1", "s3://inputs/a.graph")
	f.s3.Stop()
	f.worker("--storage-patience", "0s")
	f.wantText(f.submit(1, "wait", "s").Stderr.String(), "gave up after 1 retries", "storage is unavailable")
	f.wantText(f.archived(1), "gave up after 1 retries")

	f.check(f.s3.Start())
	f.wantText(f.submit(0, "resume", "s").Stderr.String(), "enqueued 0 tasks")
	f.wantOutcomes(f.results(f.submit(0, "resume", "s", "--failed", "--wait", "--json")), "a.graph/1=ok")
}

func TestCauseThatOnlyTheArchiveHoldsReachesTheStore(t *testing.T) {
	f := newFleet(t)
	proxy := testbed.NewProxy(t, f.s3.Addr)
	worker := f.faultyWorker("--s3-endpoint", "http://"+proxy.Addr, "--storage-patience", "0s")
	f.submit(0, "--name", "s", "--retries", "0", "--threads", "2", f.path("held.graph", testbed.Blocking))
	f.blocked(1)
	proxy.Inject(testbed.Fault{Uploads: true, Times: 1000})
	f.openGate()
	f.archived(1)
	worker.Kill()
	f.wantText(f.submit(0, "status", "s").Stdout.String(), "1 failed", "storage is unavailable")
	f.submit(1, "wait", "s")
	f.wantText(string(f.read(f.stored("sweeps/s/held.graph/ldf-plus/t2.json"))), `"status":"failed"`, "storage is unavailable")
}

func TestDamagedCacheIsDownloadedAgain(t *testing.T) {
	f := newFleet(t)
	f.worker()
	g := f.rgg(3000)
	args := []string{"--wait", "--json", "--retries", "0", f.save("g.graph", g)}
	f.submit(0, args...)
	if !f.results(f.submit(0, args...))[0].Cached {
		t.Error("a sound entry was not used")
	}
	entry := f.glob(f.dir, "cache", "*.csr")[0]
	for name, damage := range map[string]func([]byte) []byte{
		"a bit in the header": func(data []byte) []byte { data[20] ^= 1; return data },
		"a bit in a row":      func(data []byte) []byte { data[len(data)-40] ^= 1; return data },
		"cut":                 func(data []byte) []byte { return data[:len(data)/2] },
		"emptied":             func([]byte) []byte { return nil },
	} {
		f.check(os.WriteFile(entry, damage(f.read(entry)), 0o666))
		result := f.results(f.submit(0, args...))[0]
		if f.wantLDF(result, g); result.Cached {
			t.Errorf("%s: the entry was used", name)
		}
	}
}

func TestSickWorkerUsesNoRetries(t *testing.T) {
	f := newFleet(t)
	sick := f.worker("--cache-dir", "broken")
	f.check(os.Remove(f.dir + "/broken"))
	f.check(os.WriteFile(f.dir+"/broken", nil, 0o666))
	waiting := f.startSubmit("--algo", "jp", "--seeds", "1..3", "--retries", "0", "--wait", f.path("a.graph", 10))
	f.untilSaid(sick, "task left for another worker")
	f.untilSaid(waiting, "the worker cannot run the task")
	f.worker()
	f.ends(waiting, 0)
}

func TestDeletedSweepWritesNothingIntoItsNamesake(t *testing.T) {
	f := newFleet(t)
	f.faultyWorker()
	f.submit(0, "--name", "s", "--threads", "2", f.path("g.graph", testbed.Blocking))
	f.blocked(1)
	f.check(os.RemoveAll(f.stored("sweeps/s")))
	f.submit(0, "--name", "s", "--threads", "2", f.path("g.graph", 10))
	f.openGate()
	if result := f.results(f.submit(0, "wait", "s", "--json"))[0]; result.Vertices != 10 {
		t.Errorf("the result is of a graph with %d vertices", result.Vertices)
	}
	f.wantText(f.archived(1), "sweep has been deleted")
}

func TestQueueChangedByHand(t *testing.T) {
	f := newFleet(t)
	f.submit(0, "--name", "s", f.path("a.graph", 10))
	f.check(f.inspector.PauseQueue("default"))
	f.wantText(f.submit(0, "status", "s").Stderr.String(), `the queue "default" is paused`)
	_, err := f.inspector.ArchiveAllPendingTasks("default")
	f.check(err)
	f.wantText(f.submit(1, "wait", "s").Stderr.String(), "archived by hand")
}
