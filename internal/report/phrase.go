package report

import (
	"cmp"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/dustin/go-humanize"

	"github.com/colorfleet/colorfleet/internal/wording"
	"github.com/colorfleet/colorfleet/results"
)

const (
	oversubscribedNote = "An oversubscribed run had more threads than cores."
	featuredNote       = "Each setting is taken at its most threads that fit the cores."
	frontNote          = "Nothing beats a best trade-off in both time and colors."
)

// missing stands in a table for a figure that a run does not have.
const missing = "-"

// vertices writes a number of them, which may be a mean.
func vertices(n float64) string {
	if n == 1 {
		return "1 vertex"
	}
	return humanize.Commaf(math.Round(n*100)/100) + " vertices"
}

// baselineNote says what speed-ups are measured against, given the thread counts that served as baselines.
func baselineNote(threads []int) string {
	if len(threads) == 1 {
		return "Speed-up is against the same graph and setting at " + wording.Counted(threads[0], "thread") + ", on the same hardware."
	}
	return "Speed-up is against the same graph and setting at the fewest threads that ended ok on the same hardware."
}

func proved(r *results.Result) bool { return r.Optimal != nil && *r.Optimal }

func threadsText(threads int) string {
	if threads == results.AutoThreads {
		return "auto"
	}
	return strconv.Itoa(threads)
}

func statusText(status results.Status) string { return cmp.Or(string(status), "unfinished") }

// memoryText allows for systems that do not tell a process's peak memory.
func memoryText(bytes int64) string {
	if bytes <= 0 {
		return missing
	}
	return wording.Bytes(bytes)
}

func yesNo(b bool) string {
	if b {
		return "yes"
	}
	return "no"
}

// when returns text if it applies.
func when(applies bool, text string) string {
	if applies {
		return text
	}
	return ""
}

// listed joins the items that are not empty.
func listed(items ...string) string { return strings.Join(nonEmpty(items), ", ") }

func nonEmpty(items []string) []string {
	return where(items, func(item string) bool { return item != "" })
}

// someOf names the first few items and counts the rest.
func someOf(items []string) string {
	const few = 6
	if len(items) <= few {
		return listed(items...)
	}
	return fmt.Sprintf("%s and %d more", listed(items[:few-1]...), len(items)-few+1)
}

// tally counts each status, as in "2 failed, 1 unfinished".
func tally(statuses []results.Status) string {
	var counts []string
	for _, status := range []results.Status{results.OK, results.Failed, results.Timeout, results.OutOfMemory, results.Canceled, ""} {
		if n := len(where(statuses, func(s results.Status) bool { return s == status })); n > 0 {
			counts = append(counts, humanize.Comma(int64(n))+" "+statusText(status))
		}
	}
	return listed(counts...)
}
