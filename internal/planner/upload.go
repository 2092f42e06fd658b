package planner

import (
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"path"
	"runtime"
	"slices"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"github.com/colorfleet/colorfleet/internal/ledger"
	"github.com/colorfleet/colorfleet/objstore"
	"github.com/colorfleet/colorfleet/results"
)

// uploads is how many files go up at once; a large one goes in several parts besides.
const uploads = 8

// Meter starts a progress display over so many bytes, and returns the functions that advance and end it.
type Meter func(doing string, total int64) (advance func(int64), end func())

// localFile is a plan's graph that must be uploaded.
type localFile struct {
	*results.Graph
	// A file has a path, or a recipe if it is yet to be generated.
	path   string
	recipe *recipe
	// hashed is how the file stood before it was hashed.
	hashed os.FileInfo
}

func forEachFile(ctx context.Context, files []*localFile, limit int, doing string, meter Meter, do func(context.Context, *localFile, io.ReaderAt) error) error {
	if len(files) == 0 {
		return nil
	}
	var total int64
	for _, file := range files {
		total += file.Size
	}
	advance, end := meter(doing, total)
	defer end()
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(limit)
	for _, file := range files {
		group.Go(func() error {
			content, err := os.Open(file.path)
			if err != nil {
				return err
			}
			defer func() { _ = content.Close() }()
			return do(ctx, file, &meteredReader{ReaderAt: content, size: file.Size, advance: advance})
		})
	}
	return group.Wait()
}

// meteredReader reports each byte once, however often a retry reads it.
type meteredReader struct {
	io.ReaderAt
	size    int64
	read    atomic.Int64
	advance func(int64)
}

func (m *meteredReader) ReadAt(p []byte, offset int64) (int, error) {
	n, err := m.ReaderAt.ReadAt(p, offset)
	after := m.read.Add(int64(n))
	m.advance(min(after, m.size) - min(after-int64(n), m.size))
	return n, err
}

func hashFiles(ctx context.Context, files []*localFile, meter Meter) error {
	return forEachFile(ctx, files, runtime.GOMAXPROCS(0), "reading", meter, func(ctx context.Context, file *localFile, content io.ReaderAt) (err error) {
		if file.hashed, err = os.Stat(file.path); err != nil {
			return err
		}
		file.SHA256, err = ledger.CopyHashed(ctx, io.Discard, io.NewSectionReader(content, 0, file.Size))
		return errors.Join(err, file.checkUnchanged())
	})
}

func (f *localFile) checkUnchanged() error {
	now, err := os.Stat(f.path)
	if err == nil && (now.Size() != f.Size || !now.ModTime().Equal(f.hashed.ModTime())) {
		return fmt.Errorf("%s changed while it was being submitted; submit it again when it is whole", f.path)
	}
	return err
}

// identify gives each of a plan's graphs that is not read in place its SHA-256,
// except a generated one that the store does not know yet.
func (l *Library) identify(ctx context.Context, plan *ledger.Plan, inputs []Input, meter Meter) ([]*localFile, error) {
	var files, generated []*localFile
	for i, input := range inputs {
		file := &localFile{Graph: &plan.Graphs[i], path: input.Path, recipe: input.recipe}
		if input.recipe != nil {
			record, err := l.readGenerated(ctx, input.recipe.key())
			if err != nil {
				return nil, err
			}
			file.SHA256, file.Size, generated = record.SHA256, record.Size, append(generated, file)
		} else if input.Path != "" {
			files = append(files, file)
		}
	}
	return append(files, generated...), hashFiles(ctx, files, meter)
}

// provide gives each file its key, and uploads or generates the contents that the store lacks under any name.
func (l *Library) provide(ctx context.Context, claim ledger.Claim, files []*localFile, meter Meter) error {
	firstWith := make(map[string]*localFile)
	for _, file := range files {
		if file.SHA256 != "" && firstWith[file.SHA256] == nil {
			firstWith[file.SHA256] = file
		}
	}
	doomed, err := claim.Add(ctx, slices.Collect(maps.Keys(firstWith))...)
	if err != nil {
		return err
	}
	if err := l.findStored(ctx, firstWith, doomed); err != nil {
		return err
	}
	var missing []*localFile
	for _, file := range files {
		if firstWith[file.SHA256] == file && file.Key == "" && file.recipe == nil {
			file.Key, missing = doomed.Avoid(results.GraphFolder(file.SHA256)+ledger.SafeName(path.Base(file.Name))), append(missing, file)
		}
	}
	if err := forEachFile(ctx, missing, uploads, "uploading", meter, l.uploadFile); err != nil {
		return err
	}
	for _, file := range files {
		if first := firstWith[file.SHA256]; first != nil && first.Key != "" && first.SHA256 == file.SHA256 {
			file.Key = first.Key
		} else if err := l.generate(ctx, claim, file, meter); err != nil {
			return fmt.Errorf("generate %s: %w", file.Name, err)
		}
	}
	return nil
}

// findStored gives a key to each file whose content the store has, and will keep.
func (l *Library) findStored(ctx context.Context, bySum map[string]*localFile, doomed ledger.Doomed) error {
	return ledger.ForAll(ctx, slices.Collect(maps.Values(bySum)), func(ctx context.Context, file *localFile) error {
		return l.Each(ctx, l.Store, results.GraphFolder(file.SHA256), func(object objstore.Info) {
			if object.Size == file.Size && !doomed[object.Key] {
				file.Key = object.Key
			}
		})
	})
}

func (l *Library) uploadFile(ctx context.Context, file *localFile, content io.ReaderAt) error {
	err := l.Put(ctx, file.Key, content, file.Size)
	if changed := file.checkUnchanged(); changed != nil {
		// What went up is not the content that its key names.
		_ = l.Store.Delete(ctx, file.Key)
		err = changed
	}
	if err != nil {
		return fmt.Errorf("upload %s: %w", file.Name, err)
	}
	return nil
}
