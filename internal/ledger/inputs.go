package ledger

import (
	"bytes"
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/colorfleet/colorfleet/objstore"
	"github.com/colorfleet/colorfleet/results"
)

// ErrInputChanged is for an input that is no longer what the plan names.
var ErrInputChanged = errors.New("changed after the sweep was submitted")

// ErrNoService is for settings with which no bucket can be read.
var ErrNoService = errors.New("cannot read a bucket")

// Bucket returns a whole bucket of the S3 service.
func (l *Ledger) Bucket(name string) (objstore.Store, error) {
	if l.S3 == nil {
		return nil, fmt.Errorf("%w: S3 is not configured", ErrNoService)
	}
	service, err := l.S3()
	if err != nil {
		return nil, fmt.Errorf("%w: %w", ErrNoService, err)
	}
	return service.Input(name)
}

func (l *Ledger) storeOf(input *results.Graph) (objstore.Store, error) {
	if input.Bucket == "" {
		return l.Store, nil
	}
	return l.Bucket(input.Bucket)
}

// CheckInput returns ErrInputChanged if an input read in place has changed. A cached copy would hide that.
func (l *Ledger) CheckInput(ctx context.Context, input *results.Graph) error {
	if input.Bucket == "" {
		return nil
	}
	store, err := l.storeOf(input)
	if err != nil {
		return err
	}
	return l.Retry(ctx, func() error {
		info, err := store.Stat(ctx, input.Key)
		return compareInput(store, input, info, err)
	})
}

func compareInput(store objstore.Store, input *results.Graph, found objstore.Info, err error) error {
	var change string
	switch {
	case errors.Is(err, objstore.ErrNotFound):
		change = "it is gone"
	case err != nil:
		return err
	case found.Size != input.Size:
		change = fmt.Sprintf("it had %d bytes and now has %d", input.Size, found.Size)
	case input.Bucket != "" && (found.ETag != input.ETag || found.Modified.Unix() != input.Modified.Unix()):
		change = "it was written again at " + found.Modified.UTC().Format(time.RFC3339)
	default:
		return nil
	}
	return fmt.Errorf("%s/%s %w: %s", store, input.Key, ErrInputChanged, change)
}

// Download calls read with a file that holds an input, and with its SHA-256. The file lies in a folder
// that the caller must remove. What read has made of it counts only if Download returns no error.
func (l *Ledger) Download(ctx context.Context, input *results.Graph, folder string, read func(path, sum string) error) error {
	if err := os.MkdirAll(folder, 0o700); err != nil {
		return err
	}
	path := filepath.Join(folder, "input")
	copiedSum, err := l.copyOrLink(ctx, input, path)
	if err != nil {
		return err
	}
	if copiedSum != "" {
		if err := l.checkSum(input, copiedSum); err != nil {
			return err
		}
		return read(path, copiedSum)
	}
	var checking errgroup.Group
	checking.Go(func() error { return l.checkFile(ctx, input, path) })
	err = read(path, input.SHA256)
	return cmp.Or(checking.Wait(), err)
}

func (l *Ledger) checkFile(ctx context.Context, input *results.Graph, path string) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer func() { _ = file.Close() }()
	sum, err := CopyHashed(ctx, io.Discard, file)
	return cmp.Or(err, l.checkSum(input, sum))
}

func (l *Ledger) checkSum(input *results.Graph, sum string) error {
	if input.SHA256 != "" && sum != input.SHA256 {
		return fmt.Errorf("%s/%s is damaged: its SHA-256 is %s; delete it and submit the file again", l.Store, input.Key, sum)
	}
	return nil
}

// copyOrLink returns the SHA-256 of a copy, or "" if the store is on the same disk and has linked the input.
func (l *Ledger) copyOrLink(ctx context.Context, input *results.Graph, path string) (sum string, err error) {
	store, err := l.storeOf(input)
	if err != nil {
		return "", err
	}
	err = l.Retry(ctx, func() error {
		body, info, err := store.Get(l.resuming(ctx), input.Key)
		if err == nil {
			defer func() { _ = body.Close() }()
		} else if errors.Is(err, objstore.ErrNotFound) {
			// This verdict is final, and Stat is the one that makes sure of the store.
			_, err = store.Stat(ctx, input.Key)
			err = cmp.Or(err, fmt.Errorf("%w: %s/%s comes and goes", objstore.ErrUnavailable, store, input.Key))
		}
		if err := compareInput(store, input, info, err); err != nil {
			return err
		}
		// An earlier attempt may have left a part of the file, or a link that must not be written to.
		_ = os.Remove(path)
		if local, ok := body.(interface{ Link(name string) error }); ok && input.SHA256 != "" && local.Link(path) == nil {
			return nil
		}
		file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
		if err != nil {
			return err
		}
		sum, err = CopyHashed(ctx, file, body)
		return errors.Join(err, file.Close())
	})
	return sum, err
}

// CopyHashed copies until the source or the context ends, and returns the SHA-256 of what it copied.
// Hashing takes about as long as copying, so one block is hashed while it is written and the next is read.
func CopyHashed(ctx context.Context, to io.Writer, from io.Reader) (string, error) {
	const firstBlock, largestBlock = 32 << 10, 2 << 20
	hash := sha256.New()
	var hashing sync.WaitGroup
	defer hashing.Wait()
	var block, previous bytes.Buffer
	for size := int64(firstBlock); ctx.Err() == nil; size = min(2*size, largestBlock) {
		block.Reset()
		block.Grow(int(size) + bytes.MinRead)
		n, err := block.ReadFrom(io.LimitReader(from, size))
		if err != nil {
			return "", err
		}
		data := block.Bytes()
		hashing.Wait()
		hashing.Go(func() { _, _ = hash.Write(data) })
		if _, err := to.Write(data); err != nil {
			return "", err
		}
		if n < size {
			hashing.Wait()
			return hex.EncodeToString(hash.Sum(nil)), nil
		}
		block, previous = previous, block
	}
	return "", ctx.Err()
}
