package notation

import (
	"strings"
	"testing"

	"github.com/colorfleet/colorfleet/graph/format/internal/scan/scantest"
)

func TestRewrite(t *testing.T) {
	for text, want := range map[string]string{
		"(0, 1, {'w': 2})\n\n# note\n(1, 2)\n": "0|1\n\n# note\n1|2\n",
		"array([[0, 1],\n [1, 2]])":            "0|1\n1|2\n",
		"a b -> c\nc -> d e\n":                 "a b|c\nc|d e\n",
		"{'a': ['b', '#c'], 'b': []}":          "a|b|\"#c\"\nb\n",
		"(0, 0) (0, 1) {}\n":                   "\"(0, 0)\"|\"(0, 1)\"\n",
	} {
		in := scantest.Input(t, text)
		n := Of(in)
		if n == nil {
			t.Fatalf("%q passes for a plain table", text)
		}
		if rows, err := n.Rewrite(in); err != nil || strings.ReplaceAll(string(rows.Text), "\t", "|") != want {
			t.Errorf("%q becomes %q (%v), want %q", text, rows.Text, err, want)
		}
	}
}

func TestPlainTablesAreLeftAlone(t *testing.T) {
	for _, text := range []string{
		"1 -2\n-2 3\n", "\"a, b\",\"c\"\n", "a b {'w': 1}\n", "(0,0)\t(0,1)\n", "f(x) g(y)\n", "http://a http://b\n", "12:30 1 2\n12:30 2 3\n", "ID-1\nID-2\n",
	} {
		if Of(scantest.Input(t, text)) != nil {
			t.Errorf("%q passes for punctuated", text)
		}
	}
}
