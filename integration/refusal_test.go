//go:build linux

package integration

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/hibiken/asynq"

	"github.com/colorfleet/colorfleet/results"
	"github.com/colorfleet/colorfleet/tasks"
)

func TestWorkerRefusesBadPayloadsAndPlans(t *testing.T) {
	f := newFleet(t)
	f.env = append(f.env, "COLORFLEET_STORE=shared")
	f.submit(0, "--name", "s", "--threads", "1", f.path("a.graph", 10))
	var store results.StoreRecord
	f.check(json.Unmarshal(f.read("shared/store.json"), &store))
	forge := func(id, old, replacement string) {
		plan := bytes.ReplaceAll(f.read("shared/sweeps/s/sweep.json"), []byte(`"id":"s"`), []byte(`"id":"`+id+`"`))
		plan = bytes.ReplaceAll(plan, []byte("sweeps/s/"), []byte("sweeps/"+id+"/"))
		f.check(os.Mkdir(filepath.Join(f.dir, "shared/sweeps", id), 0o777))
		f.check(os.WriteFile(filepath.Join(f.dir, "shared/sweeps", id, "sweep.json"), bytes.Replace(plan, []byte(old), []byte(replacement), 1), 0o666))
	}
	forge("writes", "sweeps/writes/a.graph", "sweeps/writes/../../../escaped")
	forge("reads", `"key":"graphs/`, `"key":"../graphs/`)
	forge("future", `"format":1`, `"format":3`)
	pointTo := func(sweep string, task int) string {
		return fmt.Sprintf(`{"format":1,"store":%q,"sweep":%q,"task":%d}`, store.ID, sweep, task)
	}
	refusals := map[string]string{
		"not JSON":                    "malformed payload",
		`{"format":2,"task":"other"}`: "upgrade the worker",
		`{"format":1,"sweep":"s"}`:    "needs a format, a store and a task",
		pointTo("../../etc", 0):       "is no sweep name",
		pointTo("s", 7):               "names task 7",
		pointTo("absent", 0):          "sweep absent not found",
		pointTo("writes", 0):          "outside its sweep",
		pointTo("reads", 0):           "not that of an uploaded graph",
		pointTo("future", 0):          "it has format 2",
	}
	for payload := range refusals {
		_, err := asynq.NewClientFromRedisClient(f.client).Enqueue(asynq.NewTask(tasks.Type, []byte(payload)))
		f.check(err)
	}
	f.worker()
	causes := f.archived(len(refusals))
	for _, cause := range refusals {
		f.wantText(causes, cause)
	}
	if escaped := f.glob(f.dir, "escaped*"); len(escaped) > 0 {
		t.Errorf("the worker wrote %v", escaped)
	}
	f.submit(0, "wait", "s")
	f.wantText(f.submit(2, "status", "future").Stderr.String(), "written by a newer colorfleet")
}
