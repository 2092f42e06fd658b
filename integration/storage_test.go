//go:build linux

package integration

import (
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/colorfleet/colorfleet/internal/testbed"
)

// gateway puts a faulty proxy between the programs started from now on and S3.
func (f *fleet) gateway() *testbed.Gateway {
	gateway := testbed.NewGateway(f, f.s3.Addr)
	f.env = append(f.env, "AWS_ENDPOINT_URL=http://"+gateway.Addr)
	return gateway
}

func TestEveryCommandWorksWhileRepliesFail(t *testing.T) {
	f := newFleet(t)
	graph := f.read(f.path("a.graph", 10))
	f.check(os.MkdirAll(filepath.Join(f.s3.Dir, "inputs"), 0o777))
	for i := range 200 {
		f.check(os.WriteFile(filepath.Join(f.s3.Dir, "inputs", fmt.Sprint(i, ".graph")), graph, 0o666))
	}
	f.check(os.WriteFile(filepath.Join(f.s3.Dir, "inputs", "old_$folder$"), nil, 0o666))
	var failed atomic.Int64
	f.gateway().Set(testbed.SlowDown(0.2, 1, &failed))

	planned := f.submit(0, "--dry-run", "s3://inputs/*")
	f.wantText(planned.Stderr.String(), "skipped s3://inputs/old_$folder$")
	if found := strings.Count(planned.Stdout.String(), "s3://inputs/"); found != 200 {
		t.Errorf("%d graphs were found", found)
	}
	f.worker()
	f.wantOutcomes(f.results(f.submit(0, "--name", "s", "--retries", "0", "--threads", "1", "--wait", "--json", "a.graph", "s3://inputs/7.graph")),
		"a.graph/1=ok", "7.graph/1=ok")
	for _, command := range []string{"status", "status s", "report s", "fetch s --out fetched", "cancel s", "resume s", "wait s"} {
		f.submit(0, strings.Fields(command)...)
	}
	if failed.Load() < 40 {
		t.Errorf("only %d replies failed", failed.Load())
	}
}

// outlastOutage begins an outage while a coloring is under way, and ends it once the worker has named it.
// With no retries, only the coloring made before the outage can be the one stored.
func (f *fleet) outlastOutage(says string, begin, end func()) {
	worker := f.faultyWorker()
	waiting := f.startSubmit("--retries", "0", "--threads", "2", "--wait", "--json", f.path("held.graph", testbed.Blocking), f.path("next.graph", 10))
	f.blocked(1)
	f.untilSaid(waiting, "enqueued 2 tasks")
	begin()
	f.openGate()
	f.untilSaid(worker, says)
	f.untilSaid(waiting, says)
	end()
	f.wantOutcomes(f.results(f.ends(waiting, 0)), "held.graph/2=ok", "next.graph/2=ok")
	if log := worker.Stderr.String(); strings.Contains(log, "task left") || strings.Contains(log, "task will be retried") {
		f.Errorf("work was dropped:\n%s", log)
	}
}

func TestPlain404IsAnOutage(t *testing.T) {
	f := newFleet(t)
	gateway := f.gateway()
	f.outlastOutage("answered 404", func() { gateway.Set(testbed.Refuse(http.StatusNotFound, "", nil)) }, func() { gateway.Set(nil) })
}

func TestUnmountedStoreIsAnOutage(t *testing.T) {
	f := newFleet(t)
	mount := filepath.Join(f.dir, "mount")
	f.env = append(f.env, "COLORFLEET_STORE="+mount)
	f.outlastOutage("unmounted", func() {
		f.check(os.Rename(mount, mount+".away"))
		f.check(os.Mkdir(mount, 0o777))
	}, func() {
		// This fails if anything was written to the bare mount point.
		f.check(os.Remove(mount))
		f.check(os.Rename(mount+".away", mount))
	})
}

func TestWorkIsHeldUntilCredentialsAreRenewed(t *testing.T) {
	f := newFleet(t)
	gateway := f.gateway()
	login := func(token string) {
		f.check(os.WriteFile(filepath.Join(f.dir, "keys.new"), fmt.Appendf(nil,
			"[default]\naws_access_key_id = %s\naws_secret_access_key = %s\naws_session_token = %s\n", testbed.AccessKey, testbed.SecretKey, token), 0o600))
		f.check(os.Rename(filepath.Join(f.dir, "keys.new"), filepath.Join(f.dir, "keys")))
	}
	// The real server knows no sessions.
	sessions := func(expired string) {
		gateway.Set(func(w http.ResponseWriter, r *http.Request, server http.Handler) {
			const header = "X-Amz-Security-Token"
			testbed.Refuse(http.StatusBadRequest, "ExpiredToken", func(r *http.Request) bool { return r.Header.Get(header) == expired })(
				w, r, testbed.Without(header, server))
		})
	}
	sessions("none")
	login("first")
	// The renewal comes long after the patience has ended.
	f.env = append(f.env, "AWS_ACCESS_KEY_ID=", "AWS_SHARED_CREDENTIALS_FILE=keys", "COLORFLEET_STORAGE_PATIENCE=1ms")
	f.outlastOutage("session token has expired", func() {
		sessions("first")
		f.wantText(f.submit(3, "status").Stderr.String(), "session token has expired")
	}, func() { login("second") })
}

func TestServiceThatIgnoresIfNoneMatchIsRefusedAtStart(t *testing.T) {
	f := newFleet(t)
	graph := f.path("a.graph", 10)
	f.submit(0, "--name", "earlier", graph)
	var conditional atomic.Int32
	f.gateway().Set(func(w http.ResponseWriter, r *http.Request, server http.Handler) {
		if r.Header.Get("If-None-Match") != "" {
			conditional.Add(1)
		}
		testbed.Without("If-None-Match", server).ServeHTTP(w, r)
	})
	f.wantText(f.submit(2, "--name", "s", graph).Stderr.String(), "ignores the header If-None-Match")
	f.wantText(f.ends(f.start(nil, workerProgram), 2).Stderr.String(), "ignores the header If-None-Match")
	if conditional.Load() != 2 {
		t.Errorf("finding out took %d uploads, want one for each program", conditional.Load())
	}
	f.submit(0, "status", "earlier")
}

// The gateway applies the policy that docs/services.md gives.
func TestPolicyForOnePrefixIsEnough(t *testing.T) {
	f := newFleet(t)
	f.check(os.Mkdir(f.stored(""), 0o777))
	f.gateway().Set(testbed.Refuse(http.StatusForbidden, "AccessDenied", func(r *http.Request) bool {
		if !strings.HasPrefix(r.URL.Path, "/results/ada/") {
			return !r.URL.Query().Has("list-type") || !strings.HasPrefix(r.URL.Query().Get("prefix"), "ada/")
		}
		_, err := os.Stat(filepath.Join(f.s3.Dir, r.URL.Path))
		return err != nil && (r.Method == http.MethodGet || r.Method == http.MethodHead)
	}))
	f.env = append(f.env, "COLORFLEET_STORE=s3://results/ada")
	f.worker()
	f.wantOutcomes(f.results(f.submit(0, "--name", "s", "--threads", "1", "--wait", "--json", f.path("a.graph", 10))), "a.graph/1=ok")
	f.wantText(f.submit(0, "status").Stdout.String(), "1 ok")
	f.wantText(f.submit(2, "status", "--store", "s3://results/bob").Stderr.String(), "s3:ListBucket")
}

func TestCredentialProcessIsAskedOnce(t *testing.T) {
	f := newFleet(t)
	f.upload("inputs", "a.graph", f.path("a.graph", 10))
	f.check(os.WriteFile(filepath.Join(f.dir, "keys.json"), fmt.Appendf(nil, `{"Version":1,"AccessKeyId":%q,"SecretAccessKey":%q}`, testbed.AccessKey, testbed.SecretKey), 0o600))
	f.check(os.WriteFile(filepath.Join(f.dir, "config"), []byte("[default]\ncredential_process = echo >>asked && cat keys.json\n"), 0o600))
	f.env = append(f.env, "AWS_ACCESS_KEY_ID=", "AWS_CONFIG_FILE=config")
	if f.submit(0, "s3://inputs/a.graph"); len(f.read("asked")) != 1 {
		t.Errorf("the process was run %d times", len(f.read("asked")))
	}
	f.check(os.Remove(filepath.Join(f.dir, "keys.json")))
	f.wantText(f.submit(2, "status").Stderr.String(), "credential_process failed", "keys.json")
}

func TestInputInAnotherRegion(t *testing.T) {
	f := newFleet(t)
	f.upload("inputs", "a.graph", f.path("a.graph", 10))
	f.env = append(f.env, "COLORFLEET_STORE=shared", "AWS_REGION=eu-west-3")
	f.worker()
	f.wantOutcomes(f.results(f.submit(0, "--threads", "1", "--wait", "--json", "s3://inputs/*.graph")), "a.graph/1=ok")
}
