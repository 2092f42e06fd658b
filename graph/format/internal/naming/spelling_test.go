package naming

import (
	"math/big"
	"strings"
	"testing"
)

func TestKey(t *testing.T) {
	for want, spellings := range map[string]string{
		"7": "7 +7 7. 7.00 7e+00 0.7E1 70e-1 7.0D+00 7,0 7,00E+00", "0": "0 -0 0.0 -0.0e5 .0", "-120": "-120 -1.2e2", "100000": "1e+05 100000.0",
		"9007199254740993": "9007199254740993.0 9.007199254740993e15", "007": "007", "7.5": "7.5", "1d3": "1d3", "1e999": "1e999", "e5": "e5",
		"7,000": "7,000", "7,1": "7,1", "7,": "7,",
	} {
		for spelling := range strings.FieldsSeq(spellings) {
			if got := Key([]byte(spelling)); got != want {
				t.Errorf("%s has the key %s, want %s", spelling, got, want)
			}
		}
	}
}

// FuzzNumeral holds the plain spelling to exact arithmetic.
func FuzzNumeral(f *testing.F) {
	for _, seed := range []string{"1.50e1", "-00.012", "12345678901234567890123.0", "+.5E-3"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, label string) {
		n, ok := parseNumeral([]byte(label))
		if !ok || n.mark|0x20 == 'd' {
			return
		}
		plain, whole := n.appendPlain(nil)
		want, wantOK := new(big.Rat).SetString(strings.ReplaceAll(label, ",", "."))
		got, gotOK := new(big.Rat).SetString(string(plain))
		if !wantOK || !gotOK || got.Cmp(want) != 0 || whole != want.IsInt() {
			t.Fatalf("%s is spelled %s, whole: %v", label, plain, whole)
		}
	})
}
