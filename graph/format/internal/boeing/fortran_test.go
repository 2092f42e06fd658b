package boeing

import (
	"slices"
	"testing"
)

func TestParseFormat(t *testing.T) {
	for format, want := range map[string]layout{
		"(3I5)":           {{0, 5}, {5, 10}, {10, 15}},
		"( i8 )":          {{0, 8}},
		"(2X,2I3.1)":      {{2, 5}, {5, 8}},
		"(2(1X,I2))":      {{1, 3}, {4, 6}},
		"(1P2D24.15)":     {{0, 24}, {24, 48}},
		"(-1P,2ES12.4E3)": {{0, 12}, {12, 24}},
		"(3A5)":           nil,
		"(3I)":            nil,
		"(3I5":            nil,
		"(((((I1)))))":    nil,
		"(999(999I9))":    nil,
	} {
		if got := parseFormat(format); !slices.Equal(got, want) {
			t.Errorf("%s: got %v, want %v", format, got, want)
		}
	}
}
