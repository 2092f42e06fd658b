package main

import (
	"os"
	"path/filepath"
	"strings"
)

// firstRelease is the revision that sweeps of tiny runs are compared with.
const firstRelease = "e87917e"

// A program is a build of submit.
type program struct {
	path     string // given by a flag, or built when it is first needed
	revision string // "" for the working tree
}

func (p *program) find(b *bench) (string, error) {
	if p.path != "" {
		return p.path, nil
	}
	var root strings.Builder
	if _, err := b.timed(&root, "go", "list", "-m", "-f", "{{.Dir}}"); err != nil {
		return "", err
	}
	source := strings.TrimSpace(root.String())
	if p.revision != "" {
		repository := source
		source = filepath.Join(b.scratch, "source-"+p.revision)
		if err := b.export(repository, p.revision, source); err != nil {
			return "", err
		}
	}
	p.path = filepath.Join(b.scratch, "submit"+p.revision)
	_, err := b.timed(nil, "go", "-C", source, "build", "-o", p.path, "./cmd/submit")
	return p.path, err
}

// export writes a revision's files to a new folder.
func (b *bench) export(repository, revision, folder string) error {
	archive := folder + ".tar"
	if _, err := b.timed(nil, "git", "-C", repository, "archive", "-o", archive, revision); err != nil {
		return err
	}
	if err := os.Mkdir(folder, 0o777); err != nil {
		return err
	}
	_, err := b.timed(nil, "tar", "-xf", archive, "-C", folder)
	return err
}
