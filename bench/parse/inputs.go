package main

import (
	"bufio"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/colorfleet/colorfleet/graph"
	"github.com/colorfleet/colorfleet/graph/format"
	"github.com/colorfleet/colorfleet/graph/gen"
	"github.com/colorfleet/colorfleet/internal/disk"
)

// A recipe is a generator and its one parameter that differs from the default.
type recipe struct{ kind, param, value string }

var (
	// shapes stand in for the inputs of the coloring papers.
	shapes = []recipe{{"rgg", "n", "2^21"}, {"rmat", "scale", "20"}, {"mesh", "side", "60"}, {"cliques", "n", "2^19"}}
	// eighthShapes have an eighth of the vertices, since xz takes a quarter of an hour to pack the others.
	eighthShapes = []recipe{{"rgg", "n", "2^18"}, {"rmat", "scale", "17"}, {"mesh", "side", "30"}, {"cliques", "n", "2^16"}}

	tiny = recipe{"rgg", "n", "100"}
)

const (
	// tinyFolder is the extension that stands for a folder of tinyGraphs graphs.
	tinyFolder = ".d"
	tinyGraphs = 50
)

// packers are the programs with which people compress, at their default levels.
var packers = map[string]string{".gz": "gzip", ".bz2": "lbzip2", ".xz": "xz"}

func (r recipe) String() string { return fmt.Sprintf("%s %s=%s", r.kind, r.param, r.value) }

func (b *bench) generate(r recipe, seed uint64) (*graph.Graph, error) {
	return gen.Generate(b.ctx, r.kind, gen.Options{Seed: seed, Params: map[string]string{r.param: r.value}})
}

// file returns the path of the recipe's graph in a format, and writes it if it is not there.
func (b *bench) file(r recipe, extension string) (string, error) {
	path := filepath.Join(b.dir, r.kind+"-"+strings.ReplaceAll(r.value, "^", "p")+extension)
	if extension == tinyFolder {
		return path, b.writeFolder(path, r)
	}
	if _, err := os.Stat(path); err == nil {
		return path, nil
	}
	if packing := filepath.Ext(extension); packers[packing] != "" {
		plain, err := b.file(r, strings.TrimSuffix(extension, packing))
		if err != nil {
			return "", err
		}
		return path, disk.Replace(path, func(file *os.File) error {
			_, err := b.timed(file, packers[packing], "-c", plain)
			return err
		})
	}
	g, err := b.generate(r, 1)
	if err != nil {
		return "", err
	}
	return path, writeGraph(path, g)
}

func writeGraph(path string, g *graph.Graph) error {
	write := writers[filepath.Ext(path)]
	if write == nil {
		return format.WriteFile(path, g)
	}
	return disk.Replace(path, func(file *os.File) error {
		w := bufio.NewWriter(file)
		write(w, g)
		return w.Flush()
	})
}

func (b *bench) writeFolder(path string, r recipe) error {
	if err := os.MkdirAll(path, 0o777); err != nil {
		return err
	}
	for seed := range uint64(tinyGraphs) {
		g, err := b.generate(r, seed+1)
		if err != nil {
			return err
		}
		if err := format.WriteFile(filepath.Join(path, fmt.Sprint(seed, ".graph")), g); err != nil {
			return err
		}
	}
	return nil
}
