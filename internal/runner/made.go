package runner

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"time"
)

// A made file is one that the cache keeps for users' colorers: a graph in the format that a
// program reads, or what a definition's build command wrote. Eviction treats it as it does a graph.

// made returns the file for key, which stays until the graph is closed. If there is none
// yet, write makes it under the given name, in a folder that holds nothing else.
func (g *Graph) made(ctx context.Context, key, name string, write func(path string) error) (string, error) {
	if g.madeFiles[key] == nil && !g.holdMade(key) {
		if err := g.make(ctx, key, name, write); err != nil {
			return "", err
		}
	}
	return filepath.Abs(g.madeFiles[key].path)
}

func (g *Graph) madeEntry(key string) string { return filepath.Join(g.cache.dir, key+".made") }

func (g *Graph) make(ctx context.Context, key, name string, write func(path string) error) error {
	unlock, err := g.cache.lockForBuilding(ctx, key)
	if unlock != nil {
		defer unlock()
	}
	if err != nil || g.holdMade(key) {
		return err
	}
	return g.inScratchFolder(func(dir string) error {
		path := filepath.Join(dir, name)
		if err := write(path); err != nil {
			return err
		}
		held := g.cache.hold(path, g.madeEntry(key))
		if err := os.Rename(path, g.madeEntry(key)); err != nil {
			held.close()
			return err
		}
		g.keepMade(key, held)
		g.cache.shrink(g.cache.limit)
		return nil
	})
}

func (g *Graph) holdMade(key string) bool {
	held := g.cache.hold(g.madeEntry(key), g.madeEntry(key))
	if _, err := os.Stat(held.path); err != nil {
		held.close()
		return false
	}
	// The time of last use orders eviction.
	_ = os.Chtimes(held.path, time.Time{}, time.Now())
	g.keepMade(key, held)
	return true
}

func (g *Graph) keepMade(key string, held *heldFile) {
	_, _ = held.lock.TryRLock()
	if g.madeFiles == nil {
		g.madeFiles = make(map[string]*heldFile)
	}
	g.madeFiles[key] = held
}

// discardMade has the next call of made write the file again.
func (g *Graph) discardMade(key string) {
	g.madeFiles[key].close()
	delete(g.madeFiles, key)
	_ = os.Remove(g.madeEntry(key))
}

func (g *Graph) releaseMade() {
	for _, held := range g.madeFiles {
		held.close()
	}
	if len(g.madeFiles) > 0 {
		g.cache.shrink(g.cache.limit)
	}
}

// inScratchFolder gives use an empty folder on the cache's disk, and removes it afterwards.
func (g *Graph) inScratchFolder(use func(dir string) error) error {
	dir, err := filepath.Abs(g.cache.scratch(g.key))
	if err == nil {
		err = os.MkdirAll(dir, 0o700)
	}
	if err != nil {
		return err
	}
	defer func() { _ = removeFolder(dir) }()
	return use(dir)
}

// removeFolder also removes folders that a program has made read-only.
func removeFolder(dir string) error {
	if os.RemoveAll(dir) == nil {
		return nil
	}
	_ = filepath.WalkDir(dir, func(path string, entry fs.DirEntry, _ error) error {
		if entry != nil && entry.IsDir() {
			_ = os.Chmod(path, 0o700)
		}
		return nil
	})
	return os.RemoveAll(dir)
}

// seal appends a file's checksum to it.
func seal(path string) error {
	file, err := os.OpenFile(path, os.O_RDWR, 0)
	if err != nil {
		return err
	}
	sum := crc32.New(castagnoli)
	if _, err = io.Copy(sum, file); err == nil {
		_, err = file.Write(sum.Sum(nil))
	}
	return errors.Join(err, file.Close())
}

// copySealed copies a sealed file without its checksum, and returns the copy's size.
func copySealed(from, to string) (int64, error) {
	source, err := os.Open(from)
	if err != nil {
		return 0, fmt.Errorf("%w: %w", errDamaged, err)
	}
	defer func() { _ = source.Close() }()
	info, err := source.Stat()
	if err != nil {
		return 0, err
	}
	target, err := os.Create(to)
	if err != nil {
		return 0, err
	}
	sum := crc32.New(castagnoli)
	size, err := io.CopyBuffer(io.MultiWriter(sum, target), io.LimitReader(source, info.Size()-crc32.Size), make([]byte, 256<<10))
	if err := errors.Join(err, target.Close()); err != nil {
		return 0, err
	}
	var want uint32
	if binary.Read(source, binary.BigEndian, &want) != nil || want != sum.Sum32() {
		return 0, fmt.Errorf("%w: %s: wrong checksum", errDamaged, from)
	}
	return size, nil
}
