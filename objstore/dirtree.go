package objstore

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"iter"
	"os"
	"path"
	"path/filepath"
	"strings"
	"syscall"

	"github.com/colorfleet/colorfleet/internal/disk"
)

// A directory store's folders come and go with their objects, with no lock: only an empty
// folder can be removed, and a writer that loses its folder before its file is in it starts over.

const folderAttempts = 100

// holds reports whether a path that was made from a key is below the root.
func (d dir) holds(name string) bool { return len(name) > len(d.root) }

// inFolder makes a folder and calls write, which puts a file in it.
func (d dir) inFolder(folder string, write func() error) (err error) {
	for range folderAttempts {
		if err = d.makeFolder(folder); err == nil {
			err = write()
		}
		if err == nil {
			return nil
		}
		if !errors.Is(err, fs.ErrNotExist) {
			d.prune(folder)
			return dirError(err)
		}
	}
	return fmt.Errorf("%w: %w", ErrUnavailable, err)
}

// makeFolder never makes a root that has vanished, which would hide an outage.
func (d dir) makeFolder(folder string) error {
	if !d.holds(folder) {
		if d.anchor.wasSeen() {
			return nil
		}
		return os.MkdirAll(folder, 0o777)
	}
	err := os.Mkdir(folder, 0o777)
	if errors.Is(err, fs.ErrNotExist) {
		if err = d.makeFolder(filepath.Dir(folder)); err == nil {
			err = os.Mkdir(folder, 0o777)
		}
	}
	if errors.Is(err, fs.ErrExist) {
		return nil
	}
	return err
}

// prune removes a folder and those above it while they are empty. os.Remove would also take a link to a full one.
func (d dir) prune(folder string) {
	for ; d.holds(folder); folder = filepath.Dir(folder) {
		if err := syscall.Rmdir(folder); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return
		}
	}
}

func isPartial(key string) bool { return strings.HasPrefix(path.Base(key), disk.PartialPrefix) }

func (d dir) List(ctx context.Context, prefix string) iter.Seq2[Info, error] {
	return func(yield func(Info, error) bool) {
		wanted := true
		err := d.walk(ctx, prefix, func(info Info) bool {
			wanted = isPartial(info.Key) || yield(info, nil)
			return wanted
		})
		if err != nil && wanted {
			yield(Info{}, err)
		}
	}
}

func (d dir) Partials(ctx context.Context) (partials []Partial, err error) {
	err = d.walk(ctx, "", func(info Info) bool {
		if isPartial(info.Key) {
			partials = append(partials, Partial{Info: info})
		}
		return true
	})
	return partials, err
}

// walk visits the files under a prefix until visit returns false.
func (d dir) walk(ctx context.Context, prefix string, visit func(Info) bool) error {
	return d.whileMounted(func() error {
		return fs.WalkDir(os.DirFS(d.root), path.Dir(prefix+"x"), func(key string, entry fs.DirEntry, err error) error {
			if err == nil && (entry.IsDir() || !strings.HasPrefix(key, prefix)) {
				return ctx.Err()
			}
			var info Info
			if err = dirError(err); err == nil {
				info, err = describeFile(key, entry.Info)
			}
			if errors.Is(err, ErrNotFound) {
				return d.checkMounted()
			}
			if err == nil && !visit(info) {
				return fs.SkipAll
			}
			return err
		})
	})
}

func (d dir) Folders(ctx context.Context, folder string) (names []string, err error) {
	name, err := d.path(ctx, folder)
	if err != nil {
		return nil, err
	}
	err = d.whileMounted(func() error {
		entries, err := os.ReadDir(name)
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			return dirError(err)
		}
		for _, entry := range entries {
			if entry.IsDir() {
				names = append(names, entry.Name())
			}
		}
		return nil
	})
	return names, err
}
