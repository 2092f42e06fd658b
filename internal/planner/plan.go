package planner

import (
	"fmt"
	"slices"
	"strconv"
	"time"

	"github.com/colorfleet/colorfleet/internal/ledger"
	"github.com/colorfleet/colorfleet/internal/machine"
	"github.com/colorfleet/colorfleet/results"
)

// Grid is one part of a sweep: a planner's settings crossed with some graphs.
type Grid struct {
	*Planner
	Inputs []Input
}

// Plan expands the sweep over its inputs, graph by graph.
func (p *Planner) Plan(inputs []Input) (*ledger.Plan, error) {
	plan, _, err := p.PlanGrids([]Grid{{p, inputs}})
	return plan, err
}

// PlanGrids expands several grids into one sweep, which has the planner's name and options.
// A run that two grids ask for is there once. It also returns the input of each of the plan's graphs.
func (p *Planner) PlanGrids(grids []Grid) (*ledger.Plan, []Input, error) {
	plan := ledger.NewPlan(results.Sweep{
		Format: results.Format, ID: p.spec.Name, Created: time.Now().UTC(), Version: machine.Version(),
		Queue: p.spec.Queue, Retries: p.spec.Retries, AnyWorker: p.spec.AnyWorker,
		ReadOptions: p.spec.ReadOptions, RunOptions: p.spec.runOptions(),
	})
	if err := checkGridSizes(grids); err != nil {
		return nil, nil, err
	}
	inputs, plannersOf := distinctInputs(grids, plan.ReadOptions)
	names := tellApart(inputs)
	for i, folder := range graphFolders(names) {
		graph := inputs[i].Graph
		graph.Name = names[i]
		plan.Graphs = append(plan.Graphs, graph)
		for _, wishes := range wishesBySetting(plannersOf[i], plan.Cores) {
			addSetting(plan, i, results.SweepFolder(plan.ID)+folder, wishes)
		}
	}
	return plan, inputs, nil
}

// distinctInputs returns each file once for each way in which it is read, and the planners that ask for it.
func distinctInputs(grids []Grid, usual results.ReadOptions) (inputs []Input, plannersOf [][]*Planner) {
	type identity struct {
		location string
		reading  results.ReadOptions
	}
	indexOf := make(map[identity]int)
	for _, grid := range grids {
		for _, input := range grid.Inputs {
			id := identity{input.location(), grid.spec.ReadOptions}
			if input.recipe != nil {
				id.reading = results.ReadOptions{}
			}
			if _, seen := indexOf[id]; !seen {
				if id.reading != usual {
					input.Reading = &id.reading
				}
				indexOf[id], inputs, plannersOf = len(inputs), append(inputs, input), append(plannersOf, nil)
			}
			plannersOf[indexOf[id]] = append(plannersOf[indexOf[id]], grid.Planner)
		}
	}
	return inputs, plannersOf
}

// wish is what one grid asks of one setting.
type wish struct {
	variant
	threads []int
	seeds   seedSet
	options results.RunOptions
}

func wishesBySetting(planners []*Planner, usualCores int) (bySetting [][]wish) {
	indexOf := make(map[string]int)
	for _, p := range planners {
		for _, v := range p.variants {
			// Runs on other processors are another experiment, which must not be pooled with the rest.
			if cores := p.spec.Cores; cores == 0 && usualCores != 0 {
				v.Label += " cores=all"
			} else if cores != usualCores {
				v.Label += " cores=" + strconv.Itoa(cores)
			}
			if _, seen := indexOf[v.Label]; !seen {
				indexOf[v.Label], bySetting = len(bySetting), append(bySetting, nil)
			}
			wishes := &bySetting[indexOf[v.Label]]
			*wishes = append(*wishes, wish{v, p.threadsOf(&v), p.seedsOf(&v), p.spec.runOptions()})
		}
	}
	return bySetting
}

func (p *Planner) threadsOf(v *variant) []int {
	if v.parallel {
		return p.threads
	}
	return []int{1}
}

// seedsOf gives a setting that uses no randomness one seed, which stands for none.
func (p *Planner) seedsOf(v *variant) seedSet {
	if v.randomized {
		return p.seeds
	}
	return seedSet{{}}
}

// addSetting adds a task for each seed of one setting, with the most that any grid asks of it.
func addSetting(plan *ledger.Plan, graph int, folder string, wishes []wish) {
	var spans []span
	for _, w := range wishes {
		spans = append(spans, w.seeds...)
	}
	for seed := range newSeedSet(spans).all() {
		task := results.Task{Graph: graph, Setting: wishes[0].Setting}
		for _, w := range wishes {
			switch {
			case !w.seeds.has(seed):
			case task.Threads == nil:
				task.Threads, task.Options = w.threads, new(w.options)
			default:
				task.Threads = slices.Compact(slices.Sorted(slices.Values(slices.Concat(task.Threads, w.threads))))
				task.Options = new(mostOf(*task.Options, w.options))
			}
		}
		if *task.Options == plan.RunOptions {
			task.Options = nil
		}
		if wishes[0].randomized {
			task.Setting = ledger.WithSeed(task.Setting, seed)
		}
		task.Key = ledger.TaskKey(folder, &task.Setting)
		plan.Add(task)
	}
}

func mostOf(a, b results.RunOptions) results.RunOptions {
	a.Repeat, a.Warmup = max(a.Repeat, b.Repeat), max(a.Warmup, b.Warmup)
	if a.TimeoutSeconds != 0 && (b.TimeoutSeconds == 0 || b.TimeoutSeconds > a.TimeoutSeconds) {
		a.TimeoutSeconds = b.TimeoutSeconds
	}
	return a
}

// checkGridSizes counts before anything is expanded, and so counts twice what two grids share.
func checkGridSizes(grids []Grid) error {
	var tasks, runs float64
	for _, grid := range grids {
		for _, v := range grid.variants {
			count := float64(len(grid.Inputs)) * grid.seedsOf(&v).count()
			tasks += count
			runs += count * float64(len(grid.threadsOf(&v)))
		}
	}
	return checkSize(tasks, runs)
}

func checkSize(tasks, runs float64) error {
	if tasks > MaxTasks || runs > MaxRuns {
		return fmt.Errorf("the plan has %.0f tasks and %.0f runs, and a sweep holds at most %d tasks and %d runs; split it", tasks, runs, MaxTasks, MaxRuns)
	}
	return nil
}
