package objstore_test

import (
	"errors"
	"os"
	"path/filepath"
	"testing"

	"github.com/colorfleet/colorfleet/objstore"
)

// wantOutage requires that every operation takes the store for unavailable, and none for empty.
func wantOutage(t *testing.T, store objstore.Store) {
	t.Helper()
	ctx := t.Context()
	operations := map[string]func() error{
		"Get":      func() error { _, err := get(ctx, store, "a/b"); return err },
		"Stat":     func() error { _, err := store.Stat(ctx, "a/b"); return err },
		"Folders":  func() error { _, err := store.Folders(ctx, "a/"); return err },
		"Partials": func() error { _, err := store.Partials(ctx); return err },
		"Create":   func() error { return store.Create(ctx, "a/c", nil) },
		"Delete":   func() error { return store.Delete(ctx, "a/b") },
		"List": func() (last error) {
			for _, last = range store.List(ctx, "a/") {
				continue
			}
			return last
		},
	}
	ended := make(chan struct{})
	for name, operation := range operations {
		go func() {
			if err := operation(); !errors.Is(err, objstore.ErrUnavailable) || errors.Is(err, objstore.ErrNotFound) {
				t.Errorf("%s: got %v", name, err)
			}
			ended <- struct{}{}
		}()
	}
	for range operations {
		<-ended
	}
}

// anchor gives a store its anchor, and the object a/b.
func anchor(t *testing.T, store objstore.Store) objstore.Store {
	t.Helper()
	store = objstore.Anchored(store, "anchor")
	check(t, store.Prepare(t.Context()))
	check(t, store.Create(t.Context(), "anchor", []byte("id")))
	check(t, store.Create(t.Context(), "a/b", []byte("x")))
	return store
}

func TestUnmountedDirectoryIsAnOutage(t *testing.T) {
	root := filepath.Join(t.TempDir(), "mount")
	store, err := objstore.NewDir(root)
	check(t, err)
	store = anchor(t, store)

	check(t, os.Rename(root, root+".away"))
	wantOutage(t, store)
	// The bare mount point must stay empty, or Remove fails.
	check(t, os.Mkdir(root, 0o777))
	wantOutage(t, store)
	check(t, errors.Join(os.Remove(root), os.Rename(root+".away", root)))

	check(t, store.Delete(t.Context(), "a/b"))
	_, err = store.Stat(t.Context(), "a/b")
	wantKind(t, "Stat in a store that is back", err, objstore.ErrNotFound)
}

func TestPruningKeepsTheRootAndLinks(t *testing.T) {
	root, elsewhere := t.TempDir(), t.TempDir()
	store, err := objstore.NewDir(root)
	check(t, err)
	put(t, store, "a/b/1", nil)
	check(t, store.Delete(t.Context(), "a/b/1"))
	if left, err := os.ReadDir(root); err != nil || len(left) > 0 {
		t.Errorf("the root has %v (%v)", left, err)
	}
	check(t, os.Symlink(elsewhere, filepath.Join(root, "linked")))
	put(t, store, "linked/1", nil)
	put(t, store, "linked/2", nil)
	check(t, store.Delete(t.Context(), "linked/1"))
	_, err = store.Stat(t.Context(), "linked/2")
	check(t, err)
}
