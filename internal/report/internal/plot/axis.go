package plot

import (
	"cmp"
	"math"
	"slices"
	"strconv"
)

// Axis says how values become places.
type Axis struct {
	Title string
	// Heading names the values among a chart's numbers. The default is the title.
	Heading string
	// LogBeyond makes the axis logarithmic if its largest value is over so many times its smallest.
	// Such an axis shows only positive values. Zero means always linear.
	LogBeyond float64
	// Whole keeps the ticks to whole numbers.
	Whole bool
	// Roomy leaves space at both ends for labels.
	Roomy bool
	// Include has values to span besides the data's. A logarithmic axis ignores a zero.
	Include []float64
	// Ticks, in rising order, replace the round numbers. Some are dropped if they crowd.
	Ticks []Tick
	// Named says that the values are only the places of the ticks, whose labels are what they stand for.
	Named bool
	// Format labels a tick. The default is Number.
	Format func(float64) string
}

// Tick is a labeled value.
type Tick struct {
	At    float64
	Label string
}

func (a *Axis) shows(v float64) bool {
	return !math.IsNaN(v) && !math.IsInf(v, 0) && (a.LogBeyond == 0 || v > 0)
}

func (a *Axis) heading() string { return cmp.Or(a.Heading, a.Title) }

func (a *Axis) exactly(v float64) string {
	if i, found := slices.BinarySearchFunc(a.Ticks, v, func(t Tick, v float64) int { return cmp.Compare(t.At, v) }); found && a.Named {
		return a.Ticks[i].Label
	}
	return exactly(v)
}

// scale maps the values from low to high onto the pixels from start to end.
type scale struct {
	*Axis
	log        bool
	low, high  float64
	start, end float64
}

// fit spans the values, with room for the markers at both ends.
func (a *Axis) fit(values []float64, start, end float64) scale {
	room := 0.05
	if a.Roomy {
		room = 0.12
	}
	s := scale{Axis: a, low: slices.Min(values), high: slices.Max(values), start: start, end: end}
	for _, v := range a.Include {
		if a.shows(v) {
			s.low, s.high = min(s.low, v), max(s.high, v)
		}
	}
	if s.log = a.LogBeyond > 0 && s.high > s.low*a.LogBeyond; s.log {
		pad := math.Pow(s.high/s.low, room)
		s.low, s.high = s.low/pad, s.high*pad
		return s
	}
	fromZero := slices.Contains(a.Include, 0)
	if fromZero {
		s.low = 0
	}
	pad := (s.high - s.low) * room
	if pad <= 1e-6*math.Abs(s.high) {
		pad = math.Abs(s.high) * room
		if a.Whole || pad == 0 {
			pad = max(pad, 1.2)
		}
	}
	s.low, s.high = s.low-pad, s.high+pad
	if fromZero {
		s.low = -pad / 2
	}
	return s
}

func (s scale) title() string {
	if s.log {
		return s.Title + " (log scale)"
	}
	return s.Title
}

func (s scale) pixel(v float64) float64 {
	share := (v - s.low) / (s.high - s.low)
	if s.log {
		share = math.Log(v/s.low) / math.Log(s.high/s.low)
	}
	return s.start + share*(s.end-s.start)
}

// ticks returns the finest round values whose labels keep apart, given the room that each needs.
func (s scale) ticks(room func(label string) float64) []Tick {
	if len(s.Ticks) > 0 {
		return s.spaced(s.Ticks, room)
	}
	var ticks []Tick
	for _, values := range s.candidates() {
		ticks = s.labeled(values)
		if len(s.spaced(ticks, room)) == len(ticks) {
			break
		}
	}
	return s.spaced(ticks, room)
}

// spaced drops the ticks that would touch the one before.
func (s scale) spaced(ticks []Tick, room func(string) float64) []Tick {
	var kept []Tick
	for _, t := range ticks {
		if len(kept) > 0 {
			last := kept[len(kept)-1]
			if math.Abs(s.pixel(t.At)-s.pixel(last.At)) < (room(t.Label)+room(last.Label))/2 {
				continue
			}
		}
		kept = append(kept, t)
	}
	return kept
}

// candidates lists sets of round values, from fine to coarse.
func (s scale) candidates() [][]float64 {
	var sets [][]float64
	if s.log && s.high > 3*s.low {
		series := [][]float64{{1, 1.5, 2, 3, 4, 6}, {1, 2, 5}, {1, 3}, {1}}
		if s.high > 15*s.low {
			series = series[1:]
		}
		for _, digits := range series {
			var values []float64
			for power := decade(s.low); power <= decade(s.high); power++ {
				for _, digit := range digits {
					values = append(values, digit*math.Pow10(power))
				}
			}
			sets = append(sets, values)
		}
		return sets
	}
	const most = 9
	unit := math.Pow10(decade((s.high - s.low) / most))
	for _, digit := range []float64{1, 2, 5, 10, 20, 50} {
		step := digit * unit
		if s.Whole {
			step = max(step, 1)
		}
		if (s.high-s.low)/step > most {
			continue
		}
		var values []float64
		for i := math.Ceil(s.low / step); i*step <= s.high; i++ {
			values = append(values, i*step)
		}
		sets = append(sets, values)
	}
	return sets
}

func decade(v float64) int { return int(math.Floor(math.Log10(v))) }

func (s scale) labeled(values []float64) []Tick {
	format := s.Format
	if format == nil {
		format = Number
	}
	var ticks []Tick
	for _, v := range values {
		if v >= max(s.low, 0) && v <= s.high && (!s.Whole || v == math.Trunc(v)) {
			ticks = append(ticks, Tick{v, format(v)})
		}
	}
	return ticks
}

// Number writes a round number briefly, such as "0.25", "2000" or "50k".
func Number(v float64) string {
	switch {
	case v >= 1e9:
		return short(v/1e9) + "G"
	case v >= 1e6:
		return short(v/1e6) + "M"
	case v >= 1e4:
		return short(v/1e3) + "k"
	}
	return short(v)
}

// Duration writes a round number of seconds briefly, such as "20ms".
func Duration(seconds float64) string {
	const slack = 1 - 1e-9
	switch {
	case seconds == 0:
		return "0"
	case seconds >= slack:
		return short(seconds) + "s"
	case seconds >= 1e-3*slack:
		return short(seconds*1e3) + "ms"
	case seconds >= 1e-6*slack:
		return short(seconds*1e6) + "µs"
	}
	return short(seconds*1e9) + "ns"
}

// short drops the noise that multiplying decimals leaves, and the sign of a zero.
func short(v float64) string {
	return strconv.FormatFloat(math.Round(v*1e7)/1e7+0, 'f', -1, 64)
}
