package catalog

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/bmatcuk/doublestar/v4"
)

// pathEnds are the signs that may end a path inside a longer word.
const pathEnds = " \t\n:;,'\"|&<>()"

// fingerprint hashes the definition's text, and the name and content of each file that it covers.
// Stored results carry it, so a change here would make every colorer look new.
func (d *definition) fingerprint(text []byte, digests *digestCache) (string, error) {
	covered := make(map[string][sha256.Size]byte)
	words, pathsOf, advice := slices.Concat(d.build, d.command), d.namedPaths, "; make it, or list what the fingerprint is to cover under `files:`"
	if d.files != nil {
		words, pathsOf, advice = d.files, d.listedPaths, ""
	}
	for _, w := range words {
		paths, err := pathsOf(w)
		for _, path := range paths {
			err = errors.Join(err, d.cover(path, covered, digests))
		}
		if err != nil {
			return "", w.node.Errorf("%s lacks a file: %w%s", d.Name, err, advice)
		}
	}
	hash := sha256.New()
	fmt.Fprintf(hash, "%x\n", sha256.Sum256(text))
	for _, path := range slices.Sorted(maps.Keys(covered)) {
		fmt.Fprintf(hash, "%x %q\n", covered[path], path)
	}
	return hex.EncodeToString(hash.Sum(nil)), nil
}

// namedPaths finds what a word of a command names under {dir}, whatever values the parameters take.
func (d *definition) namedPaths(w word) (paths []string, _ error) {
	for _, rest := range strings.Split(w.text, "{dir}/")[1:] {
		for _, spelled := range d.spellings(rest) {
			// More may follow a path in its word, as in a class path or a script, though a file's name may have such signs too.
			if end := strings.IndexAny(spelled, pathEnds); end >= 0 {
				spelled = d.longestExisting(spelled, end)
			}
			if path := filepath.Clean(spelled); path != "." && !placeholder().MatchString(path) {
				paths = append(paths, path)
			}
		}
	}
	return paths, nil
}

// spellings returns a text under each combination of the choices that it uses.
func (d *definition) spellings(text string) []string {
	const most = 4096
	all := []string{text}
	for _, p := range d.params {
		if name := "{" + p.Name + "}"; strings.Contains(text, name) && len(p.Choices) > 0 && len(all) < most {
			var crossed []string
			for _, spelled := range all {
				for _, choice := range p.Choices {
					crossed = append(crossed, strings.ReplaceAll(spelled, name, choice))
				}
			}
			all = crossed
		}
	}
	return all
}

// longestExisting returns the longest start of text that names a file, and at least its first few bytes.
func (d *definition) longestExisting(text string, few int) string {
	const longestPath = 512
	for end := min(len(text), longestPath); end > few; end-- {
		if end < len(text) && !strings.ContainsAny(text[end:end+1], pathEnds) {
			continue
		}
		if _, err := os.Stat(filepath.Join(d.dir(), text[:end])); err == nil {
			return text[:end]
		}
	}
	return text[:few]
}

// listedPaths finds what an item of the files list names, which may be a pattern.
func (d *definition) listedPaths(w word) ([]string, error) {
	path := strings.TrimPrefix(w.text, "{dir}/")
	if filepath.IsAbs(path) {
		return nil, fmt.Errorf("%s must be relative to the definition's folder", path)
	}
	if !strings.ContainsAny(path, "*?[") {
		return []string{path}, nil
	}
	base, pattern := doublestar.SplitPattern(path)
	matches, err := doublestar.Glob(os.DirFS(filepath.Join(d.dir(), base)), pattern, doublestar.WithFilesOnly())
	var paths []string
	for _, match := range matches {
		if !slices.ContainsFunc(strings.Split(match, "/"), incidental) {
			paths = append(paths, filepath.Join(base, match))
		}
	}
	if err == nil && paths == nil {
		err = fmt.Errorf("nothing matches %s", path)
	}
	return paths, err
}

// incidental reports whether a name is that of a file which editors and interpreters leave beside a program.
func incidental(name string) bool {
	return strings.HasPrefix(name, ".") || strings.HasSuffix(name, "~") || name == "__pycache__"
}

// cover adds the digest of a file, or those of the files in a folder.
func (d *definition) cover(path string, covered map[string][sha256.Size]byte, digests *digestCache) error {
	whole := filepath.Join(d.dir(), path)
	info, err := os.Stat(whole)
	switch {
	case err != nil || whole == d.path:
		return err
	case info.Mode().IsRegular():
		covered[filepath.ToSlash(filepath.Clean(path))], err = digests.of(whole, info)
		return err
	case !info.IsDir():
		return fmt.Errorf("%s is neither a file nor a folder", whole)
	}
	entries, err := os.ReadDir(whole)
	for _, entry := range entries {
		below := filepath.Join(path, entry.Name())
		// A link to a folder could lead in a circle.
		if target, err := os.Stat(filepath.Join(d.dir(), below)); err != nil || incidental(entry.Name()) || target.IsDir() && !entry.IsDir() {
			continue
		}
		err = errors.Join(err, d.cover(below, covered, digests))
	}
	return err
}

// digestCache spares reading a large program again for every run.
type digestCache struct {
	mu     sync.Mutex
	byPath map[string]fileDigest
}

type fileDigest struct {
	info fs.FileInfo
	sum  [sha256.Size]byte
}

func (c *digestCache) of(path string, info fs.FileInfo) ([sha256.Size]byte, error) {
	// A small file costs little to read, and a fresh one could change again within the same tick of the file system's clock.
	const small, settled = 256 << 10, 2 * time.Second
	c.mu.Lock()
	defer c.mu.Unlock()
	if known, found := c.byPath[path]; found && os.SameFile(known.info, info) && known.info.Size() == info.Size() && known.info.ModTime().Equal(info.ModTime()) {
		return known.sum, nil
	}
	remember := info.Size() > small && time.Since(info.ModTime()).Abs() > settled
	file, err := os.Open(path)
	if err != nil {
		return [sha256.Size]byte{}, err
	}
	defer func() { _ = file.Close() }()
	hash := sha256.New()
	_, err = io.Copy(hash, file)
	sum := [sha256.Size]byte(hash.Sum(nil))
	if err == nil && remember {
		if c.byPath == nil {
			c.byPath = make(map[string]fileDigest)
		}
		c.byPath[path] = fileDigest{info, sum}
	}
	return sum, err
}
