package ledger

import (
	"cmp"
	"fmt"
	"iter"
	"maps"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/colorfleet/colorfleet/results"
)

// Plan is a sweep with all its extensions. It keeps 16 bytes for each task, where a
// results.Task takes hundreds. Once it is stored or shared, it never changes.
type Plan struct {
	// Sweep holds all but the tasks.
	results.Sweep

	tasks []packedTask
	kinds []taskKind
	// kindOf finds a kind by its text.
	kindOf map[string]int32
	// folders has each graph's folder, and oddKeys the keys that do not follow from it.
	folders map[int]string
	oddKeys map[int]string
	runs    int

	// original is the plan without its extensions, or nil if it has none.
	original   *Plan
	extensions int
}

type packedTask struct {
	graph, kind int32
	seed        uint64
}

// taskKind is what tasks have in common that differ only in graph and seed.
type taskKind struct {
	// Setting has no seed, in its label or otherwise.
	results.Setting
	threads           []int
	options           *results.RunOptions
	seeded, seedShown bool
}

// NewPlan packs a sweep. More graphs and tasks may be added until the plan is stored.
func NewPlan(sweep results.Sweep) *Plan {
	p := &Plan{Sweep: sweep, kindOf: make(map[string]int32), folders: make(map[int]string), oddKeys: make(map[int]string)}
	p.Sweep.Tasks = nil
	for _, task := range sweep.Tasks {
		p.Add(task)
	}
	return p
}

// Draft returns a copy to which graphs and tasks may be added, for Ledger.Extend.
func (p *Plan) Draft() *Plan {
	draft := *p
	draft.Graphs, draft.tasks, draft.kinds = slices.Clone(p.Graphs), slices.Clone(p.tasks), slices.Clone(p.kinds)
	draft.kindOf, draft.folders, draft.oddKeys = maps.Clone(p.kindOf), maps.Clone(p.folders), maps.Clone(p.oddKeys)
	draft.original, draft.extensions = p.Original(), p.extensions+1
	return &draft
}

// Original returns the plan as it was first stored.
func (p *Plan) Original() *Plan { return cmp.Or(p.original, p) }

// Extensions returns how many times the sweep has grown.
func (p *Plan) Extensions() int { return p.extensions }

// Add appends a task.
func (p *Plan) Add(task results.Task) {
	packed := packedTask{graph: int32(task.Graph)}
	kind := taskKind{Setting: task.Setting, threads: task.Threads, options: task.Options, seeded: task.Seed != nil}
	if kind.seeded {
		packed.seed, kind.Seed = *task.Seed, nil
		kind.Label, kind.seedShown = strings.CutSuffix(kind.Label, seedWords(packed.seed))
	}
	packed.kind = p.intern(kind)
	if _, known := p.folders[task.Graph]; !known {
		p.folders[task.Graph] = path.Dir(task.Key)
	}
	if task.Key != TaskKey(p.folders[task.Graph], &task.Setting) {
		p.oddKeys[len(p.tasks)] = task.Key
	}
	p.tasks, p.runs = append(p.tasks, packed), p.runs+len(task.Threads)
}

func (p *Plan) intern(kind taskKind) int32 {
	// Neighbors in a plan mostly differ in their seed alone.
	if len(p.tasks) > 0 {
		if last := p.tasks[len(p.tasks)-1].kind; p.kinds[last].equal(&kind) {
			return last
		}
	}
	text := fmt.Sprint(kind.Label, kind.ColorerSHA256, kind.threads, kind.options)
	if index, known := p.kindOf[text]; known && p.kinds[index].equal(&kind) {
		return index
	}
	p.kindOf[text], p.kinds = int32(len(p.kinds)), append(p.kinds, kind)
	return p.kindOf[text]
}

func (k *taskKind) equal(other *taskKind) bool {
	return k.Label == other.Label && k.Algo == other.Algo && k.ColorerSHA256 == other.ColorerSHA256 &&
		k.seeded == other.seeded && k.seedShown == other.seedShown && slices.Equal(k.threads, other.threads) && maps.Equal(k.Params, other.Params) &&
		(k.options == other.options || k.options != nil && other.options != nil && *k.options == *other.options)
}

// setTimeout applies a change whose task indexes are in range.
func (p *Plan) setTimeout(change results.NewTimeout) {
	retimed := func(options results.RunOptions) *results.RunOptions {
		options.TimeoutSeconds = change.Seconds
		return &options
	}
	for _, index := range change.Tasks {
		kind := p.kinds[p.tasks[index].kind]
		kind.options = retimed(p.OptionsOf(index))
		p.tasks[index].kind = p.intern(kind)
	}
	if len(change.Tasks) > 0 {
		return
	}
	p.TimeoutSeconds = change.Seconds
	for i, kind := range p.kinds {
		if kind.options != nil {
			p.kinds[i].options = retimed(*kind.options)
		}
	}
}

func seedWords(seed uint64) string { return " seed=" + strconv.FormatUint(seed, 10) }

// WithSeed returns a setting that has no seed yet with the given one.
func WithSeed(setting results.Setting, seed uint64) results.Setting {
	setting.Seed, setting.Label = &seed, setting.Label+seedWords(seed)
	return setting
}

// TaskKey returns the key of a setting's task in a graph's folder. Each version of a user's colorer has its own.
func TaskKey(graphFolder string, setting *results.Setting) string {
	name := strings.ReplaceAll(setting.Label, " ", "_")
	if sum := setting.ColorerSHA256; sum != "" {
		name += "_" + sum[:min(len(sum), 12)]
	}
	return graphFolder + "/" + SafeName(name)
}

// Len returns the number of tasks.
func (p *Plan) Len() int { return len(p.tasks) }

// Runs returns the number of runs.
func (p *Plan) Runs() int { return p.runs }

// Task unpacks one task. Its Params and Threads are shared, and must not be changed.
func (p *Plan) Task(index int) results.Task {
	packed := p.tasks[index]
	kind := &p.kinds[packed.kind]
	task := results.Task{Graph: int(packed.graph), Setting: kind.Setting, Threads: kind.threads, Options: kind.options}
	if kind.seedShown {
		task.Setting = WithSeed(kind.Setting, packed.seed)
	} else if kind.seeded {
		task.Seed = new(packed.seed)
	}
	var odd bool
	if task.Key, odd = p.oddKeys[index]; !odd {
		task.Key = TaskKey(p.folders[task.Graph], &task.Setting)
	}
	return task
}

// Tasks yields each task with its index.
func (p *Plan) Tasks() iter.Seq2[int, results.Task] {
	return func(yield func(int, results.Task) bool) {
		for i := range p.tasks {
			if !yield(i, p.Task(i)) {
				return
			}
		}
	}
}

// GraphOf returns the index of a task's graph, more cheaply than Task.
func (p *Plan) GraphOf(task int) int { return int(p.tasks[task].graph) }

// Threads returns a task's thread counts, more cheaply than Task.
func (p *Plan) Threads(task int) []int { return p.kinds[p.tasks[task].kind].threads }

// ColorerOf returns a task's algorithm and, for a user's own, its fingerprint, more cheaply than Task.
func (p *Plan) ColorerOf(task int) (algo, sha256 string) {
	kind := &p.kinds[p.tasks[task].kind]
	return kind.Algo, kind.ColorerSHA256
}

// OptionsOf returns the options under which a task runs: its own, or else the sweep's.
func (p *Plan) OptionsOf(task int) results.RunOptions {
	return *cmp.Or(p.kinds[p.tasks[task].kind].options, &p.RunOptions)
}

// ReadingOf returns how a graph is read: by its own options, or else by the sweep's.
func (p *Plan) ReadingOf(graph int) results.ReadOptions {
	return *cmp.Or(p.Graphs[graph].Reading, &p.ReadOptions)
}

// Folder returns the folder of a graph's tasks, or "" if it has none.
func (p *Plan) Folder(graph int) string { return p.folders[graph] }

// NeededFormat returns the oldest format whose readers would run every task rightly.
func (p *Plan) NeededFormat() int {
	if p.extensions > 0 ||
		slices.ContainsFunc(p.kinds, func(k taskKind) bool { return k.options != nil || k.ColorerSHA256 != "" }) ||
		slices.ContainsFunc(p.Graphs, func(g results.Graph) bool { return g.Reading != nil }) {
		return results.NewestFormat
	}
	return results.Format
}
