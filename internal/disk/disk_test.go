package disk

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"
)

func writing(text string, result error) func(*os.File) error {
	return func(file *os.File) error {
		_, err := file.WriteString(text)
		return errors.Join(err, result)
	}
}

func wantOnly(t *testing.T, name, text string) {
	t.Helper()
	got, err := os.ReadFile(name)
	if entries, _ := os.ReadDir(filepath.Dir(name)); err != nil || string(got) != text || len(entries) != 1 {
		t.Errorf("the file has %q (%v), want %q; its folder has %v", got, err, text, entries)
	}
}

func TestAFileIsWholeOrAsItWas(t *testing.T) {
	name, cut := filepath.Join(t.TempDir(), "file"), errors.New("cut")
	if err := Create(name, writing("first", nil)); err != nil {
		t.Fatal(err)
	}
	if err := Create(name, writing("second", nil)); !errors.Is(err, fs.ErrExist) {
		t.Errorf("a second Create gave %v", err)
	}
	if err := Replace(name, writing("half", cut)); !errors.Is(err, cut) {
		t.Errorf("a failed write gave %v", err)
	}
	wantOnly(t, name, "first")
	if err := Replace(name, writing("third", nil)); err != nil {
		t.Fatal(err)
	}
	wantOnly(t, name, "third")
}

func TestOutputWritesThroughALink(t *testing.T) {
	target, name := filepath.Join(t.TempDir(), "target"), filepath.Join(t.TempDir(), "link")
	if err := errors.Join(os.Symlink(target, name), Output(name, writing("through", nil))); err != nil {
		t.Fatal(err)
	}
	wantOnly(t, target, "through")
}

func TestAnErrorNamesTheFinalFile(t *testing.T) {
	name := filepath.Join(t.TempDir(), "missing", "file")
	if err := Replace(name, writing("", nil)); !errors.Is(err, fs.ErrNotExist) || !strings.Contains(err.Error(), name) {
		t.Errorf("got %v", err)
	}
}

func TestOneCreatorWinsWithoutLinks(t *testing.T) {
	name := filepath.Join(t.TempDir(), "file")
	leftByADeadWriter := filepath.Join(filepath.Dir(name), PartialPrefix+"turn")
	if err := errors.Join(os.WriteFile(leftByADeadWriter, nil, 0o666), os.Chtimes(leftByADeadWriter, time.Time{}, time.Unix(1, 0))); err != nil {
		t.Fatal(err)
	}
	if err := publish(name, writing("first", nil), renameInTurn); err != nil {
		t.Fatal(err)
	}
	for range 50 {
		if err := os.Remove(name); err != nil {
			t.Fatal(err)
		}
		winners := make(chan string, 4)
		var creators sync.WaitGroup
		for _, text := range []string{"a", "b", "c", "d"} {
			creators.Go(func() {
				if publish(name, writing(text, nil), renameInTurn) == nil {
					winners <- text
				}
			})
		}
		if creators.Wait(); len(winners) != 1 {
			t.Fatalf("%d creators won", len(winners))
		}
		wantOnly(t, name, <-winners)
	}
}
