package catalog

import (
	"errors"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/colorfleet/colorfleet/graph"
	"github.com/colorfleet/colorfleet/results"
)

const mine = `summary: my colorer
command: ["{dir}/mine", "{graph}", "{output}", "--threads={threads}", "--seed={seed}", "--order={order}", "{bias}", "{{order}} ${HOME} {}"]
parallel: {order: [degree]}
random: true
params:
  order: [natural, degree, "{seed} x"]
  bias: {default: 0.50, min: 0, max: 2e6}
`

func write(t *testing.T, dir string, files map[string]string) string {
	t.Helper()
	for name, text := range files {
		path := filepath.Join(dir, name)
		if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o700), os.WriteFile(path, []byte(text), 0o700)); err != nil {
			t.Fatal(err)
		}
	}
	return dir
}

func load(t *testing.T, files map[string]string) (*Catalog, Algorithm) {
	t.Helper()
	c, err := Load(write(t, t.TempDir(), files))
	if err != nil {
		t.Fatal(err)
	}
	a, err := c.Lookup("mine")
	if err != nil {
		t.Fatal(err)
	}
	return c, a
}

func settingOf(t *testing.T, a Algorithm, params map[string]string) results.Setting {
	t.Helper()
	resolved, err := a.Resolve(params)
	if err != nil {
		t.Fatal(err)
	}
	return a.Setting(resolved)
}

func TestADefinitionBecomesACommand(t *testing.T) {
	c, a := load(t, map[string]string{"sub/mine.yaml": mine, "sub/mine": "", "sub/deeper/x.yaml": "?", ".git/x.yaml": "?"})
	setting := settingOf(t, a, map[string]string{"order": "{seed} x", "bias": "1e6"})
	if want := "mine order={seed}%20x bias=1000000"; setting.Label != want || len(setting.ColorerSHA256) != 64 {
		t.Errorf("got %+v, want the label %s", setting, want)
	}
	setting.Seed = new(uint64(7))
	program, err := c.Program(setting)
	if err != nil {
		t.Fatal(err)
	}
	want := []string{c.dir + "/sub/mine", "G", "O", "--threads=3", "--seed=7", "--order={seed} x", "1000000", "{order} ${HOME} {}"}
	if got := program.Command(setting, 3, Files{Graph: "G", Output: "O"}); !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
	natural, degree := map[string]string{"order": "natural"}, map[string]string{"order": "degree"}
	if a.Threaded(natural) || !a.Threaded(degree) || !a.Randomized(natural) {
		t.Error("parallel or random is not as defined")
	}
}

func TestMistakesHaveAFileLineAndCause(t *testing.T) {
	const ok = "command: [sh]\n"
	for _, c := range []struct{ file, text, want string }{
		{"m.yaml", ok + "parallle: true", `m.yaml:2: unknown key "parallle"; did you mean "parallel"?`},
		{"m.yaml", "summary: x", "m.yaml:1: the definition needs a command"},
		{"m.yaml", "\ncommand: mine a b", "m.yaml:2: a command is a list"},
		{"m.yaml", "command: []", "m.yaml:1: a command is a list"},
		{"m.yaml", "command: [sh, {graph}]", "m.yaml:1: command takes a single value here, not a map; put a text"},
		{"m.yaml", "command:\n- sh\n- '{grpah}'", `m.yaml:3: unknown placeholder {grpah}; did you mean "graph"?`},
		{"m.yaml", "command: [./mine]", `write "{dir}/mine"`},
		{"m.yaml", "command: ['{built}']", "unknown placeholder {built}"},
		{"m.yaml", ok + "build: [make]", "m.yaml:2: the build command must write"},
		{"m.yaml", ok + "input: mts", `m.yaml:2: input cannot be "mts"; did you mean "mtx"?`},
		{"m.yaml", ok + "output: stderr", "m.yaml:2: output cannot be"},
		{"m.yaml", ok + "random: maybe", "m.yaml:2: random must be true or false"},
		{"m.yaml", ok + "params: {a: [x]}\nparallel: {a: y}", `m.yaml:3: a cannot be "y"`},
		{"m.yaml", ok + "params:\n  seed: [1]", "m.yaml:3: a parameter cannot be called seed"},
		{"m.yaml", ok + "params:\n  a b: [1]", "m.yaml:3: a parameter's name"},
		{"m.yaml", ok + "params:\n  a: []", "m.yaml:3: a needs at least one value"},
		{"m.yaml", ok + "params:\n  a: [x, x]", `m.yaml:3: a lists "x" twice`},
		{"m.yaml", ok + "params:\n  a: ['x,y']", "m.yaml:3: --param could not give"},
		{"m.yaml", ok + "params:\n  a: 3", "m.yaml:3: a takes a list of values"},
		{"m.yaml", ok + "params:\n  a: {min: 0}", "m.yaml:3: a needs a default"},
		{"m.yaml", ok + "params:\n  a: {default: 2, max: 1}", "m.yaml:3: the default of a must be a number of at most 1"},
		{"m.yaml", ok + "params:\n  a: {default: 2, min: 3, max: 1}", "m.yaml:3: the min of a is above"},
		{"m.yaml", ok + "params:\n  a: {default: 2, min: nan}", "m.yaml:3: min and max are numbers"},
		{"m.yaml", ok + "time: {pattern: '('}", "m.yaml:2: the pattern is no regular expression"},
		{"m.yaml", ok + "time: {pattern: 't'}", "m.yaml:2: the pattern needs exactly one group"},
		{"m.yaml", ok + "time: {pattern: '(.)', unit: days}", "m.yaml:2: unit cannot be"},
		{"JP.yaml", ok, "JP.yaml:1: JP is a built-in name"},
		{"all.yaml", ok, "all.yaml:1: all is a built-in name"},
		{"a,b.yaml", ok, "a,b.yaml:1: a colorer's name"},
		{"sub/good.yaml", ok, "good is defined in"},
	} {
		_, err := Load(write(t, t.TempDir(), map[string]string{"good.yaml": ok, c.file: c.text}))
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%q: got %v, want %s", c.text, err, c.want)
		}
	}
}

func TestWhatAFingerprintCovers(t *testing.T) {
	const named = "command: [sh, '{dir}/a b.sh', '-cp={dir}/x.jar:{dir}/lib', '{dir}/v-{v}', '{dir}', '{dir}/log-{seed}']\nparams: {v: [1, 2]}\n"
	const listed = "command: ['{dir}/x.jar']\nfiles: ['*.sh', '{dir}/lib']\n"
	for definition, changes := range map[string]map[string]bool{
		named:  {"a b.sh": true, "x.jar": true, "lib/y": true, "lib/new": true, "v-2": true, "notes": false, "lib/__pycache__/y": false},
		listed: {"a b.sh": true, "new.sh": true, "lib/y": true, "x.jar": false, ".#a.sh": false},
	} {
		files := map[string]string{"mine.yaml": definition, "a b.sh": "", "x.jar": "", "lib/y": "", "v-1": "", "v-2": ""}
		_, original := load(t, files)
		differs := func(name, text string) bool {
			edited := maps.Clone(files)
			edited[name] = text
			_, a := load(t, edited)
			return a.Program.Fingerprint != original.Program.Fingerprint
		}
		for name, want := range changes {
			if differs(name, "edited") != want {
				t.Errorf("%q: an edit of %s changes the fingerprint: %t", definition, name, !want)
			}
		}
		if !differs("mine.yaml", definition+"random: true") || differs("mine.yaml", "\ufeff"+strings.ReplaceAll(definition, "\n", "\r\n")) {
			t.Errorf("%q: the fingerprint must follow the definition, but not its line ends", definition)
		}
	}
}

func TestAnEditedPlanIsRefused(t *testing.T) {
	c, a := load(t, map[string]string{"mine.yaml": mine, "mine": ""})
	for name, edit := range map[string]func(*results.Setting){
		"another choice":  func(s *results.Setting) { s.Params["order"] = results.Value{Text: "; rm -rf ~"} },
		"out of range":    func(s *results.Setting) { s.Params["bias"] = results.Value{Text: "-1"} },
		"no number":       func(s *results.Setting) { s.Params["bias"] = results.Value{Text: "NaN"} },
		"a new parameter": func(s *results.Setting) { s.Params["dir"] = results.Value{Text: "/bin"} },
		"one left out":    func(s *results.Setting) { delete(s.Params, "order") },
		"no fingerprint":  func(s *results.Setting) { s.ColorerSHA256 = "" },
	} {
		setting := settingOf(t, a, nil)
		edit(&setting)
		if program, err := c.Program(setting); program != nil || err == nil || errors.Is(err, ErrMissing) {
			t.Errorf("%s: got %v and %v", name, program, err)
		}
	}
	setting := settingOf(t, a, nil)
	setting.Algo = "../mine"
	if _, err := c.Program(setting); !errors.Is(err, ErrMissing) {
		t.Errorf("a path for a name: got %v", err)
	}
}

func TestAWorkerFollowsItsFolder(t *testing.T) {
	c, a := load(t, map[string]string{"mine.yaml": mine, "mine": "1", "unbuilt.yaml": "\ncommand: ['{dir}/unbuilt']"})
	if _, err := c.Lookup("unbuilt"); err == nil || !strings.Contains(err.Error(), "unbuilt.yaml:2: unbuilt lacks a file") {
		t.Errorf("a colorer without its program: got %v", err)
	}
	write(t, c.dir, map[string]string{"mine": "2", "unbuilt": "", "broken.yaml": "?", "absent.yaml": "command: [no-such-program]"})
	offered, warnings := c.Offered()
	if len(offered) != 2 || offered["unbuilt"] == "" || offered["mine"] == a.Program.Fingerprint || len(warnings) != 2 {
		t.Errorf("it offers %v, with the warnings %v", offered, warnings)
	}
	for _, known := range []*Catalog{c, nil} {
		if _, err := known.Program(settingOf(t, a, nil)); !errors.Is(err, ErrMissing) {
			t.Errorf("the earlier version: got %v", err)
		}
	}
}

func TestClock(t *testing.T) {
	_, a := load(t, map[string]string{"mine.yaml": "command: [sh]\ntime: {pattern: 'runtime: (\\S+) ms$', unit: ms}"})
	for line, want := range map[string]Reading{
		"total runtime: 250 ms\r\n": {Text: "250", Seconds: 0.25, Valid: true, ByPattern: true},
		" seconds=1e-3\n":           {Text: "1e-3", Seconds: 0.001, Valid: true},
		"seconds=-1":                {Text: "-1"},
		"seconds=inf":               {Text: "inf"},
		"read_seconds=1":            {},
	} {
		if got, found := a.Program.Clock.Read([]byte(line)); got != want || found != (want.Text != "") {
			t.Errorf("%q: got %+v, want %+v", line, got, want)
		}
	}
}

func TestInputs(t *testing.T) {
	builder := graph.NewBuilder(3)
	builder.AddEdge(2, 0)
	g, err := builder.Build()
	if err != nil {
		t.Fatal(err)
	}
	long := func(n byte) string { return string([]byte{n, 0, 0, 0, 0, 0, 0, 0}) }
	for in, want := range map[Input]string{
		METIS:        "3 1\n3\n\n1\n",
		MatrixMarket: "%%MatrixMarket matrix coordinate pattern symmetric\n3 3 1\n3 1\n",
		DIMACS:       "p edge 3 1\ne 1 3\n",
		EdgeList:     "0 2\n",
		CSR:          "colorcsr" + long(3) + long(2) + long(0) + long(1) + long(1) + long(2) + "\x02\x00\x00\x00\x00\x00\x00\x00",
	} {
		path := filepath.Join(t.TempDir(), "g"+in.Extension())
		err := in.Write(path, g)
		if got, _ := os.ReadFile(path); err != nil || string(got) != want {
			t.Errorf("%s: got %q (%v), want %q", in, got, err, want)
		}
	}
}
