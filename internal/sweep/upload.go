package sweep

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path"
	"runtime"
	"sync"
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
	path string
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

// uploadFiles gives each file its key, and uploads the contents that the store lacks under any name.
func (f *Fleet) uploadFiles(ctx context.Context, files []*localFile, meter Meter) error {
	firstWith := make(map[string]*localFile)
	var mu sync.Mutex
	var missing []*localFile
	lookups, lookupCtx := errgroup.WithContext(ctx)
	lookups.SetLimit(transfers)
	for _, file := range files {
		if firstWith[file.SHA256] != nil {
			continue
		}
		firstWith[file.SHA256] = file
		lookups.Go(func() error {
			err := f.Each(lookupCtx, f.Store, results.GraphFolder(file.SHA256), func(object objstore.Info) {
				if object.Size == file.Size {
					file.Key = object.Key
				}
			})
			if file.Key == "" {
				mu.Lock()
				defer mu.Unlock()
				missing = append(missing, file)
			}
			return err
		})
	}
	if err := lookups.Wait(); err != nil {
		return err
	}
	if err := forEachFile(ctx, missing, uploads, "uploading", meter, f.uploadFile); err != nil {
		return err
	}
	for _, file := range files {
		file.Key = firstWith[file.SHA256].Key
	}
	return nil
}

func (f *Fleet) uploadFile(ctx context.Context, file *localFile, content io.ReaderAt) error {
	file.Key = results.GraphFolder(file.SHA256) + ledger.SafeName(path.Base(file.Name))
	err := f.Retry(ctx, func() error {
		err := f.Store.Put(ctx, file.Key, content, file.Size)
		if changed := file.checkUnchanged(); changed != nil {
			// What went up is not the content that its key names.
			_ = f.Store.Delete(ctx, file.Key)
			return changed
		}
		return err
	})
	if err != nil {
		return fmt.Errorf("upload %s: %w", file.Name, err)
	}
	return nil
}
