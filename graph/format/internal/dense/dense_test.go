package dense

import (
	"testing"

	"github.com/colorfleet/colorfleet/graph/format/internal/scan/scantest"
	"github.com/colorfleet/colorfleet/graph/format/internal/table"
)

func TestLikeliestDivision(t *testing.T) {
	type division struct {
		headed, named bool
		rank          rank
	}
	for text, want := range map[string]division{
		"0,1,2\n1,0,0\n2,0,0\n":              {false, false, likely},
		"0,1,2\n0,1,1\n1,0,0\n1,0,0\n":       {true, false, likely},
		"a 0 1 1\nb 1 0 0\nc 1 0 0\n":        {false, true, likely},
		"a b c\na 0 1 1\nb 1 0 0\nc 1 0 0\n": {true, true, likely},
		"0,1,0,0,1\n1,0,0,1,0\n0,0,1,1,0\n":  {false, false, misshapen},
		"5,6,7\n6,7,9\n7,5,2\n":              {false, false, squareOnly},
		"from,to,w\n0,1,1\n1,0,1\n1,1,0\n":   {true, false, squareOnly},
	} {
		s, err := table.Look(scantest.Input(t, text))
		if err != nil {
			t.Fatal(err)
		}
		m := Likeliest(s)
		if got := (division{m.header != nil, m.named, m.rank}); got != want {
			t.Errorf("%q: got %+v, want %+v", text, got, want)
		}
	}
}

func TestValues(t *testing.T) {
	for want, cells := range map[value][]string{
		zero: {"", "0", "-0.0", "0,0", "0e+00", "FALSE", "NA", "Inf"}, one: {"1", "1.0", "1.000e+00", "True", "x"},
		weight: {"2", "10", "1.5", "0,5", "1e-400", "-1"}, noValue: {"a", "1 1"},
	} {
		for _, cell := range cells {
			if got := valueOf([]byte(cell)); got != want {
				t.Errorf("%q has the value %d, want %d", cell, got, want)
			}
		}
	}
}
