package objstore

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"iter"
	"os"
	"path"
	"path/filepath"
	"strings"
	"syscall"

	"github.com/colorfleet/colorfleet/internal/disk"
)

type dir struct{ root string }

// NewDir returns the store in a directory, which need not exist yet.
func NewDir(root string) (Store, error) {
	absolute, err := filepath.Abs(root)
	if err != nil {
		return nil, err
	}
	if stat, err := os.Stat(absolute); err == nil && !stat.IsDir() {
		return nil, fmt.Errorf("%w: %s is a file, not a directory", ErrRefused, absolute)
	}
	return dir{absolute}, nil
}

func (d dir) sealed()        {}
func (d dir) String() string { return d.root }

func (d dir) path(ctx context.Context, key string) (string, error) {
	if err := errors.Join(ctx.Err(), checkKey(key), checkKey(filepath.ToSlash(key))); err != nil {
		return "", err
	}
	return filepath.Join(d.root, filepath.FromSlash(key)), nil
}

func (d dir) Prepare(context.Context) error { return dirError(os.MkdirAll(d.root, 0o777)) }

func (d dir) Put(ctx context.Context, key string, body io.ReaderAt, size int64) error {
	return d.write(ctx, key, body, size, disk.Replace)
}

func (d dir) Create(ctx context.Context, key string, data []byte) error {
	return d.write(ctx, key, bytes.NewReader(data), int64(len(data)), disk.Create)
}

func (d dir) write(ctx context.Context, key string, body io.ReaderAt, size int64, publish func(string, func(*os.File) error) error) error {
	final, err := d.path(ctx, key)
	if err != nil {
		return err
	}
	if err := os.MkdirAll(filepath.Dir(final), 0o777); err != nil {
		return dirError(err)
	}
	err = publish(final, func(file *os.File) error {
		// Closing the file is what interrupts a long copy.
		defer context.AfterFunc(ctx, func() { _ = file.Close() })()
		if _, err := io.CopyN(file, io.NewSectionReader(body, 0, size), size); err != nil {
			return err
		}
		return cmp.Or(file.Sync(), ctx.Err())
	})
	if err != nil && ctx.Err() != nil {
		return ctx.Err()
	}
	return dirError(err)
}

func (d dir) Get(ctx context.Context, key string) (io.ReadCloser, Info, error) {
	name, err := d.path(ctx, key)
	if err != nil {
		return nil, Info{}, err
	}
	file, err := os.Open(name)
	if err != nil {
		return nil, Info{}, dirError(err)
	}
	info, err := describeFile(key, file.Stat)
	if err != nil {
		_ = file.Close()
		return nil, Info{}, err
	}
	return file, info, nil
}

func (d dir) Stat(ctx context.Context, key string) (Info, error) {
	name, err := d.path(ctx, key)
	if err != nil {
		return Info{}, err
	}
	return describeFile(key, func() (fs.FileInfo, error) { return os.Stat(name) })
}

func describeFile(key string, stat func() (fs.FileInfo, error)) (Info, error) {
	file, err := stat()
	if err != nil {
		return Info{}, dirError(err)
	}
	if file.IsDir() {
		return Info{}, fmt.Errorf("%s: %w", key, ErrNotFound)
	}
	return Info{Key: key, Size: file.Size(), Modified: file.ModTime()}, nil
}

func (d dir) List(ctx context.Context, prefix string) iter.Seq2[Info, error] {
	return func(yield func(Info, error) bool) {
		err := fs.WalkDir(os.DirFS(d.root), path.Dir(prefix+"x"), func(key string, entry fs.DirEntry, err error) error {
			if errors.Is(err, fs.ErrNotExist) {
				return nil
			}
			if err != nil {
				return dirError(err)
			}
			if entry.IsDir() || !strings.HasPrefix(key, prefix) || strings.HasPrefix(entry.Name(), disk.PartialPrefix) {
				return ctx.Err()
			}
			info, err := describeFile(key, entry.Info)
			if errors.Is(err, ErrNotFound) {
				return nil
			}
			if err == nil && !yield(info, nil) {
				return fs.SkipAll
			}
			return err
		})
		if err != nil {
			yield(Info{}, err)
		}
	}
}

func (d dir) Folders(ctx context.Context, folder string) ([]string, error) {
	name, err := d.path(ctx, folder)
	if err != nil {
		return nil, err
	}
	entries, err := os.ReadDir(name)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, dirError(err)
	}
	var names []string
	for _, entry := range entries {
		if entry.IsDir() {
			names = append(names, entry.Name())
		}
	}
	return names, nil
}

func (d dir) Delete(ctx context.Context, key string) error {
	name, err := d.path(ctx, key)
	if err != nil {
		return err
	}
	if err := os.Remove(name); !errors.Is(err, fs.ErrNotExist) {
		return dirError(err)
	}
	return nil
}

func dirError(err error) error {
	kind := ErrUnavailable
	switch {
	case err == nil:
		return nil
	case errors.Is(err, fs.ErrNotExist):
		kind = ErrNotFound
	case errors.Is(err, fs.ErrExist):
		kind = ErrExists
	case errors.Is(err, fs.ErrPermission), errors.Is(err, syscall.EROFS), errors.Is(err, syscall.ENOTDIR), errors.Is(err, io.EOF):
		kind = ErrRefused
	}
	return fmt.Errorf("%w: %w", kind, err)
}
