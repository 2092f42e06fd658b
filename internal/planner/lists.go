package planner

import (
	"cmp"
	"fmt"
	"iter"
	"slices"
	"sort"
	"strconv"
	"strings"

	"github.com/colorfleet/colorfleet/results"
)

// MaxThreads is the highest thread count that a sweep may ask for.
const MaxThreads = 4096

// span is a range of numbers, both ends included. It is counted before it is ever expanded.
type span struct{ first, last uint64 }

func parseSpan(text string) (span, error) {
	firstText, lastText, isRange := strings.Cut(text, "..")
	if !isRange {
		lastText = firstText
	}
	first, firstErr := strconv.ParseUint(firstText, 10, 63)
	last, lastErr := strconv.ParseUint(lastText, 10, 63)
	if firstErr != nil || lastErr != nil || last < first {
		return span{}, fmt.Errorf("%q is neither a whole number from 0 nor a rising range such as 1..8", text)
	}
	return span{first, last}, nil
}

func splitList(list string) []string {
	items := strings.Split(list, ",")
	for i := range items {
		items[i] = strings.TrimSpace(items[i])
	}
	return items
}

// parseThreads returns the thread counts in ascending order, with "auto" first.
func parseThreads(list string) ([]int, error) {
	var counts []int
	for _, item := range splitList(list) {
		if item == "auto" {
			counts = append(counts, results.AutoThreads)
			continue
		}
		s, err := parseSpan(item)
		if err != nil || s.first < 1 || s.last > MaxThreads {
			return nil, fmt.Errorf("--threads %q: give auto, a count from 1 to %d, or a range such as 1..8", item, MaxThreads)
		}
		for count := s.first; count <= s.last; count++ {
			counts = append(counts, int(count))
		}
	}
	slices.Sort(counts)
	return slices.Compact(counts), nil
}

// seedSet is a sorted list of spans that do not overlap.
type seedSet []span

func parseSeeds(list string) (seedSet, error) {
	var spans []span
	for _, item := range splitList(list) {
		s, err := parseSpan(item)
		if err != nil {
			return nil, fmt.Errorf("--seeds: %w", err)
		}
		spans = append(spans, s)
	}
	return newSeedSet(spans), nil
}

// newSeedSet joins one span or more, and sorts the list that it is given.
func newSeedSet(spans []span) seedSet {
	slices.SortFunc(spans, func(a, b span) int { return cmp.Compare(a.first, b.first) })
	set := seedSet{spans[0]}
	for _, s := range spans[1:] {
		if previous := &set[len(set)-1]; s.first <= previous.last {
			previous.last = max(previous.last, s.last)
		} else {
			set = append(set, s)
		}
	}
	return set
}

func (set seedSet) has(seed uint64) bool {
	at := sort.Search(len(set), func(i int) bool { return set[i].last >= seed })
	return at < len(set) && set[at].first <= seed
}

func (set seedSet) count() (n float64) {
	for _, s := range set {
		n += float64(s.last-s.first) + 1
	}
	return n
}

func (set seedSet) all() iter.Seq[uint64] {
	return func(yield func(uint64) bool) {
		for _, s := range set {
			for seed := s.first; seed <= s.last; seed++ {
				if !yield(seed) {
					return
				}
			}
		}
	}
}

// ListSeeds expands a list as --seeds takes it, unless it has more seeds than most.
func ListSeeds(list string, most int) ([]uint64, error) {
	set, err := parseSeeds(list)
	if err != nil {
		return nil, err
	}
	if set.count() > float64(most) {
		return nil, fmt.Errorf("--seeds: %s makes too many", list)
	}
	return slices.Collect(set.all()), nil
}
