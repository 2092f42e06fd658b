package sweep

import (
	"crypto/rand"
	"fmt"
	"strings"
	"time"

	"github.com/colorfleet/colorfleet/graph/format"
	"github.com/colorfleet/colorfleet/internal/catalog"
	"github.com/colorfleet/colorfleet/internal/ledger"
	"github.com/colorfleet/colorfleet/internal/machine"
	"github.com/colorfleet/colorfleet/internal/queue"
	"github.com/colorfleet/colorfleet/results"
)

// The limits of one sweep. Every worker holds the whole plan in memory.
const (
	MaxTasks   = 1_000_000
	MaxRuns    = 10_000_000
	maxRepeats = 1_000_000
	maxRetries = 1000
)

// Spec is a sweep as the flags of submit give it, without its graphs.
type Spec struct {
	Name                       string
	Algorithms, Threads, Seeds string
	Params                     []string
	Repeat, Warmup, Cores      int
	Timeout                    time.Duration
	Queue                      string
	Retries                    int
	AnyWorker                  bool
	results.ReadOptions
	// Catalog is nil where only the built-in algorithms are known.
	Catalog *catalog.Catalog
}

// Planner is a checked Spec.
type Planner struct {
	spec     Spec
	variants []variant
	threads  []int
	seeds    seedSet
}

// NewPlanner checks all of a sweep that can be checked without its graphs.
func NewPlanner(spec Spec, note func(string)) (*Planner, error) {
	if spec.Name == "" {
		spec.Name = time.Now().UTC().Format("20060102-150405-") + strings.ToLower(rand.Text()[:4])
	}
	if err := spec.check(); err != nil {
		return nil, err
	}
	p := &Planner{spec: spec}
	var err error
	if p.variants, err = parseVariants(spec.Catalog, spec.Algorithms, spec.Params, note); err != nil {
		return nil, err
	}
	if p.threads, err = parseThreads(spec.Threads); err != nil {
		return nil, err
	}
	p.seeds, err = parseSeeds(spec.Seeds)
	return p, err
}

func (s *Spec) check() error {
	for _, flag := range []struct {
		name             string
		value, low, high int
	}{
		{"repeat", s.Repeat, 1, maxRepeats}, {"warmup", s.Warmup, 0, maxRepeats},
		{"cores", s.Cores, 0, MaxThreads}, {"retries", s.Retries, 0, maxRetries},
	} {
		if flag.value < flag.low || flag.value > flag.high {
			return fmt.Errorf("--%s %d is out of range: give %d to %d", flag.name, flag.value, flag.low, flag.high)
		}
	}
	if s.Timeout < 0 {
		return fmt.Errorf("--timeout %s is negative", s.Timeout)
	}
	if err := results.CheckSweepID(s.Name); err != nil {
		return fmt.Errorf("--name: %w", err)
	}
	if err := queue.CheckName(s.Queue); err != nil {
		return fmt.Errorf("--queue: %w", err)
	}
	return format.Options{Format: s.InputFormat, Columns: s.Columns}.Check()
}

// Plan expands the sweep over its inputs, graph by graph.
func (p *Planner) Plan(inputs []Input) (*ledger.Plan, error) {
	if err := p.checkSize(len(inputs)); err != nil {
		return nil, err
	}
	plan := ledger.NewPlan(results.Sweep{
		Format: results.Format, ID: p.spec.Name, Created: time.Now().UTC(), Version: machine.Version(),
		Queue: p.spec.Queue, Retries: p.spec.Retries, AnyWorker: p.spec.AnyWorker, ReadOptions: p.spec.ReadOptions,
		RunOptions: results.RunOptions{Repeat: p.spec.Repeat, Warmup: p.spec.Warmup, Cores: p.spec.Cores, TimeoutSeconds: p.spec.Timeout.Seconds()},
	})
	template := p.tasksOfOneGraph()
	names := tellApart(inputs)
	for i, folder := range graphFolders(names) {
		graph := inputs[i].Graph
		graph.Name = names[i]
		plan.Graphs = append(plan.Graphs, graph)
		for _, task := range template {
			task.Graph, task.Key = i, results.SweepFolder(plan.ID)+folder+"/"+task.Key
			plan.Add(task)
		}
	}
	return plan, nil
}

func (p *Planner) threadsOf(v *variant) []int {
	if v.parallel {
		return p.threads
	}
	return []int{1}
}

func (p *Planner) checkSize(graphs int) error {
	var tasks, runs float64
	for i := range p.variants {
		count := float64(graphs)
		if p.variants[i].randomized {
			count *= p.seeds.count()
		}
		tasks += count
		runs += count * float64(len(p.threadsOf(&p.variants[i])))
	}
	if tasks > MaxTasks || runs > MaxRuns {
		return fmt.Errorf("the plan has %.0f tasks and %.0f runs, and a sweep holds at most %d tasks and %d runs; split it", tasks, runs, MaxTasks, MaxRuns)
	}
	return nil
}

// tasksOfOneGraph returns tasks whose keys are only the setting's folder.
func (p *Planner) tasksOfOneGraph() (tasks []results.Task) {
	for _, v := range p.variants {
		add := func(setting results.Setting) {
			folder := ledger.SafeName(strings.ReplaceAll(setting.Label, " ", "_"))
			tasks = append(tasks, results.Task{Setting: setting, Threads: p.threadsOf(&v), Key: folder})
		}
		if !v.randomized {
			add(v.Setting)
			continue
		}
		for seed := range p.seeds.all() {
			setting := v.Setting
			setting.Seed, setting.Label = &seed, fmt.Sprintf("%s seed=%d", v.Label, seed)
			add(setting)
		}
	}
	return tasks
}
