package runner

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"time"

	"github.com/gofrs/flock"

	"github.com/colorfleet/colorfleet/internal/lazy"
)

const lockRetryInterval = 20 * time.Millisecond

// cacheFile matches what the cache writes, which is all that it may ever delete.
var cacheFile = lazy.Regexp(`^(?:[0-9a-f]{64}\.(csr|made|lock|tmp-\w+)|[0-9a-f]{4}\.(own-[0-9a-f]{8}_\d+_\w+))$`)

// cache is a directory of parsed graphs, which several workers and machines may share. Its locks
// only save work, since on Lustre and NFS they may fail or hold for one machine only. Whatever a
// process relies on has a name of its own, which others leave alone.
type cache struct {
	dir   string
	limit int64
}

func (c cache) entry(key string) string { return filepath.Join(c.dir, key+".csr") }

func (c cache) buildLock(key string) *flock.Flock {
	return flock.New(filepath.Join(c.dir, key+".lock"))
}

func useLock(entry string) *flock.Flock { return flock.New(entry, flock.SetFlag(os.O_RDONLY)) }

// lockForBuilding waits until no one else is building the entry.
func (c cache) lockForBuilding(ctx context.Context, key string) (unlock func(), err error) {
	if err := os.MkdirAll(c.dir, 0o700); err != nil {
		return nil, err
	}
	lock := c.buildLock(key)
	// Some network file systems cannot lock.
	_, _ = lock.TryLockContext(ctx, lockRetryInterval)
	return func() {
		_ = os.Remove(lock.Path())
		_ = lock.Close()
	}, ctx.Err()
}

// open returns an entry that stays readable until it is closed, or nil if there is no sound one.
func (c cache) open(key string) *cachedGraph {
	// The time of last use orders eviction.
	_ = os.Chtimes(c.entry(key), time.Time{}, time.Now())
	return (&cachedGraph{heldFile: c.hold(c.entry(key), c.entry(key))}).read(key)
}

// add makes a finished scratch file the entry, and opens it.
func (c cache) add(key, scratch string) (*cachedGraph, error) {
	added := &cachedGraph{heldFile: c.hold(scratch, c.entry(key))}
	if err := os.Rename(scratch, c.entry(key)); err != nil {
		added.close()
		return nil, err
	}
	if added.read(key) == nil {
		return nil, fmt.Errorf("%w just after it was written to %s", errDamaged, c.dir)
	}
	return added, nil
}

// hold links to what is or will be the entry, so that its eviction or replacement goes unnoticed.
func (c cache) hold(file, entry string) *heldFile {
	held := &heldFile{path: c.scratch(filepath.Base(entry)), linked: true}
	if os.Link(file, held.path) != nil {
		held.path, held.linked = entry, false
	}
	held.lock = useLock(held.path)
	return held
}

// shrink removes what killed workers left, and then idle entries, oldest first, until at most limit bytes remain.
func (c cache) shrink(limit int64) {
	files, _ := os.ReadDir(c.dir)
	var entries []fs.FileInfo
	var total int64
	for _, file := range files {
		name := cacheFile().FindStringSubmatch(file.Name())
		info, err := file.Info()
		switch {
		case name == nil || err != nil:
		case name[1] == "csr", name[1] == "made":
			entries = append(entries, info)
			total += info.Size()
		case name[1] == "lock":
			lock := c.buildLock(strings.TrimSuffix(file.Name(), ".lock"))
			removeIfIdle(lock, lock.Path())
		case abandoned(name[2], info.ModTime()):
			_ = removeFolder(filepath.Join(c.dir, file.Name()))
		}
	}
	slices.SortFunc(entries, func(a, b fs.FileInfo) int { return a.ModTime().Compare(b.ModTime()) })
	for _, entry := range entries {
		if path := filepath.Join(c.dir, entry.Name()); total > limit && removeIfIdle(useLock(path), path) {
			total -= entry.Size()
		}
	}
}

func removeIfIdle(lock *flock.Flock, path string) bool {
	defer func() { _ = lock.Close() }()
	if idle, err := lock.TryLock(); !idle && err == nil {
		return false
	}
	_ = os.RemoveAll(path)
	return true
}

type cachedGraph struct {
	*entryHeader
	*heldFile
}

type heldFile struct {
	path string
	// linked says that path is this holder's own link to the entry.
	linked bool
	lock   *flock.Flock
}

// read returns the graph with its header, or closes it and returns nil.
func (g *cachedGraph) read(key string) *cachedGraph {
	_, _ = g.lock.TryRLock()
	err := readEntry(g.path, key, func(_ io.ReaderAt, header *entryHeader) error {
		g.entryHeader = header
		return nil
	})
	if err != nil {
		g.close()
		return nil
	}
	return g
}

func (f *heldFile) close() {
	_ = f.lock.Close()
	if f.linked {
		_ = os.Remove(f.path)
	}
}

// DiskFull reports whether an error is for want of disk space.
func DiskFull(err error) bool {
	return errors.Is(err, syscall.ENOSPC) || errors.Is(err, syscall.EDQUOT)
}
