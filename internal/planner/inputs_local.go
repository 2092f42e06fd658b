package planner

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"

	"github.com/colorfleet/colorfleet/results"
)

const globCharacters = "*?[{"

// literally makes a directory's name match only itself in a glob.
var literally = strings.NewReplacer("*", `\*`, "?", `\?`, "[", `\[`, "]", `\]`, "{", `\{`, "}", `\}`)

// files adds what a local path or glob names. A file whose name looks like a glob is taken as it is.
func (f *finder) files(pattern string, lone bool) error {
	paths, glob := []string{pattern}, pattern
	if f.dir != "" && !filepath.IsAbs(pattern) {
		paths[0], glob = filepath.Join(f.dir, pattern), filepath.Join(literally.Replace(f.dir), pattern)
	}
	if _, err := os.Lstat(paths[0]); err != nil {
		if !strings.ContainsAny(pattern, globCharacters) {
			if os.IsPermission(err) {
				return err
			}
			return nil
		}
		if paths, err = doublestar.FilepathGlob(glob); err != nil {
			return fmt.Errorf("%s: %w", pattern, err)
		}
		slices.Sort(paths)
		lone = false
	}
	for _, path := range paths {
		if err := f.fileOrDirectory(path, lone, nil); err != nil {
			return err
		}
	}
	return nil
}

// fileOrDirectory follows links, and keeps the directories above it so as not to circle.
func (f *finder) fileOrDirectory(path string, lone bool, above []fs.FileInfo) error {
	info, err := os.Stat(path)
	if err == nil && info.IsDir() {
		return f.directory(path, lone, info, above)
	}
	if !lone && f.skips(path) {
		return nil
	}
	if err != nil {
		return err
	}
	if !info.Mode().IsRegular() {
		return fmt.Errorf("%s is not a regular file; save it as one first", path)
	}
	absolute, err := filepath.Abs(path)
	if err == nil {
		f.add(Input{Path: absolute, Graph: results.Graph{Size: info.Size()}})
	}
	return err
}

func (f *finder) directory(path string, lone bool, info fs.FileInfo, above []fs.FileInfo) error {
	if slices.ContainsFunc(above, func(other fs.FileInfo) bool { return os.SameFile(info, other) }) {
		return nil
	}
	if name := filepath.Base(path); !lone && strings.HasPrefix(name, ".") && strings.Trim(name, ".") != "" {
		f.skip(path, "a hidden directory")
		return nil
	}
	if _, err := os.Stat(filepath.Join(path, results.StoreKey)); err == nil {
		f.skip(path, "a colorfleet store")
		return nil
	}
	entries, err := os.ReadDir(path)
	for _, entry := range entries {
		if err == nil {
			err = f.fileOrDirectory(filepath.Join(path, entry.Name()), false, append(above, info))
		}
	}
	return err
}
