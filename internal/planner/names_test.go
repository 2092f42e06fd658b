package planner

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/colorfleet/colorfleet/results"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestNamesTellGraphsApart(t *testing.T) {
	got := tellApart([]Input{
		{Path: "/data/x/a/g.mtx"}, {Path: "/data/y/a/g.mtx"}, {Path: "/data/b/g.mtx"}, {Path: "/data/alone.mtx"},
		{Graph: results.Graph{Bucket: "data", Key: "c/g.mtx"}}, {Path: "/d/\xfe"}, {Path: "/d/\xff"},
	})
	if want := []string{"x/a/g.mtx", "y/a/g.mtx", "b/g.mtx", "alone.mtx", "c/g.mtx", "6/\uFFFD", "7/\uFFFD"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestAnyNamesGetSafeFoldersOfTheirOwn(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	pieces := []string{"a", "A", ".", "..", "/", "_", " ", "é", "\n", "canceled", "sweep.json", strings.Repeat("x", 300)}
	var names []string
	for range 2000 {
		name := ""
		for range 1 + random.IntN(3) {
			name += pieces[random.IntN(len(pieces))]
		}
		names = append(names, name)
	}
	slices.Sort(names)
	names = slices.Compact(names)
	taken := map[string]bool{"canceled": true, "sweep.json": true}
	for i, folder := range graphFolders(names) {
		if taken[strings.ToLower(folder)] || len(folder) > 200 || folder[0] == '.' || strings.ContainsAny(folder, "/ \né") {
			t.Fatalf("%q got the folder %q", names[i], folder)
		}
		taken[strings.ToLower(folder)] = true
	}
}
