package report

import (
	"errors"
	"io"
	"strings"
	"testing"

	"github.com/colorfleet/colorfleet/internal/report/internal/fixture"
	"github.com/colorfleet/colorfleet/results"
)

func TestTableGivesIntervalSpeedupAndRate(t *testing.T) {
	checkTable(t, []Sweep{fixture.Sweep("s",
		fixture.Ran("a", "jp", 2, 7, 3.5, fixture.Repeated(6, 1, 5, 2, 4, 3)),
		fixture.Ran("a", "jp", 4, 7, 2.5, fixture.Repeated(1, 2, 2.5, 3, 4)),
		fixture.Ran("a", "jp", 8, 7, 7),
	)},
		"a|jp|2|7|3.50s|1.00s-6.00s|6|1.00x|100%|1.71k|20.0MiB\n",
		"a|jp|4|7|2.50s|too few|5|1.40x|70%|2.40k|20.0MiB\n",
		"a|jp|8|7|7.00s|too few|1|0.50x|12%|857|20.0MiB|oversubscribed\n",
		"Under 6 samples are too few", "same graph and setting at 2 threads", "!Ranking", "!Failures", "!Mixed")
}

func TestSeedsGiveOneSampleEach(t *testing.T) {
	many := fixture.Repeated(1, 1, 1, 1, 1, 1, 1)
	checkTable(t, []Sweep{fixture.Sweep("s",
		fixture.Ran("a", "jp seed=1", 1, 7, 1, many), fixture.Ran("a", "jp seed=1", 2, 7, 0.5),
		fixture.Ran("a", "jp seed=2", 1, 9, 9, many), fixture.Ran("a", "jp seed=2", 2, 0, 0, fixture.Ended(results.Timeout, "took over 1s")),
	)},
		"a|jp|1|8.00 (7-9)|5.00s|2 seeds|1.00x",
		// Against both seeds of the baseline, the survivor would seem 10 times as fast.
		"a|jp|2|7|500ms|1 of 2 seeds|2.00x|100%|12.0k|20.0MiB|1 timeout\n",
		"1, 2|3 ok, 1 timeout\n", "!95% interval", "timeout|1|a|jp|took over 1s")
}

func TestUnlikeMachinesStayApart(t *testing.T) {
	for note, other := range map[string]fixture.Edit{
		"Machine A: Slow, 4 cores, colorfleet v1":      fixture.OnSlowCPU,
		"Machine A: Fast, 2 of 4 cores, colorfleet v1": fixture.OnTwoCores,
		"Mixed versions": fixture.NextVersion,
	} {
		checkTable(t, []Sweep{fixture.Sweep("s",
			fixture.Ran("a", "jp", 1, 7, 60, other), fixture.Ran("a", "jp", 2, 7, 2), fixture.Ran("a", "jp", 4, 7, 1),
			fixture.Ran("b", "jp seed=1", 1, 7, 1, other), fixture.Ran("b", "jp seed=2", 1, 7, 3),
		)}, note, "a|jp|1|7|60.0s|1|-|-|100|20.0MiB|A\n", "a|jp|4|7|1.00s|1|2.00x|100%|6.00k|20.0MiB|B\n",
			"b|jp|1|7|1.00s|1 of 2 seeds", "b|jp|1|7|3.00s|1 of 2 seeds")
	}
}

func TestDifferentBaselinesAreNamedInEachRow(t *testing.T) {
	checkTable(t, []Sweep{fixture.Sweep("s",
		fixture.Ran("a", "jp", 1, 7, 4), fixture.Ran("a", "jp", 4, 7, 1),
		fixture.Ran("b", "jp", 1, 0, 0, fixture.Ended(results.OutOfMemory, "killed")), fixture.Ran("b", "jp", 2, 7, 3), fixture.Ran("b", "jp", 4, 7, 2),
	)}, "4.00x|1 thread|100%", "1.50x|2 threads|75%", "b|jp|1|-|-|-|-|-|-|out_of_memory")
}

func TestComparingSweeps(t *testing.T) {
	otherContent := func(r *results.Result) { r.GraphSHA256 = "other" }
	renamed := func(r *results.Result) { r.Graph = "dir/c" }
	checkTable(t, []Sweep{
		fixture.Sweep("old",
			fixture.Ran("a", "jp", 1, 7, 10, fixture.Repeated(9, 9.5, 10.5, 11)), fixture.Ran("a", "ldf", 1, 7, 10, fixture.Repeated(7, 9, 11, 13)),
			fixture.Ran("a", "sdl", 1, 7, 10), fixture.Ran("b", "jp", 1, 7, 10), fixture.Ran("c", "jp", 1, 7, 10)),
		fixture.Sweep("new",
			fixture.Ran("a", "jp", 1, 7, 5, fixture.Repeated(3, 4, 6, 7), fixture.NextVersion), fixture.Ran("a", "ldf", 1, 7, 11, fixture.Repeated(8, 10, 12, 14)),
			fixture.Ran("a", "sdl", 1, 7, 2, fixture.OnSlowCPU), fixture.Ran("b", "jp", 1, 7, 3, otherContent), fixture.Ran("c", "jp", 1, 7, 12, renamed)),
	},
		"a|jp|new|1|7|5.00s|4|-50.0% (p=0.029)", "a|ldf|new|1|7|11.0s|4|~ (p=0.686)", "c|jp|new|1|7|12.0s|1|+20.0% (untested)",
		"a|sdl|new|1|7|2.00s|1|-|", "b (old)|jp|old", "b (new)|jp|new|1|7|3.00s|1|-|")
}

func TestUnfinishedSweep(t *testing.T) {
	sweep := fixture.Sweep("s", fixture.Ran("a", "jp", results.AutoThreads, 0, 0, fixture.Ended("", "")))
	checkTable(t, []Sweep{sweep, sweep}, "Sweep s\n", "1 unfinished", "a|jp|auto|-|-|-|-|-|-|unfinished")
	fixture.Has(t, written(t, "html", sweep), "nothing to chart", "!<svg")
}

func TestProofsAreNoted(t *testing.T) {
	bounded := func(bound int) fixture.Edit {
		return func(r *results.Result) { r.LowerBound, r.Optimal = &bound, new(bound == r.Colors) }
	}
	checkTable(t, []Sweep{fixture.Sweep("s",
		fixture.Ran("a", "best", 1, 5, 1, bounded(5)), fixture.Ran("b", "best", 1, 9, 1, bounded(4)),
		fixture.Ran("c", "best seed=1", 1, 3, 1, bounded(3)), fixture.Ran("c", "best seed=2", 1, 4, 1, bounded(3)),
	)}, "MiB|optimal\n", "MiB|lower bound 4\n", "MiB|3 is optimal\n")
}

func TestMarkdownKeepsTextAsText(t *testing.T) {
	got := written(t, "markdown", fixture.Sweep("s", fixture.Ran("_le450_5a|<b>[x](y)\n*", "jp", 1, 7, 1)))
	fixture.Has(t, got, "# Sweep s\n", "\n## Results\n", `| \_le450_5a\|\<b\>\[x\](y)\\n\* | jp `, "| ------- | ------: |")
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, io.ErrShortWrite }

func TestWriteErrors(t *testing.T) {
	sweep := fixture.Sweep("s", fixture.Ran("a", "jp", 1, 7, 1))
	for _, format := range Formats() {
		if err := Write(fullDisk{}, format, []Sweep{sweep}, nil); !errors.Is(err, io.ErrShortWrite) {
			t.Errorf("%s to a full disk: %v", format, err)
		}
	}
	for want, err := range map[string]error{
		"choose from table, markdown, csv, json, benchstat, html, latex": Write(io.Discard, "pdf", []Sweep{sweep}, nil),
		"no sweep":                       Write(io.Discard, "csv", nil, nil),
		"plans 1 runs, but 0 were given": Write(io.Discard, "csv", []Sweep{{Plan: sweep.Plan}}, nil),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestComparisonInEveryFormat(t *testing.T) {
	sweep := fixture.Sweep("s",
		fixture.Ran("a", "jp", 1, 7, 4), fixture.Ran("a", "jp", 4, 7, 1), fixture.Ran("a", "dsatur", 1, 5, 9, fixture.Disturbed),
		fixture.Ran("b", "jp", 4, 6, 2), fixture.Ran("b", "dsatur", 1, 0, 0, fixture.TimedOut))
	for format, want := range map[string][]string{
		"table":    {"a           7   1.00s*        5*  9.00s!\n", "A star marks the fewest"},
		"markdown": {"| jp (4 threads) colors |", " 7 |", " **1.00s** |", " **5** |", " 9.00s! |", "- Bold marks"},
		"html":     {`colspan="2">jp<small>4 threads</small>`, "<td>7<td><b>1.00s</b><td><b>5</b><td>9.00s<sup>!</sup>", "<td>timeout"},
		"latex":    {`\multicolumn{2}{r}{jp}`, `a & 7 & \textbf{1.00s} & \textbf{5} & 9.00s\textsuperscript{!} \\`, `\cmidrule(l){4-5}`},
	} {
		fixture.Has(t, written(t, format, sweep), want...)
	}
}

func TestExtensionsImplyFormats(t *testing.T) {
	for file, want := range map[string]string{"a.TEX": "latex", "dir.csv/a.htm": "html", "a.md": "markdown", "a.txt": "", "": "", "-": ""} {
		if got := FormatOf(file); got != want {
			t.Errorf("%q implies %q, want %q", file, got, want)
		}
	}
}

func TestDisturbedRunsAndTheirSpeedupsAreMarked(t *testing.T) {
	recorded := func(r *results.Result) { r.CPUSeconds, r.HostPhysicalCores = 9, 2 }
	sweep := fixture.Sweep("s",
		fixture.Ran("a", "jp", 1, 7, 5, fixture.Disturbed), fixture.Ran("a", "jp", 2, 7, 2, fixture.Repeated(2, 2, 2), recorded),
		fixture.Ran("a", "ldf", 1, 7, 4), fixture.Ran("a", "ldf", 2, 7, 3, fixture.Disturbed))
	checkTable(t, []Sweep{sweep},
		"a|jp|1|7|5.00s|1|1.00x|100%|1.20k|20.0MiB|disturbed\n", "a|jp|2|7|2.00s|3|2.50x|125%|3.00s|3.00k|20.0MiB|disturbed baseline\n",
		"a|ldf|1|7|4.00s|1|1.00x|100%|1.50k|20.0MiB\n", "\nldf|2|2|3.00s|1.50x|1|1.000x|1 of 1|disturbed\n",
		"Machine: Fast, 4 cores (2 physical), colorfleet v1.", "Other programs took a share")
	fixture.Has(t, figureOf(t, charts(t, nil, sweep), "Speed-up against threads"), ">disturbed<", "A square marks")
}

func TestOldAndNewColorersStayApart(t *testing.T) {
	old, next := fixture.Revision("f"), fixture.Revision("1")
	sweep := fixture.Sweep("s",
		fixture.Ran("a", "mine seed=1", 1, 9, 10, old, fixture.Repeated(9, 9.5, 10.5, 11)), fixture.Ran("a", "jp", 1, 8, 1),
		fixture.Ran("a", "mine seed=1", 1, 7, 5, next, fixture.Repeated(3, 4, 6, 7)), fixture.Ran("a", "mine seed=1", 2, 0, 0, next, fixture.TimedOut))
	checkTable(t, []Sweep{sweep},
		"a|mine (old ffffffff)|1|9|10.0s|4|-|", "a|mine (new 11111111)|1|7|5.00s|4|-50.0% (p=0.029)|-|", "|vs old|",
		"old ffffffff, 1 thread|new 11111111, 1 thread", "\nmine (new 11111111)|1|2|5.00s", "\nmine (old ffffffff)|1|3|10.0s",
		"timeout|1|a|mine (new 11111111)|", "from old to new, are ffffffff, 11111111")
	fixture.Has(t, figureOf(t, charts(t, nil, sweep), "Colors against time"), ">mine (old ffffffff)<", ">mine (new 11111111)<")
}

func TestMatricesAreNotDescribedAsGraphs(t *testing.T) {
	matrix := fixture.Sweep("s", fixture.Ran("m", "ido problem=column", 1, 3, 1, fixture.Detailed(6)), fixture.Ran("m", "first-fit problem=column", 1, 4, 2, fixture.Detailed(6)))
	checkTable(t, []Sweep{matrix}, "graph|columns|entries|sha256\nm|6|15|", "Ranking over 1 graph, for column coloring", "!vertices")
	fixture.Has(t, charts(t, fixture.LoadComplete, matrix), "6 columns, 15 entries, 3 colors for column coloring", "class 1: 5 columns", "!vert", "!The graph in")

	both := fixture.Sweep("s", append(matrix.Runs, fixture.Ran("m", "ido", 1, 5, 1, fixture.Detailed(5)))...)
	checkTable(t, []Sweep{both}, "\nm|6|15|", "\nm|5|10|30|", "Colors and time\n", "Colors and time, for column coloring\n", "!m (s)")
	fixture.Has(t, charts(t, fixture.LoadComplete, both), "The graph in 5 colors<", "!The graph in 3", "!parameter problem")
}

func TestWarningsAreCounted(t *testing.T) {
	warned := func(r *results.Result) { r.Warnings = []string{"one", "two"} }
	sweep := fixture.Sweep("s", fixture.Ran("a", "jp", 1, 3, 1, warned), fixture.Ran("a", "ido problem=row", 1, 3, 1, warned), fixture.Ran("b", "jp", 1, 3, 1))
	for _, format := range []string{"table", "markdown", "html", "latex"} {
		fixture.Has(t, written(t, format, sweep), "1 graph was read with warnings.")
	}
}
