//go:build linux

package integration

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/hibiken/asynq"
	"github.com/redis/go-redis/v9"

	"github.com/colorfleet/colorfleet/graph"
	"github.com/colorfleet/colorfleet/graph/format"
	"github.com/colorfleet/colorfleet/graph/gen"
	"github.com/colorfleet/colorfleet/internal/sweep"
	"github.com/colorfleet/colorfleet/internal/testbed"
	"github.com/colorfleet/colorfleet/results"
)

// patience bounds every wait. It is far above what any step needs, so no test depends on speed.
const patience = 3 * time.Minute

// bench is a working directory in which programs run.
type bench struct {
	*testing.T
	dir string
	env []string
}

// fleet is a bench with a Redis and an S3 server of its own. The store is the bucket "results".
type fleet struct {
	*bench
	redis, s3 *testbed.Service
	client    *redis.Client
	inspector *asynq.Inspector
	gate      string
}

func newBench(t *testing.T) *bench {
	t.Parallel()
	dir := t.TempDir()
	return &bench{T: t, dir: dir, env: []string{"COLORFLEET_CACHE_DIR=" + filepath.Join(dir, "cache"), "GORACE=atexit_sleep_ms=0"}}
}

func newFleet(t *testing.T, redisArgs ...string) *fleet {
	f := &fleet{bench: newBench(t), redis: testbed.Redis(t, redisArgs...), s3: testbed.S3(t), gate: t.TempDir()}
	f.env = slices.Concat(f.env, testbed.S3Env(f.s3.Addr), []string{"COLORFLEET_REDIS=redis://" + f.redis.Addr, "COLORFLEET_STORE=s3://results"})
	f.client = redis.NewClient(&redis.Options{Addr: f.redis.Addr})
	f.inspector = asynq.NewInspectorFromRedisClient(f.client)
	t.Cleanup(func() { _ = f.client.Close() })
	return f
}

func (b *bench) check(err error) {
	b.Helper()
	if err != nil {
		b.Fatal(err)
	}
}

func (b *bench) wantText(text string, parts ...string) {
	b.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			b.Errorf("want %q in:\n%s", part, text)
		}
	}
}

func (b *bench) within(limit time.Duration, what string, holds func() bool) {
	b.Helper()
	for deadline := time.Now().Add(limit); !holds(); time.Sleep(25 * time.Millisecond) {
		if time.Now().After(deadline) {
			b.Fatalf("waited %s until %s", limit, what)
		}
	}
}

func (b *bench) until(what string, holds func() bool) {
	b.Helper()
	b.within(patience, what, holds)
}

func (b *bench) untilSaid(p *testbed.Process, text string) {
	b.Helper()
	said := func() bool { return strings.Contains(p.Stderr.String(), text) }
	if b.until("a process says "+text, func() bool { return said() || p.Ended() }); !said() {
		b.Fatalf("a process ended without saying %q:\n%s", text, &p.Stderr)
	}
}

func (b *bench) start(env []string, program string, args ...string) *testbed.Process {
	b.Helper()
	p, err := testbed.Start(b.dir, slices.Concat(b.env, env), program, args...)
	b.check(err)
	b.Cleanup(func() {
		p.Kill()
		output := p.Stdout.String() + p.Stderr.String()
		if strings.Contains(output, "DATA RACE") || strings.Contains(output, testbed.SecretKey) || strings.Contains(output, redisPassword) {
			b.Error("a process met a data race or showed a secret")
		}
		if b.Failed() {
			b.Logf("%s %s\n%.4000s", filepath.Base(program), strings.Join(args, " "), output)
		}
	})
	return p
}

func (b *bench) startSubmit(args ...string) *testbed.Process {
	return b.start(nil, submitProgram, args...)
}

// ends waits for a process, and requires an exit code.
func (b *bench) ends(p *testbed.Process, code int) *testbed.Process {
	b.Helper()
	b.until("a process ends", p.Ended)
	if got := p.Wait(); got != code {
		b.Fatalf("exit code %d, want %d:\n%s", got, code, &p.Stderr)
	}
	return p
}

func (b *bench) submit(code int, args ...string) *testbed.Process {
	b.Helper()
	return b.ends(b.startSubmit(args...), code)
}

func (b *bench) status(id string) (summary sweep.Summary) {
	b.Helper()
	b.check(json.Unmarshal([]byte(b.submit(0, "status", id, "--json").Stdout.String()), &summary))
	return summary
}

// results reads what a submit with --json printed.
func (b *bench) results(p *testbed.Process) (all []*results.Result) {
	b.Helper()
	for line := range strings.Lines(p.Stdout.String()) {
		result, err := results.DecodeResult([]byte(line))
		b.check(err)
		all = append(all, result)
	}
	return all
}

// wantOutcomes requires exactly these results, each written as graph/threads=status.
func (b *bench) wantOutcomes(all []*results.Result, want ...string) {
	b.Helper()
	var got []string
	for _, r := range all {
		got = append(got, fmt.Sprintf("%s/%d=%s", r.Graph, r.Threads, r.Status))
	}
	slices.Sort(got)
	if slices.Sort(want); !slices.Equal(got, want) {
		b.Fatalf("got %v, want %v", got, want)
	}
}

func (b *bench) save(name string, g *graph.Graph) string {
	b.Helper()
	file := filepath.Join(b.dir, name)
	b.check(os.MkdirAll(filepath.Dir(file), 0o777))
	b.check(format.WriteFile(file, g))
	return name
}

// path writes a path graph, and returns the file's name.
func (b *bench) path(name string, vertices int) string {
	builder := graph.NewBuilder(vertices)
	for v := 1; v < vertices; v++ {
		builder.AddEdge(v-1, v)
	}
	g, err := builder.Build()
	b.check(err)
	return b.save(name, g)
}

func (b *bench) rgg(vertices int) *graph.Graph {
	g, err := gen.Generate(b.Context(), "rgg", gen.Options{Seed: 1, Params: map[string]string{"n": strconv.Itoa(vertices)}})
	b.check(err)
	return g
}

func (b *bench) read(name string) []byte {
	b.Helper()
	if !filepath.IsAbs(name) {
		name = filepath.Join(b.dir, name)
	}
	data, err := os.ReadFile(name)
	b.check(err)
	return data
}

func (b *bench) glob(pattern ...string) []string {
	matches, err := filepath.Glob(filepath.Join(pattern...))
	b.check(err)
	return matches
}

func (f *fleet) worker(args ...string) *testbed.Process {
	f.Helper()
	p := f.start(nil, workerProgram, args...)
	f.untilSaid(p, "worker started")
	return p
}

// faultyWorker starts a worker whose colorer is faultyColor.
func (f *fleet) faultyWorker(args ...string) *testbed.Process {
	f.Helper()
	p := f.start([]string{testbed.GateVariable + "=" + f.gate}, faultyProgram, args...)
	f.untilSaid(p, "worker started")
	return p
}

// blocked waits until so many runs have come to the gate, and returns their process ids.
func (f *fleet) blocked(runs int) (pids []string) {
	f.Helper()
	f.until("a run comes to the gate", func() bool { return len(f.glob(f.gate, "[0-9]*")) >= runs })
	for _, file := range f.glob(f.gate, "[0-9]*") {
		pids = append(pids, filepath.Base(file))
	}
	return pids
}

func (f *fleet) openGate() { f.check(os.WriteFile(filepath.Join(f.gate, "open"), nil, 0o666)) }

func (b *bench) untilDead(pid string) {
	b.Helper()
	b.within(10*time.Second, "process "+pid+" is dead", func() bool {
		status, err := os.ReadFile("/proc/" + pid + "/status")
		return err != nil || bytes.Contains(status, []byte("(zombie)"))
	})
}

// stored returns the path under which the S3 server keeps a key of the store.
func (f *fleet) stored(key string) string { return filepath.Join(f.s3.Dir, "results", key) }

func (f *fleet) upload(bucket, key, file string) {
	f.Helper()
	service, err := testbed.S3Client(f.s3.Addr, 0)
	f.check(err)
	store, err := service.Bucket(bucket, "")
	f.check(err)
	f.check(store.Prepare(f.Context()))
	data := f.read(file)
	f.check(store.Put(f.Context(), key, bytes.NewReader(data), int64(len(data))))
}

// archived waits until asynq's archive holds so many tasks, and returns their causes.
func (f *fleet) archived(tasks int) (causes string) {
	f.Helper()
	f.until("the archive fills", func() bool {
		archive, _ := f.inspector.ListArchivedTasks("default")
		causes = ""
		for _, task := range archive {
			causes += task.LastErr + "\n"
		}
		return len(archive) == tasks
	})
	return causes
}

func (f *fleet) queued() *asynq.QueueInfo {
	f.Helper()
	info, err := f.inspector.GetQueueInfo("default")
	f.check(err)
	return info
}
