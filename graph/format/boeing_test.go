package format

import (
	"errors"
	"fmt"
	"strings"
	"testing"
)

// boeingFile lays a header out as the formats' guides do.
func boeingFile(lineCounts []int, kind string, size [4]int, formats string, body ...string) string {
	counts := ""
	for _, count := range lineCounts {
		counts += fmt.Sprintf("%14d", count)
	}
	return fmt.Sprintf("%-72s%-8s\n%s\n%-14s%14d%14d%14d%14d\n%s\n%s\n", "1A TITLE", "KEY", counts, kind, size[0], size[1], size[2], size[3], formats, strings.Join(body, "\n"))
}

var (
	pawPSA = boeingFile([]int{2, 1, 1, 0}, "psa", [4]int{4, 4, 5}, "(16I5)          (16I5)", "    1    4    5    6    6", "    1    2    3    3    4")
	pawRUA = boeingFile([]int{6, 1, 2, 2, 1}, "RUA", [4]int{4, 4, 4}, "(5I2)           (3I3)           (1P,3D10.3)         (4E9.2)",
		"M                          1             1", " 1 3 4 5 5", "  2  3  3", "  4", " 1.000D+00-2.000D+00 0.000D+00", "-4.000D+00", " 1.00E+00")
	pawPSE = boeingFile([]int{2, 1, 1, 0, 0}, "PSE", [4]int{4, 2, 5}, "(16I5)          (16I5)", "    1    4    6", "    3    1    2    4    3")
)

func TestBoeing(t *testing.T) {
	pattern := func(formats string, body ...string) string {
		return boeingFile([]int{2, 1, 1, 0}, "pua", [4]int{4, 4, 4}, formats, body...)
	}
	withTitle := func(title string) string { return title + pawPSA[80:] }
	testExamples(t, "m", []example{
		{about: "a symmetric pattern", content: pawPSA, want: paw},
		{about: "values and a right-hand side", content: pawRUA, want: paw},
		{about: "elements", content: pawPSE, want: paw},
		{about: "a blank title", content: withTitle(""), want: paw},
		{about: "a title like a comment", content: withTitle("% 1 2"), want: paw},
		{about: "a title like a row", content: withTitle("4 4"), want: paw},
		{about: "no final newline", content: strings.TrimSpace(pawRUA), want: paw},
		{about: "fields that touch", content: pattern("(5I1) (4I1)", "13455", "2334"), want: paw},
		{about: "digits beyond the last field", content: pattern("(8I2) (8I2)", " 1 3 4 5 5 9 9", " 2 3 3 4 1 1 1"), want: paw},
		{about: "formats anywhere, in groups", content: pattern("    ( 5(1x, i1) )   (2I2.1,2I3)", " 1 3 4 5 5", " 2 3  3  4"), want: paw},
		{about: "other widths than declared", content: pattern("(16I5) (2I1)", "1 3 4", "5 5", "2 3 3 4"), want: paw},
		{about: "no entries", content: boeingFile([]int{1, 1, 0, 0}, "rua", [4]int{2, 2}, "(3I2) (3I2) (3E9.2)", " 1 1 1"), want: "1 2 |"},

		{about: "rectangular", content: boeingFile([]int{2, 1, 1, 0}, "pra", [4]int{2, 1, 1}, "(2I2) (2I2)", " 1 2", " 2"), refuses: "line 3...2 by 1...problem=column"},
		{about: "pointers from 0", content: pattern("(5I2) (4I2)", " 0 2 3 4 4", " 1 2 2 3"), refuses: "line 5...first pointer is 0"},
		{about: "falling pointers", content: pattern("(5I2) (4I2)", " 1 4 3 5 5", " 2 3 3 4"), refuses: "line 5...3 follows 4"},
		{about: "pointers that stop early", content: pattern("(5I2) (4I2)", " 1 3 4 4 4", " 2 3 3 4"), refuses: "line 5...cover 3 of the 4"},
		{about: "an index out of range", content: pattern("(5I2) (4I2)", " 1 3 4 5 5", " 2 3 3 5"), refuses: "line 6...index 5...4 rows"},
		{about: "a lost line", content: strings.Replace(pawRUA, "\n  4\n", "\n", 1), refuses: "line 8...expected indices"},
		{about: "an unknown format", content: pattern("(5A2) (4I2)", " 1 3 4 5 5", " 2 3 3 4"), refuses: "line 4...Fortran formats"},
		{about: "two matrices", content: pawPSA + pawRUA, refuses: "line 9...second matrix"},
		{about: "orderings", content: "title\nords  a case   i             4             1             0\n(16I5)\n    1    2    3    4\n", refuses: "line 2...holds orderings"},
		{about: "vectors", content: "title\nrhsrd a case   r             2             1             2\n(5E16.8)\n  1.0  2.0\n", refuses: "right-hand side vectors"},
		{about: "SuiteSparse's archive", content: tarOf(t, "m/m.rb", pawPSA, "m/m_b.mtx", pawMTX, "m/m_c.rb", pawRUA), want: paw},
	})
}

func TestBoeingAsStored(t *testing.T) {
	testMatrices(t, []example{
		{about: "symmetric", content: pawPSA, want: "xxx. x.x. xx.x ..x."},
		{about: "unsymmetric, with a zero", content: pawRUA, want: ".... x... xx.. ..x."},
		{about: "elements", content: pawPSE, want: "xxx. xxx. xxxx ..xx"},
		{about: "rectangular", content: boeingFile([]int{2, 1, 1, 0}, "pra", [4]int{2, 3, 2}, "(4I2) (2I2)", " 1 2 2 3", " 2 1"), want: "..x x.."},
		{about: "skew, in both triangles", content: boeingFile([]int{3, 1, 1, 1}, "cza", [4]int{3, 3, 2}, "(4I2) (2I2) (4F3.0)", " 1 2 2 3", " 2 2", " 1. 1. 1. 1."), want: ".x. x.x .x."},
		{about: "rectangular elements", content: boeingFile([]int{2, 1, 1, 0}, "pre", [4]int{3, 2, 5}, "(5I2) (5I2)", " 1 2 4 5 6", " 1 2 3 3 1"), want: ".xx ... x.."},
	})
}

func TestBoeingCutsAreRefused(t *testing.T) {
	for _, content := range []string{pawPSA, pawRUA, pawPSE} {
		requireCutsRefused(t, boeingName, content, len(content)-1)
	}
}

// requireCutsRefused tries every start of the content that is shorter than enough.
func requireCutsRefused(t *testing.T, format, content string, enough int) {
	t.Helper()
	for length := range enough {
		if f, err := readString(t, content[:length], Options{Format: format, Threads: 1}, 64); !isRefusal(err) {
			t.Fatalf("%q: got %+v and %v, want a refusal", content[:length], f, err)
		}
	}
}

func TestALargeElementIsRefusedBeforeItIsExpanded(t *testing.T) {
	const size = 20000
	content := boeingFile([]int{0, 0, 0, 0}, "pse", [4]int{size, 1, size}, "(2I6) (1I6)", "     1 20001", repeat(size, func(i int) string { return fmt.Sprintf("%6d\n", i) }))
	_, err := readString(t, content, Options{MemoryLimit: 64 << 20}, 1<<16)
	if tooLarge, ok := errors.AsType[*MemoryError](err); !ok || tooLarge.What != "one finite element" {
		t.Errorf("got %v, want a MemoryError", err)
	}
}

func FuzzBoeing(f *testing.F) { fuzzReader(f, boeingName, pawPSA, pawRUA, pawPSE) }
