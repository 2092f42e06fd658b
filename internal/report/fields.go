package report

import (
	"encoding/json"
	"maps"
	"slices"
	"strings"

	"github.com/colorfleet/colorfleet/internal/report/internal/phrase"
	"github.com/colorfleet/colorfleet/internal/report/internal/stats"
	"github.com/colorfleet/colorfleet/results"
)

// record is one row of the csv and json formats.
type record struct {
	stats.Run
	// cell holds this run alone. It is nil unless the run ended ok.
	cell *stats.Cell
}

// field is one column of those formats. A literal value is JSON; the zero value is a missing one.
type field struct {
	name  string
	value func(record) results.Value
}

var none results.Value

func recordsOf(s *stats.Study) []record {
	cells := map[*results.Result]*stats.Cell{}
	for _, c := range s.Cells(stats.EachRun) {
		for _, r := range c.Ok {
			cells[r] = c
		}
	}
	records := make([]record, len(s.Runs))
	for i, r := range s.Runs {
		records[i] = record{r, cells[r.Result]}
	}
	return records
}

// fieldsOf names the columns as the stored results do. A nested name has a dot, as pandas.json_normalize
// gives it; with an underscore, pandas.read_json would take the parameter "time" for a date.
func fieldsOf(s *stats.Study) []field {
	params, phases := map[string]bool{}, map[string]bool{}
	for _, r := range s.Runs {
		for name := range r.Params {
			params[name] = true
		}
		for name := range r.Phases {
			phases[name] = true
		}
	}
	fields := planFields()
	for _, name := range slices.Sorted(maps.Keys(params)) {
		fields = append(fields, field{"params." + name, func(r record) results.Value { return r.Params[name] }})
	}
	measured := outcomeFields()
	for _, name := range slices.Sorted(maps.Keys(phases)) {
		measured = append(measured, field{"phases." + name, func(r record) results.Value {
			seconds, has := r.Phases[name]
			return provided(has, literal(seconds))
		}})
	}
	// Columns that a release adds go last, so that scripts find the others where they were.
	return slices.Concat(fields, ifOK(measured...), contextFields(), laterFields())
}

// ifOK leaves out the values of a run that did not end ok, so that a failure never counts as zero colors in no time.
func ifOK(fields ...field) []field {
	for i, f := range fields {
		fields[i].value = func(r record) results.Value {
			if r.cell == nil {
				return none
			}
			return f.value(r)
		}
	}
	return fields
}

func planFields() []field {
	return []field{
		{"sweep", func(r record) results.Value { return text(r.Sweep) }},
		{"graph", func(r record) results.Value { return text(r.Input.Name) }},
		{"algo", func(r record) results.Value { return text(r.Algo) }},
		{"setting", func(r record) results.Value { return text(r.SettingName()) }},
		{"seed", func(r record) results.Value { return optional(r.Seed) }},
		{"threads", func(r record) results.Value { return positive(r.Threads) }},
		{"status", func(r record) results.Value { return text(phrase.StatusText(r.Status)) }},
		{"verified", func(r record) results.Value { return literal(r.Verified) }},
	}
}

func outcomeFields() []field {
	return []field{
		{"colors", func(r record) results.Value { return literal(r.Colors) }},
		{"median_seconds", func(r record) results.Value { return literal(r.MedianSeconds) }},
		{"ci_low_seconds", func(r record) results.Value { return literal(r.cell.Seconds.Lo) }},
		{"ci_high_seconds", func(r record) results.Value { return literal(r.cell.Seconds.Hi) }},
		{"repeats", func(r record) results.Value { return literal(len(r.Seconds)) }},
		{"speedup", ofSpeedup(func(_ *stats.Cell, speedup float64) float64 { return speedup })},
		{"efficiency", ofSpeedup((*stats.Cell).Efficiency)},
		{"baseline_threads", ofSpeedup(func(c *stats.Cell, _ float64) float64 { return float64(c.Baseline.Threads) })},
		{"edges_per_second", func(r record) results.Value { return literal(float64(r.Edges) / r.MedianSeconds) }},
		{"peak_rss_bytes", func(r record) results.Value { return positive(r.PeakRSSBytes) }},
		{"peak_virtual_bytes", func(r record) results.Value { return positive(r.PeakVirtualBytes) }},
		{"rounds", func(r record) results.Value { return positive(r.Rounds) }},
		{"conflicts", func(r record) results.Value { return optional(r.Conflicts) }},
		{"lower_bound", func(r record) results.Value { return optional(r.LowerBound) }},
		{"optimal", func(r record) results.Value { return optional(r.Optimal) }},
		{"smallest_class", func(r record) results.Value { return positive(classRange(r.Result).Min) }},
		{"largest_class", func(r record) results.Value { return positive(classRange(r.Result).Max) }},
		{"seconds", func(r record) results.Value { return literal(r.Seconds) }},
		{"colors_per_repeat", func(r record) results.Value { return literal(r.ColorsPerRepeat) }},
		{"cached", func(r record) results.Value { return literal(r.Cached) }},
		{"download_seconds", func(r record) results.Value { return literal(r.DownloadSeconds) }},
		{"parse_seconds", func(r record) results.Value { return literal(r.ParseSeconds) }},
		{"load_seconds", func(r record) results.Value { return literal(r.LoadSeconds) }},
		{"verify_seconds", func(r record) results.Value { return literal(r.VerifySeconds) }},
		{"store_seconds", func(r record) results.Value { return literal(r.StoreSeconds) }},
	}
}

func contextFields() []field {
	return []field{
		{"vertices", ofGraph(func(f *results.GraphFacts) results.Value { return literal(f.Vertices) })},
		{"edges", ofGraph(func(f *results.GraphFacts) results.Value { return literal(f.Edges) })},
		{"max_degree", ofGraph(func(f *results.GraphFacts) results.Value { return literal(f.MaxDegree) })},
		{"warnings", ofGraph(func(f *results.GraphFacts) results.Value { return text(strings.Join(f.Warnings, "; ")) })},
		{"graph_sha256", func(r record) results.Value { return text(r.Input.SHA256) }},
		{"host", func(r record) results.Value { return text(r.Host) }},
		{"cpu", func(r record) results.Value { return text(r.CPU) }},
		{"host_cores", func(r record) results.Value { return positive(r.HostCores) }},
		{"cores", func(r record) results.Value { return positive(r.Cores) }},
		{"oversubscribed", func(r record) results.Value { return literal(r.Oversubscribed) }},
		{"version", func(r record) results.Value { return text(r.Version) }},
		{"started", func(r record) results.Value {
			return provided(!r.Started.IsZero(), text(r.Started.UTC().Format("2006-01-02T15:04:05.000Z")))
		}},
		{"coloring", func(r record) results.Value { return text(r.Coloring) }},
		{"error", func(r record) results.Value { return text(r.Error) }},
	}
}

func laterFields() []field {
	return slices.Concat([]field{
		{"problem", func(r record) results.Value { return text(stats.ProblemOf(r.Setting).Kind) }},
		{"colorer_sha256", func(r record) results.Value { return text(r.ColorerSHA256) }},
		{"host_physical_cores", func(r record) results.Value { return positive(r.HostPhysicalCores) }},
	}, ifOK(
		field{"timing", func(r record) results.Value { return text(string(r.Timing)) }},
		field{"cpu_seconds", func(r record) results.Value { return provided(r.CPUSeconds > 0, literal(r.CPUSeconds)) }},
		field{"disturbed", func(r record) results.Value { return literal(r.Disturbed) }},
		field{"speedup_disturbed", func(r record) results.Value {
			_, has := r.cell.Speedup()
			return provided(has, literal(r.cell.SpeedupDisturbed()))
		}},
	))
}

func ofSpeedup(figure func(c *stats.Cell, speedup float64) float64) func(record) results.Value {
	return func(r record) results.Value {
		if speedup, ok := r.cell.Speedup(); ok {
			return literal(figure(r.cell, speedup))
		}
		return none
	}
}

func ofGraph(value func(*results.GraphFacts) results.Value) func(record) results.Value {
	return func(r record) results.Value {
		if r.Input.Facts == nil {
			return none
		}
		return value(r.Input.Facts)
	}
}

// classRange is the range of a run's class sizes, or zeros.
func classRange(r *results.Result) stats.Spread {
	switch {
	case r.ClassSummary != nil:
		return stats.Spread{Min: r.ClassSummary.Min, Max: r.ClassSummary.Max}
	case len(r.ClassSizes) > 0:
		return stats.SpreadOf(r.ClassSizes)
	}
	return stats.Spread{}
}

func text(s string) results.Value { return results.Value{Text: s} }

// literal gives a missing value for what JSON cannot hold: an infinity or a NaN.
func literal[T bool | int | int64 | uint64 | float64 | []int | []float64](v T) results.Value {
	encoded, err := json.Marshal(v)
	return provided(err == nil && string(encoded) != "null", results.Value{Text: string(encoded), Literal: true})
}

func optional[T bool | int | int64 | uint64](v *T) results.Value {
	if v == nil {
		return none
	}
	return literal(*v)
}

// positive is for the counts in which 0 means unknown.
func positive[T int | int64](n T) results.Value { return provided(n > 0, literal(n)) }

func provided(has bool, v results.Value) results.Value {
	if has {
		return v
	}
	return none
}
