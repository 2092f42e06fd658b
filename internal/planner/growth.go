package planner

import (
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/colorfleet/colorfleet/internal/ledger"
	"github.com/colorfleet/colorfleet/results"
)

// growth is what a stored sweep lacks of a wanted plan.
type growth struct {
	stored, wanted *ledger.Plan
	// draft is the stored plan with the new graphs and tasks.
	draft *ledger.Plan
	// timeouts holds the stored tasks that are wanted with another timeout, by that timeout.
	timeouts []results.NewTimeout
	notes    []string
	// askedThreads has, by stored task, the thread counts that are wanted of its setting.
	askedThreads [][]int

	names   map[string]bool
	folders folderSet
}

func (g *growth) empty() bool { return g.draft.Len() == g.stored.Len() && len(g.timeouts) == 0 }

// grow finds the runs that are new. It refuses a change that would make them incomparable with the old ones.
func grow(stored, wanted *ledger.Plan) (*growth, error) {
	if err := sameConditions(stored.RunOptions, wanted.RunOptions); err != nil {
		return nil, cannotGrow(stored, "", err)
	}
	if err := firstChange(
		change{"input-format", stored.InputFormat, wanted.InputFormat}, change{"columns", stored.Columns, wanted.Columns},
		change{"queue", stored.Queue, wanted.Queue}, change{"any-worker", fmt.Sprint(stored.AnyWorker), fmt.Sprint(wanted.AnyWorker)},
	); err != nil {
		return nil, cannotGrow(stored, "", err)
	}
	if err := checkSettingsKeepConditions(stored, wanted); err != nil {
		return nil, err
	}
	g := &growth{stored: stored, wanted: wanted, draft: stored.Draft(), names: make(map[string]bool), folders: newFolderSet()}
	g.askedThreads = make([][]int, stored.Len())
	for i, graph := range stored.Graphs {
		g.names[graph.Name], g.folders[strings.ToLower(path.Base(stored.Folder(i)))] = true, true
	}
	if stored.Retries != wanted.Retries {
		g.notes = append(g.notes, fmt.Sprintf("sweep %s keeps its %d retries", stored.ID, stored.Retries))
	}
	storedTasks, wantedTasks := tasksByGraph(stored), tasksByGraph(wanted)
	for i, match := range matchGraphs(stored, wanted) {
		graph, folder, earlier := match, stored.Folder(match), []int(nil)
		if match >= 0 {
			earlier = storedTasks[match]
		} else {
			graph = g.addGraph(wanted.Graphs[i])
		}
		if folder == "" {
			folder = results.SweepFolder(stored.ID) + g.folders.add(g.draft.Graphs[graph].Name)
		}
		if err := g.addTasks(graph, folder, earlier, wantedTasks[i]); err != nil {
			return nil, err
		}
	}
	g.noteNewColorers()
	if len(g.timeouts) == 1 && len(g.timeouts[0].Tasks) == stored.Len() && g.timeouts[0].Seconds == wanted.TimeoutSeconds {
		g.timeouts[0].Tasks = nil
	}
	return g, checkSize(float64(g.draft.Len()), float64(g.draft.Runs()))
}

type change struct{ name, stored, wanted string }

func firstChange(changes ...change) error {
	for _, c := range changes {
		if c.stored != c.wanted {
			return fmt.Errorf("%s is %q there, and cannot become %q", c.name, c.stored, c.wanted)
		}
	}
	return nil
}

func sameConditions(stored, wanted results.RunOptions) error {
	count := func(name string, stored, wanted int) change {
		return change{name, fmt.Sprint(stored), fmt.Sprint(wanted)}
	}
	return firstChange(count("repeat", stored.Repeat, wanted.Repeat), count("warmup", stored.Warmup, wanted.Warmup), count("cores", stored.Cores, wanted.Cores))
}

func cannotGrow(stored *ledger.Plan, part string, cause error) error {
	return fmt.Errorf("cannot extend %ssweep %s: %w, or new runs would not compare with the old; keep the value, or choose another name", part, stored.ID, cause)
}

func tasksByGraph(plan *ledger.Plan) [][]int {
	byGraph := make([][]int, len(plan.Graphs))
	for task := range plan.Len() {
		byGraph[plan.GraphOf(task)] = append(byGraph[plan.GraphOf(task)], task)
	}
	return byGraph
}

// matchGraphs returns, for each wanted graph, the stored one with its file name, content and reading, or -1.
// The rest of a name may differ, since it has only as much of the folder as tells a graph from the others.
func matchGraphs(stored, wanted *ledger.Plan) []int {
	type identity struct {
		file, content string
		reading       results.ReadOptions
	}
	identify := func(plan *ledger.Plan, i int) identity {
		return identity{path.Base(plan.Graphs[i].Name), content(&plan.Graphs[i]), plan.ReadingOf(i)}
	}
	free := make(map[identity][]int)
	for i := range stored.Graphs {
		id := identify(stored, i)
		free[id] = append(free[id], i)
	}
	matches := slices.Repeat([]int{-1}, len(wanted.Graphs))
	for _, byName := range []bool{true, false} {
		for i, graph := range wanted.Graphs {
			id := identify(wanted, i)
			at := slices.IndexFunc(free[id], func(j int) bool { return !byName || stored.Graphs[j].Name == graph.Name })
			if matches[i] < 0 && at >= 0 {
				matches[i] = free[id][at]
				free[id] = slices.Delete(free[id], at, at+1)
			}
		}
	}
	return matches
}

// content identifies what a graph holds, as far as can be told without reading an object in place.
func content(g *results.Graph) string {
	if g.Bucket == "" {
		return g.SHA256
	}
	return fmt.Sprintf("%q %q %q %d %d", g.Bucket, g.Key, g.ETag, g.Size, g.Modified.UnixNano())
}

func (g *growth) addGraph(graph results.Graph) int {
	given := graph.Name
	// The mark goes in front, since the end of a name tells the file's format.
	for version := 2; g.names[graph.Name]; version++ {
		graph.Name = fmt.Sprintf("v%d/%s", version, given)
	}
	if graph.Name != given {
		g.notes = append(g.notes, fmt.Sprintf("the sweep has another graph named %s, whose results stay; this one is %s", given, graph.Name))
	}
	g.names[graph.Name], g.draft.Graphs = true, append(g.draft.Graphs, graph)
	return len(g.draft.Graphs) - 1
}

// addTasks adds the runs of one graph that its earlier tasks lack.
func (g *growth) addTasks(graph int, folder string, earlier, wanted []int) error {
	identify := func(task *results.Task) string { return task.Label + task.ColorerSHA256 }
	bySetting := make(map[string][]int, len(earlier))
	for _, index := range earlier {
		id := identify(new(g.stored.Task(index)))
		bySetting[id] = append(bySetting[id], index)
	}
	for _, index := range wanted {
		task, options := g.wanted.Task(index), g.wanted.OptionsOf(index)
		task.Graph, task.Key, task.Threads = graph, ledger.TaskKey(folder, &task.Setting), slices.Clone(task.Threads)
		for _, twin := range bySetting[identify(&task)] {
			had := g.stored.OptionsOf(twin)
			if err := sameConditions(had, options); err != nil {
				return cannotGrow(g.stored, fmt.Sprintf("%s on %s in ", task.Label, g.stored.Graphs[graph].Name), err)
			}
			if had.TimeoutSeconds != options.TimeoutSeconds {
				g.retime(twin, options.TimeoutSeconds)
			}
			task.Key, g.askedThreads[twin] = g.stored.Task(twin).Key, g.wanted.Threads(index)
			task.Threads = slices.DeleteFunc(task.Threads, func(count int) bool { return slices.Contains(g.stored.Threads(twin), count) })
		}
		// The sweep's own timeout may be about to change, so a task relies on it only if both agree.
		if task.Options = &options; options == g.stored.RunOptions && g.stored.RunOptions == g.wanted.RunOptions {
			task.Options = nil
		}
		if len(task.Threads) > 0 {
			g.draft.Add(task)
		}
	}
	return nil
}

func (g *growth) retime(task int, seconds float64) {
	at := slices.IndexFunc(g.timeouts, func(t results.NewTimeout) bool { return t.Seconds == seconds })
	if at < 0 {
		at, g.timeouts = len(g.timeouts), append(g.timeouts, results.NewTimeout{Seconds: seconds})
	}
	g.timeouts[at].Tasks = append(g.timeouts[at].Tasks, task)
}

func (g *growth) noteNewColorers() {
	versions := make(map[string][]string)
	for task := range g.draft.Len() {
		algo, version := g.draft.ColorerOf(task)
		if slices.Contains(versions[algo], version) {
			continue
		}
		if task >= g.stored.Len() && len(versions[algo]) > 0 {
			g.notes = append(g.notes, fmt.Sprintf("%s has changed, and runs again as version %.12s; its earlier results stay", algo, version))
		}
		versions[algo] = append(versions[algo], version)
	}
}
