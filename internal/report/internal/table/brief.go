package table

import (
	"bufio"
	"cmp"
	"io"
	"iter"
	"maps"
	"slices"
	"strconv"

	"github.com/colorfleet/colorfleet/internal/report/internal/phrase"
	"github.com/colorfleet/colorfleet/internal/report/internal/stats"
	"github.com/colorfleet/colorfleet/internal/wording"
	"github.com/colorfleet/colorfleet/results"
)

// Brief is the table that a sweep prints when it has been waited for. The zero value is empty.
// It may hold a million runs, so a row keeps only numbers, and its text is made as it is written.
type Brief struct {
	rows       []briefRow
	graphs     numbering[string]
	settings   numbering[briefSetting]
	conditions numbering[condition]
	warned     map[int32]bool
}

type briefRow struct {
	graph, setting, condition int32
	threads, colors           int32
	seconds                   float64
	memory                    int64
}

type briefSetting struct{ algo, label, fingerprint string }

func (s briefSetting) setting() results.Setting {
	return results.Setting{Algo: s.algo, Label: s.label, ColorerSHA256: s.fingerprint}
}

// condition is all of a result that has few distinct values.
type condition struct {
	status                                       results.Status
	env                                          stats.Environment
	timing                                       results.Timing
	verified, oversubscribed, disturbed, optimal bool
}

// numbering gives each distinct value a number, and keeps the first task that has it.
type numbering[T comparable] struct {
	numbers map[T]int32
	values  []T
	first   []int
}

func (n *numbering[T]) number(value T, task int) int32 {
	i, seen := n.numbers[value]
	if !seen {
		if n.numbers == nil {
			n.numbers = map[T]int32{}
		}
		i = int32(len(n.values))
		n.numbers[value], n.values, n.first = i, append(n.values, value), append(n.first, task)
	}
	n.first[i] = min(n.first[i], task)
	return i
}

// compare puts two values in the order of the plan.
func (n *numbering[T]) compare(a, b int32) int { return cmp.Or(n.first[a]-n.first[b], int(a-b)) }

// Expect makes room for so many runs at once. Growing row by row would take twice the memory for a while.
func (b *Brief) Expect(runs int) { b.rows = slices.Grow(b.rows, runs) }

// Add takes the result of one run of the task with the given index. Results may come in any order.
func (b *Brief) Add(task int, r *results.Result) {
	row := briefRow{
		graph:   b.graphs.number(r.Graph, task),
		setting: b.settings.number(briefSetting{r.Algo, r.Label, r.ColorerSHA256}, task),
		condition: b.conditions.number(condition{
			status: r.Status, env: stats.EnvironmentOf(r), timing: r.Timing,
			verified: r.Verified, oversubscribed: r.Oversubscribed, disturbed: r.Disturbed, optimal: phrase.Proved(r),
		}, task),
		threads: int32(r.Threads), colors: int32(r.Colors), seconds: r.MedianSeconds, memory: r.PeakRSSBytes,
	}
	b.rows = append(b.rows, row)
	if len(r.Warnings) > 0 {
		if b.warned == nil {
			b.warned = map[int32]bool{}
		}
		b.warned[row.graph] = true
	}
}

var briefColumns = []Column{
	words("graph"), words("algorithm"), figures("threads"), figures("colors"), figures("time"),
	figures("speed-up"), figures("memory"), words("verified"), words("machine"), words("notes"),
}

// Write prints the rows by graph, setting and threads. It prints nothing if there are none.
func (b *Brief) Write(w io.Writer) error {
	if len(b.rows) == 0 {
		return nil
	}
	slices.SortFunc(b.rows, func(x, y briefRow) int {
		return cmp.Or(b.graphs.compare(x.graph, y.graph), b.settings.compare(x.setting, y.setting), int(x.threads-y.threads))
	})
	text := newBriefText(b)
	widths, headings := Widths(text.lines()), make([]string, len(briefColumns))
	var used Panel
	for i, c := range briefColumns {
		if widths[i] > 0 {
			used, widths[i], headings[i] = append(used, i), max(widths[i], len(c.Name)), c.Name
		}
	}
	out := bufio.NewWriter(w)
	writeLine(out, Pick(used, Pad(headings, briefColumns, widths)))
	for line := range text.lines() {
		writeLine(out, Pick(used, Pad(line, briefColumns, widths)))
	}
	writeNotes(out, text.notes())
	return out.Flush()
}

// briefText words the sorted rows of a Brief.
type briefText struct {
	*Brief
	machines  stats.Environments
	revisions stats.Revisions
	// baselines has the thread counts that the lines so far have measured speed-ups against.
	baselines map[int]bool
}

func newBriefText(b *Brief) *briefText {
	t := &briefText{Brief: b, revisions: stats.Revisions{}, baselines: map[int]bool{}}
	for _, row := range b.rows {
		if c := b.conditionOf(row); c.status == results.OK {
			t.machines.Include(c.env)
		}
	}
	for _, i := range slices.SortedFunc(maps.Values(b.settings.numbers), b.settings.compare) {
		t.revisions.Include(b.settings.values[i].setting())
	}
	return t
}

func (b *Brief) conditionOf(row briefRow) *condition { return &b.conditions.values[row.condition] }

// lines yields the rows' texts. A sweep that has grown may have the thread counts of one setting in several tasks.
func (t *briefText) lines() iter.Seq[[]string] {
	return func(yield func([]string) bool) {
		for rest := t.rows; len(rest) > 0; {
			n := 1
			for n < len(rest) && rest[n].graph == rest[0].graph && rest[n].setting == rest[0].setting {
				n++
			}
			for _, row := range rest[:n] {
				if !yield(t.line(row, rest[:n])) {
					return
				}
			}
			rest = rest[n:]
		}
	}
}

// line words a row, given all those of its graph and setting.
func (t *briefText) line(row briefRow, ladder []briefRow) []string {
	c := t.conditionOf(row)
	line := []string{
		wording.Printable(t.graphs.values[row.graph]), wording.Printable(t.revisions.Label(t.settings.values[row.setting].setting())),
		phrase.ThreadsText(int(row.threads)),
	}
	if c.status != results.OK {
		return append(line, phrase.Missing, phrase.Missing, phrase.Missing, phrase.Missing, phrase.StatusText(c.status), "", "")
	}
	speedup, disturbedBaseline, verified := phrase.Missing, false, "no"
	if baseline, ok := t.baseline(c, ladder); ok && row.seconds > 0 {
		speedup, disturbedBaseline = wording.Ratio(baseline.seconds/row.seconds), t.conditionOf(baseline).disturbed
		t.baselines[int(baseline.threads)] = true
	}
	if c.verified {
		verified = "yes"
	}
	return append(line, strconv.Itoa(int(row.colors)), wording.Seconds(row.seconds), speedup, phrase.MemoryText(row.memory), verified, t.machines.Mark(c.env),
		phrase.Listed(phrase.When(c.optimal, "optimal"), marks(c.timing, c.oversubscribed, c.disturbed, disturbedBaseline)))
}

// baseline returns the first of the rows whose times compare under a condition, if there are two or more.
func (t *briefText) baseline(c *condition, ladder []briefRow) (briefRow, bool) {
	compares := func(row briefRow) bool {
		other := t.conditionOf(row)
		return other.status == results.OK && other.env == c.env && other.timing == c.timing
	}
	i := slices.IndexFunc(ladder, compares)
	return ladder[i], ladder[i].seconds > 0 && slices.ContainsFunc(ladder[i+1:], compares)
}

func (t *briefText) notes() []string {
	some := func(is func(condition) bool) bool {
		return slices.ContainsFunc(t.conditions.values, func(c condition) bool { return c.status == results.OK && is(c) })
	}
	notes := []string{
		phrase.When(len(t.baselines) > 0, phrase.BaselineNote(slices.Sorted(maps.Keys(t.baselines)))),
		phrase.When(some(func(c condition) bool { return c.oversubscribed }), phrase.OversubscribedNote),
		phrase.When(some(func(c condition) bool { return c.disturbed }), phrase.DisturbedNote),
		phrase.When(some(func(c condition) bool { return c.timing != "" }), phrase.ProcessNote),
	}
	if len(t.machines) > 1 {
		notes = append(notes, t.machines.Notes()...)
	}
	return phrase.NonEmpty(append(notes, phrase.WarningsNote(len(t.warned))))
}
