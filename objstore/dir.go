package objstore

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"

	"golang.org/x/sync/errgroup"

	"github.com/colorfleet/colorfleet/internal/disk"
)

type dir struct {
	root   string
	anchor *anchor
}

// NewDir returns the store in a directory, which need not exist yet.
func NewDir(root string) (Store, error) {
	absolute, err := filepath.Abs(root)
	if err != nil {
		return nil, err
	}
	if stat, err := os.Stat(absolute); err == nil && !stat.IsDir() {
		return nil, fmt.Errorf("%w: %s is a file, not a directory", ErrRefused, absolute)
	}
	return dir{root: absolute}, nil
}

func (d dir) String() string { return d.root }

func (d dir) sealed() {}

func (d dir) path(ctx context.Context, key string) (string, error) {
	if err := errors.Join(ctx.Err(), checkKey(key), checkKey(filepath.ToSlash(key))); err != nil {
		return "", err
	}
	return filepath.Join(d.root, filepath.FromSlash(key)), nil
}

// whileMounted believes an operation only if the store was there before and after it.
// An unmounted disk reads as empty, and takes writes that vanish when it is back.
func (d dir) whileMounted(operation func() error) error {
	if err := d.checkMounted(); err != nil {
		return err
	}
	err := operation()
	return cmp.Or(d.checkMounted(), err)
}

func (d dir) checkMounted() error {
	if d.anchor == nil {
		return nil
	}
	_, err := os.Stat(filepath.Join(d.root, filepath.FromSlash(d.anchor.key)))
	if err == nil {
		d.anchor.seen.Store(true)
	} else if d.anchor.wasSeen() {
		return d.anchor.lost(d, errors.Unwrap(err))
	}
	return nil
}

func (d dir) Prepare(context.Context) error {
	return d.whileMounted(func() error { return dirError(d.makeFolder(d.root)) })
}

func (d dir) Put(ctx context.Context, key string, body io.ReaderAt, size int64) error {
	return d.write(ctx, key, body, size, disk.Replace)
}

func (d dir) Create(ctx context.Context, key string, data []byte) error {
	return d.CreateFrom(ctx, key, bytes.NewReader(data), int64(len(data)))
}

func (d dir) CreateFrom(ctx context.Context, key string, body io.ReaderAt, size int64) error {
	return d.write(ctx, key, body, size, disk.Create)
}

func (d dir) write(ctx context.Context, key string, body io.ReaderAt, size int64, publish func(string, func(*os.File) error) error) error {
	final, err := d.path(ctx, key)
	if err != nil {
		return err
	}
	fill := func(file *os.File) error {
		// Closing the file is what interrupts a long copy.
		defer context.AfterFunc(ctx, func() { _ = file.Close() })()
		return cmp.Or(copySynced(file, body, size), ctx.Err())
	}
	err = d.whileMounted(func() error {
		return d.inFolder(filepath.Dir(final), func() error { return publish(final, fill) })
	})
	if err != nil && ctx.Err() != nil {
		return ctx.Err()
	}
	return err
}

// copySynced has the disk take a large file's earlier parts while the later ones are copied.
func copySynced(file *os.File, body io.ReaderAt, size int64) error {
	const part = 16 << 20
	var syncing errgroup.Group
	syncing.SetLimit(1)
	source := io.NewSectionReader(body, 0, size)
	for left := size; left > 0; left -= part {
		if left < size {
			syncing.TryGo(file.Sync)
		}
		if _, err := io.CopyN(file, source, min(left, part)); err != nil {
			_ = syncing.Wait()
			return err
		}
	}
	// The system reports a failed write to only one of the syncs.
	return cmp.Or(file.Sync(), syncing.Wait())
}

func (d dir) Get(ctx context.Context, key string) (io.ReadCloser, Info, error) {
	name, err := d.path(ctx, key)
	if err != nil {
		return nil, Info{}, err
	}
	var file *os.File
	var info Info
	err = d.whileMounted(func() (err error) {
		if file, err = d.openFresh(name); err != nil {
			return dirError(err)
		}
		info, err = describeFile(key, file.Stat)
		return err
	})
	if err != nil {
		_ = file.Close()
		return nil, Info{}, err
	}
	return dirFile{file, name}, info, nil
}

// openFresh gets past NFS's cache of lookups, which keeps found and missing names for up to a
// minute. Opening asks the server: of a file, whether it is still there; of a folder, whether it has changed.
func (d dir) openFresh(name string) (*os.File, error) {
	file, err := os.Open(name)
	if !errors.Is(err, fs.ErrNotExist) || !d.holds(name) {
		return file, err
	}
	folder, folderErr := d.openFresh(filepath.Dir(name))
	if folderErr != nil {
		return nil, err
	}
	_ = folder.Close()
	return os.Open(name)
}

// dirFile gives a failed read its kind.
type dirFile struct {
	io.ReadCloser
	path string
}

// Link gives the object a second name on its disk, which spares a copy. No object is ever changed in place.
func (f dirFile) Link(name string) error {
	// Tools such as git-annex turn files into relative symbolic links, which would dangle elsewhere.
	target, err := filepath.EvalSymlinks(f.path)
	if err != nil {
		return err
	}
	return os.Link(target, name)
}

func (f dirFile) Read(p []byte) (int, error) {
	n, err := f.ReadCloser.Read(p)
	if errors.Is(err, io.EOF) {
		return n, io.EOF
	}
	return n, dirError(err)
}

func (d dir) Stat(ctx context.Context, key string) (Info, error) {
	file, info, err := d.Get(ctx, key)
	if err == nil {
		_ = file.Close()
	}
	return info, err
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

func (d dir) Delete(ctx context.Context, key string) error {
	name, err := d.path(ctx, key)
	if err != nil {
		return err
	}
	return d.whileMounted(func() error {
		if err := os.Remove(name); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return dirError(err)
		}
		d.prune(filepath.Dir(name))
		return nil
	})
}

func (d dir) Discard(ctx context.Context, partial Partial) error {
	if !isPartial(partial.Key) {
		return errNoPartial(partial)
	}
	return d.Delete(ctx, partial.Key)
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
