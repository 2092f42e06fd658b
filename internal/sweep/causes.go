package sweep

import (
	"cmp"
	"path"
	"slices"
	"strings"

	"github.com/colorfleet/colorfleet/internal/lazy"
	"github.com/colorfleet/colorfleet/results"
)

// amounts matches what differs between runs that ran out of memory for one reason.
var amounts = lazy.Regexp(`[0-9.]+ ?[KMGT]?i?B`)

type causeKey struct {
	state   State
	pattern string
}

type causeGroups map[causeKey]*Cause

// add counts a run under its cause. Runs come graph by graph.
func (groups causeGroups) add(state State, cause, graph string) {
	// A reader's message starts with the file's name, which the group lists anyway.
	cause = strings.TrimPrefix(cause, path.Base(graph)+": ")
	key := causeKey{state, cause}
	if state == State(results.OutOfMemory) {
		key.pattern = graph + amounts().ReplaceAllString(cause, "")
	}
	group := groups[key]
	if group == nil {
		group = &Cause{Status: state, Error: cause}
		groups[key] = group
	}
	group.Runs++
	if len(group.Graphs) == 0 || group.Graphs[len(group.Graphs)-1] != graph {
		group.Graphs = append(group.Graphs, graph)
	}
}

// sorted returns the most frequent cause first.
func (groups causeGroups) sorted() []Cause {
	causes := []Cause{}
	for _, group := range groups {
		causes = append(causes, *group)
	}
	slices.SortFunc(causes, func(a, b Cause) int {
		return cmp.Or(cmp.Compare(b.Runs, a.Runs), cmp.Compare(a.Graphs[0], b.Graphs[0]), cmp.Compare(a.Error, b.Error))
	})
	return causes
}
