// Package phrase has the words that a report's tables and charts share.
package phrase

import (
	"cmp"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/dustin/go-humanize"

	"github.com/colorfleet/colorfleet/internal/report/internal/collect"
	"github.com/colorfleet/colorfleet/internal/wording"
	"github.com/colorfleet/colorfleet/results"
)

const (
	OversubscribedNote = "An oversubscribed run had more threads than cores."
	FeaturedNote       = "Each setting is taken at its most threads that fit the cores."
	FrontNote          = "Nothing beats a best trade-off in both time and colors."
)

// Missing stands in a table for a figure that a run does not have.
const Missing = "-"

// Vertices writes a number of them, which may be a mean.
func Vertices(n float64) string {
	if n == 1 {
		return "1 vertex"
	}
	return humanize.Commaf(math.Round(n*100)/100) + " vertices"
}

// BaselineNote says what speed-ups are measured against, given the thread counts that served as baselines.
func BaselineNote(threads []int) string {
	if len(threads) == 1 {
		return "Speed-up is against the same graph and setting at " + wording.Counted(threads[0], "thread") + ", on the same hardware."
	}
	return "Speed-up is against the same graph and setting at the fewest threads that ended ok on the same hardware."
}

func Proved(r *results.Result) bool { return r.Optimal != nil && *r.Optimal }

func ThreadsText(threads int) string {
	if threads == results.AutoThreads {
		return "auto"
	}
	return strconv.Itoa(threads)
}

func StatusText(status results.Status) string { return cmp.Or(string(status), "unfinished") }

// MemoryText allows for systems that do not tell a process's peak memory.
func MemoryText(bytes int64) string {
	if bytes <= 0 {
		return Missing
	}
	return wording.Bytes(bytes)
}

func YesNo(b bool) string {
	if b {
		return "yes"
	}
	return "no"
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
