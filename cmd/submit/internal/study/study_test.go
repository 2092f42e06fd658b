package study

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/colorfleet/colorfleet/internal/catalog"
	"github.com/colorfleet/colorfleet/internal/ledger"
	"github.com/colorfleet/colorfleet/internal/planner"
)

func planFile(t *testing.T, path string, spec planner.Spec, given ...string) (*ledger.Plan, error) {
	s, err := Read(path)
	if err != nil {
		return nil, err
	}
	dir, err := s.Colorers()
	if err == nil {
		spec.Catalog, err = catalog.Load(dir)
	}
	if err != nil {
		return nil, err
	}
	library := &planner.Library{Ledger: &ledger.Ledger{}, Note: func(string) {}}
	plan, _, err := s.Plan(t.Context(), library, Flags{Spec: spec, Given: func(flag string) bool { return slices.Contains(given, flag) }})
	return plan, err
}

// planText plans a study beside the graphs a.graph and b.graph, in a folder whose name looks like a glob.
func planText(t *testing.T, text string, spec planner.Spec, given ...string) (*ledger.Plan, error) {
	dir := filepath.Join(t.TempDir(), "run [1] {x}")
	if err := os.Mkdir(dir, 0o777); err != nil {
		t.Fatal(err)
	}
	for name, content := range map[string]string{"s.yaml": text, "a.graph": "1 0\n\n", "b.graph": "1 0\n\n"} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(content), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	return planFile(t, filepath.Join(dir, "s.yaml"), spec, given...)
}

func describe(plan *ledger.Plan) string {
	lines := []string{plan.ID}
	for i, task := range plan.Tasks() {
		lines = append(lines, fmt.Sprint(plan.Graphs[task.Graph].Name, " ", task.Label, " ", task.Threads, " x", plan.OptionsOf(i).Repeat))
	}
	return strings.Join(lines, "; ")
}

func TestPlans(t *testing.T) {
	for _, c := range []struct{ name, text, want string }{
		{"no grids", "graphs: '*'\n", "s; a.graph ldf-plus [0] x1; b.graph ldf-plus [0] x1"},
		{"values as typed", "\ufeffname: 010\r\ngraphs: a.graph\r\nrepeat: 010\r\nqueue: no\r\nalgo: jp\r\nseeds: [010]\r\n", "010; a.graph jp seed=10 [0] x10"},
		{
			"grids inherit, override and overlap",
			"graphs: a.graph\nalgo: jp\nthreads: 1\ngrids:\n- {seeds: 1..2}\n- {seeds: [2, 3], threads: 4, repeat: 2}\n- {graphs: b.graph}\n",
			"s; a.graph jp seed=1 [1] x1; a.graph jp seed=2 [1 4] x2; a.graph jp seed=3 [4] x2; b.graph jp seed=1 [1] x1",
		},
		{
			"a parameter goes to the grids that take it",
			"graphs: a.graph\nparam: {ties: high}\ngrids: [{algo: seq-ldf}, {algo: dsatur}, {algo: ldf-plus, param: ties=low}]\n",
			"s; a.graph seq-ldf ties=high [1] x1; a.graph dsatur [1] x1; a.graph ldf-plus [0] x1",
		},
		{
			"the default algorithm suits a grid's problem",
			"graphs: a.graph\nparam: {problem: column}\ngrids: [{}, {algo: ido}, {param: {problem: vertex}}]\n",
			"s; a.graph seq-ldf problem=column [1] x1; a.graph ido problem=column [1] x1; a.graph ldf-plus [0] x1",
		},
		{"several cores stay apart", "graphs: a.graph\ncores: [1, 2]\n", "s; a.graph ldf-plus cores=1 [0] x1; a.graph ldf-plus cores=2 [0] x1"},
		{
			"generated graphs",
			"graphs: [{gen: rgg, param: {n: [2^3, 8]}, seed: 4..5}, {gen: queen, seed: [1, 2]}]\n",
			"s; rgg_n=8_seed=4.graph ldf-plus [0] x1; rgg_n=8_seed=5.graph ldf-plus [0] x1; queen_n=8.graph ldf-plus [0] x1",
		},
	} {
		t.Run(c.name, func(t *testing.T) {
			plan, err := planText(t, c.text, planner.DefaultSpec())
			if err != nil {
				t.Fatal(err)
			}
			if got := describe(plan); got != c.want {
				t.Errorf("got  %s\nwant %s", got, c.want)
			}
		})
	}
}

func TestFlagsWin(t *testing.T) {
	spec := planner.DefaultSpec()
	spec.Name, spec.Algorithms, spec.Repeat, spec.Params = "flag", "seq-ldf", 7, []string{"ties=high"}
	plan, err := planText(t, "name: file\ngraphs: a.graph\ngrids: [{algo: bks, repeat: 2, param: {bias: 1}}, {param: {ties: low}}]\n", spec, "name", "algo", "repeat", "param")
	if err != nil {
		t.Fatal(err)
	}
	if got := describe(plan); got != "flag; a.graph seq-ldf ties=high [1] x7" {
		t.Error(got)
	}
}

func TestRefusalsGiveTheLine(t *testing.T) {
	for text, want := range map[string]string{
		"thraeds: 2":                                     `:2: unknown key "thraeds"; did you mean "threads"?`,
		"grids:\n- {algo: jp}\n- {seed: 1}":              `:4: unknown key "seed"; did you mean "seeds"?`,
		"algo:\n- jp\n- ldfplus":                         `:4: unknown algorithm "ldfplus"; did you mean "ldf-plus"?`,
		"threads:\n- 1\n- 0":                             `:4: threads "0": give auto`,
		"repeat: 1e3":                                    `:2: "1e3" is no whole number`,
		"repeat: 0":                                      `:2: repeat 0 is out of range`,
		"repeat: [1, 2]":                                 `:2: repeat takes a single value`,
		"timeout: 90":                                    `:2: timeout "90" is no time`,
		"name: a/b":                                      `:2: name: "a/b" is no sweep name`,
		"input-format: metsi":                            `:2: input-format cannot be "metsi"; did you mean "metis"?`,
		"param:\n  tie: low":                             `:3: the study's algorithms have no parameter "tie"; did you mean "ties"?`,
		"param:\n  ties:\n  - low\n  - hihg":             `:5: ties cannot be "hihg"; did you mean "high"?`,
		"grids:\n- algo: bks\n  param: {bias: no}":       `:4: `,
		"grids:\n- algo: jp\n  param: {bias: 1}":         `:4: the grid's algorithms have no parameter "bias"`,
		"grids:\n- queue: big":                           `:3: queue holds for the whole sweep`,
		"store: s3://results":                            `:2: a study cannot set store`,
		"redis: redis://host":                            `:2: a study cannot set redis`,
		"colorers: nowhere":                              `:2: colorers: `,
		"grids:\n- graphs: c.graph":                      `:3: no file matches c.graph`,
		"grids:\n- graphs: {gen: rg}":                    `:3: unknown kind of graph "rg"; did you mean "rgg"?`,
		"grids:\n- graphs: {gen: rgg, seed: 1..1000000}": `:3: seed: 1..1000000 makes too many`,
		"grids:\n- graphs:\n    gen: rgg\n    param:\n      n: -1": `:6: rgg: n="-1" must be`,
	} {
		if _, err := planText(t, "graphs: a.graph\n"+text+"\n", planner.DefaultSpec()); err == nil || !strings.Contains(err.Error(), "s.yaml"+want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}

func TestTheShippedStudiesPlan(t *testing.T) {
	files, _ := filepath.Glob("../../../../studies/*.yaml")
	if len(files) < 5 {
		t.Fatalf("found only %v", files)
	}
	for _, file := range files {
		if plan, err := planFile(t, file, planner.DefaultSpec()); err != nil || plan.Runs() == 0 {
			t.Errorf("%s: %v", file, err)
		}
	}
}
