package table

import (
	"bufio"
	"cmp"
	"io"
	"maps"
	"slices"
	"strconv"

	"github.com/colorfleet/colorfleet/internal/report/internal/phrase"
	"github.com/colorfleet/colorfleet/internal/report/internal/stats"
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
	env                               stats.Environment
	verified, oversubscribed, optimal bool
}

// Add takes the result of one run of the task with the given index. Results may come in any order.
func (b *Brief) Add(task int, r *results.Result) {
	b.rows = append(b.rows, briefRow{
		task: task, threads: r.Threads, colors: r.Colors, graph: r.Graph, setting: r.Label,
		status: r.Status, seconds: r.MedianSeconds, memory: r.PeakRSSBytes, env: stats.EnvironmentOf(r),
		verified: r.Verified, oversubscribed: r.Oversubscribed, optimal: phrase.Proved(r),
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
	t := Table{Columns: []column{
		words("graph"), words("algorithm"), figures("threads"), figures("colors"), figures("time"),
		figures("speed-up"), figures("memory"), words("verified"), words("machine"), words("notes"),
	}}
	ladders, machines := b.ladders()
	baselines := map[int]bool{}
	for i := range b.rows {
		row := &b.rows[i]
		if row.status != results.OK {
			t.add(row.graph, row.setting, phrase.ThreadsText(row.threads), phrase.Missing, phrase.Missing, phrase.Missing, phrase.Missing, phrase.StatusText(row.status), "", "")
			continue
		}
		speedup := phrase.Missing
		if ladder := ladders[ladderKey{row.task, row.env}]; len(ladder) > 1 && ladder[0].seconds > 0 && row.seconds > 0 {
			speedup = wording.Ratio(ladder[0].seconds / row.seconds)
			baselines[ladder[0].threads] = true
		}
		t.add(row.graph, row.setting, phrase.ThreadsText(row.threads), strconv.Itoa(row.colors), wording.Seconds(row.seconds),
			speedup, phrase.MemoryText(row.memory), phrase.YesNo(row.verified), machines.Mark(row.env),
			phrase.Listed(phrase.When(row.optimal, "optimal"), phrase.When(row.oversubscribed, "oversubscribed")))
	}
	t.dropBlankColumns()
	if len(baselines) > 0 {
		t.note(phrase.BaselineNote(slices.Sorted(maps.Keys(baselines))))
	}
	if slices.ContainsFunc(b.rows, func(r briefRow) bool { return r.status == results.OK && r.oversubscribed }) {
		t.note(phrase.OversubscribedNote)
	}
	if len(machines) > 1 {
		t.Notes = append(t.Notes, machines.Notes()...)
	}
	out := bufio.NewWriter(w)
	t.WriteText(out)
	return out.Flush()
}

type ladderKey struct {
	task int
	env  stats.Environment
}

// ladders groups the ok rows whose times compare, by rising threads.
func (b *Brief) ladders() (map[ladderKey][]*briefRow, stats.Environments) {
	ladders := map[ladderKey][]*briefRow{}
	var machines stats.Environments
	for i := range b.rows {
		if row := &b.rows[i]; row.status == results.OK {
			key := ladderKey{row.task, row.env}
			ladders[key] = append(ladders[key], row)
			machines.Include(row.env)
		}
	}
	return ladders, machines
}
