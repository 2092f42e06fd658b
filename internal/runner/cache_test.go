package runner

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/colorfleet/colorfleet/graph"
	"github.com/colorfleet/colorfleet/internal/instance"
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
	check(t, writeEntry(c.entry(key), entryHeader{Key: key, GraphFacts: results.GraphFacts{Vertices: 3, Edges: 1}}, &instance.Instance{Graph: g}, []byte("names")))
	return key
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

func TestEveryByteOfAnEntryIsChecked(t *testing.T) {
	c := cache{dir: t.TempDir()}
	key := addEntry(t, c, "a")
	in, err := loadEntry(c.entry(key), key, instance.Rule{})
	if check(t, err); !slices.Equal(in.Graph.Neighbors(2), []uint32{0}) {
		t.Fatalf("got the row %v", in.Graph.Neighbors(2))
	}
	if _, err := loadEntry(c.entry(key), ledger.Digest("b"), instance.Rule{}); err == nil {
		t.Error("an entry passed for another graph's")
	}
	sound, err := os.ReadFile(c.entry(key))
	check(t, err)
	for at := range sound {
		damaged := slices.Clone(sound)
		damaged[at] ^= 4
		check(t, os.WriteFile(c.entry(key), damaged, 0o666))
		_, graphErr := loadEntry(c.entry(key), key, instance.Rule{})
		if _, labelsErr := loadLabels(c.entry(key), key); graphErr == nil && labelsErr == nil {
			t.Errorf("damage at byte %d went unseen", at)
		}
	}
}

func TestShrinkEvictsTheOldestIdleEntry(t *testing.T) {
	c := cache{dir: t.TempDir()}
	inUse, oldest, newest := addEntry(t, c, "a"), addEntry(t, c, "b"), addEntry(t, c, "c")
	held := c.open(inUse)
	defer held.close()
	for i, key := range []string{inUse, oldest, newest} {
		check(t, os.Chtimes(c.entry(key), time.Time{}, time.Unix(int64(1000*(i+1)), 0)))
	}
	foreign := filepath.Join(c.dir, "cafe.csr")
	check(t, os.WriteFile(foreign, make([]byte, 5000), 0o666))
	info, err := os.Stat(c.entry(newest))
	check(t, err)

	c.shrink(info.Size()*2 + 50)
	for path, want := range map[string]bool{c.entry(inUse): true, c.entry(oldest): false, c.entry(newest): true, foreign: true} {
		if exists(path) != want {
			t.Errorf("%s: want kept = %t", path, want)
		}
	}
}

// No lock is held here, which is how a file system without working locks looks to others.
func TestOnlyAbandonedFilesAreRemoved(t *testing.T) {
	c := cache{dir: t.TempDir()}
	key := addEntry(t, c, "a")
	ended := exec.Command(os.Args[0], "-test.run=^$")
	check(t, ended.Run())
	owned := func(system string, pid int, rest string) string {
		return filepath.Join(c.dir, fmt.Sprintf("%.4s.own-%s_%d_%s", key, system, pid, rest))
	}
	files := []struct {
		whose, path string
		age         time.Duration
		kept        bool
	}{
		{"ours", c.scratch(key), 0, true},
		{"a neighbor's", owned(thisSystem(), os.Getppid(), "A"), 100 * time.Hour, true},
		{"a killed worker's", owned(thisSystem(), ended.Process.Pid, "B"), 0, false},
		{"another machine's", owned("000000ff", ended.Process.Pid, "C"), time.Hour, true},
		{"another machine's old", owned("000000ff", 1, "D"), 25 * time.Hour, false},
		{"an earlier release's", filepath.Join(c.dir, key+".tmp-E"), time.Hour, true},
		{"an earlier release's old", filepath.Join(c.dir, key+".tmp-F"), 25 * time.Hour, false},
	}
	for _, file := range files {
		check(t, errors.Join(os.WriteFile(file.path, nil, 0o666), os.Chtimes(file.path, time.Time{}, time.Now().Add(-file.age))))
	}
	c.shrink(0)
	for _, file := range files {
		if exists(file.path) != file.kept {
			t.Errorf("%s file: want kept = %t", file.whose, file.kept)
		}
	}
}

func TestEntryInUseOutlastsEviction(t *testing.T) {
	c := cache{dir: t.TempDir()}
	key := addEntry(t, c, "a")
	parsed := c.scratch(key)
	check(t, os.Rename(c.entry(key), parsed))
	added, err := c.add(key, parsed)
	check(t, err)
	holders := []*cachedGraph{added, c.open(key)}
	for _, held := range holders {
		check(t, held.lock.Close())
	}
	if c.shrink(0); exists(c.entry(key)) {
		t.Fatal("the entry was not evicted")
	}
	for _, held := range holders {
		_, err := loadEntry(held.path, key, instance.Rule{})
		check(t, err)
		held.close()
	}
	if left, _ := os.ReadDir(c.dir); len(left) > 0 {
		t.Errorf("%v is left", left)
	}
}
