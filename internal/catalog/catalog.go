// Package catalog is the table of the algorithms that a program knows: the built-in
// ones, and users' own colorers, which the files of a --colorers folder define.
package catalog

import (
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/colorfleet/colorfleet/colorers"
	"github.com/colorfleet/colorfleet/internal/disk"
	"github.com/colorfleet/colorfleet/results"
)

const extension = ".yaml"

// ErrMissing is for a setting that another host may be able to run, though this one cannot.
var ErrMissing = errors.New("missing colorer")

// Catalog is safe for concurrent use. A nil *Catalog holds the built-in algorithms.
//
// Algorithms and Lookup, which plans are made from, answer as the folder was when it was loaded.
// Offered and Program answer as it is now, because people rebuild their programs while workers run.
type Catalog struct {
	dir     string
	own     []Algorithm
	digests digestCache
}

// Load reads the definitions in dir, and refuses a mistake in any of them. With no dir it returns nil.
func Load(dir string) (*Catalog, error) {
	if dir == "" {
		return nil, nil
	}
	// Programs run in a folder of their own.
	dir, err := filepath.Abs(disk.ExpandHome(dir))
	if err != nil {
		return nil, err
	}
	c := &Catalog{dir: dir}
	own, mistakes := c.readAll()
	if len(mistakes) > 0 {
		return nil, errors.Join(mistakes...)
	}
	c.own = own
	return c, nil
}

// Algorithms lists the built-in algorithms, and then the user's own by name.
func (c *Catalog) Algorithms() (all []Algorithm) {
	for _, builtIn := range colorers.Algorithms() {
		all = append(all, Algorithm{Algorithm: builtIn})
	}
	if c != nil {
		all = append(all, c.own...)
	}
	return all
}

// Lookup finds an algorithm that a sweep can be planned with. Its error lists the valid names.
func (c *Catalog) Lookup(name string) (Algorithm, error) {
	var names []string
	for _, a := range c.Algorithms() {
		if a.Name == name {
			return a, a.Incomplete()
		}
		names = append(names, a.Name)
	}
	advice := ""
	if c != nil {
		advice = fmt.Sprintf("; there is no %s%s in %s or a folder directly under it", name, extension, c.dir)
	}
	return Algorithm{}, fmt.Errorf("unknown algorithm %q: choose from %s%s", name, strings.Join(names, ", "), advice)
}

// Offered returns the fingerprint of each of the user's colorers that this host can run now, by name,
// and says what is wrong with the others. It reads a program's files again only if they have changed.
func (c *Catalog) Offered() (fingerprints map[string]string, warnings []error) {
	if c == nil {
		return nil, nil
	}
	own, warnings := c.readAll()
	fingerprints = make(map[string]string)
	for _, a := range own {
		if err := a.Program.runnable(); err != nil {
			warnings = append(warnings, err)
		} else {
			fingerprints[a.Name] = a.Program.Fingerprint
		}
	}
	return fingerprints, warnings
}

// Program returns what runs a setting from a plan, or nil for a built-in algorithm. It trusts nothing in the
// setting. An error wraps ErrMissing, or else says that the setting is not one that the definition allows.
func (c *Catalog) Program(setting results.Setting) (*Program, error) {
	if setting.ColorerSHA256 == "" {
		_, err := colorers.Lookup(setting.Algo)
		return nil, err
	}
	a, err := c.current(setting.Algo)
	if err == nil && a.Program.Fingerprint != setting.ColorerSHA256 {
		err = fmt.Errorf("%s defines version %.12s", a.Program.path, a.Program.Fingerprint)
	}
	if err != nil {
		return nil, fmt.Errorf("%w %s, version %.12s: %w", ErrMissing, setting.Algo, setting.ColorerSHA256, err)
	}
	planned := setting.Params.Texts()
	resolved, err := a.Resolve(planned)
	if err == nil && !maps.Equal(a.Setting(resolved).Params.Texts(), planned) {
		err = fmt.Errorf("%s: the parameters are not spelled out as its definition has them", a.Name)
	}
	if err != nil {
		return nil, fmt.Errorf("the plan is refused: %w", err)
	}
	return a.Program, nil
}

// current reads one definition again, and requires that it can run here.
func (c *Catalog) current(name string) (Algorithm, error) {
	if c == nil {
		return Algorithm{}, errors.New("no --colorers folder was given")
	}
	paths, err := c.find()
	if err != nil {
		return Algorithm{}, err
	}
	if paths[name] == nil {
		return Algorithm{}, fmt.Errorf("%s does not define it", c.dir)
	}
	a, err := c.read(name, paths[name])
	if err != nil {
		return Algorithm{}, err
	}
	return a, a.Program.runnable()
}

func (c *Catalog) readAll() (own []Algorithm, mistakes []error) {
	paths, err := c.find()
	if err != nil {
		return nil, []error{err}
	}
	for _, name := range slices.Sorted(maps.Keys(paths)) {
		if a, err := c.read(name, paths[name]); err != nil {
			mistakes = append(mistakes, err)
		} else {
			own = append(own, a)
		}
	}
	return own, mistakes
}

func (c *Catalog) read(name string, paths []string) (Algorithm, error) {
	if len(paths) > 1 {
		return Algorithm{}, fmt.Errorf("%s:1: %s is defined in %s too", paths[1], name, paths[0])
	}
	if err := checkName(name); err != nil {
		return Algorithm{}, fmt.Errorf("%s:1: %w; rename the file", paths[0], err)
	}
	return readDefinition(name, paths[0], &c.digests)
}

// find returns the files that define each name.
func (c *Catalog) find() (map[string][]string, error) {
	top, err := visibleFiles(c.dir)
	if err != nil {
		return nil, fmt.Errorf("--colorers: %w", err)
	}
	candidates := slices.Clone(top)
	for _, path := range top {
		// This fails for a plain file, and for a folder that is not ours to read, such as lost+found.
		below, _ := visibleFiles(path)
		candidates = append(candidates, below...)
	}
	paths := make(map[string][]string)
	for _, path := range candidates {
		if name, found := strings.CutSuffix(filepath.Base(path), extension); found {
			if info, err := os.Stat(path); err != nil || info.Mode().IsRegular() {
				paths[name] = append(paths[name], path)
			}
		}
	}
	return paths, nil
}

// visibleFiles leaves out hidden files, such as the locks of editors and the copies in a Kubernetes volume.
func visibleFiles(dir string) (paths []string, err error) {
	entries, err := os.ReadDir(dir)
	for _, entry := range entries {
		if !strings.HasPrefix(entry.Name(), ".") {
			paths = append(paths, filepath.Join(dir, entry.Name()))
		}
	}
	return paths, err
}
