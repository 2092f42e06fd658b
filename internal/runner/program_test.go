//go:build linux

package runner

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/colorfleet/colorfleet/colorers"
	"github.com/colorfleet/colorfleet/internal/catalog"
	"github.com/colorfleet/colorfleet/internal/coloring"
	"github.com/colorfleet/colorfleet/results"
)

func TestMain(m *testing.M) {
	ServeChild(colorers.Color)
	if len(os.Args) == 3 && os.Args[1] == "hold-mebibytes" {
		size, _ := strconv.Atoi(os.Args[2])
		held := bytes.Repeat([]byte{1}, size<<20)
		fmt.Println(len(held))
		time.Sleep(time.Hour)
	}
	// Under the race detector, each child would otherwise linger for a second.
	_ = os.Setenv("GORACE", "atexit_sleep_ms=0")
	os.Exit(m.Run())
}

// The graph of these tests is the path a-b-c and the isolated vertex d, and proper is a script that colors it.
const (
	pathGraph = "a b\nb c\nd d\n"
	proper    = `printf '70\n0\n70\n0\n' >"$output"` + "\n"
)

// trial is a shell script as a colorer, which knows $graph, $output, $threads and its own folder $dir.
type trial struct {
	*testing.T
	dir     string
	runner  *Runner
	options results.RunOptions
	setting results.Setting
}

func newTrial(t *testing.T, script, moreKeys string) *trial {
	t.Helper()
	tr := &trial{T: t, dir: t.TempDir(), options: results.RunOptions{Repeat: 1}}
	tr.write("mine.sh", "graph=$1 output=$2 threads=$3 dir=${0%/*} self="+os.Args[0]+"\n"+script)
	if !strings.Contains(moreKeys, "command:") {
		moreKeys += "\ncommand: [sh, '{dir}/mine.sh', '{graph}', '{output}', '{threads}']"
	}
	tr.write("mine.yaml", moreKeys)
	known, err := catalog.Load(tr.dir)
	check(t, err)
	algorithm, err := known.Lookup("mine")
	check(t, err)
	resolved, err := algorithm.Resolve(nil)
	check(t, err)
	tr.setting = algorithm.Setting(resolved)
	tr.runner = &Runner{CacheDir: t.TempDir(), CacheSize: 1 << 30, Catalog: known, Log: slog.New(slog.DiscardHandler)}
	return tr
}

func (tr *trial) write(name, text string) {
	check(tr.T, os.WriteFile(filepath.Join(tr.dir, name), []byte(text), 0o600))
}

func (tr *trial) words(name string) []string {
	text, _ := os.ReadFile(filepath.Join(tr.dir, name))
	return strings.Fields(string(text))
}

func (tr *trial) run(ctx context.Context) (*results.Result, []uint32, error) {
	tr.Helper()
	g, err := tr.runner.Open(ctx, Source{
		Input:    &results.Graph{Name: "path.edges", SHA256: "0"},
		Download: downloadOf(pathGraph),
	}, Processors{Count: 1})
	check(tr.T, err)
	defer g.Close()
	result := &results.Result{Setting: tr.setting, Threads: 3}
	found, err := g.Run(ctx, result, tr.options, Processors{Count: 1})
	entries, _ := os.ReadDir(tr.runner.CacheDir)
	if i := slices.IndexFunc(entries, os.DirEntry.IsDir); i >= 0 {
		tr.Errorf("the working folder %s is left", entries[i].Name())
	}
	if err != nil {
		return result, nil, err
	}
	colors, err := coloring.Decode(found.Stored, 4)
	return result, colors, err
}

func (tr *trial) mustRun() *results.Result {
	tr.Helper()
	result, colors, err := tr.run(tr.Context())
	if check(tr.T, err); !slices.Equal(colors, []uint32{2, 1, 2, 1}) || result.Colors != 2 || !result.Verified {
		tr.Errorf("got the coloring %v, with %d colors", colors, result.Colors)
	}
	return result
}

func (tr *trial) mustFail(status results.Status, cause string) {
	tr.Helper()
	_, _, err := tr.run(tr.Context())
	if failure, ok := errors.AsType[*Failure](err); !ok || failure.Status != status || !strings.Contains(failure.Cause, cause) || len(failure.Cause) > 2000 {
		tr.Errorf("got %.3000v, want %s with %q", err, status, cause)
	}
}

func TestAProgramsColoringAndTime(t *testing.T) {
	const pattern = `time: {pattern: 'runtime: (\S+) ms', unit: ms}`
	for name, c := range map[string]struct {
		script, keys string
		seconds      float64
	}{
		"the last time, on stderr":   {proper + "echo seconds=9; echo seconds=0.25 >&2", "", 0.25},
		"the last time, on stdout":   {proper + "echo seconds=9 >&2; printf seconds=0.25", "", 0.25},
		"a pattern":                  {proper + "echo 'total runtime: 250 ms'; echo seconds=9", pattern, 0.25},
		"no time":                    {proper, pattern, 0},
		"printed, around its time":   {`printf '4 0\n3 7\nseconds=0.25\n2 0\n1 7'`, "output: stdout", 0.25},
		"in gzip, from vertex 0":     {`printf 'v,c\n0,7\n1,0\n2,7\n3,0\n' | gzip >"$output"`, "input: csr", 0},
		"without what it cannot see": {`[ "$(cat "$graph")" = "$(printf '0 1\n1 2')" ] && printf '0 9\n1 4\n2 9\n' >"$output"`, "input: edgelist", 0},
		"after a flood":              {proper + "head -c 30000000 /dev/zero; yes | head -n 300000 >&2; echo seconds=0.25 >&2", "", 0.25},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			got := newTrial(t, c.script, c.keys).mustRun()
			if own := c.seconds > 0; own && got.MedianSeconds != c.seconds || own == (got.Timing == results.ProcessTiming) || got.MedianSeconds <= 0 || got.PeakRSSBytes <= 0 {
				t.Errorf("got %+v", got.Outcome)
			}
		})
	}
}

func TestProgramsThatFail(t *testing.T) {
	for name, c := range map[string]struct{ script, keys, cause string }{
		"lies":             {`printf '1\n5\n5\n1\n' >"$output"`, "", "vertices b and c are neighbors, and both have color 5 (in the program's input, vertices 2 and 3 "},
		"lies at distance": {proper, "params: {distance: [2]}", "vertices a and c share a neighbor"},
		"edits its graph":  {`printf '4 0\n\n\n\n\n' >"$graph"; printf '1\n1\n1\n1\n' >"$output"`, "", "vertices a and b"},
		"stops early":      {`printf '1\n2\n1\n' >"$output"`, "", "3 colors for 4 vertices"},
		"writes nothing":   {"echo sorry >&2", "", "missing output: the program ended without writing the file {output}; its standard error ends: sorry"},
		"writes a pipe":    {`mkfifo "$output"`, "", "missing output"},
		"exits badly":      {proper + "yes noise | head -n 9999 >&2; echo the end >&2; exit 3", "", "noise | the end"},
		"names its status": {"exit 3", "", "exit status 3"},
		"crashes":          {"kill -SEGV $$", "", "segmentation fault"},
		"ends its group":   {"kill 0", "", "signal: terminated"},
		"has no time":      {proper + "echo seconds=nan", "", `its time as "nan"`},
		"floods its file":  {`exec yes 1 >"$output"`, "", "more than 16"},
		"floods stdout":    {"exec cat /dev/zero", "output: stdout", "more than 16"},
		"fills its folder": {"truncate -s 2G log; sleep 600", "", "of files to its working folder"},
		"does not build":   {"", "build: [sh, -c, 'echo no compiler >&2; exit 1', '{built}']", "the build of mine failed: the program ended with exit status 1; its standard error ends: no compiler"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			newTrial(t, c.script, c.keys).mustFail(results.Failed, c.cause)
		})
	}
}

func TestEachRepetitionStartsAfresh(t *testing.T) {
	t.Parallel()
	tr := newTrial(t, `[ "$(ls -A)" = graph.graph ] && [ "$(head -n 1 "$graph")" = "4 2" ] || exit 1
		echo spoiled >"$graph"; mkdir locked; touch locked/file; chmod 0 locked
		echo "$threads,$OMP_NUM_THREADS" >>"$dir/starts"; echo "seconds=$(wc -l <"$dir/starts")"
		`+proper, "")
	tr.options = results.RunOptions{Warmup: 1, Repeat: 2}
	if got := tr.mustRun(); !slices.Equal(got.Seconds, []float64{2, 3}) || got.CPUSeconds <= 0 {
		t.Errorf("got %+v", got.Outcome)
	}
	exports, _ := filepath.Glob(filepath.Join(tr.runner.CacheDir, "*.made"))
	if len(exports) != 1 {
		t.Fatalf("the cache holds the exports %v", exports)
	}
	first, _ := os.Stat(exports[0])
	tr.mustRun()
	if second, err := os.Stat(exports[0]); err != nil || !os.SameFile(first, second) {
		t.Errorf("the graph was written again: %v", err)
	}
	check(t, os.WriteFile(exports[0], []byte("4 0\n\n\n\n\nxxxx"), 0o600))
	tr.mustRun()
	if starts := tr.words("starts"); len(starts) != 9 || starts[8] != "3,3" {
		t.Errorf("the program started with %v", starts)
	}
}

func TestAProgramIsBuiltOnce(t *testing.T) {
	t.Parallel()
	tr := newTrial(t, proper, `build: [sh, -c, 'echo once >>"$0/builds"; cp "$1" "$2"', '{dir}', '{dir}/mine.sh', '{built}']
command: [sh, '{built}', '{graph}', '{output}']`)
	tr.mustRun()
	if tr.mustRun(); len(tr.words("builds")) != 1 {
		t.Errorf("it was built %v", tr.words("builds"))
	}
}

func TestAProgramThatChangesGivesNoResult(t *testing.T) {
	t.Parallel()
	if _, _, err := newTrial(t, proper+`echo >>"$0"`, "").run(t.Context()); !errors.Is(err, catalog.ErrMissing) {
		t.Errorf("got %v", err)
	}
}

func TestAProgramGetsNoCredentials(t *testing.T) {
	for name, value := range map[string]string{
		"COLORFLEET_REDIS": "hush", "AWS_SECRET_ACCESS_KEY": "hush", "AWS_PROFILE": "hush", "REDISCLI_AUTH": "hush",
		"FLEET_PASSWORD": "hush", "QUEUE": "redis://:hush@127.0.0.1", "MINIO_ROOT_USER": "hush", "OMP_PLACES": "cores",
	} {
		t.Setenv(name, value)
	}
	tr := newTrial(t, proper+`env >"$dir/env"`, "")
	tr.mustRun()
	if env := strings.Join(tr.words("env"), " "); strings.Contains(env, "hush") || !strings.Contains(env, "OMP_PLACES=cores") {
		t.Errorf("the program's environment has a secret, or lacks a setting")
	}
}

func TestNoProcessOutlivesItsRun(t *testing.T) {
	// One helper stays in the program's group, and one leaves its session and loses its parent.
	const forks = `trap '' TERM; sleep 600 & echo $! $$ >>"$dir/pids"
		(setsid sleep 600 & echo $! >>"$dir/pids")
		`
	for name, end := range map[string]func(*testing.T) *trial{
		"it ends": func(t *testing.T) *trial {
			tr := newTrial(t, forks+proper, "")
			tr.mustRun()
			return tr
		},
		"it is canceled": func(t *testing.T) *trial {
			tr := newTrial(t, forks+"wait", "")
			ctx, cancel := context.WithCancel(t.Context())
			go func() {
				for len(tr.words("pids")) < 3 && ctx.Err() == nil {
					time.Sleep(10 * time.Millisecond)
				}
				cancel()
			}()
			if _, _, err := tr.run(ctx); !errors.Is(err, context.Canceled) {
				t.Errorf("got %v", err)
			}
			return tr
		},
		"it hangs": func(t *testing.T) (tr *trial) {
			// A busy machine may not get as far as the forks in a short time.
			for seconds := 0.5; tr == nil || len(tr.words("pids")) < 3 && seconds < 60; seconds *= 4 {
				tr = newTrial(t, forks+"wait", "")
				tr.options.TimeoutSeconds = seconds
				tr.mustFail(results.Timeout, "--timeout")
			}
			return tr
		},
		"its supervisor is killed": func(t *testing.T) *trial {
			tr := newTrial(t, forks+"kill -KILL $PPID; wait", "")
			if _, _, err := tr.run(t.Context()); err == nil {
				t.Error("the run passed")
			}
			return tr
		},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			pids := end(t).words("pids")
			if len(pids) != 3 {
				t.Errorf("the program noted the processes %v", pids)
			}
			for _, pid := range pids {
				// A process that has ended has no command line, even before it is reaped.
				if command, _ := os.ReadFile("/proc/" + pid + "/cmdline"); len(command) > 0 {
					t.Errorf("%q lives on", command)
					id, _ := strconv.Atoi(pid)
					_ = syscall.Kill(id, syscall.SIGKILL)
				}
			}
		})
	}
}

func TestMemoryCountsAllOfAProgramsProcesses(t *testing.T) {
	t.Parallel()
	const hogs = `for i in 1 2 3; do (setsid "$self" hold-mebibytes 60 >>held &); done
		until [ "$(wc -l <held)" = 3 ]; do sleep 0.05; done
		`
	tr := newTrial(t, hogs+"sleep 1\n"+proper, "")
	if peak := tr.mustRun().PeakRSSBytes; peak < 150<<20 {
		t.Errorf("three processes of 60 MiB peaked at %d bytes", peak)
	}
	tr = newTrial(t, hogs+"sleep 600", "")
	tr.runner.MemoryLimit = 150 << 20
	tr.mustFail(results.OutOfMemory, "--memory-limit is 150 MiB")
}
