package report

import (
	"bufio"
	"cmp"
	"io"
	"maps"
	"slices"
	"strconv"

	"github.com/colorfleet/colorfleet/internal/wording"
	"github.com/colorfleet/colorfleet/results"
)

// Brief is the table that a sweep prints when it has been waited for. The zero value is empty.
type Brief struct {
	rows []briefRow
}

type briefRow struct {
	task, threads, colors             int
	graph, setting                    string
	status                            results.Status
	seconds                           float64
	memory                            int64
	env                               environment
	verified, oversubscribed, optimal bool
}

// Add takes the result of one run of the task with the given index. Results may come in any order.
func (b *Brief) Add(task int, r *results.Result) {
	b.rows = append(b.rows, briefRow{
		task: task, threads: r.Threads, colors: r.Colors, graph: r.Graph, setting: r.Label,
		status: r.Status, seconds: r.MedianSeconds, memory: r.PeakRSSBytes, env: environmentOf(r),
		verified: r.Verified, oversubscribed: r.Oversubscribed, optimal: proved(r),
	})
}

// Write prints the rows by task and then by threads. It prints nothing if there are none.
func (b *Brief) Write(w io.Writer) error {
	if len(b.rows) == 0 {
		return nil
	}
	slices.SortStableFunc(b.rows, func(x, y briefRow) int {
		return cmp.Or(cmp.Compare(x.task, y.task), cmp.Compare(x.threads, y.threads))
	})
	t := table{Columns: []column{
		words("graph"), words("algorithm"), figures("threads"), figures("colors"), figures("time"),
		figures("speed-up"), figures("memory"), words("verified"), words("machine"), words("notes"),
	}}
	ladders, machines := b.ladders()
	baselines := map[int]bool{}
	for i := range b.rows {
		row := &b.rows[i]
		if row.status != results.OK {
			t.add(row.graph, row.setting, threadsText(row.threads), missing, missing, missing, missing, statusText(row.status), "", "")
			continue
		}
		speedup := missing
		if ladder := ladders[ladderKey{row.task, row.env}]; len(ladder) > 1 && ladder[0].seconds > 0 && row.seconds > 0 {
			speedup = wording.Ratio(ladder[0].seconds / row.seconds)
			baselines[ladder[0].threads] = true
		}
		t.add(row.graph, row.setting, threadsText(row.threads), strconv.Itoa(row.colors), wording.Seconds(row.seconds),
			speedup, memoryText(row.memory), yesNo(row.verified), machines.mark(row.env),
			listed(when(row.optimal, "optimal"), when(row.oversubscribed, "oversubscribed")))
	}
	t.dropBlankColumns()
	if len(baselines) > 0 {
		t.note(baselineNote(slices.Sorted(maps.Keys(baselines))))
	}
	if slices.ContainsFunc(b.rows, func(r briefRow) bool { return r.status == results.OK && r.oversubscribed }) {
		t.note(oversubscribedNote)
	}
	if len(machines) > 1 {
		t.Notes = append(t.Notes, machines.notes()...)
	}
	out := bufio.NewWriter(w)
	t.writeText(out)
	return out.Flush()
}

type ladderKey struct {
	task int
	env  environment
}

// ladders groups the ok rows whose times compare, by rising threads.
func (b *Brief) ladders() (map[ladderKey][]*briefRow, environments) {
	ladders := map[ladderKey][]*briefRow{}
	var machines environments
	for i := range b.rows {
		if row := &b.rows[i]; row.status == results.OK {
			key := ladderKey{row.task, row.env}
			ladders[key] = append(ladders[key], row)
			machines.include(row.env)
		}
	}
	return ladders, machines
}
