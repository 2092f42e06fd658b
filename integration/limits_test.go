//go:build linux

package integration

import (
	"os"
	"regexp"
	"runtime"
	"strconv"
	"strings"
	"syscall"
	"testing"

	"github.com/colorfleet/colorfleet/internal/machine"
	"github.com/colorfleet/colorfleet/internal/sweep"
	"github.com/colorfleet/colorfleet/internal/testbed"
)

func TestOutOfMemoryLeavesTheWorkerAlive(t *testing.T) {
	f := newFleet(t)
	worker := f.faultyWorker("--memory-limit", "300MiB")
	f.check(os.WriteFile(f.dir+"/vast.col", []byte("p edge 900000000 1\ne 1 2\n"), 0o666))
	waited := f.submit(1, "--threads", "1", "--wait", "--json", f.path("hog.graph", testbed.Hogging), "vast.col", f.path("fine.graph", 10))
	f.wantOutcomes(f.results(waited), "hog.graph/1=out_of_memory", "vast.col/1=out_of_memory", "fine.graph/1=ok")
	f.wantText(waited.Stderr.String(), "needs at least", "--memory-limit is 300 MiB")
	if f.archived(2); worker.Ended() || f.queued().Retry > 0 {
		t.Error("the worker died, or passed the graph on to the next")
	}
}

func TestTimeoutEndsOneRun(t *testing.T) {
	f := newFleet(t)
	f.faultyWorker()
	waited := f.submit(1, "--threads", "1,2,3", "--timeout", "6s", "--wait", "--json", f.path("held.graph", testbed.Blocking))
	f.wantOutcomes(f.results(waited), "held.graph/1=ok", "held.graph/2=timeout", "held.graph/3=ok")
	f.untilDead(f.blocked(1)[0])
}

func TestPanicFailsUntilResumed(t *testing.T) {
	f := newFleet(t)
	f.faultyWorker()
	f.submit(1, "--name", "s", "--threads", "1", "--wait", f.path("odd.graph", testbed.Panicking), f.path("fine.graph", 10))
	const cause = "panic: the colorer lost its way (at faulty_test.go:"
	f.wantText(f.submit(0, "status", "s").Stdout.String(), "1 ok, 1 failed", cause)
	f.wantText(f.archived(1), cause)
	f.openGate()
	resumed := f.submit(0, "resume", "s", "--failed", "--wait", "--json")
	f.wantText(resumed.Stderr.String(), "enqueued 1 task\n")
	f.wantOutcomes(f.results(resumed), "odd.graph/1=ok", "fine.graph/1=ok")
	f.archived(0)
}

func TestChildKilledFromOutsideIsRetried(t *testing.T) {
	f := newFleet(t)
	f.faultyWorker()
	waiting := f.startSubmit("--threads", "2", "--wait", "--json", f.path("held.graph", testbed.Blocking))
	pid, err := strconv.Atoi(f.blocked(1)[0])
	f.check(err)
	f.check(syscall.Kill(pid, syscall.SIGKILL))
	f.blocked(2)
	f.openGate()
	f.wantOutcomes(f.results(f.ends(waiting, 0)), "held.graph/2=ok")
}

func TestCancelAndResume(t *testing.T) {
	f := newFleet(t)
	f.faultyWorker()
	waiting := f.startSubmit("--name", "s", "--threads", "1,2", "--wait", "--json", f.path("held.graph", testbed.Blocking), f.path("next.graph", 10))
	child := f.blocked(1)[0]
	var running sweep.Summary
	f.until("status shows the run", func() bool {
		running = f.status("s")
		return len(running.Active) == 1 && running.Active[0].Stage == "coloring, threads=2"
	})
	if running.OK != 1 || running.Running != 1 || running.Queued != 2 || running.SecondsLeft <= 0 || running.Active[0].Host == "" {
		t.Errorf("before the cancel: %+v", running)
	}

	f.submit(0, "cancel", "s")
	f.untilDead(child)
	f.wantOutcomes(f.results(f.ends(waiting, 1)), "held.graph/1=ok", "held.graph/2=canceled", "next.graph/1=canceled", "next.graph/2=canceled")
	f.until("the queue is empty", func() bool { return f.queued().Size == 0 })

	f.openGate()
	f.wantOutcomes(f.results(f.submit(0, "resume", "s", "--wait", "--json")), "held.graph/1=ok", "held.graph/2=ok", "next.graph/1=ok", "next.graph/2=ok")
}

var allowedProcessors = regexp.MustCompile(`Cpus_allowed_list:\s*(\S+)`)

func TestConcurrentTasksGetCoresOfTheirOwn(t *testing.T) {
	if machine.Cores() < 2 {
		t.Skip("needs two cores")
	}
	f := newFleet(t)
	f.faultyWorker("--concurrency", "2")
	f.submit(0, "--name", "s", "--threads", "2", "--cores", "1", f.path("a/held.graph", testbed.Blocking), f.path("b/held.graph", testbed.Blocking))
	var masks []string
	for _, pid := range f.blocked(2) {
		masks = append(masks, string(allowedProcessors.FindSubmatch(f.read("/proc/" + pid + "/status"))[1]))
	}
	if masks[0] == masks[1] || strings.ContainsAny(masks[0]+masks[1], ",-") {
		t.Errorf("the runs may use the processors %v, want one each", masks)
	}
	f.openGate()
	for _, r := range f.results(f.submit(0, "wait", "s", "--json")) {
		if r.Cores != 1 || !r.Oversubscribed || r.HostCores > runtime.NumCPU() {
			t.Errorf("cores %d of %d, oversubscribed %t", r.Cores, r.HostCores, r.Oversubscribed)
		}
	}
}

func TestQueuesAndOrder(t *testing.T) {
	f := newFleet(t)
	f.submit(0, "--name", "other", f.path("small.graph", 10))
	f.submit(0, "--name", "s", "--queue", "big", "--algo", "first-fit,seq-ldf", "small.graph", f.path("large.graph", 90), f.path("medium.graph", 50))
	worker := f.worker("--queues", "big=3,spare")
	f.submit(0, "wait", "s")
	logged := regexp.MustCompile(`graph=(\w+)`)
	f.until("the log is whole", func() bool { return len(logged.FindAllString(worker.Stderr.String(), -1)) == 6 })
	if order := strings.Join(logged.FindAllString(worker.Stderr.String(), -1), " "); strings.ReplaceAll(order, "graph=", "") != "large large medium medium small small" {
		t.Errorf("ran %s", order)
	}
	if s := f.status("other"); s.Queued != 1 {
		t.Errorf("a queue that the worker does not serve: %+v", s)
	}
}
