package metis

import (
	"testing"

	"github.com/colorfleet/colorfleet/graph/format/internal/scan/scantest"
)

func TestProven(t *testing.T) {
	for text, want := range map[string]bool{
		"3 2\n2\n1 3\n2\n":           true,
		"3 2 1\n2 5\n1 5 3 6\n2 6\n": true,
		"3 1\n2\n1\n":                true, // the last blank row was stripped
		"3 2\n2\n3\n1 2\n":           false,
		"3 9\n2\n1 3\n2\n":           false,
		"3 2\n2\n1 3\n":              false,
	} {
		in := scantest.Input(t, text)
		h, err := FindHeader(in)
		if err != nil {
			t.Fatal(err)
		}
		if rows, err := ReadRows(in, h); err != nil || rows.Proven() != want {
			t.Errorf("%q: want proven = %v; the error is %v", text, want, err)
		}
	}
}
