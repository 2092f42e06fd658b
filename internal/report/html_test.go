package report

import (
	"errors"
	"fmt"
	"regexp"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/colorfleet/colorfleet/colorers"
	"github.com/colorfleet/colorfleet/graph"
	"github.com/colorfleet/colorfleet/internal/report/internal/chart"
	"github.com/colorfleet/colorfleet/internal/report/internal/fixture"
	"github.com/colorfleet/colorfleet/internal/report/internal/phrase"
	"github.com/colorfleet/colorfleet/internal/wording"
	"github.com/colorfleet/colorfleet/results"
)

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

func TestEveryChart(t *testing.T) {
	page := charts(t, fixture.LoadComplete, fixture.RichSweep("small"))
	for title, want := range map[string][]string{
		"Colors against time, geometric mean of 2 graphs": {"bks bias=0 (2 threads): 1.800x the fewest colors in 1.00s"},
		"Speed-up against threads":                        {">ideal<", "bks bias=0 (8 threads): 4.00x", "mean over 2 graphs", "at 2 threads"},
		"Time against graph size":                         {"large, best (4 threads): 10.0s"},
		"Memory against graph size":                       {"small, best (4 threads): 20.0MiB"},
		"Colors against the parameter bias":               {"6.50 (6-7) colors", "bias (not to scale)", "!best"},
		"Rounds against the parameter bias":               {"bks bias=1 (2 threads): 3 rounds"},
		"Colors against time":                             {`fill="#1c2128">best<`, ">lower bound 2<"},
		"Time against threads":                            {`class="shade"`, "Shaded runs had more threads", "bks bias=0 (8 threads): 500ms"},
		"Colors during the search":                        {">lower bound 2<", "best seed=1: 5 colors after 500ms", "!bks"},
		"Active vertices by round":                        {"bks bias=30, round 2: 2 vertices"},
		"Time by phase":                                   {">color<", "order\u00a0250ms, color\u00a0750ms<", "verify\u00a02.00s"},
		"Performance profile of time, over 2 graphs":      {"bks bias=30 (2 threads): within 2x of the fastest on 2 of 2 graphs", ">time / fastest"},
		"Performance profile of colors, over 2 graphs":    {"bks bias=0 (2 threads): within 1.8x of the fewest on 2 of 2 graphs"},
		"Class sizes":                                     {"best, class 3: 1 vertex"},
		"The graph in 5 colors":                           {"vertex 4: color 5", "As colored by best seed=1."},
	} {
		fixture.Has(t, figureOf(t, page, title), want...)
	}
	var best []string
	for _, label := range regexp.MustCompile(`fill="#1c2128">(b[^<]*)`).FindAllStringSubmatch(figureOf(t, page, "Colors against time"), -1) {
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
		runs = append(runs, fixture.Ran(g, "jp", 1, 5, float64(i*i), fixture.Detailed(i+2)), fixture.Ran(g, "ldf", 1, 5, float64(i*i), fixture.Detailed(i+2)))
	}
	fixture.Ended(results.Timeout, "too slow")(runs[len(runs)-1])
	fixture.Has(t, figureOf(t, charts(t, nil, fixture.Sweep("s", runs...)), "Time against graph size"),
		"jp (1 thread): 6.00s, mean of 2 graphs", "ldf (1 thread): 1m50s, mean of 2", "jp (1 thread): 2m36s, mean of 2", "!mean of 1 graph")
}

func TestPageIsSelfContainedAndEscaped(t *testing.T) {
	const hostile = `</title></svg><script>"'&`
	sweep := fixture.RichSweep(hostile)
	for _, r := range sweep.Runs {
		r.CPU, r.Warnings, r.Phases[hostile] = hostile, []string{hostile}, 1
		r.Label += " x=" + hostile
	}
	fixture.Ended(results.Failed, hostile)(sweep.Runs[len(sweep.Runs)-1])
	var page strings.Builder
	load := func(*results.Result) (*graph.Graph, []uint32, error) { return nil, nil, errors.New(hostile) }
	if err := Write(&page, "html", []Sweep{sweep}, load); err != nil {
		t.Fatal(err)
	}
	fixture.Has(t, page.String(), "Not drawn: &lt;/title&gt;", "<h2>Failures", "!<script", `!"'&`, "!http:", "!https:", "!url(", "!ZgotmplZ")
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

func TestWrongColoringIsNotDrawn(t *testing.T) {
	short := func(r *results.Result) (*graph.Graph, []uint32, error) {
		g, colors, err := fixture.LoadComplete(r)
		return g, colors[1:], err
	}
	fixture.Has(t, charts(t, short, fixture.RichSweep("small")), "the graph has 5 and the coloring 4", "!vertex 1: color")
}

func TestLargeSweepsGiveSmallPages(t *testing.T) {
	t.Parallel()
	algorithms := colorers.Algorithms()
	for _, shape := range []struct{ graphs, algorithms, values, threads int }{{36, 14, 1, 20}, {1000, 10, 1, 1}, {1, 2, 500, 10}} {
		var runs []*results.Result
		for i := range shape.graphs * shape.algorithms * shape.values {
			g, setting := i/(shape.algorithms*shape.values), i%(shape.algorithms*shape.values)
			label := fmt.Sprintf("%s recolor=%d", algorithms[setting/shape.values].Name, setting%shape.values)
			for threads := range shape.threads {
				runs = append(runs, fixture.Ran(fmt.Sprint("graph", g), label, threads+1, 5+i%7, float64(1+i)/float64(threads+1), fixture.Detailed(5+g)))
			}
		}
		loads := 0
		load := func(r *results.Result) (*graph.Graph, []uint32, error) { loads++; return fixture.LoadComplete(r) }
		var page strings.Builder
		if err := Write(&page, "html", []Sweep{fixture.Sweep("s", runs...)}, load); err != nil {
			t.Fatal(err)
		}
		if page.Len() > 5<<20 || loads == 0 || loads > chart.ForPage.Drawn {
			t.Errorf("%+v: %s and %d drawings", shape, wording.Bytes(int64(page.Len())), loads)
		}
	}
}

func TestOddSweepsNeverBreakAFigure(t *testing.T) {
	t.Parallel()
	oddities := []fixture.Edit{fixture.Disturbed, fixture.ProcessTimed, fixture.Revision("a"), fixture.Revision("b"), fixture.OnSlowCPU, fixture.OnTwoCores, fixture.NextVersion, fixture.Detailed(0), fixture.Detailed(1), fixture.Detailed(6), fixture.Ended("", ""), fixture.Ended(results.Failed, "bad")}
	sweeps := rapid.SliceOfN(rapid.SliceOfN(rapid.Custom(func(t *rapid.T) *results.Result {
		return fixture.Ran(
			rapid.SampledFrom([]string{"a", "b", "c"}).Draw(t, "graph"),
			rapid.SampledFrom([]string{"jp seed=1", "jp seed=2", "bks bias=0", "bks bias=1", "best", "first-fit distance=2", "ido problem=column"}).Draw(t, "label"),
			rapid.SampledFrom([]int{1, 2, 8}).Draw(t, "threads"), rapid.IntRange(0, 3).Draw(t, "colors"),
			rapid.SampledFrom([]float64{0, 1e-9, 1, 1e4}).Draw(t, "seconds"),
			rapid.SliceOfN(rapid.SampledFrom(oddities), 0, 1).Draw(t, "oddity")...)
	}), 1, 40), 1, 2)
	for seed := range 30 {
		var all []Sweep
		for i, runs := range sweeps.Example(seed) {
			all = append(all, fixture.Sweep(fmt.Sprint("s", i), runs...))
		}
		for _, format := range Formats() {
			fixture.Has(t, written(t, format, all...), "!NaN", "!Inf", "!%!", "!ZgotmplZ")
		}
	}
}

func TestChartsLeaveOutGraphsThatHaveNotBegun(t *testing.T) {
	sweep := fixture.Sweep("s",
		fixture.Ran("begun", "jp", 1, 5, 1), fixture.Ran("begun", "ldf", 1, 0, 0, fixture.Unfinished),
		fixture.Ran("waiting", "jp", 1, 0, 0, fixture.Unfinished), fixture.Ran("bad", "jp", 1, 0, 0, fixture.TimedOut))
	fixture.Has(t, charts(t, nil, sweep), ">begun<", ">unfinished<", ">bad<", "!waiting")
	fixture.Has(t, written(t, "html", sweep), ">waiting<")
}
