//go:build linux

package integration

import (
	"bytes"
	"fmt"
	"io"
	"net/http"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/hibiken/asynq"
	"github.com/redis/go-redis/v9"

	"github.com/colorfleet/colorfleet/internal/queue"
	"github.com/colorfleet/colorfleet/internal/testbed"
)

// untilOK waits, with no `submit wait` running, until the store has so many results, and requires that they are ok.
func (f *fleet) untilOK(id string, runs int) {
	f.Helper()
	f.within(2*patience, "every run has a result", func() bool { return len(f.glob(f.stored("sweeps"), id, "*/*/t*.json")) >= runs })
	if summary := f.status(id); summary.OK != runs {
		f.Errorf("want %d runs ok, got %+v", runs, summary)
	}
}

func (f *fleet) statistic(name string) int {
	f.Helper()
	count, err := strconv.Atoi(f.client.InfoMap(f.Context(), "stats").Item("Stats", name))
	f.check(err)
	return count
}

func TestUserWithoutChannels(t *testing.T) {
	f := newFleet(t, slices.Concat([]string{"--user", "ada", "on", ">" + redisPassword, "resetchannels"}, strings.Fields(queue.ACLRules))...)
	f.env = append(f.env, "COLORFLEET_REDIS=redis://ada:"+redisPassword+"@"+f.redis.Addr)
	worker := f.worker()
	f.submit(0, "--name", "s", "--wait", f.path("a.graph", 10))
	for _, command := range []string{"status s", "cancel s", "resume s"} {
		f.submit(0, strings.Fields(command)...)
	}
	// asynq leaks a connection for each SUBSCRIBE that is denied, and makes its first at once.
	denied, err := f.client.ACLLog(t.Context(), 100).Result()
	f.check(err)
	for _, entry := range denied {
		// go-redis introduces itself with commands that some versions lack.
		if !strings.HasPrefix(entry.Object, "client") {
			t.Errorf("the %s %s was denied", entry.Reason, entry.Object)
		}
	}
	if log := worker.Stderr.String(); strings.Contains(log, "subscribe") {
		t.Errorf("the worker complains:\n%s", log)
	}
}

func TestWorkerRestsWhileRedisAnswersWithErrors(t *testing.T) {
	t.Parallel()
	for cause, c := range map[string]struct{ begin, end string }{
		"read-only replica":     {"replicaof 127.0.0.1 PORT", "replicaof no one"},
		"min-replicas-to-write": {"config set min-replicas-to-write 1", "config set min-replicas-to-write 0"},
		"ACL SETUSER":           {"acl setuser default -@scripting", "acl setuser default +@all"},
		"memory is full":        {"config set maxmemory 1", "config set maxmemory 0"},
	} {
		t.Run(cause, func(t *testing.T) {
			f := newFleet(t)
			_, port, _ := strings.Cut(testbed.Redis(t).Addr, ":")
			do := func(command string) {
				var words []any
				for word := range strings.FieldsSeq(strings.ReplaceAll(command, "PORT", port)) {
					words = append(words, word)
				}
				f.check(f.client.Do(t.Context(), words...).Err())
			}
			address := testbed.FreeAddress()
			worker := f.worker("--listen", address)
			f.untilSaid(worker, "serving health")
			untilHealth := func(status int, says string) {
				f.until(fmt.Sprint("/healthz says ", status, " ", says), func() bool {
					response, err := http.Get("http://" + address + "/healthz")
					f.check(err)
					body, _ := io.ReadAll(response.Body)
					return response.Body.Close() == nil && response.StatusCode == status && strings.Contains(string(body), says)
				})
			}

			do(c.begin)
			untilHealth(http.StatusServiceUnavailable, cause)
			f.untilSaid(worker, cause)
			before, start := f.statistic("total_error_replies"), time.Now()
			time.Sleep(time.Second)
			// A busy machine can only lower this rate, which is thousands for a worker that spins.
			if rate := float64(f.statistic("total_error_replies")-before) / time.Since(start).Seconds(); rate > 100 {
				t.Errorf("the worker gets %.0f errors a second", rate)
			}
			do(c.end)
			untilHealth(http.StatusOK, "ok")
			f.submit(0, "--wait", f.path("a.graph", 10))
		})
	}
}

func TestReplicaIsRefusedButStatusGoesOn(t *testing.T) {
	f := newFleet(t)
	f.submit(0, "--name", "s", f.path("a.graph", 10))
	f.env = append(f.env, "COLORFLEET_REDIS="+testbed.Redis(t, testbed.ReplicaOf(f.redis)...).Addr)
	f.wantText(f.ends(f.start(nil, workerProgram), 2).Stderr.String(), "read-only replica")
	f.wantText(f.submit(2, "a.graph").Stderr.String(), "read-only replica")
	f.wantText(f.submit(0, "status", "s").Stderr.String(), "read-only replica", "going by the store alone")
}

func TestCancelThroughAsynqDoesNotRunATaskTwice(t *testing.T) {
	f := newFleet(t)
	worker := f.faultyWorker("--concurrency", "2")
	f.submit(0, "--name", "s", "--retries", "0", "--threads", "2", f.path("held.graph", testbed.Blocking))
	f.blocked(1)
	active, err := f.inspector.ListActiveTasks("default")
	f.check(err)
	// This is what another program's asynqmon would send.
	if listeners := f.client.Publish(t.Context(), "asynq:cancel", active[0].ID).Val(); listeners > 0 {
		t.Errorf("%d workers listen for a cancel", listeners)
	}
	f.openGate()
	f.wantOutcomes(f.results(f.submit(0, "wait", "s", "--json")), "held.graph/2=ok")
	if regexp.MustCompile("context canceled|will be retried").MatchString(worker.Stderr.String()) {
		t.Errorf("the task was disturbed:\n%s", &worker.Stderr)
	}
}

func TestLargeOldArchiveKeepsCausesAndResume(t *testing.T) {
	f := newFleet(t)
	old := make([]redis.Z, 9000)
	for i := range old {
		old[i] = redis.Z{Score: float64(time.Now().AddDate(0, 0, -100).Unix()), Member: fmt.Sprint("old", i)}
	}
	f.check(f.client.ZAdd(t.Context(), "asynq:{default}:archived", old...).Err())
	f.faultyWorker()
	f.wantText(f.submit(1, "--name", "s", "--threads", "1", "--wait", f.path("a.graph", testbed.Panicking)).Stderr.String(), "lost its way")
	f.until("the task is archived whole", func() bool {
		ids := f.client.ZRange(t.Context(), "asynq:{default}:archived", -1, -1).Val()
		if len(ids) == 0 {
			return false
		}
		task, err := f.inspector.GetTaskInfo("default", ids[0])
		return err == nil && task.State == asynq.TaskStateArchived && strings.Contains(task.LastErr, "lost its way")
	})
	f.openGate()
	f.wantOutcomes(f.results(f.submit(0, "resume", "s", "--failed", "--wait", "--json")), "a.graph/1=ok")
}

func TestStaleLookAtTheCancelMarkerDropsNoTask(t *testing.T) {
	f := newFleet(t)
	f.submit(0, "--name", "s", "--algo", "jp", "--seeds", "1..5", "--threads", "1", f.path("a.graph", 10))
	f.submit(0, "cancel", "s")
	marker := f.read(f.stored("sweeps/s/canceled"))
	f.submit(0, "resume", "s")
	// This worker's view of the store is that of an NFS client whose cache still holds the marker.
	stale := testbed.NewGateway(t, f.s3.Addr)
	stale.Set(func(w http.ResponseWriter, r *http.Request, server http.Handler) {
		if !strings.HasSuffix(r.URL.Path, "/canceled") {
			server.ServeHTTP(w, r)
			return
		}
		http.ServeContent(w, r, "", time.Now(), bytes.NewReader(marker))
	})
	f.worker("--s3-endpoint", "http://"+stale.Addr)
	f.untilOK("s", 5)
}
