package lists

import (
	"testing"

	"github.com/colorfleet/colorfleet/graph/format/internal/scan/scantest"
	"github.com/colorfleet/colorfleet/graph/format/internal/table"
)

func TestProofs(t *testing.T) {
	for _, c := range []struct {
		text   string
		proof  Proof
		proven bool
	}{
		{"0: 1 2\n", Nothing, true},
		{"0 1 2 3 4\n1 2\n2 3\n", Half, true},
		{"0 1 2 3 4\n5 6\n", Half, false},
		{"0 1 2\n1 2\n2\n", Complete, true},
		{"0 1\n1 2 3\n2 3\n3 0\n", Complete, false},
		{"0 1 2\n1 0 2\n2 0 1\n", Symmetric, true},
	} {
		s, err := table.Look(scantest.Input(t, c.text))
		if err != nil {
			t.Fatal(err)
		}
		l := Of(s)
		proof, likely := l.Needs(false)
		content, err := l.Read(proof, t.Errorf)
		if !likely || proof != c.proof || err != nil || (content != nil) != c.proven {
			t.Errorf("%q: likely %v, proof %d, content %v, error %v; want proof %d and proven %v", c.text, likely, proof, content, err, c.proof, c.proven)
		}
	}
}
