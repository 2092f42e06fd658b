package disk

import "testing"

func TestExpandHome(t *testing.T) {
	t.Setenv("HOME", "/home/ada/")
	for path, want := range map[string]string{"~/graphs/*": "/home/ada/graphs/*", "~ada/graphs": "~ada/graphs", "a/~/b": "a/~/b", "": ""} {
		if got := ExpandHome(path); got != want {
			t.Errorf("%q became %q, want %q", path, got, want)
		}
	}
}
