// Package wording writes numbers and users' text for people to read.
package wording

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/dustin/go-humanize"
)

// Seconds writes a duration for people, such as "12.3ms" or "2m05s".
func Seconds(s float64) string {
	switch {
	case !(s > 0):
		return "0s"
	case s < 999.5e-9:
		return fmt.Sprintf("%.0fns", s*1e9)
	case s < 999.5e-6:
		return Digits(s*1e6) + "µs"
	case s < 999.5e-3:
		return Digits(s*1e3) + "ms"
	case s < 99.95:
		return Digits(s) + "s"
	}
	whole := int64(math.Round(s))
	if whole < 3600 {
		return fmt.Sprintf("%dm%02ds", whole/60, whole%60)
	}
	minutes := (whole + 30) / 60
	return fmt.Sprintf("%dh%02dm", minutes/60, minutes%60)
}

// Bytes writes a size for people, such as "12.3MiB".
func Bytes(n int64) string {
	if n < 1000 {
		return strconv.FormatInt(n, 10) + "B"
	}
	value, power := reduce(float64(n), 1024)
	return Digits(value) + prefixes[power] + "iB"
}

var prefixes = [...]string{"", "K", "M", "G", "T", "P", "E"}

// reduce divides by base until three digits are enough.
func reduce(value, base float64) (reduced float64, power int) {
	for value >= 999.5 && power < len(prefixes)-1 {
		value /= base
		power++
	}
	return value, power
}

// Digits keeps three significant digits of a number from 1 up, and two decimals of a smaller one.
func Digits(x float64) string {
	decimals := 0
	switch {
	case x < 9.995:
		decimals = 2
	case x < 99.95:
		decimals = 1
	}
	return strconv.FormatFloat(x, 'f', decimals, 64)
}

// Ratio writes a ratio, such as "1.85x".
func Ratio(ratio float64) string {
	if ratio < 0.095 {
		return strconv.FormatFloat(ratio, 'g', 2, 64) + "x"
	}
	return Digits(ratio) + "x"
}

// Metric writes a large number with a decimal prefix, such as "12.3M".
func Metric(x float64) string {
	value, power := reduce(x, 1000)
	return Digits(value) + strings.Replace(prefixes[power], "K", "k", 1)
}

// Counted gives a number with its noun, as in "1,200 runs".
func Counted(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return humanize.Comma(int64(n)) + " " + noun
}

// Printable makes users' text safe for one terminal line. Line breaks, escape sequences, marks
// that turn the direction of text and bytes that are not UTF-8 are spelled out as in Go source.
func Printable(s string) string {
	var out strings.Builder
	for len(s) > 0 {
		r, size := utf8.DecodeRuneInString(s)
		if unicode.IsGraphic(r) && (r != utf8.RuneError || size > 1) {
			out.WriteString(s[:size])
		} else {
			quoted := strconv.QuoteToASCII(s[:size])
			out.WriteString(quoted[1 : len(quoted)-1])
		}
		s = s[size:]
	}
	return out.String()
}
