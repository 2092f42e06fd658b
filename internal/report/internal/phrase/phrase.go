// Package phrase has the words that a report's tables and charts share.
package phrase

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"github.com/dustin/go-humanize"

	"github.com/colorfleet/colorfleet/internal/report/internal/collect"
	"github.com/colorfleet/colorfleet/internal/wording"
	"github.com/colorfleet/colorfleet/results"
)

// What a run or a figure is marked as.
const (
	Oversubscribed    = "oversubscribed"
	Disturbed         = "disturbed"
	DisturbedBaseline = "disturbed baseline"
	ProcessTime       = "process time"
	BestTradeoff      = "best trade-off"
)

// The notes that explain those marks.
const (
	OversubscribedNote = "An oversubscribed run had more threads than cores."
	DisturbedNote      = "Other programs took a share of a disturbed run's processors: do not trust its time, or a speed-up made from it."
	ProcessNote        = "A process time is that of a whole program that reports none of its own, reading included. It is never ranked with a colorer's own time."
	FeaturedNote       = "Each setting is taken at its most threads that fit the cores."
	FrontNote          = "Nothing beats a best trade-off in both time and colors."
)

// Missing stands in a table for a figure that a run does not have.
const Missing = "-"

// Detailed puts any details in parentheses after a name.
func Detailed(name string, details ...string) string {
	if text := Listed(details...); text != "" {
		return name + " (" + text + ")"
	}
	return name
}

// WarningsNote says how many graphs were read with warnings, if any were.
func WarningsNote(graphs int) string {
	if graphs == 1 {
		return "1 graph was read with warnings."
	}
	return When(graphs > 0, wording.Counted(graphs, "graph")+" were read with warnings.")
}

// CodePoint spells out a character that a font lacks.
func CodePoint(r rune) string { return fmt.Sprintf("<%U>", r) }

// BaselineNote says what speed-ups are measured against, given the thread counts that served as baselines.
func BaselineNote(threads []int) string {
	if len(threads) == 1 {
		return "Speed-up is against the same graph and setting at " + wording.Counted(threads[0], "thread") + ", on the same hardware."
	}
	return "Speed-up is against the same graph and setting at the fewest threads that ended ok on the same hardware."
}

// Proved reports whether a run showed that no coloring has fewer colors.
func Proved(r *results.Result) bool { return r.Optimal != nil && *r.Optimal }

// ThreadsText writes a thread count, which may be "auto".
func ThreadsText(threads int) string {
	if threads == results.AutoThreads {
		return "auto"
	}
	return strconv.Itoa(threads)
}

// Threads writes a thread count with its noun.
func Threads(threads int) string {
	if threads == results.AutoThreads {
		return "auto threads"
	}
	return wording.Counted(threads, "thread")
}

// StatusText allows for a run that has not ended.
func StatusText(status results.Status) string { return cmp.Or(string(status), "unfinished") }

// MemoryText allows for systems that do not tell a process's peak memory.
func MemoryText(bytes int64) string {
	if bytes <= 0 {
		return Missing
	}
	return wording.Bytes(bytes)
}

// When returns text if it applies.
func When(applies bool, text string) string {
	if applies {
		return text
	}
	return ""
}

// Listed joins the items that are not empty.
func Listed(items ...string) string { return strings.Join(NonEmpty(items), ", ") }

// NonEmpty drops the empty items.
func NonEmpty(items []string) []string {
	return collect.Where(items, func(item string) bool { return item != "" })
}

// SomeOf names the first few items and counts the rest.
func SomeOf(items []string) string {
	const few = 6
	if len(items) <= few {
		return Listed(items...)
	}
	return fmt.Sprintf("%s and %d more", Listed(items[:few-1]...), len(items)-few+1)
}

// Tally counts each status, as in "2 failed, 1 unfinished".
func Tally(statuses []results.Status) string {
	var counts []string
	for _, status := range []results.Status{results.OK, results.Failed, results.Timeout, results.OutOfMemory, results.Canceled, ""} {
		if n := len(collect.Where(statuses, func(s results.Status) bool { return s == status })); n > 0 {
			counts = append(counts, humanize.Comma(int64(n))+" "+StatusText(status))
		}
	}
	return Listed(counts...)
}
