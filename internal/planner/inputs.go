package planner

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/colorfleet/colorfleet/graph/format"
	"github.com/colorfleet/colorfleet/results"
)

// Input is a graph that the command line or a study names.
type Input struct {
	results.Graph
	// Path is absolute, and empty for an object that is read in place and for a generated graph.
	Path   string
	recipe *recipe
}

func (in *Input) location() string {
	if in.recipe != nil {
		return "generated/" + in.recipe.name
	}
	if in.Path == "" {
		return "s3://" + in.Bucket + "/" + in.Key
	}
	return filepath.ToSlash(in.Path)
}

// finder gathers inputs, each once, in the order of the arguments.
type finder struct {
	*Library
	// dir is where relative paths start, or empty for the working directory.
	dir   string
	found []Input
	seen  map[string]bool
	// matches also counts the files that were skipped or seen before.
	matches int
}

// FindInputs expands files, directories and globs, local and in S3.
func (l *Library) FindInputs(ctx context.Context, args []string) ([]Input, error) {
	return l.FindInputsFrom(ctx, "", args)
}

// FindInputsFrom is FindInputs for paths that are relative to a directory.
func (l *Library) FindInputsFrom(ctx context.Context, dir string, args []string) ([]Input, error) {
	search := &finder{Library: l, dir: dir, seen: make(map[string]bool)}
	for _, arg := range args {
		// Several arguments may be a glob that the shell expanded, so only a lone one is taken whatever its name.
		if err := search.argument(ctx, arg, len(args) == 1); err != nil {
			return nil, err
		}
	}
	if len(search.found) == 0 {
		return nil, errors.New("no graph is left: every file that matched was skipped")
	}
	return search.found, nil
}

func (f *finder) argument(ctx context.Context, arg string, lone bool) error {
	before := f.matches
	if location, inS3 := strings.CutPrefix(arg, "s3://"); inS3 {
		if err := f.objects(ctx, location); err != nil || f.matches > before {
			return err
		}
		return fmt.Errorf("no object matches %s", arg)
	}
	if scheme, _, isURL := strings.Cut(arg, "://"); isURL {
		return fmt.Errorf("cannot read a %s:// address: a graph is a local path or s3://bucket/key", scheme)
	}
	if err := f.files(arg, lone); err != nil || f.matches > before {
		return err
	}
	bucket, _, hasFolder := strings.Cut(arg, "/")
	if !hasFolder || bucket == "" || bucket[0] == '.' {
		return fmt.Errorf("no file matches %s", arg)
	}
	err := f.objects(ctx, arg)
	switch {
	case err != nil:
		return fmt.Errorf("no local file matches %s, and the bucket was tried too: %w", arg, err)
	case f.matches == before:
		return fmt.Errorf("no local file matches %s, and no object matches s3://%s", arg, arg)
	}
	return nil
}

// skips reports whether a file that a directory or glob holds is no graph, and says so.
func (f *finder) skips(location string) bool {
	reason := format.SkipReason(filepath.Base(location))
	if reason != "" {
		f.skip(location, reason)
	}
	return reason != ""
}

func (f *finder) skip(location, reason string) {
	f.matches++
	f.Note("skipped " + location + ": " + reason)
}

func (f *finder) add(input Input) {
	f.matches++
	if location := input.location(); !f.seen[location] {
		f.seen[location] = true
		f.found = append(f.found, input)
	}
}
