package format

import (
	"bytes"
	"fmt"
	"math"
	"regexp"
	"strconv"
)

// separators end a token in the formats that hold only numbers. Quotes are among
// them because spreadsheets add those, and 0xC2 0xA0 is a no-break space.
var separators = [256]bool{' ': true, '\t': true, '\v': true, '\f': true, ',': true, ';': true, '"': true, 0xc2: true, 0xa0: true}

func isDigit(b byte) bool { return b-'0' < 10 }

func skipSeparators(text []byte) []byte {
	for len(text) > 0 && separators[text[0]] {
		text = text[1:]
	}
	return text
}

func isBlank(line []byte) bool { return len(skipSeparators(line)) == 0 }

func isComment(line []byte) bool {
	line = skipSeparators(line)
	return len(line) > 0 && (line[0] == '%' || line[0] == '#' || line[0] == '/' && len(line) > 1 && line[1] == '/')
}

// nextToken returns a line's first token and what follows it. At the end of the line or at a comment, the token is empty.
func nextToken(line []byte) (token, rest []byte) {
	if line = skipSeparators(line); isComment(line) {
		return nil, line
	}
	end := 0
	for end < len(line) && !separators[line[end]] {
		end++
	}
	return line[:end], line[end:]
}

func countTokens(line []byte) (count int) {
	for token, rest := nextToken(line); len(token) > 0; token, rest = nextToken(rest) {
		count++
	}
	return count
}

func skipDigits(text []byte) []byte {
	for len(text) > 0 && isDigit(text[0]) {
		text = text[1:]
	}
	return text
}

func skipSign(text []byte) []byte {
	if len(text) > 0 && (text[0] == '-' || text[0] == '+') {
		return text[1:]
	}
	return text
}

// isInteger accepts digits of any length, with or without a sign.
func isInteger(token []byte) bool {
	token = skipSign(token)
	return len(token) > 0 && len(skipDigits(token)) == 0
}

// isDecimal accepts C's and Fortran's spellings, such as .5, 1.e-3, 1D+2 and 1.0+100.
func isDecimal(token []byte) bool {
	token = skipSign(token)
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
		return isInteger(rest[1:])
	case '+', '-':
		return hasPoint && isInteger(rest)
	}
	return false
}

var rareNumber = regexp.MustCompile(`(?i)^[-+]?(inf(inity)?|nan(\(\w*\))?|1\.#(inf|ind|[qs]nan)0*|0x[\da-f]*\.?[\da-f]*p[-+]?\d+)$`)

// isNumber accepts any weight or matrix value. Fortran puts a complex one in parentheses.
func isNumber(token []byte) bool {
	return isDecimal(token) || isDecimal(bytes.Trim(token, "()")) || rareNumber.Match(token)
}

// checkNumbers refuses a line with a token that is no number.
func checkNumbers(line []byte) error {
	for token, rest := nextToken(line); len(token) > 0; token, rest = nextToken(rest) {
		if !isNumber(token) {
			return notANumber(token)
		}
	}
	return nil
}

func isNumbers(line []byte) bool { return checkNumbers(line) == nil }

func notANumber(token []byte) error { return fmt.Errorf("%s is not a number", excerpt(token)) }

// wholeNumber reads a count or an index, also as numerical tools write them:
// 3.0 or 3.000e+00. It holds a larger magnitude at maxCount.
func wholeNumber(token []byte) (value int64, ok bool) {
	if !isInteger(token) {
		if !isDecimal(token) {
			return 0, false
		}
		f, err := strconv.ParseFloat(string(token), 64)
		return int64(max(-maxCount, min(f, maxCount))), err == nil && f == math.Trunc(f)
	}
	for _, digit := range skipSign(token) {
		value = min(10*value+int64(digit-'0'), maxCount)
	}
	if token[0] == '-' {
		value = -value
	}
	return value, true
}

// counts reads a header line of at most four numbers. It returns nil unless all are whole and not negative.
func counts(line []byte) []int64 {
	var values []int64
	for token, rest := nextToken(line); len(token) > 0; token, rest = nextToken(rest) {
		value, ok := wholeNumber(token)
		if !ok || value < 0 || len(values) == 4 {
			return nil
		}
		values = append(values, value)
	}
	return values
}

// A numbering is a file's vertex ids: count of them, from first.
type numbering struct{ first, count uint64 }

// vertex returns the vertex that a token names, counted from 0.
func (ids numbering) vertex(token []byte) (uint32, error) {
	id, ok := wholeNumber(token)
	switch {
	case len(token) == 0:
		return 0, errOneEnd
	case !ok && isNumber(token):
		return 0, fmt.Errorf("vertex %s is not a whole number", excerpt(token))
	case !ok:
		return 0, notANumber(token)
	case uint64(id)-ids.first < ids.count:
		return uint32(uint64(id) - ids.first), nil
	}
	hint := ""
	if id == 0 && ids.first == 1 {
		hint = "; the file may use 0-based ids"
	} else if uint64(id) == ids.count && ids.first == 0 {
		hint = "; the file may use 1-based ids where this format's are 0-based"
	}
	return 0, fmt.Errorf("vertex %.30s is out of range: the header declares %d vertices, numbered from %d%s", token, ids.count, ids.first, hint)
}
