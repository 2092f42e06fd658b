package catalog

import (
	"bytes"
	"regexp"

	"github.com/colorfleet/colorfleet/internal/yamlfile"
)

var unitsPerSecond = map[string]float64{"s": 1, "ms": 1e3, "us": 1e6, "µs": 1e6, "ns": 1e9}

// Clock finds the time that a program reports. The zero value knows only the line seconds=X.
type Clock struct {
	// Pattern has one group, which matches the number.
	Pattern        *regexp.Regexp
	UnitsPerSecond float64
}

// Reading is a time as a program printed it.
type Reading struct {
	Text string
	// Seconds is set if the text is Valid: a finite number that is not negative.
	Seconds float64
	Valid   bool
	// ByPattern says that the definition's own pattern found it.
	ByPattern bool
}

// Read returns the time that a line of output reports, if it reports one.
func (c Clock) Read(line []byte) (Reading, bool) {
	line = bytes.TrimRight(line, "\r\n")
	if c.Pattern != nil {
		if match := c.Pattern.FindSubmatch(line); match != nil {
			return newReading(match[1], c.UnitsPerSecond, true), true
		}
	}
	// A line with more words may be a vertex and its color.
	if text, found := bytes.CutPrefix(bytes.TrimSpace(line), []byte("seconds=")); found && len(bytes.Fields(text)) <= 1 {
		return newReading(text, 1, false), true
	}
	return Reading{}, false
}

func newReading(text []byte, unitsPerSecond float64, byPattern bool) Reading {
	r := Reading{Text: string(bytes.TrimSpace(text)), ByPattern: byPattern}
	if _, x, ok := parseNumber(r.Text); ok && x >= 0 {
		r.Seconds, r.Valid = x/unitsPerSecond, true
	}
	return r
}

func readClock(n *yamlfile.Node) (Clock, error) {
	fields, err := n.Fields("pattern", "unit")
	if err != nil {
		return Clock{}, err
	}
	if fields["pattern"] == nil {
		return Clock{}, n.Errorf(`time needs a pattern, as in time: {pattern: 'runtime: (\S+) ms', unit: ms}`)
	}
	text, err := fields["pattern"].Text()
	if err != nil {
		return Clock{}, err
	}
	pattern, err := regexp.Compile(text)
	if err != nil {
		return Clock{}, fields["pattern"].Errorf("the pattern is no regular expression: %w", err)
	}
	if pattern.NumSubexp() != 1 {
		return Clock{}, fields["pattern"].Errorf("the pattern needs exactly one group in parentheses, around the number, and has %d", pattern.NumSubexp())
	}
	unit := "s"
	if fields["unit"] != nil {
		unit, err = fields["unit"].OneOf("s", "ms", "us", "µs", "ns")
	}
	return Clock{pattern, unitsPerSecond[unit]}, err
}
