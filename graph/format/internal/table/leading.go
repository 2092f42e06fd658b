package table

import (
	"math"
	"slices"

	"github.com/colorfleet/colorfleet/graph/format/internal/fault"
	"github.com/colorfleet/colorfleet/internal/lazy"
)

// A first column may hold times or row numbers, with the ends after it. But a
// path's or a tree's first end counts too, and a sorted list's never falls, so
// the next two columns must look more like ends than like an end and a weight.

type verdict int

const (
	isEnd verdict = iota
	isEndInDoubt
	undecided
	isNoEnd
)

// EndsAfterTimes skips a column of times, with any row numbers before it.
func (s *Sample) EndsAfterTimes(warn fault.Warn) (bool, error) {
	if !s.mayHaveLeadingColumn() {
		return false, nil
	}
	at := 0
	if s.Width > 3 && s.Column(0).counts() && (s.Column(1).isClock() || s.Column(1).isEpoch()) {
		at = 1
	}
	for s.Width > at+3 && s.Column(at).isClock() && s.Column(at+1).isClock() && s.Column(at).ShareIn(s.Column(at+1)) == 0 { // a date, then a time
		at++
	}
	v := judgeTimes(s.Column(at), s.Column(at+1), s.Column(at+2))
	if v == isEnd && at > 0 && s.Column(0).isClock() {
		v = undecided
	}
	return s.follow(v, at+1, "hold times", warn)
}

// EndsAfterRowNumbers skips a column that numbers the rows.
func (s *Sample) EndsAfterRowNumbers(warn fault.Warn) (bool, error) {
	if !s.mayHaveLeadingColumn() {
		return false, nil
	}
	return s.follow(judgeRowNumbers(s.Column(0), s.Column(1), s.Column(2), s.Whole), 1, "number the rows", warn)
}

func (s *Sample) mayHaveLeadingColumn() bool {
	return s.Header == nil && s.Width > 2 && len(s.Rows) > 1 && !slices.ContainsFunc(s.Rows[1:len(s.Rows)-1], func(r Row) bool { return len(r.Cells) < 3 })
}

// follow acts on a verdict about the columns before the given one.
func (s *Sample) follow(v verdict, first int, does string, warn fault.Warn) (bool, error) {
	if v == isNoEnd && s.Width > first+2 { // the ends must be the only columns like them
		if second, next := s.Column(first+1), s.Column(first+2); second.sameIDs(next) && overlap(second, next) >= 0.5 && !next.hasFewValues(second) || spansAlike(second, next) {
			v = undecided
		}
	}
	switch v {
	case isEndInDoubt:
		warn("the first two of %d unnamed columns were read as the ends, but the first may %s; --columns decides", s.Width, does)
		return true, nil
	case undecided:
		return false, s.refuse("the first column may %s or be an edge's end: say which with --columns 1,2 or --columns %d,%d", does, first+1, first+2)
	case isNoEnd:
		warn("read columns %d and %d as the ends, since the first seems to %s; --columns decides", first+1, first+2, does)
		s.ends, s.chosen = [2]int{first, first + 1}, true
	}
	return v == isNoEnd, nil
}

var clock = lazy.Regexp(`^(\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.](\d\d?|[A-Za-z]{3})[-/.]\d{4}|\d\d?[-/](\d\d?|[A-Za-z]{3})[-/]\d\d)([T ].*)?$|^\d\d?:\d\d(:\d\d([.,]\d+)?)?(Z|[-+][\d:]+| ?[AP]M)?$|^[AP]M$`)

// isClock reports dates or times of day.
func (c *Column) isClock() bool {
	return c.kind == words && !slices.ContainsFunc(c.cells, func(cell string) bool { return !clock().MatchString(cell) })
}

// isEpoch reports times since 1970 in seconds or their thousandths and so on, or dates such as 20240131.
func (c *Column) isEpoch() bool {
	within := func(low, high float64) bool { return c.values != nil && low <= c.min && c.max <= high }
	return within(3e8, 4e9) || within(3e11, 4e12) || within(3e14, 4e15) || within(3e17, 4e18) || within(19000101, 21001231)
}

// step returns the greatest common divisor of the differences between whole numbers.
func (c *Column) step() (step float64) {
	for _, value := range c.values {
		for rest := value - c.min; rest >= 1 && c.ids == integers; {
			step, rest = rest, math.Mod(step, rest)
		}
	}
	return step
}

// judgeTimes weighs a first column that may hold times against the two after it.
func judgeTimes(times, u, v *Column) verdict {
	if !u.sameIDs(v) || times.kind == words && !times.isClock() {
		return isEnd
	}
	related := u.ShareIn(v) > 0 || spansAlike(u, v)
	switch {
	case times.ids == fractions, times.kind == words || u.kind == words && (times.rises() && !times.counts() || times.isEpoch()): // no id is like it
		if related && (times.ids == fractions || times.ShareIn(u) == 0) {
			return isNoEnd
		}
		return isEnd
	case times.values == nil || u.values == nil || v.values == nil || v.hasFewValues(u):
		return isEnd
	case !times.isEpoch() || times.min <= max(u.max, v.max) && times.max >= min(u.min, v.min):
		return judgeSmallTimes(times, u, v)
	}
	switch loops, _ := flaws(u, v); {
	case related && 20*loops <= len(u.cells):
		return isNoEnd
	case times.rises() && 10*v.max >= u.max:
		return undecided
	}
	return isEnd
}

// judgeSmallTimes judges numbers that could be ids. Weights would now and then equal the end beside them, and contacts never do.
func judgeSmallTimes(times, u, v *Column) verdict {
	const fewRows, manyRows, leastStep = 6, 16, 5
	loops, repeats := flaws(u, v)
	if !times.rises() || times.counts() || times.Distinct() < 2 || loops > 0 {
		return isEnd
	}
	ownLoops, ownRepeats := flaws(times, u)
	shared, lowest, highest := overlap(u, v), min(u.min, v.min), max(u.max, v.max)
	few, many := len(times.cells) < fewRows || times.Distinct() < 3, len(times.cells) >= manyRows
	stepped := times.step() >= leastStep && u.step() == 1
	unrelated := shared >= 0.5 && 2*max(times.ShareIn(u), times.ShareIn(v)) < shared
	median := times.values[len(times.values)/2]
	switch {
	case few:
	case stepped && shared >= 0.5:
		return isNoEnd
	case stepped && shared > 0 && times.Distinct() >= leastStep:
		return undecided
	case ownLoops+ownRepeats > 0 && areSurelyEnds(u, v), 2*ownLoops > len(u.cells), ownLoops > 1 && (shared >= 0.75 || repeats == 0 && shared >= 0.5): // as the ends, the first two would be flawed
		return undecided
	case !many:
	case times.min > highest && spansAlike(u, v), commonSpan(u, v) >= 0.8 && (times.max < lowest || median > highest):
		return undecided
	case shared >= 0.5 && (times.max < lowest || times.max > highest && times.ShareIn(u)+times.ShareIn(v) < 0.5):
		return undecided
	case commonSpan(u, v) >= 0.7 && isBelow(u, v) && !isBelow(times, u): // edges often have their lower end first
		return undecided
	}
	switch {
	case unrelated && areSurelyEnds(u, v):
		return isNoEnd
	case unrelated, stepped && times.Distinct() >= leastStep:
		return isEndInDoubt
	}
	return isEnd
}

// judgeRowNumbers weighs a first column that may number the rows against the two after it.
func judgeRowNumbers(numbers, u, v *Column, whole bool) verdict {
	const enoughRows, largestWeight = 5, 1000
	if numbers.ids != integers || !numbers.AllDiffer() || !u.sameIDs(v) {
		return isEnd
	}
	if u.kind == words {
		if u.ShareIn(v) > 0 {
			return isNoEnd
		}
		return isEnd
	}
	if last := len(v.cells) - 1; last > 2 && numbers.counts() && follows(u, v) && v.cells[last] == u.cells[0] {
		return isNoEnd // a cycle
	}
	if follows(numbers, u) || u.counts() && follows(u, numbers) || v.hasFewValues(u) {
		return isEnd
	}
	loops, repeats := flaws(u, v)
	ownLoops, _ := flaws(numbers, u)
	simple, sure := loops+repeats == 0, areSurelyEnds(u, v)
	switch forest := isForest(numbers, u, v); {
	case forest && (sure || simple && !whole && numbers.counts() && isGrouped(u, v)):
		return undecided
	case forest && simple && numbers.counts() && len(u.cells) > 2 && overlap(u, v) >= 0.5:
		return isEndInDoubt
	case forest:
		return isEnd
	case sure:
		return isNoEnd
	case !numbers.counts():
		return isEnd
	case len(u.cells) < enoughRows:
		if simple && u.ShareIn(v) > 0 && (ownLoops > 0 || len(u.cells) > 2) && numbers.min <= 1 {
			return isNoEnd
		}
		return isEnd
	case spansAlike(u, v), ownLoops > 0 && loops == 0:
		return isNoEnd
	case u.AllDiffer() && whole, v.max <= largestWeight && 10*v.max < u.max:
		return isEnd
	}
	return undecided
}

// isForest reports whether each row can give a vertex's parent or nearest neighbor, and a weight.
// Nearly all parents then have rows of their own, and no chain of them runs in a circle.
func isForest(child, parent, weight *Column) bool {
	const mostRoots = 2
	rowOf := make(map[string]int, len(child.cells))
	for i, cell := range child.cells {
		rowOf[cell] = i
	}
	if math.Round((1-parent.ShareIn(child))*float64(parent.Distinct())) > mostRoots {
		return false
	}
	for start := range child.cells {
		for at, steps := start, 0; ; steps++ {
			next, found := rowOf[parent.cells[at]]
			mutual := found && parent.cells[next] == child.cells[at] && weight.cells[next] == weight.cells[at]
			if !found || mutual && (next != at || weight.cells[at] == "0") {
				break
			}
			if at = next; steps > len(child.cells) {
				return parent.AllDiffer() && !mutual && len(child.cells) > 3 // cycles through all the vertices
			}
		}
	}
	return true
}

// isGrouped reports edges that go upward, in runs of uneven length with one first end each.
func isGrouped(u, v *Column) bool {
	if !u.rises() || !isBelow(u, v) || v.rises() || 2*u.Distinct() > len(u.cells) {
		return false
	}
	lengths, start := map[int]bool{}, 0
	for i, value := range u.values {
		if value != u.values[start] {
			lengths[i-start], start = true, i
		}
	}
	return len(lengths) > 2
}
