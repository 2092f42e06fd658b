package planner

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime/debug"
	"strings"

	"github.com/colorfleet/colorfleet/graph/format"
	"github.com/colorfleet/colorfleet/graph/gen"
	"github.com/colorfleet/colorfleet/internal/ledger"
	"github.com/colorfleet/colorfleet/objstore"
)

// generatedFolder says, by name, which content each generated graph has.
const generatedFolder = "generated/"

// recipe is how a graph is generated.
type recipe struct {
	name, kind string
	options    gen.Options
}

// Generated returns the input for a graph that is generated unless the store has it.
func Generated(kind string, options gen.Options) (Input, error) {
	name, err := gen.Name(kind, options)
	// METIS is the quickest format to read, and keeps vertices that have no edge.
	extension := ".graph"
	if gen.IsMatrix(kind) {
		extension = ".mtx"
	}
	return Input{recipe: &recipe{name + extension, kind, options}}, err
}

// WriteGenerated generates a graph or a matrix into a file, and returns its size in words.
func WriteGenerated(ctx context.Context, path, kind string, options gen.Options) (size string, err error) {
	if !gen.IsMatrix(kind) {
		g, err := gen.Generate(ctx, kind, options)
		if err != nil {
			return "", err
		}
		return fmt.Sprintf("%d vertices, %d edges", g.Vertices(), g.Edges()), format.WriteFile(path, g)
	}
	if !strings.Contains(strings.ToLower(filepath.Base(path)), ".mtx") {
		return "", fmt.Errorf("%s: a matrix can only be written as .mtx", path)
	}
	m, err := gen.GenerateMatrix(ctx, kind, options)
	if err != nil {
		return "", err
	}
	return fmt.Sprintf("%d rows, %d columns, %d entries", m.Rows(), m.Columns(), m.Entries()), format.WriteMatrix(path, m)
}

// Generated reports whether the input is made by a generator.
func (in *Input) Generated() bool { return in.recipe != nil }

func (r *recipe) key() string { return generatedFolder + ledger.SafeName(r.name) + ".json" }

// generatedRecord is what a recipe gave.
type generatedRecord struct {
	SHA256 string `json:"sha256"`
	Size   int64  `json:"size"`
}

// readGenerated returns an empty record if there is no sound one, since the graph can be made again.
func (l *Library) readGenerated(ctx context.Context, key string) (record generatedRecord, err error) {
	data, err := l.Read(ctx, key)
	if err != nil && !errors.Is(err, objstore.ErrNotFound) {
		return record, err
	}
	if json.Unmarshal(data, &record) != nil || len(record.SHA256) != 64 || strings.Trim(record.SHA256, "0123456789abcdef") != "" {
		return generatedRecord{}, nil
	}
	return record, nil
}

// generate makes and uploads one graph, so that only one at a time takes memory and disk.
func (l *Library) generate(ctx context.Context, claim ledger.Claim, file *localFile, meter Meter) error {
	l.Note("generating " + file.recipe.name)
	dir, err := os.MkdirTemp("", "colorfleet-")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(dir) }()
	// This process may go on to wait for hours, or to run the sweep.
	defer debug.FreeOSMemory()
	made := &localFile{Graph: file.Graph, path: filepath.Join(dir, "generated"+filepath.Ext(file.recipe.name))}
	if _, err := WriteGenerated(ctx, made.path, file.recipe.kind, file.recipe.options); err != nil {
		return err
	}
	info, err := os.Stat(made.path)
	if err != nil {
		return err
	}
	made.Size = info.Size()
	if err := hashFiles(ctx, []*localFile{made}, meter); err != nil {
		return err
	}
	if err := l.provide(ctx, claim, []*localFile{made}, meter); err != nil {
		return err
	}
	record, err := json.Marshal(generatedRecord{made.SHA256, made.Size})
	if err != nil {
		return err
	}
	return l.Write(ctx, file.recipe.key(), append(record, '\n'))
}
