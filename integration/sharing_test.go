//go:build linux

package integration

import (
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"net/http"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"sync/atomic"
	"syscall"
	"testing"
	"time"

	"github.com/hibiken/asynq"

	"github.com/colorfleet/colorfleet/internal/machine"
	"github.com/colorfleet/colorfleet/internal/sweep"
	"github.com/colorfleet/colorfleet/internal/testbed"
	"github.com/colorfleet/colorfleet/results"
	"github.com/colorfleet/colorfleet/tasks"
)

// newDiskFleet is a fleet whose store is the directory "shared", which costs a test less than S3.
func newDiskFleet(t *testing.T, redisArgs ...string) *fleet {
	f := newFleet(t, redisArgs...)
	f.env = append(f.env, "COLORFLEET_STORE=shared")
	return f
}

func (f *fleet) oneCoreWorker() *testbed.Process {
	f.Helper()
	taskset, err := exec.LookPath("taskset")
	if err != nil || machine.Cores() < 2 {
		f.Skip("needs taskset and two cores")
	}
	p := f.start(nil, taskset, "--cpu-list", strconv.Itoa(machine.Processors()[0]), workerProgram)
	f.untilSaid(p, "worker started")
	return p
}

func runsLogged(worker *testbed.Process) int {
	return strings.Count(worker.Stderr.String(), "run finished")
}

// untilClosed waits, without a submit that could help, until the store has no open sweep.
func (f *fleet) untilClosed() {
	f.Helper()
	f.until("every sweep is closed", func() bool { return len(f.glob(f.dir, "shared/open/*/*")) == 0 })
}

func TestTasksGoToWorkersWithTheirCores(t *testing.T) {
	f := newDiskFleet(t)
	small, large := f.oneCoreWorker(), f.faultyWorker("--grace", "0s")
	graph := f.path("a.graph", 10)
	submitted := f.submit(0, "--algo", "jp", "--seeds", "1..40", "--threads", "2", "--wait", "--json", graph)
	f.wantText(submitted.Stderr.String(), "only 1 of 2 workers can fit tasks that ask for 2 cores")
	for _, r := range f.results(submitted) {
		if r.Oversubscribed {
			t.Errorf("%s ran on %d core", r.Label, r.Cores)
		}
	}

	f.submit(0, "--name", "held", "--threads", "2", f.path("held.graph", testbed.Blocking))
	f.blocked(1)
	f.wantText(f.submit(0, "--any-worker", "--threads", "2", "--wait", "--json", graph).Stdout.String(), `"oversubscribed":true`)
	f.submit(0, "--name", "s", "--threads", "2", graph)
	if s := f.status("s"); s.Queued != 1 || len(s.Hindrances) != 1 || runsLogged(small) != 1 {
		t.Errorf("while the large worker is busy: %+v", s)
	}
	large.Signal(syscall.SIGTERM)
	f.wantText(f.submit(0, "wait", "s", "--json").Stdout.String(), `"oversubscribed":true`)
}

func TestRunOutOfMemoryIsTriedOnAWorkerWithMore(t *testing.T) {
	f := newDiskFleet(t)
	f.faultyWorker("--memory-limit", "600MiB")
	f.submit(0, "--threads", "2", f.path("held.graph", testbed.Blocking))
	f.blocked(1)
	small := f.faultyWorker("--memory-limit", "16MiB")
	// The header of each asks for memory: 20 MB for the first, which only the busy worker has.
	f.check(os.WriteFile(f.dir+"/large.col", []byte("p edge 2500000 1\ne 1 2\n"), 0o666))
	f.check(os.WriteFile(f.dir+"/vast.col", []byte("p edge 900000000 1\ne 1 2\n"), 0o666))
	waiting := f.startSubmit("--algo", "first-fit", "--retries", "0", "--wait", "--json", "large.col", "vast.col")
	f.until("the small worker has tried both", func() bool { return strings.Count(small.Stderr.String(), "with a higher memory limit") == 2 })
	f.openGate()
	f.wantOutcomes(f.results(f.ends(waiting, 1)), "large.col/1=ok", "vast.col/1=out_of_memory")
	f.wantText(waiting.Stderr.String(), "the memory limit is 600 MiB")
}

func TestSmallSweepOvertakesALongOne(t *testing.T) {
	f := newDiskFleet(t)
	worker := f.faultyWorker()
	f.submit(0, "--name", "long", "--algo", "jp", "--seeds", "1..600", "--threads", "2", f.path("held.graph", testbed.Blocking))
	f.blocked(1)
	f.submit(0, "--name", "short", "--threads", "1", f.path("a.graph", 10))
	f.openGate()
	f.untilSaid(worker, "sweep=short")
	if before, _, _ := strings.Cut(worker.Stderr.String(), "sweep=short"); strings.Count(before, "sweep=long") != 1 {
		t.Errorf("the short sweep waited for %d tasks", strings.Count(before, "sweep=long"))
	}
}

func TestWorkersHealAWipedRedisButOnlyForOpenSweeps(t *testing.T) {
	f := newDiskFleet(t)
	graph := f.path("a.graph", 10)
	closed := []string{"canceled", "embedded", "earlier", "namesake"}
	for _, name := range []string{"canceled", "deleted", "earlier", "namesake"} {
		f.submit(0, "--name", name, "--threads", "1", graph)
	}
	f.submit(0, "cancel", "canceled", "--redis=")
	f.check(os.RemoveAll(f.dir + "/shared/sweeps/deleted"))
	f.check(os.RemoveAll(f.dir + "/shared/sweeps/namesake"))
	// The first release knew of no open sweeps.
	f.check(os.Remove(f.glob(f.dir, "shared/open/default/earlier.*")[0]))
	for _, name := range []string{"embedded", "namesake"} {
		f.submit(0, "--redis=", "--name", name, "--threads", "1", graph)
		f.check(os.RemoveAll(f.dir + "/shared/sweeps/" + name + "/a.graph"))
	}
	f.check(f.client.FlushAll(t.Context()).Err())

	worker := f.faultyWorker()
	f.submit(0, "--name", "s", "--algo", "jp", "--seeds", "1..20", "--threads", "2", f.path("held.graph", testbed.Blocking), graph)
	f.blocked(1)
	f.check(f.client.FlushAll(t.Context()).Err())
	f.openGate()
	f.untilClosed()
	if s := f.status("s"); s.State != sweep.Finished || s.OK != 40 || runsLogged(worker) != 40 {
		t.Errorf("after %d runs: %+v", runsLogged(worker), s)
	}
	f.wantText(worker.Stderr.String(), "Redis had lost")
	for _, name := range closed {
		if s := f.status(name); s.OK+s.Queued > 0 {
			t.Errorf("a sweep came back: %+v", s)
		}
	}
}

func TestFullRedisStillRunsShowsAndCancels(t *testing.T) {
	f := newDiskFleet(t, "--maxmemory", "4mb", "--maxmemory-policy", "noeviction")
	graph := f.path("a.graph", 10)
	f.wantText(f.submit(0, "--name", "long", "--algo", "jp", "--seeds", "1..20000", "--threads", "1", graph).Stderr.String(), "enqueued 20,000 tasks")
	f.submit(0, "--name", "short", "--algo", "jp", "--seeds", "1..40", "--threads", "1", graph)
	f.check(f.client.ConfigSet(t.Context(), "maxmemory", "100kb").Err())
	if s := f.status("long"); s.Queued != 20000 {
		t.Errorf("on a full Redis: %+v", s)
	}
	f.submit(0, "cancel", "long")
	f.worker()
	f.untilClosed()
	if long, short := f.status("long"), f.status("short"); long.Canceled != 20000 || short.OK != 40 {
		t.Errorf("the sweeps ended as %+v and %+v", long, short)
	}
}

func TestTaskThatTheFirstReleaseQueuedRuns(t *testing.T) {
	f := newDiskFleet(t)
	f.submit(0, "--name", "s", "--threads", "1", f.path("a.graph", 10))
	f.check(f.client.FlushAll(t.Context()).Err())
	f.check(os.RemoveAll(f.dir + "/shared/open"))
	var store results.StoreRecord
	var plan results.Sweep
	f.check(json.Unmarshal(f.read("shared/store.json"), &store))
	f.check(json.Unmarshal(f.read("shared/sweeps/s/sweep.json"), &plan))

	// This is the payload, the id and the options of that release.
	created := plan.Created.UTC().Format(time.RFC3339Nano)
	payload := fmt.Sprintf(`{"format":1,"label":"a.graph: ldf-plus","sweep":"s","task":0,"store":%q,"created":%q}`, store.ID, created)
	mark := sha256.Sum256([]byte(store.ID + "\x00s\x00" + created))
	_, err := asynq.NewClientFromRedisClient(f.client).Enqueue(asynq.NewTask("colorfleet:color", []byte(payload)),
		asynq.TaskID(fmt.Sprintf("s:0:a.graph:ldf_plus:%x", mark[:5])), asynq.Timeout(10*365*24*time.Hour), asynq.MaxRetry(6))
	f.check(err)
	if added, err := tasks.Enqueue(t.Context(), f.client, store.ID, &plan, []int{0}); added != 0 || err != nil || f.status("s").Queued != 1 {
		t.Errorf("the queued task is not known for what it is: added %d, %v", added, err)
	}
	f.untilSaid(f.worker(), "status=ok")
}

func TestIdleWorkersAskLittleOfTheStoreAndExit(t *testing.T) {
	f := newFleet(t)
	f.submit(0, "--name", "s", "--threads", "2", f.path("held.graph", testbed.Blocking))
	busy := f.faultyWorker("--exit-when-idle", "1s")
	f.blocked(1)

	var requests atomic.Int64
	gateway := testbed.NewGateway(t, f.s3.Addr)
	idle := f.worker("--exit-when-idle", "4s", "--s3-endpoint", "http://"+gateway.Addr)
	gateway.Set(func(w http.ResponseWriter, r *http.Request, server http.Handler) {
		requests.Add(1)
		server.ServeHTTP(w, r)
	})
	// On a slow machine the fleet's next look for lost sweeps may fall to this worker.
	if f.ends(idle, 0); requests.Load() > 2 || busy.Ended() {
		t.Errorf("the idle worker made %d requests; the busy one has ended: %t", requests.Load(), busy.Ended())
	}
	f.openGate()
	f.wantText(f.ends(busy, 0).Stderr.String(), "status=ok", "nothing to do")
	f.wantText(f.ends(f.start(nil, workerProgram, "--exit-when-idle", "-1s"), 2).Stderr.String(), "is negative")
}
