package boeing

import (
	"bytes"
	"slices"
	"strings"

	"github.com/colorfleet/colorfleet/graph/format/internal/scan"
)

const (
	mostColumns = 1 << 16 // in a line that a format describes
	mostNesting = 4       // of a format's parentheses
)

// A field is the columns of a line that hold one number.
type field struct{ start, end int }

// A layout is the fields of a line.
type layout []field

// splitFormats returns what stands between each outermost pair of parentheses, wherever in the line.
func splitFormats(line []byte) (formats []string) {
	depth, start := 0, 0
	for i, b := range line {
		switch {
		case b == '(':
			if depth++; depth == 1 {
				start = i
			}
		case b == ')' && depth > 0:
			if depth--; depth == 0 {
				formats = append(formats, string(line[start:i+1]))
			}
		}
	}
	return formats
}

// parseFormat understands the likes of (16I5), (10(1X,I7)) and (1P,5D16.9). It returns nil for anything else.
func parseFormat(format string) layout {
	p := &formatParser{rest: strings.ToUpper(strings.Join(strings.Fields(format), ""))}
	if !p.item(0) || p.rest != "" {
		return nil
	}
	return p.fields
}

type formatParser struct {
	rest   string
	fields layout
	column int
}

func (p *formatParser) skip(prefixes ...string) bool {
	at := slices.IndexFunc(prefixes, func(prefix string) bool { return strings.HasPrefix(p.rest, prefix) })
	if at >= 0 {
		p.rest = p.rest[len(prefixes[at]):]
	}
	return at >= 0
}

// number returns 0 if there is none.
func (p *formatParser) number() (value int) {
	for ; p.rest != "" && scan.IsDigit(p.rest[0]); p.rest = p.rest[1:] {
		value = min(10*value+int(p.rest[0]-'0'), mostColumns+1)
	}
	return value
}

func (p *formatParser) item(depth int) (ok bool) {
	p.skip("-") // of a scale factor
	repeats := max(p.number(), 1)
	first, start := len(p.fields), p.column
	switch {
	case p.skip("P"):
		return true
	case p.skip("X"):
		p.column++
	case p.skip("("):
		for !p.skip(")") {
			if depth == mostNesting || !p.item(depth+1) {
				return false
			}
			p.skip(",")
		}
	case p.skip("I", "ES", "EN", "E", "D", "F", "G"):
		if p.column += p.number(); p.column == start {
			return false
		}
		p.fields = append(p.fields, field{start, p.column})
		if p.skip(".") {
			p.number()
			p.skip("E")
			p.number()
		}
	default:
		return false
	}
	return p.repeat(p.fields[first:], p.column-start, repeats)
}

func (p *formatParser) repeat(fields layout, width, times int) (ok bool) {
	if int64(p.column)+int64(width)*int64(times-1) > mostColumns {
		return false
	}
	for i := 1; i < times && width > 0; i++ {
		for _, f := range fields {
			p.fields = append(p.fields, field{f.start + i*width, f.end + i*width})
		}
		p.column += width
	}
	return true
}

// appendIntegers appends the number in each field, unless one holds anything else. The line beyond them is no data.
func (l layout) appendIntegers(dst []int64, line []byte) (numbers []int64, ok bool) {
	for _, f := range l {
		if f.start >= len(line) {
			return dst, false
		}
		digits := bytes.Trim(line[f.start:min(f.end, len(line))], " ")
		var value int64
		for _, b := range digits {
			if !scan.IsDigit(b) || value > 1<<56 {
				return dst, false
			}
			value = 10*value + int64(b-'0')
		}
		if len(digits) == 0 {
			return dst, false
		}
		dst = append(dst, value)
	}
	return dst, true
}

// lines returns how many lines so many numbers take.
func (l layout) lines(numbers int64) int64 { return (numbers + int64(len(l)) - 1) / int64(len(l)) }

// endsField reports whether a line of the given length ends where a field does.
func (l layout) endsField(length int) bool {
	_, found := slices.BinarySearchFunc(l, length, func(f field, length int) int { return f.end - length })
	return found
}
