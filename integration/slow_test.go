//go:build linux && slow

package integration

import (
	"bytes"
	"fmt"
	"os"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/colorfleet/colorfleet/internal/testbed"
)

func TestSlowSilentWorkersTaskRestartsAheadOfTheBacklog(t *testing.T) {
	for _, signal := range []syscall.Signal{syscall.SIGKILL, syscall.SIGSTOP} {
		t.Run(signal.String(), func(t *testing.T) { recoverFrom(newFleet(t), signal) })
	}
}

func recoverFrom(f *fleet, signal syscall.Signal) {
	silent := f.faultyWorker()
	f.submit(0, "--name", "s", "--threads", "1,2", f.path("held.graph", testbed.Blocking))
	f.blocked(1)
	finished := f.read(f.stored("sweeps/s/held.graph/ldf-plus/t1.json"))
	// Each of these holds the next worker for two seconds, ten minutes in all.
	f.submit(0, "--name", "backlog", "--algo", "jp", "--seeds", "1..300", "--threads", "2", "--timeout", "2s", "held.graph")
	heir := f.faultyWorker()
	silent.Signal(signal)

	// asynq by itself takes 70 s at the least. bench/scale measures how long this does.
	f.within(time.Minute, "another worker restarts the task", func() bool {
		active, _ := f.inspector.ListActiveTasks("default")
		return len(active) == 1 && strings.HasPrefix(active[0].ID, "s:") && active[0].Retried == 1
	})
	silent.Signal(syscall.SIGCONT)
	f.submit(0, "cancel", "backlog")
	f.openGate()
	f.wantOutcomes(f.results(f.submit(0, "wait", "s", "--json")), "held.graph/1=ok", "held.graph/2=ok")
	f.wantText(heir.Stderr.String(), "recovering a task")
	if !bytes.Equal(finished, f.read(f.stored("sweeps/s/held.graph/ldf-plus/t1.json"))) {
		f.Error("a finished run was done again")
	}
}

func TestSlowS3IsDownForAMinute(t *testing.T) {
	outlastS3(newFleet(t), func() { time.Sleep(time.Minute) })
}

func TestSlowFullCacheDisk(t *testing.T) {
	f := newFleet(t)
	f.check(os.Mkdir(f.dir+"/cache", 0o777))
	// The small disk exists only in the worker's own mount namespace.
	worker := f.start(nil, "unshare", "--map-root-user", "--mount", "sh", "-c", `mount -t tmpfs -o size=1m tmpfs cache && exec "$0"`, workerProgram)
	f.until("the worker starts or fails", func() bool { return worker.Ended() || strings.Contains(worker.Stderr.String(), "worker started") })
	if worker.Ended() {
		t.Skipf("cannot mount a small disk: %s", &worker.Stderr)
	}
	for _, vertices := range []int{5000, 5001, 5002, 5003, 5004, 40000} {
		g := f.rgg(vertices)
		f.wantLDF(f.results(f.submit(0, "--retries", "0", "--wait", "--json", f.save(fmt.Sprint(vertices, ".graph"), g)))[0], g)
	}
	f.wantText(worker.Stderr.String(), "the cache disk is full; evicting", "using a temporary directory")
}

func TestSlowRunOutlastsItsLease(t *testing.T) {
	f := newFleet(t)
	worker := f.faultyWorker()
	f.submit(0, "--name", "s", "--threads", "2", f.path("held.graph", testbed.Blocking))
	f.blocked(1)
	f.redis.Stop()
	// The lease lasts 30 s, and asynq looks at it every 5.
	time.Sleep(45 * time.Second)
	f.openGate()
	f.untilSaid(worker, "status=ok")
}
