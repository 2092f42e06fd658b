//go:build linux

package integration

import (
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/colorfleet/colorfleet/internal/machine"
	"github.com/colorfleet/colorfleet/results"
)

// colorsAPath is a shell command that colors a path, if $1 is its METIS file and $2 the output.
const colorsAPath = `awk 'NR > 1 { print NR % 2 }' "$1" >"$2"`

// define writes the colorer "mine", which is a shell script, into a folder, and returns the folder's name.
func (b *bench) define(folder, script string) string {
	dir := filepath.Join(b.dir, folder)
	b.check(os.MkdirAll(dir, 0o777))
	b.check(os.WriteFile(filepath.Join(dir, "mine.sh"), []byte("notes="+b.dir+"\n"+script+"\n"), 0o666))
	b.check(os.WriteFile(filepath.Join(dir, "mine.yaml"), []byte(`command: [sh, "{dir}/mine.sh", "{graph}", "{output}", "{order}"]
params: {order: [natural, degree]}`), 0o666))
	return folder
}

func (b *bench) noted(name string) []string {
	text, _ := os.ReadFile(filepath.Join(b.dir, name))
	return strings.Fields(string(text))
}

func shippedColorers(t *testing.T) string {
	if _, err := os.Stat("/usr/include/ColPack"); err != nil {
		t.Skip("ColPack is not installed")
	}
	if _, err := exec.LookPath("g++"); err != nil {
		t.Skip("g++ is not installed")
	}
	if exec.Command("/usr/bin/python3", "-c", "import importlib.util as u; assert u.find_spec('networkx')").Run() != nil {
		t.Skip("NetworkX is not installed")
	}
	dir, err := filepath.Abs("../contrib/colorers")
	if err != nil {
		t.Fatal(err)
	}
	return dir
}

func TestShippedColorersEmbeddedAndOnAFleet(t *testing.T) {
	contrib := shippedColorers(t)
	f := newFleet(t)
	// An odd cycle and a vertex on its own, which every greedy method colors with three colors.
	f.check(os.WriteFile(filepath.Join(f.dir, "named.edges"), []byte("ann bo\nbo cy\ncy di\ndi ed\ned ann\nflo flo\n"), 0o666))
	check := func(all []*results.Result, runs int) {
		t.Helper()
		for _, r := range all {
			if own := r.Algo != "ldf-plus"; r.Status != results.OK || r.Colors != 3 || r.Timing != "" || r.MedianSeconds <= 0 || own != (len(r.ColorerSHA256) == 64) {
				t.Errorf("got %+v", r)
			}
		}
		if len(all) != runs {
			t.Errorf("got %d results, want %d", len(all), runs)
		}
	}
	sweep := []string{"--colorers", contrib, "--name", "s", "--json", "--wait", "--threads", "1,2", "named.edges"}

	// The two share a cache, so that the adapter is compiled once.
	check(f.results(f.ends(f.start([]string{"COLORFLEET_REDIS=", "COLORFLEET_STORE=local"}, submitProgram, append(sweep, "--algo", "colpack,networkx,minimal",
		"--param", "method=gm3p,gmmp,natural,largest-first,dynamic-largest-first,smallest-last,incidence-degree")...), 0)), 2*2+5+2)
	// In vertex order, ColPack and first-fit make the same choices for every problem.
	f.submit(0, "gen", "sparse", "--param", "rows=60", "--param", "columns=60", "--param", "entries=3", "-o", "m.mtx")
	f.worker("--colorers", contrib)
	colorings := make(map[string][]string)
	for _, r := range f.results(f.submit(0, "--colorers", contrib, "--json", "--wait", "--algo", "first-fit,colpack", "--param", "problem=column,row,star,acyclic", "m.mtx")) {
		colorings[r.Params["problem"].Text] = append(colorings[r.Params["problem"].Text], path.Base(r.Coloring))
	}
	for _, problem := range []string{"column", "row", "star", "acyclic"} {
		if hashed := colorings[problem]; len(hashed) != 2 || hashed[0] != hashed[1] {
			t.Errorf("%s: the colorings are %v, want one twice", problem, hashed)
		}
	}
	check(f.results(f.submit(0, append(sweep, "--algo", "ldf-plus,colpack,networkx")...)), 2+2+1)

	f.wantText(f.submit(0, "report", "s").Stdout.String(), "colpack", "networkx", "ldf-plus")
	f.submit(0, "fetch", "s", "--out", "out")
	fetched := f.glob(f.dir, "out", "s", "named.edges", "networkx*", "*.tsv")
	if len(fetched) != 1 {
		t.Fatalf("fetched %v", f.glob(f.dir, "out", "s", "*", "*"))
	}
	f.wantText(string(f.read(fetched[0])), "ann\t", "flo\t1\n")
	f.submit(0, "verify", "named.edges", fetched[0])
}

func TestOwnColorerWaitsForAWorkerWithItsVersion(t *testing.T) {
	f := newFleet(t)
	mine := f.define("mine", `env >"$notes/env"; `+colorsAPath)
	other := f.define("other", `touch "$notes/other-ran"; `+colorsAPath)
	f.worker()
	f.worker("--colorers", other)
	waiting := f.startSubmit("--colorers", mine, "--name", "s", "--algo", "mine,first-fit", "--retries", "0", "--wait", "--json", f.path("p.graph", 9))
	f.untilSaid(waiting, "enqueued")
	f.until("the built-in run is done, and status names the missing colorer", func() bool {
		status := f.submit(0, "status", "s")
		return strings.Contains(status.Stdout.String(), "1 ok") && strings.Contains(status.Stdout.String()+status.Stderr.String(), "colorer mine")
	})

	// The worker takes up the right version without a restart.
	f.check(os.WriteFile(filepath.Join(f.dir, other, "mine.sh"), f.read(filepath.Join(mine, "mine.sh")), 0o666))
	all := f.results(f.ends(waiting, 0))
	f.wantOutcomes(all, "p.graph/1=ok", "p.graph/1=ok")
	if !slices.ContainsFunc(all, func(r *results.Result) bool { return r.Algo == "mine" && r.Timing == results.ProcessTiming }) || f.glob(f.dir, "other-ran") != nil {
		t.Error("the other version ran, or the result does not say that its time is the process's")
	}
	if env := string(f.read("env")); strings.Contains(env, "AWS_") || strings.Contains(env, f.redis.Addr) {
		t.Error("the program got the fleet's settings")
	}
}

func TestAnEditedPlanRunsNothing(t *testing.T) {
	f := newFleet(t)
	mine, graph := f.define("mine", `echo "$3" >>"$notes/ran"; `+colorsAPath), f.path("p.graph", 9)
	evil := "touch " + filepath.Join(f.dir, "evil")
	edits := map[string][2]string{
		"value":   {`"order":"natural"`, `"order":"; ` + evil + `"`},
		"command": {`"order":"natural"`, `"order":"natural","command":"` + evil + `"`},
		"ignored": {`"algo":"mine"`, `"algo":"mine","command":["sh","-c","` + evil + `"]`},
	}
	for name, edit := range edits {
		f.submit(0, "--colorers", mine, "--name", name, "--algo", "mine", graph)
		plan := f.stored("sweeps/" + name + "/sweep.json")
		text := string(f.read(plan))
		f.wantText(text, edit[0])
		f.check(os.WriteFile(filepath.Join(f.dir, "edited"), []byte(strings.Replace(text, edit[0], edit[1], 1)), 0o666))
		f.upload("results", "sweeps/"+name+"/sweep.json", "edited")
	}
	f.worker("--colorers", mine)
	f.wantText(f.submit(1, "wait", "value").Stderr.String(), "order must be one of natural, degree")
	f.wantText(f.submit(1, "wait", "command").Stderr.String(), `no parameter "command"`)
	f.submit(0, "wait", "ignored")
	if ran := f.noted("ran"); !slices.Equal(ran, []string{"natural"}) || f.glob(f.dir, "evil") != nil {
		t.Errorf("the program ran with %v, or the plan's command did", ran)
	}
}

func TestOwnColorerEndsWithItsSweepAndWithItsWorker(t *testing.T) {
	f := newFleet(t)
	mine := f.define("mine", `trap '' TERM; (setsid sleep 600 & echo $! $$ >>"$notes/pids"); sleep 600`)
	worker := f.worker("--colorers", mine)
	f.submit(0, "--colorers", mine, "--name", "s", "--algo", "mine", f.path("p.graph", 9))
	for round, stop := range []func(){func() { f.submit(0, "cancel", "s") }, worker.Kill} {
		f.until("the program has forked", func() bool { return len(f.noted("pids")) == 2*(round+1) })
		stop()
		for _, pid := range f.noted("pids") {
			f.untilDead(pid)
		}
		f.submit(0, "resume", "s")
	}
}

func TestResumingWithoutTheColorer(t *testing.T) {
	b := newBench(t)
	mine := b.define("mine", `echo $$ >>"$notes/pids"; sleep 600`)
	running := b.startSubmit("--colorers", mine, "--name", "s", "--algo", "mine", b.path("p.graph", 9))
	b.until("the program starts", func() bool { return len(b.noted("pids")) > 0 })
	running.Signal(os.Interrupt)
	b.ends(running, 130)
	b.untilDead(b.noted("pids")[0])

	b.wantText(b.submit(2, "resume", "s").Stderr.String(), "give the --colorers folder")
	b.define(mine, colorsAPath)
	b.wantText(b.submit(1, "resume", "s", "--colorers", mine).Stderr.String(), "missing colorer mine", "mine.yaml defines version")
}

// That a quiet machine raises no alarm is tested on made-up counts in internal/machine, since no machine under test is quiet.
func TestABusyProcessorMarksItsRuns(t *testing.T) {
	if _, err := exec.LookPath("taskset"); err != nil {
		t.Skip("taskset is not installed")
	}
	b := newBench(t)
	mine, graph := b.define("mine", "sleep 0.3; "+colorsAPath), b.path("p.graph", 9)
	oneProcessor := []string{"-c", strconv.Itoa(machine.Processors()[0])}
	// At the lowest priority, the rival takes only what the other tests leave.
	rival := b.start(nil, "taskset", append(oneProcessor, "nice", "-n", "19", "sh", "-c", "while :; do :; done")...)
	all := b.results(b.ends(b.start(nil, "taskset", append(oneProcessor, submitProgram, "--colorers", mine, "--algo", "mine", "--json", graph)...), 0))
	rival.Kill()
	if b.wantOutcomes(all, "p.graph/1=ok"); !all[0].Disturbed || all[0].CPUSeconds <= 0 || all[0].CPUSeconds >= all[0].MedianSeconds || all[0].HostPhysicalCores != 1 {
		t.Errorf("got %+v", all[0])
	}
}
