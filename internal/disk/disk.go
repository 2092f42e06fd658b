// Package disk writes files that appear whole or not at all.
//
// It does what google/renameio does, which has no Windows build and cannot refuse to replace a file.
package disk

import (
	"crypto/rand"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"time"
)

// PartialPrefix starts the name of a file that is still being written.
const PartialPrefix = ".partial-"

// Replace writes a file that is either whole or as it was before. The write
// function syncs the file if it must outlast a power cut.
func Replace(name string, write func(*os.File) error) error { return publish(name, write, os.Rename) }

// Create is Replace for a file that must not exist yet. Of several at once, all but one get fs.ErrExist.
func Create(name string, write func(*os.File) error) error { return publish(name, write, link) }

// Output is Replace for a name that a user gave: a device, pipe or link is written to, never replaced.
func Output(name string, write func(*os.File) error) error {
	if info, err := os.Lstat(name); err != nil || info.Mode().IsRegular() {
		return Replace(name, write)
	}
	file, err := os.Create(name)
	if err != nil {
		return err
	}
	return errors.Join(write(file), file.Close())
}

func publish(name string, write func(*os.File) error, move func(partial, final string) error) error {
	partial := filepath.Join(filepath.Dir(name), PartialPrefix+rand.Text())
	file, err := os.OpenFile(partial, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		// The user knows the file by its final name.
		return &fs.PathError{Op: "write", Path: name, Err: errors.Unwrap(err)}
	}
	defer func() { _ = os.Remove(partial) }()
	if err := errors.Join(write(file), file.Close()); err != nil {
		return err
	}
	return move(partial, name)
}

// link fails where a rename would replace.
func link(partial, final string) error {
	err := os.Link(partial, final)
	if err == nil {
		return nil
	}
	// When NFS loses a reply, the request is sent again and finds its own link.
	own, _ := os.Lstat(partial)
	if found, _ := os.Lstat(final); os.SameFile(own, found) {
		return nil
	}
	if errors.Is(err, fs.ErrExist) {
		return err
	}
	// Some file systems have no links.
	return renameInTurn(partial, final)
}

// renameInTurn looks and renames while it holds a file that only one writer in the folder can create.
func renameInTurn(partial, final string) error {
	const abandoned = time.Minute
	turn := filepath.Join(filepath.Dir(final), PartialPrefix+"turn")
	for {
		file, err := os.OpenFile(turn, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
		if err == nil {
			_ = file.Close()
			break
		}
		if !errors.Is(err, fs.ErrExist) {
			return err
		}
		if held, err := os.Lstat(turn); err == nil && time.Since(held.ModTime()) > abandoned {
			if err := os.Remove(turn); err != nil && !errors.Is(err, fs.ErrNotExist) {
				return err
			}
		}
		time.Sleep(5 * time.Millisecond)
	}
	defer func() { _ = os.Remove(turn) }()
	if _, err := os.Lstat(final); err == nil {
		return fs.ErrExist
	}
	return os.Rename(partial, final)
}
