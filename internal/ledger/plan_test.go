package ledger

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/colorfleet/colorfleet/objstore"
	"github.com/colorfleet/colorfleet/results"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func unpacked(plan *Plan) *results.Sweep {
	sweep := plan.Sweep
	for _, task := range plan.Tasks() {
		sweep.Tasks = append(sweep.Tasks, task)
	}
	return &sweep
}

// randomSweep has tasks that follow the usual naming, and others that do not.
func randomSweep(seed uint64, tasks int) results.Sweep {
	random := rand.New(rand.NewPCG(seed, 1))
	sweep := results.Sweep{Format: results.Format, ID: "s", Created: time.Unix(1e9, 0).UTC(), RunOptions: results.RunOptions{Repeat: 1}}
	for i := range 3 {
		sweep.Graphs = append(sweep.Graphs, results.Graph{Name: fmt.Sprint("g", i), Bucket: "b", Key: "k"})
	}
	for range tasks {
		task := results.Task{Graph: random.IntN(3), Threads: []int{1, 2, 4}[:1+random.IntN(3)]}
		task.Setting = results.Setting{Algo: "a", Label: []string{"a", "a b=é"}[random.IntN(2)], Params: results.Params{"n": {Text: fmt.Sprint(random.IntN(2)), Literal: true}}}
		switch random.IntN(3) {
		case 0:
			task.Setting = WithSeed(task.Setting, random.Uint64())
		case 1:
			task.Seed = new(random.Uint64N(3))
		}
		if task.Key = TaskKey(fmt.Sprint("sweeps/s/g", task.Graph), &task.Setting); random.IntN(5) == 0 {
			task.Key = fmt.Sprint("sweeps/s/odd/", random.Int())
		}
		sweep.Tasks = append(sweep.Tasks, task)
	}
	return sweep
}

func TestAPlanIsStoredAndReadAsASweepIs(t *testing.T) {
	for seed, tasks := range []int{1, 200, tasksInMemory + 1} {
		l, sweep := newLedger(t), randomSweep(uint64(seed), tasks)
		must(t, l.CreateSweep(t.Context(), NewPlan(sweep)))
		stored, err := l.Read(t.Context(), results.SweepKey("s"))
		must(t, err)
		if plain, _ := json.Marshal(sweep); !bytes.Equal(stored, append(plain, '\n')) {
			t.Fatalf("%d tasks are not stored as encoding/json writes them", tasks)
		}
		plan, err := l.Sweep(t.Context(), "s")
		if must(t, err); !reflect.DeepEqual(unpacked(plan), &sweep) || plan.Runs() != sweep.Runs() {
			t.Fatalf("%d tasks came back changed", tasks)
		}
	}
}

func TestADamagedPlanIsRefused(t *testing.T) {
	l := newLedger(t)
	whole, _ := json.Marshal(randomSweep(1, 2))
	damaged := []string{string(whole) + "{}", strings.Replace(string(whole), `"graph":`, `"graph":42949672`, 1), strings.Replace(string(whole), "sweeps/s/", "x/", 1)}
	for cut := 0; cut < len(whole); cut += 7 {
		damaged = append(damaged, string(whole[:cut]))
	}
	for _, text := range append(damaged, string(whole[:len(whole)-1])) {
		must(t, l.Write(t.Context(), results.SweepKey("s"), []byte(text)))
		if _, err := l.Sweep(t.Context(), "s"); !errors.Is(err, results.ErrMalformed) {
			t.Errorf("%s: %v", text, err)
		}
	}
	must(t, l.Write(t.Context(), results.SweepKey("s"), []byte(`{"format":3,"tasks":"elsewhere"}`)))
	if _, err := l.Sweep(t.Context(), "s"); !errors.Is(err, results.ErrNewerFormat) {
		t.Errorf("a newer plan: %v", err)
	}
}

func TestExtensionsOnlyAdd(t *testing.T) {
	l, ctx, sweep := newLedger(t), t.Context(), randomSweep(2, 5)
	first := NewPlan(sweep)
	must(t, l.CreateSweep(ctx, first))
	if same, err := l.Grown(ctx, first); same != first || err != nil {
		t.Fatalf("a plan grew by itself: %v", err)
	}
	draft := first.Draft()
	draft.Graphs = append(draft.Graphs, results.Graph{Name: "new", Bucket: "b", Key: "k"})
	added := results.Task{Graph: 3, Setting: results.Setting{Algo: "jp", Label: "jp"}, Threads: []int{8}, Key: "sweeps/s/new/jp"}
	draft.Add(added)
	grown, err := l.Extend(ctx, first, draft, []results.NewTimeout{{Seconds: 5}, {Seconds: 9, Tasks: []int{1}}})
	must(t, err)
	if _, err := l.Extend(ctx, first, draft, nil); !errors.Is(err, objstore.ErrExists) {
		t.Errorf("a second extension of the same plan: %v", err)
	}
	var timeouts []float64
	for task := range grown.Len() {
		timeouts = append(timeouts, grown.OptionsOf(task).TimeoutSeconds)
	}
	if !reflect.DeepEqual(grown.Task(5), added) || !reflect.DeepEqual(timeouts, []float64{5, 9, 5, 5, 5, 5}) {
		t.Errorf("got %+v and the timeouts %v", grown.Task(5), timeouts)
	}
	if !reflect.DeepEqual(unpacked(first), &sweep) || grown.Original() != first {
		t.Error("the first plan changed")
	}

	sweep.Created = sweep.Created.Add(time.Hour)
	if namesake, err := l.Grown(ctx, NewPlan(sweep)); err != nil || namesake.Extensions() != 0 {
		t.Errorf("a later sweep of the same name took the extension: %v", err)
	}
}
