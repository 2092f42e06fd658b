package report

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/colorfleet/colorfleet/colorers"
	"github.com/colorfleet/colorfleet/graph"
	"github.com/colorfleet/colorfleet/graph/gen"
	"github.com/colorfleet/colorfleet/internal/report/internal/chart"
	"github.com/colorfleet/colorfleet/internal/report/internal/phrase"
	"github.com/colorfleet/colorfleet/internal/report/internal/plot"
	"github.com/colorfleet/colorfleet/internal/wording"
	"github.com/colorfleet/colorfleet/results"
)

// detailed fills in all that any colorer reports, on a graph of the given number of vertices.
func detailed(vertices int) edit {
	return func(r *results.Result) {
		r.Vertices, r.Edges = vertices, int64(vertices*(vertices-1)/2)
		r.Rounds, r.ActivePerRound, r.ClassSizes = 3, []int{vertices, 2, 1}, []int{5, 1, 3}
		r.Phases = map[string]float64{"color": 0.75 * r.MedianSeconds, "order": 0.25 * r.MedianSeconds}
		r.VerifySeconds = 2
		if r.Algo == "best" {
			r.LowerBound, r.Progress = new(2), []results.Step{{Seconds: 0.001, Colors: 9}, {Seconds: 0.5, Colors: r.Colors}}
		}
	}
}

func loadComplete(r *results.Result) (*graph.Graph, []uint32, error) {
	g, err := gen.Generate(context.Background(), "complete", gen.Options{Params: map[string]string{"n": fmt.Sprint(r.Vertices)}})
	colors := make([]uint32, r.Vertices)
	for v := range colors {
		colors[v] = uint32(v + 1)
	}
	return g, colors, err
}

func charts(t *testing.T, load Loader, sweeps ...Sweep) string {
	t.Helper()
	fragment, err := Charts(sweeps, load)
	if err != nil {
		t.Fatal(err)
	}
	return string(fragment)
}

// figureOf returns the first figure whose caption is the title.
func figureOf(t *testing.T, page, title string) string {
	t.Helper()
	_, rest, found := strings.Cut(page, "<figcaption>"+title+"</figcaption>")
	if !found {
		t.Fatalf("no figure %q", title)
	}
	figure, _, _ := strings.Cut(rest, "</figure>")
	return figure
}

func richSweep(name string) Sweep {
	var runs []*results.Result
	for i, g := range []string{name, "large"} {
		more := detailed(5 + 900*i)
		runs = append(runs,
			ran(g, "bks bias=0 seed=1", 2, 9, 1, more), ran(g, "bks bias=0 seed=1", 8, 9, 0.5/float64(1+3*i), more),
			ran(g, "bks bias=30 seed=1", 2, 6, 2, more), ran(g, "bks bias=30 seed=2", 2, 7, 2, more),
			ran(g, "bks bias=1 seed=1", 2, 8, 3, more), ran(g, "best seed=1", 4, 5, 10, more))
	}
	return sweepOf("s", runs...)
}

func TestEveryChart(t *testing.T) {
	page := charts(t, loadComplete, richSweep("small"))
	for title, want := range map[string][]string{
		"Colors against time, geometric mean of 2 graphs": {"bks bias=0 (2 threads): 1.800x the fewest colors in 1.00s"},
		"Speed-up against threads":                        {">ideal<", "bks bias=0 (8 threads): 4.00x", "mean over 2 graphs", "at 2 threads"},
		"Time against graph size":                         {"large, best (4 threads): 10.0s"},
		"Memory against graph size":                       {"small, best (4 threads): 20.0MiB"},
		"Colors against the parameter bias":               {"6.50 (6-7) colors", "bias (not to scale)", "!best"},
		"Rounds against the parameter bias":               {"bks bias=1 (2 threads): 3 rounds"},
		"Colors against time":                             {`strong" x`, ">lower bound 2<"},
		"Time against threads":                            {`class="shade"`, "Shaded runs had more threads", "bks bias=0 (8 threads): 500ms"},
		"Colors during the search":                        {">lower bound 2<", "best seed=1: 5 colors after 500ms", "!bks"},
		"Active vertices by round":                        {"bks bias=30, round 2: 2 vertices"},
		"Time by phase":                                   {`<i style="width:75%">color</i>`, "order 250ms, color 750ms<", "verify 2.00s"},
		"Class sizes":                                     {"best, class 3: 1 vertex"},
		"The graph in 5 colors":                           {"vertex 4: color 5", "As colored by best seed=1."},
	} {
		checkHas(t, figureOf(t, page, title), want...)
	}
	var best []string
	for _, label := range regexp.MustCompile(`strong"[^>]*>([^<]*)`).FindAllStringSubmatch(figureOf(t, page, "Colors against time"), -1) {
		best = append(best, label[1])
	}
	if got, want := phrase.Listed(best...), "bks bias=0, bks bias=30, best"; got != want {
		t.Errorf("the best trade-offs are %s, want %s", got, want)
	}
}

func TestTrendSkipsBandsWithAFailure(t *testing.T) {
	var runs []*results.Result
	for i := range 14 {
		g := fmt.Sprint("graph", i)
		runs = append(runs, ran(g, "jp", 1, 5, float64(i*i), detailed(i+2)), ran(g, "ldf", 1, 5, float64(i*i), detailed(i+2)))
	}
	ended(results.Timeout, "too slow")(runs[len(runs)-1])
	checkHas(t, figureOf(t, charts(t, nil, sweepOf("s", runs...)), "Time against graph size"),
		"jp (1 thread): 6.00s, mean of 2 graphs", "ldf (1 thread): 1m50s, mean of 2", "jp (1 thread): 2m36s, mean of 2", "!mean of 1 graph")
}

func TestPageIsSelfContainedAndEscaped(t *testing.T) {
	const hostile = `</title></svg><script>"'&`
	sweep := richSweep(hostile)
	for _, r := range sweep.Runs {
		r.CPU, r.Warnings, r.Phases[hostile] = hostile, []string{hostile}, 1
		r.Label += " x=" + hostile
	}
	ended(results.Failed, hostile)(sweep.Runs[len(sweep.Runs)-1])
	var page strings.Builder
	load := func(*results.Result) (*graph.Graph, []uint32, error) { return nil, nil, errors.New(hostile) }
	if err := Write(&page, "html", []Sweep{sweep}, load); err != nil {
		t.Fatal(err)
	}
	checkHas(t, page.String(), "Not drawn: &lt;/title&gt;", "<h2>Failures", "!<script", `!"'&`, "!http:", "!https:", "!url(", "!ZgotmplZ")
}

func TestStyleSheetIsScoped(t *testing.T) {
	rules := regexp.MustCompile(`([^{}]*)\{`).FindAllStringSubmatch(CSS(), -1)
	if len(rules) == 0 {
		t.Fatal("no rules")
	}
	for _, rule := range rules {
		for selector := range strings.SplitSeq(rule[1], ",") {
			if !strings.HasPrefix(strings.TrimPrefix(strings.TrimSpace(selector), "body"), ".report") {
				t.Errorf("%q reaches outside the report", selector)
			}
		}
	}
}

func TestEveryAlgorithmHasItsOwnColor(t *testing.T) {
	owners := map[string]string{chart.StyleOf("unknown", 0).Color: "unknown ones"}
	for _, a := range colorers.Algorithms() {
		color := chart.StyleOf(a.Name, plot.Variants-1).Color
		if owner, taken := owners[color]; taken {
			t.Errorf("%s has the color of %s", a.Name, owner)
		}
		owners[color] = a.Name
	}
}

func TestWrongColoringIsNotDrawn(t *testing.T) {
	short := func(r *results.Result) (*graph.Graph, []uint32, error) {
		g, colors, err := loadComplete(r)
		return g, colors[1:], err
	}
	checkHas(t, charts(t, short, richSweep("small")), "the graph has 5 and the coloring 4", "!<circle")
}

func TestLargeSweepsGiveSmallPages(t *testing.T) {
	t.Parallel()
	algorithms := slices.Sorted(maps.Keys(chart.Styles))
	for _, shape := range []struct{ graphs, algorithms, values, threads int }{{36, 14, 1, 20}, {1000, 10, 1, 1}, {1, 2, 500, 10}} {
		var runs []*results.Result
		for i := range shape.graphs * shape.algorithms * shape.values {
			g, setting := i/(shape.algorithms*shape.values), i%(shape.algorithms*shape.values)
			label := fmt.Sprintf("%s recolor=%d", algorithms[setting/shape.values], setting%shape.values)
			for threads := range shape.threads {
				runs = append(runs, ran(fmt.Sprint("graph", g), label, threads+1, 5+i%7, float64(1+i)/float64(threads+1), detailed(5+g)))
			}
		}
		loads := 0
		load := func(r *results.Result) (*graph.Graph, []uint32, error) { loads++; return loadComplete(r) }
		var page strings.Builder
		if err := Write(&page, "html", []Sweep{sweepOf("s", runs...)}, load); err != nil {
			t.Fatal(err)
		}
		if page.Len() > 5<<20 || loads == 0 || loads > chart.MostDrawings {
			t.Errorf("%+v: %s and %d drawings", shape, wording.Bytes(int64(page.Len())), loads)
		}
	}
}

func TestOddSweepsNeverBreakAFigure(t *testing.T) {
	t.Parallel()
	oddities := []edit{onSlowCPU, onTwoCores, nextVersion, detailed(0), detailed(1), detailed(6), ended("", ""), ended(results.Failed, "bad")}
	sweeps := rapid.SliceOfN(rapid.SliceOfN(rapid.Custom(func(t *rapid.T) *results.Result {
		return ran(
			rapid.SampledFrom([]string{"a", "b", "c"}).Draw(t, "graph"),
			rapid.SampledFrom([]string{"jp seed=1", "jp seed=2", "bks bias=0", "bks bias=1", "best", "first-fit distance=2"}).Draw(t, "label"),
			rapid.SampledFrom([]int{1, 2, 8}).Draw(t, "threads"), rapid.IntRange(0, 3).Draw(t, "colors"),
			rapid.SampledFrom([]float64{0, 1e-9, 1, 1e4}).Draw(t, "seconds"),
			rapid.SliceOfN(rapid.SampledFrom(oddities), 0, 1).Draw(t, "oddity")...)
	}), 1, 40), 1, 2)
	for seed := range 30 {
		var all []Sweep
		for i, runs := range sweeps.Example(seed) {
			all = append(all, sweepOf(fmt.Sprint("s", i), runs...))
		}
		for _, format := range Formats() {
			checkHas(t, written(t, format, all...), "!NaN", "!Inf", "!%!", "!ZgotmplZ")
		}
	}
}
