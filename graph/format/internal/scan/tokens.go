package scan

import (
	"bytes"
	"fmt"
	"math"
	"strconv"

	"github.com/colorfleet/colorfleet/graph/format/internal/budget"
	"github.com/colorfleet/colorfleet/graph/format/internal/fault"
	"github.com/colorfleet/colorfleet/internal/lazy"
)

// Separators end a token in the formats that hold only numbers. Quotes are among
// them because spreadsheets add those, and 0xC2 0xA0 is a no-break space.
var Separators = [256]bool{' ': true, '\t': true, '\v': true, '\f': true, ',': true, ';': true, '"': true, 0xc2: true, 0xa0: true}

// IsDigit reports whether b is 0 to 9.
func IsDigit(b byte) bool { return b-'0' < 10 }

// IsSpace reports whether b is a blank within a line.
func IsSpace(b byte) bool { return b == ' ' || b == '\t' || b == '\v' || b == '\f' }

func skipSeparators(text []byte) []byte {
	for len(text) > 0 && Separators[text[0]] {
		text = text[1:]
	}
	return text
}

// IsBlank reports a line of separators only.
func IsBlank(line []byte) bool { return len(skipSeparators(line)) == 0 }

// IsComment reports a line that starts with %, # or //.
func IsComment(line []byte) bool {
	line = skipSeparators(line)
	return len(line) > 0 && (line[0] == '%' || line[0] == '#' || line[0] == '/' && len(line) > 1 && line[1] == '/')
}

// NextToken returns a line's first token and what follows it. At the end of the line or at a comment, the token is empty.
func NextToken(line []byte) (token, rest []byte) {
	if line = skipSeparators(line); IsComment(line) {
		return nil, line
	}
	end := 0
	for end < len(line) && !Separators[line[end]] {
		end++
	}
	return line[:end], line[end:]
}

// CountTokens counts a line's tokens, up to any comment.
func CountTokens(line []byte) (count int) {
	for token, rest := NextToken(line); len(token) > 0; token, rest = NextToken(rest) {
		count++
	}
	return count
}

func skipDigits(text []byte) []byte {
	for len(text) > 0 && IsDigit(text[0]) {
		text = text[1:]
	}
	return text
}

// SkipSign drops a leading plus or minus.
func SkipSign(text []byte) []byte {
	if len(text) > 0 && (text[0] == '-' || text[0] == '+') {
		return text[1:]
	}
	return text
}

// IsInteger accepts digits of any length, with or without a sign.
func IsInteger(token []byte) bool {
	token = SkipSign(token)
	return len(token) > 0 && len(skipDigits(token)) == 0
}

// IsDecimal accepts C's and Fortran's spellings, such as .5, 1.e-3, 1D+2 and 1.0+100.
func IsDecimal(token []byte) bool {
	token = SkipSign(token)
	rest := skipDigits(token)
	digits := len(token) - len(rest)
	hasPoint := len(rest) > 0 && rest[0] == '.'
	if hasPoint {
		rest = skipDigits(rest[1:])
		digits = len(token) - len(rest) - 1
	}
	if digits == 0 || len(rest) == 0 {
		return digits > 0
	}
	switch rest[0] {
	case 'e', 'E', 'd', 'D', 'q', 'Q':
		return IsInteger(rest[1:])
	case '+', '-':
		return hasPoint && IsInteger(rest)
	}
	return false
}

var rareNumber = lazy.Regexp(`(?i)^[-+]?(inf(inity)?|nan(\(\w*\))?|1\.#(inf|ind|[qs]nan)0*|0x[\da-f]*\.?[\da-f]*p[-+]?\d+)$`)

// IsNumber accepts any weight or matrix value. Fortran puts a complex one in parentheses.
func IsNumber(token []byte) bool {
	return IsDecimal(token) || IsDecimal(bytes.Trim(token, "()")) || rareNumber().Match(token)
}

// checkNumbers refuses a line with a token that is no number.
func checkNumbers(line []byte) error {
	for token, rest := NextToken(line); len(token) > 0; token, rest = NextToken(rest) {
		if !IsNumber(token) {
			return NotANumber(token)
		}
	}
	return nil
}

// IsNumbers reports whether every token of a line is a number.
func IsNumbers(line []byte) bool { return checkNumbers(line) == nil }

// NotANumber is the cause for a token that had to be a number.
func NotANumber(token []byte) error { return fmt.Errorf("%s is not a number", fault.Excerpt(token)) }

// WholeNumber reads a count or an index, also as numerical tools write them:
// 3.0 or 3.000e+00. It holds a larger magnitude at MaxCount.
func WholeNumber(token []byte) (value int64, ok bool) {
	if !IsInteger(token) {
		if !IsDecimal(token) {
			return 0, false
		}
		f, err := strconv.ParseFloat(string(token), 64)
		return int64(max(-budget.MaxCount, min(f, budget.MaxCount))), err == nil && f == math.Trunc(f)
	}
	for _, digit := range SkipSign(token) {
		value = min(10*value+int64(digit-'0'), budget.MaxCount)
	}
	if token[0] == '-' {
		value = -value
	}
	return value, true
}

// Counts reads a header line of at most four numbers. It returns nil unless all are whole and not negative.
func Counts(line []byte) []int64 {
	var values []int64
	for token, rest := NextToken(line); len(token) > 0; token, rest = NextToken(rest) {
		value, ok := WholeNumber(token)
		if !ok || value < 0 || len(values) == 4 {
			return nil
		}
		values = append(values, value)
	}
	return values
}

// A Numbering is a file's vertex ids: count of them, from first.
type Numbering struct{ First, Count uint64 }

// Vertex returns the vertex that a token names, counted from 0.
func (ids Numbering) Vertex(token []byte) (uint32, error) {
	id, ok := WholeNumber(token)
	switch {
	case len(token) == 0:
		return 0, ErrOneEnd
	case !ok && IsNumber(token):
		return 0, fmt.Errorf("vertex %s is not a whole number", fault.Excerpt(token))
	case !ok:
		return 0, NotANumber(token)
	case uint64(id)-ids.First < ids.Count:
		return uint32(uint64(id) - ids.First), nil
	}
	hint := ""
	if id == 0 && ids.First == 1 {
		hint = "; the file may use 0-based ids"
	} else if uint64(id) == ids.Count && ids.First == 0 {
		hint = "; the file may use 1-based ids where this format's are 0-based"
	}
	return 0, fmt.Errorf("vertex %.30s is out of range: the header declares %d vertices, numbered from %d%s", token, ids.Count, ids.First, hint)
}

// LeadingPair returns the two whole numbers that a line starts with.
func LeadingPair(line []byte) (first, second int64, ok bool) {
	token, rest := NextToken(line)
	first, firstOK := WholeNumber(token)
	token, _ = NextToken(rest)
	second, ok = WholeNumber(token)
	return first, second, firstOK && ok
}

// IsZero goes by the digits before the exponent, so that no value underflows to zero.
func IsZero(number []byte) bool {
	number = bytes.TrimLeft(bytes.TrimLeft(number, "(+-"), "0.")
	if len(number) > 0 && number[0]|0x20 == 'x' {
		return bytes.TrimLeft(number[1:], "0.")[0]|0x20 == 'p'
	}
	return len(number) == 0 || bytes.ContainsAny(number[:1], "eEdDqQ+-)")
}
