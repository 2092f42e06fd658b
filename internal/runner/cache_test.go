package runner

import (
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/colorfleet/colorfleet/graph"
	"github.com/colorfleet/colorfleet/internal/ledger"
	"github.com/colorfleet/colorfleet/results"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func addEntry(t *testing.T, c cache, name string) (key string) {
	builder := graph.NewBuilder(3)
	builder.AddEdge(0, 2)
	g, err := builder.Build()
	check(t, err)
	key = ledger.Digest(name)
	check(t, writeEntry(c.entry(key), entryHeader{Key: key, GraphFacts: results.GraphFacts{Vertices: 3, Edges: 1}}, g, []byte("names")))
	return key
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

func TestEveryByteOfAnEntryIsChecked(t *testing.T) {
	c := cache{dir: t.TempDir()}
	key := addEntry(t, c, "a")
	g, err := loadEntry(c.entry(key), key)
	if check(t, err); !slices.Equal(g.Neighbors(2), []uint32{0}) {
		t.Fatalf("got the row %v", g.Neighbors(2))
	}
	if _, err := loadEntry(c.entry(key), ledger.Digest("b")); err == nil {
		t.Error("an entry passed for another graph's")
	}
	sound, err := os.ReadFile(c.entry(key))
	check(t, err)
	for at := range sound {
		damaged := slices.Clone(sound)
		damaged[at] ^= 4
		check(t, os.WriteFile(c.entry(key), damaged, 0o666))
		_, graphErr := loadEntry(c.entry(key), key)
		if _, labelsErr := loadLabels(c.entry(key), key); graphErr == nil && labelsErr == nil {
			t.Errorf("damage at byte %d went unseen", at)
		}
	}
}

func TestShrinkEvictsTheOldestIdleEntry(t *testing.T) {
	c := cache{dir: t.TempDir()}
	inUse, oldest, newest := addEntry(t, c, "a"), addEntry(t, c, "b"), addEntry(t, c, "c")
	held := c.open(inUse)
	defer func() { _ = held.lock.Close() }()
	for i, key := range []string{inUse, oldest, newest} {
		check(t, os.Chtimes(c.entry(key), time.Time{}, time.Unix(int64(1000*(i+1)), 0)))
	}
	unlock, err := c.lockForBuilding(t.Context(), newest)
	check(t, err)
	defer unlock()
	building, orphan, foreign := c.scratch(newest), c.scratch(oldest), filepath.Join(c.dir, "cafe.csr")
	for _, file := range []string{building, orphan, foreign} {
		check(t, os.WriteFile(file, make([]byte, 5000), 0o666))
	}
	info, err := os.Stat(c.entry(newest))
	check(t, err)

	c.shrink(info.Size()*2 + 50)
	for path, want := range map[string]bool{c.entry(inUse): true, c.entry(oldest): false, c.entry(newest): true, building: true, orphan: false, foreign: true} {
		if exists(path) != want {
			t.Errorf("%s: want kept = %t", path, want)
		}
	}
}
