package report

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"

	"golang.org/x/perf/benchfmt"

	"github.com/colorfleet/colorfleet/internal/report/internal/fixture"
	"github.com/colorfleet/colorfleet/results"
)

func dataSweep() Sweep {
	phases := func(r *results.Result) { r.Phases = map[string]float64{"order": 0.25} }
	return fixture.Sweep("s",
		fixture.Ran("=1+1", "bks bias=-1 variant=simd seed=3", 1, 7, 3.5, fixture.Repeated(6, 1, 5, 2, 4, 3), phases),
		fixture.Ran("=1+1", "bks bias=-1 variant=simd seed=3", 8, 7, 1.75),
		fixture.Ran("a b/c%.mtx", "jp", 1, 5, 0),
		fixture.Ran("a b/c%.mtx", "jp", 2, 0, 0, fixture.Ended(results.Failed, " @line 3:\n\"x\", y")),
		fixture.Ran("a b/c%.mtx", "ldf", results.AutoThreads, 0, 0, fixture.Ended("", "")))
}

func TestCSV(t *testing.T) {
	rows, err := csv.NewReader(strings.NewReader(written(t, "csv", dataSweep()))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	for name, want := range map[string]string{
		"graph":            "'=1+1|'=1+1|a b/c%.mtx|a b/c%.mtx|a b/c%.mtx",
		"params.bias":      "-1|-1|||",
		"seed":             "3|3|||",
		"threads":          "1|8|1|2|",
		"status":           "ok|ok|ok|failed|unfinished",
		"colors":           "7|7|5||",
		"ci_high_seconds":  "6||||",
		"speedup":          "1|2|||",
		"efficiency":       "1|0.25|||",
		"baseline_threads": "1|1|||",
		"phases.order":     "0.25||||",
		"seconds":          "[6,1,5,2,4,3]|[1.75]|[0]||",
		"edges":            "6000|6000|6000|6000|6000",
		"error":            `|||' @line 3:\n"x", y|`,
	} {
		var column []string
		for _, row := range rows[1:] {
			column = append(column, row[slices.Index(rows[0], name)])
		}
		if got := strings.Join(column, "|"); got != want {
			t.Errorf("%s is %s, want %s", name, got, want)
		}
	}
}

func TestJSONHasTheColumnsOfCSVWithTypes(t *testing.T) {
	var records []map[string]json.RawMessage
	if err := json.Unmarshal([]byte(written(t, "json", dataSweep())), &records); err != nil {
		t.Fatal(err)
	}
	header, _, _ := strings.Cut(written(t, "csv", dataSweep()), "\n")
	for _, name := range strings.Split(header, ",") {
		if records[4][name] == nil {
			t.Errorf("no %s", name)
		}
	}
	first, instant := records[0], records[2]
	got := fmt.Sprintf("%s %s %s %s %s", first["graph"], first["params.bias"], first["params.variant"], first["verified"], instant["edges_per_second"])
	if want := `"=1+1" -1 "simd" true null`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

// benchmarks reads the benchstat format back, as a line for each result.
func benchmarks(t *testing.T, sweeps ...Sweep) string {
	t.Helper()
	var lines strings.Builder
	reader := benchfmt.NewReader(strings.NewReader(written(t, "benchstat", sweeps...)), "report")
	for reader.Scan() {
		switch record := reader.Result().(type) {
		case *benchfmt.SyntaxError:
			t.Error(record)
		case *benchfmt.Result:
			fmt.Fprint(&lines, record.Name)
			for _, v := range record.Values {
				fmt.Fprintf(&lines, " %.8g %s", v.Value, v.Unit)
			}
			for _, c := range record.Config {
				fmt.Fprintf(&lines, " %s=%s", c.Key, c.Value)
			}
			fmt.Fprintln(&lines)
		}
	}
	if err := reader.Err(); err != nil {
		t.Fatal(err)
	}
	return lines.String()
}

func TestBenchstat(t *testing.T) {
	got := benchmarks(t, dataSweep())
	fixture.Has(t, got,
		"Color/graph==1+1/algo=bks/bias=-1/variant=simd/seed=3/threads=1 6 sec/op 7 colors 20971520 peak-RSS-bytes cpu=Fast host-cores=4 cores=4\n",
		"/threads=1 5 sec/op 7 colors cpu=", "/oversubscribed=true/threads=8 1.75 sec/op", "Color/graph=a%20b%2Fc%25.mtx/algo=jp/threads=1 ")
	if n := strings.Count(got, "\n"); n != 8 {
		t.Errorf("%d results, want one for each of the 8 ok repeats", n)
	}
}

func TestBenchstatNeverPoolsSweepsOrVersions(t *testing.T) {
	old, next := fixture.Sweep("old", fixture.Ran("a", "jp", 1, 5, 1)), fixture.Sweep("new", fixture.Ran("a", "jp", 1, 5, 1, fixture.NextVersion))
	fixture.Has(t, benchmarks(t, old, next), "sweep=old", "sweep=new", "!version=")
	mixed := fixture.Sweep("s", fixture.Ran("a", "jp", 1, 5, 1), fixture.Ran("a", "jp", 2, 5, 1, fixture.NextVersion))
	fixture.Has(t, benchmarks(t, mixed), "version=v1", "version=v2", "!sweep=")
}

func markedSweep() Sweep {
	recorded := func(r *results.Result) { r.CPUSeconds, r.HostPhysicalCores = 1.5, 2 }
	return fixture.Sweep("s",
		fixture.Ran("a", "mine", 1, 5, 4, fixture.Revision("f"), fixture.Disturbed), fixture.Ran("a", "mine", 2, 5, 2, fixture.Revision("f"), recorded),
		fixture.Ran("a", "mine", 4, 5, 1, fixture.Revision("1"), fixture.ProcessTimed), fixture.Ran("a", "ido problem=row", 1, 0, 0, fixture.TimedOut))
}

func TestLaterColumnsFollowThoseOfTheFirstRelease(t *testing.T) {
	const first = "sweep,graph,algo,setting,seed,threads,status,verified,colors,median_seconds,ci_low_seconds,ci_high_seconds,repeats," +
		"speedup,efficiency,baseline_threads,edges_per_second,peak_rss_bytes,peak_virtual_bytes,rounds,conflicts,lower_bound,optimal," +
		"smallest_class,largest_class,seconds,colors_per_repeat,cached,download_seconds,parse_seconds,load_seconds,verify_seconds,store_seconds," +
		"vertices,edges,max_degree,warnings,graph_sha256,host,cpu,host_cores,cores,oversubscribed,version,started,coloring,error,"
	if got := written(t, "csv", fixture.Sweep("s", fixture.Ran("a", "jp", 1, 5, 1))); !strings.HasPrefix(got, first) {
		t.Errorf("got %s", got)
	}
	old, next := strings.Repeat("f", 64), strings.Repeat("1", 64)
	fixture.Has(t, written(t, "csv", markedSweep()),
		",problem,colorer_sha256,host_physical_cores,timing,cpu_seconds,disturbed,speedup_disturbed\n",
		",vertex,"+old+",,,,true,true\n", ",vertex,"+old+",2,,1.5,false,true\n", ",vertex,"+next+",,process,,false,\n", ",row,,,,,,\n")
}

func TestBenchstatNeverPoolsColorersOrDoubtfulTimes(t *testing.T) {
	fixture.Has(t, benchmarks(t, markedSweep()),
		"algo=mine/colorer=ffffffff/disturbed=true/threads=1 ", "algo=mine/colorer=ffffffff/threads=2 ", "algo=mine/colorer=11111111/timing=process/threads=4 ")
}
