package lazy

import "testing"

func TestRegexpCompilesOnceAndOnlyWhenUsed(t *testing.T) {
	digits := Regexp(`^\d+$`)
	if first := digits(); first != digits() || !first.MatchString("42") || first.MatchString("4x") {
		t.Errorf("got %p and %p for %s", first, digits(), first)
	}
	malformed := Regexp(`(`)
	defer func() {
		if recover() == nil {
			t.Error("a malformed expression was compiled")
		}
	}()
	malformed()
}
