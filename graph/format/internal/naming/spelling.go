package naming

import (
	"bytes"
	"strconv"

	"github.com/colorfleet/colorfleet/graph/format/internal/scan"
)

// A numeral is a label that spells a number, taken apart as text so that no length loses a digit.
type numeral struct {
	negative        bool
	whole, fraction []byte // the digits on either side of the point
	exponent        int
	mark            byte // the exponent's letter, or 0
	hasPoint        bool
}

// parseNumeral accepts what programs write for a number. Without a point, Fortran's 1d3 is more likely a name.
func parseNumeral(label []byte) (n numeral, ok bool) {
	const largestExponent = 99
	rest := scan.SkipSign(label)
	n.negative = len(rest) < len(label) && label[0] == '-'
	if n.whole, rest = cutDigits(rest); len(rest) > 0 && (rest[0] == '.' || len(n.whole) > 0 && isDecimalComma(rest)) {
		n.hasPoint = true
		n.fraction, rest = cutDigits(rest[1:])
	}
	if ok = len(n.whole)+len(n.fraction) > 0; !ok || len(rest) == 0 {
		return n, ok
	}
	if n.mark = rest[0]; n.mark|0x20 != 'e' && (n.mark|0x20 != 'd' || !n.hasPoint) || !scan.IsInteger(rest[1:]) {
		return n, false
	}
	exponent, _ := scan.WholeNumber(rest[1:])
	n.exponent = int(exponent)
	return n, -largestExponent <= exponent && exponent <= largestExponent
}

// isDecimalComma tells the end of 7,0 or 1,5E+03 from that of a pair such as 7,1 and from the group in 7,000.
func isDecimalComma(text []byte) bool {
	const group = 3
	fraction, rest := cutDigits(text[1:])
	return text[0] == ',' && len(fraction) > 0 && (len(rest) > 0 || len(fraction) != group && len(bytes.TrimLeft(fraction, "0")) == 0)
}

func cutDigits(text []byte) (digits, rest []byte) {
	end := 0
	for end < len(text) && scan.IsDigit(text[end]) {
		end++
	}
	return text[:end], text[end:]
}

func (n numeral) isInteger() bool { return !n.hasPoint && n.mark == 0 }

// isPadded reports leading zeros, which no program adds in respelling a number.
func (n numeral) isPadded() bool { return len(n.whole) > 1 && n.whole[0] == '0' }

// appendPlain appends the one spelling that all numerals of this value share:
// for a whole number, digits with no plus sign, leading zero, point or exponent.
func (n numeral) appendPlain(dst []byte) (plain []byte, whole bool) {
	start := len(dst)
	if n.negative {
		dst = append(dst, '-')
	}
	first := len(dst)
	dst = append(append(dst, n.whole...), n.fraction...)
	digits := bytes.TrimLeft(dst[first:], "0")
	significant := bytes.TrimRight(digits, "0")
	if len(significant) == 0 {
		return append(dst[:start], '0'), true
	}
	zeros := n.exponent - len(n.fraction) + len(digits) - len(significant)
	if dst = append(dst[:first], significant...); zeros < 0 {
		return strconv.AppendInt(append(dst, 'e'), int64(zeros), 10), false
	}
	for range zeros {
		dst = append(dst, '0')
	}
	return dst, true
}

// mayBeRounded reports an id with more places than a float holds, or than its
// spelling gives when that has the five digits or more of a program's rounding.
func (n numeral) mayBeRounded() bool {
	const exactPlaces = 15
	written, places := len(n.whole)+len(n.fraction), len(n.whole)+n.exponent
	return !n.isInteger() && (places > written && written >= 5 || places > exactPlaces && written > exactPlaces)
}

// isSpreadsheetRounded reports the form 1.23457E+11, to which Excel cuts ids of twelve digits or more.
func (n numeral) isSpreadsheetRounded() bool {
	return n.mark == 'E' && len(n.whole) == 1 && len(n.fraction) == 5 && n.exponent >= 11
}

// Key returns the same text for all the spellings of one vertex in a file of numbers.
func Key(label []byte) string { return string(appendRespelled(nil, label)) }

// appendRespelled appends a whole number's plain spelling, and any other label as it is.
func appendRespelled(dst, label []byte) []byte {
	if n, ok := parseNumeral(label); ok && !n.isPadded() {
		if plain, whole := n.appendPlain(dst); whole {
			return plain
		}
	}
	return append(dst, label...)
}

// IsWhole reports a whole number in any spelling.
func IsWhole(label []byte) bool {
	return scan.IsInteger(label) || scan.IsInteger(appendRespelled(nil, label))
}
