package results

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"
)

// AutoThreads is the thread count that stands for the cores of the worker that takes the task.
const AutoThreads = 0

// Sweep is the stored plan of a sweep. It never changes once written: a sweep grows by an Extension.
type Sweep struct {
	Format  int       `json:"format"`
	ID      string    `json:"id"`
	Created time.Time `json:"created"`
	Version string    `json:"version"`
	// Embedded says that submit started the sweep in its own process, with no fleet.
	Embedded bool   `json:"embedded,omitempty"`
	Queue    string `json:"queue"`
	Retries  int    `json:"retries"`
	// AnyWorker lets a worker take a task although it has fewer cores than the task has threads.
	AnyWorker bool `json:"any_worker,omitempty"`

	RunOptions
	ReadOptions
	Graphs []Graph `json:"graphs"`
	Tasks  []Task  `json:"tasks"`
}

// RunOptions apply to every run of a sweep.
type RunOptions struct {
	Repeat int `json:"repeat"`
	Warmup int `json:"warmup"`
	// Cores and TimeoutSeconds are 0 for no limit.
	Cores          int     `json:"cores,omitempty"`
	TimeoutSeconds float64 `json:"timeout_seconds,omitempty"`
}

// ReadOptions override what the readers would detect.
type ReadOptions struct {
	InputFormat string `json:"input_format,omitempty"`
	Columns     string `json:"columns,omitempty"`
}

// Graph is one input: a file uploaded to the store, or an object read in place.
type Graph struct {
	Name string `json:"name"`
	// Bucket is empty for an uploaded file, whose Key is in the store and whose SHA256 is known.
	Bucket string `json:"bucket,omitempty"`
	Key    string `json:"key"`
	Size   int64  `json:"size"`
	SHA256 string `json:"sha256,omitempty"`
	// ETag and Modified tell whether an object read in place has changed since submission.
	ETag     string    `json:"etag,omitempty"`
	Modified time.Time `json:"modified,omitzero"`
	// Reading, if set, stands in for the sweep's ReadOptions.
	Reading *ReadOptions `json:"reading,omitempty"`
}

// Task is one graph under one setting. One worker runs all its thread counts.
type Task struct {
	// Graph is an index into the sweep's graphs.
	Graph int `json:"graph"`
	Setting
	Threads []int `json:"threads"`
	// Key is the folder of the task's results and colorings.
	Key string `json:"key"`
	// Options, if set, stand in for the sweep's RunOptions.
	Options *RunOptions `json:"options,omitempty"`
}

// Runs returns the number of runs in the plan.
func (s *Sweep) Runs() int {
	runs := 0
	for i := range s.Tasks {
		runs += len(s.Tasks[i].Threads)
	}
	return runs
}

// NewResult returns the result of a run with only what the plan knows. Its Status is empty.
func (s *Sweep) NewResult(task *Task, threads int) *Result {
	graph := &s.Graphs[task.Graph]
	return &Result{
		Format: Format, Sweep: s.ID, Graph: graph.Name, GraphSHA256: graph.SHA256,
		Setting: task.Setting, Threads: threads,
	}
}

// DecodeSweep reads a stored plan. It refuses one that is malformed or of a
// newer format, and one whose tasks would write outside the sweep's folder.
func DecodeSweep(data []byte) (*Sweep, error) {
	var s Sweep
	if err := decode(data, &s, NewestFormat); err != nil {
		return nil, err
	}
	if err := s.check(); err != nil {
		return nil, fmt.Errorf("%w: %w", ErrMalformed, err)
	}
	s.shareParams()
	return &s, nil
}

// shareParams lets tasks with equal parameters use one map, since the maps are most of a large plan's memory.
func (s *Sweep) shareParams() {
	first := make(map[string]Params)
	for i := range s.Tasks {
		task := &s.Tasks[i]
		label, _, _ := strings.Cut(task.Label, " seed=")
		if shared, seen := first[label]; !seen {
			first[label] = task.Params
		} else if maps.Equal(shared, task.Params) {
			task.Params = shared
		}
	}
}

func (s *Sweep) check() error {
	if err := CheckSweepID(s.ID); err != nil {
		return err
	}
	if err := cmp.Or(s.RunOptions.check(), checkGraphs(s.Graphs)); err != nil {
		return err
	}
	for i := range s.Tasks {
		if err := s.CheckTask(&s.Tasks[i]); err != nil {
			return fmt.Errorf("task %d %w", i, err)
		}
	}
	return nil
}

func (o *RunOptions) check() error {
	if o.Repeat < 1 || o.Warmup < 0 || o.Cores < 0 || o.TimeoutSeconds < 0 {
		return fmt.Errorf("repeat %d, warmup %d, cores %d or timeout %g is out of range", o.Repeat, o.Warmup, o.Cores, o.TimeoutSeconds)
	}
	return nil
}

func checkGraphs(graphs []Graph) error {
	for _, g := range graphs {
		if g.Bucket == "" && (g.SHA256 == "" || !inside(g.Key, GraphFolder(g.SHA256))) {
			return fmt.Errorf("graph %q has the key %q, which is not that of an uploaded graph", g.Name, g.Key)
		}
	}
	return nil
}

// CheckTask refuses a task that does not fit the sweep, or that would write outside its folder.
func (s *Sweep) CheckTask(task *Task) error {
	switch {
	case task.Graph < 0 || task.Graph >= len(s.Graphs):
		return fmt.Errorf("names graph %d of %d", task.Graph, len(s.Graphs))
	case len(task.Threads) == 0 || slices.Min(task.Threads) < 0:
		return fmt.Errorf("has the thread counts %v", task.Threads)
	case !inside(task.Key, SweepFolder(s.ID)):
		return fmt.Errorf("has the key %q, outside its sweep", task.Key)
	case task.Options != nil:
		if err := task.Options.check(); err != nil {
			return fmt.Errorf("has options in which %w", err)
		}
	}
	return nil
}

func inside(key, folder string) bool {
	return strings.HasPrefix(key, folder) && !slices.Contains(strings.Split(key, "/"), "..")
}
