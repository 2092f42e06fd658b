package monitor

import (
	"io"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/alicebob/miniredis/v2"
	"github.com/redis/go-redis/v9"

	"github.com/colorfleet/colorfleet/internal/coloring"
	"github.com/colorfleet/colorfleet/internal/ledger"
	"github.com/colorfleet/colorfleet/internal/planner"
	"github.com/colorfleet/colorfleet/internal/sweep"
	"github.com/colorfleet/colorfleet/objstore"
	"github.com/colorfleet/colorfleet/results"
)

const markup = `<img src=x onerror=alert(1)>"`

type site struct {
	*testing.T
	server *Server
	fleet  *sweep.Fleet
}

func (s *site) check(err error) {
	s.Helper()
	if err != nil {
		s.Fatal(err)
	}
}

// newSite serves a sweep "s" of one graph with a hostile name, whose three runs are ok, failed and not done.
// Redis is the one in memory that an embedded sweep's monitor has.
func newSite(t *testing.T, opts Options, withRedis bool) *site {
	s := &site{T: t}
	store, err := objstore.NewDir(t.TempDir())
	s.check(err)
	s.fleet = &sweep.Fleet{Ledger: &ledger.Ledger{Store: store}, Note: func(string) {}}
	if withRedis {
		s.fleet.Redis = redis.NewClient(&redis.Options{Addr: miniredis.RunT(t).Addr()})
	}
	file := filepath.Join(t.TempDir(), markup+".txt")
	s.check(os.WriteFile(file, []byte("1 2\n"), 0o666))
	library := &planner.Library{Ledger: s.fleet.Ledger, Note: s.fleet.Note}
	inputs, err := library.FindInputs(t.Context(), []string{file})
	s.check(err)
	p, err := planner.New(planner.Spec{Name: "s", Algorithms: "ldf-plus", Threads: "1..3", Seeds: "1", Repeat: 1, Queue: "default"}, nil)
	s.check(err)
	plan, err := p.Plan(inputs)
	s.check(err)
	_, err = library.Save(t.Context(), plan, inputs, func(string, int64) (func(int64), func()) { return func(int64) {}, func() {} })
	s.check(err)

	task := new(plan.Task(0))
	stored, hash, err := coloring.Encode([]uint32{1, 2})
	s.check(err)
	ok, failed := plan.NewResult(task, 1), plan.NewResult(task, 2)
	ok.Status, ok.Coloring = results.OK, task.ColoringKey(hash)
	ok.GraphFacts = results.GraphFacts{Vertices: 2, Edges: 1, FirstVertex: 1, InputFormat: "edgelist", Warnings: []string{markup}}
	ok.Outcome = results.Outcome{Colors: 2, Verified: true, Seconds: []float64{1}, MedianSeconds: 1, ClassSizes: []int{1, 1}}
	failed.Status, failed.Error, failed.Host = results.Failed, markup, markup
	s.check(s.fleet.Write(t.Context(), ok.Coloring, stored))
	s.check(s.fleet.PutResult(t.Context(), task.ResultKey(1), ok))
	s.check(s.fleet.PutResult(t.Context(), task.ResultKey(2), failed))

	opts.Address = "127.0.0.1:0"
	s.server, err = Listen(opts)
	s.check(err)
	s.server.Serve(s.fleet)
	t.Cleanup(s.server.Close)
	return s
}

// ask sends "METHOD /path" with headers as name and value, requires a status, and returns the body.
func (s *site) ask(line string, status int, headers ...string) string {
	s.Helper()
	method, path, _ := strings.Cut(line, " /")
	request, err := http.NewRequestWithContext(s.Context(), method, s.server.URL()+path, nil)
	s.check(err)
	for i := 0; i < len(headers); i += 2 {
		request.Header.Set(headers[i], headers[i+1])
	}
	request.Host = request.Header.Get("Host")
	response, err := http.DefaultClient.Do(request)
	s.check(err)
	defer func() { _ = response.Body.Close() }()
	body, err := io.ReadAll(response.Body)
	if s.check(err); response.StatusCode != status {
		s.Errorf("%s %v: status %d, want %d: %.300s", line, headers, response.StatusCode, status, body)
	}
	return string(body)
}

func (s *site) shows(line, text string) {
	s.Helper()
	if body := s.ask(line, http.StatusOK); !strings.Contains(body, text) || strings.Contains(body, "<img src=x") {
		s.Errorf("%s lacks %q, or holds a user's markup:\n%s", line, text, body)
	}
}

func TestStoredSweepsWithoutRedis(t *testing.T) {
	s := newSite(t, Options{}, false)
	s.shows("GET /", "1 ok, 1 failed, 1 unfinished")
	s.shows("GET /sweeps/s", "&lt;img src=x")
	s.shows("GET /sweeps/s/tasks/0", "The reader warned: &lt;img")
	s.shows("GET /sweeps/s/charts", "<svg")
	s.shows("GET /sweeps/s/report/html", "<svg")
	s.shows("GET /sweeps/s/tasks/0/t1.tsv", "1\t1\n2\t2\n")
	s.shows("GET /sweeps/s/tasks/0/t2.json", `"status":"failed"`)
	if csv := s.ask("GET /sweeps/s/report/csv", http.StatusOK); !strings.Contains(csv, ",ldf-plus,") {
		t.Errorf("the CSV is %s", csv)
	}
	for _, path := range []string{"/workers", "/queues/", "/sweeps/absent", "/sweeps/..%2F..", "/sweeps/s/tasks/1", "/sweeps/s/tasks/0/t2.tsv", "/sweeps/s/tasks/0/t3.json", "/templates/layout.html"} {
		s.ask("GET "+path, http.StatusNotFound)
	}
}

func TestCancelResumeAndQueues(t *testing.T) {
	s := newSite(t, Options{}, true)
	s.shows("POST /sweeps/s/cancel", "1 ok, 1 failed, 1 canceled")
	s.shows("POST /sweeps/s/resume", "1 ok, 1 failed, 1 queued")
	s.shows("GET /sweeps/s", "no live worker")
	s.shows("GET /workers", "No worker is alive")
	s.shows("GET /queues/api/queues", `"pending":1`)
	s.shows("GET /queues/api/queues/default/pending_tasks", `.txt: ldf-plus`)
	if page := s.ask("GET /queues/", http.StatusOK); !strings.Contains(page, "Asynq") || strings.Contains(page, "https://") {
		t.Errorf("asynqmon's page is %s", page)
	}
}

func TestCancelOfOneTaskPointsToItsSweep(t *testing.T) {
	s := newSite(t, Options{}, true)
	for _, route := range []string{"/s:0:a.txt:jp:1f:cancel", ":cancel_all", ":batch_cancel"} {
		if body := s.ask("POST /queues/api/queues/default/active_tasks"+route, http.StatusConflict); !strings.Contains(body, "submit cancel SWEEP") {
			t.Errorf("%s: got %s", route, body)
		}
	}
	s.shows("GET /queues/", "cancel its sweep")
}

var writes = []string{"POST /sweeps/s/cancel", "POST /sweeps/s/resume", "POST /queues/api/queues/default:pause", "DELETE /queues/api/queues/default/pending_tasks:delete_all"}

func TestGuards(t *testing.T) {
	open, readOnly, locked := newSite(t, Options{}, true), newSite(t, Options{ReadOnly: true}, true), newSite(t, Options{Password: "pw"}, true)
	for _, write := range writes {
		open.ask(write, http.StatusForbidden, "Origin", "http://other.example")
		open.ask(write, http.StatusForbidden, "Sec-Fetch-Site", "same-site")
		readOnly.ask(write, http.StatusForbidden)
		locked.ask(write, http.StatusUnauthorized)
	}
	for _, s := range []*site{open, readOnly, locked} {
		if canceled, _ := s.fleet.Canceled(t.Context(), "s"); canceled {
			t.Error("a refused request canceled the sweep")
		}
	}
	if strings.Contains(readOnly.ask("GET /sweeps/s", http.StatusOK), "<button") {
		t.Error("a read-only page has a button")
	}
	for _, read := range []string{"GET /", "GET /queues/api/queues"} {
		open.ask(read, http.StatusForbidden, "Host", "rebound.example")
		open.ask(read, http.StatusOK, "Host", "localhost:9999")
		locked.ask(read, http.StatusUnauthorized, "Authorization", "Basic YTpi")
		locked.ask(read, http.StatusOK, "Authorization", "Basic YTpwdw==")
	}
	locked.ask("GET /healthz", http.StatusOK)
}
