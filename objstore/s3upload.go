package objstore

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"sync/atomic"

	"github.com/minio/minio-go/v7"
)

func (b *bucket) Put(ctx context.Context, key string, body io.ReaderAt, size int64) error {
	return b.upload(ctx, key, body, func(ctx context.Context, body io.ReaderAt) error {
		if size > leastPartSize {
			return b.putInParts(ctx, key, body, size)
		}
		return b.putWhole(ctx, key, body, size, minio.PutObjectOptions{})
	})
}

func (b *bucket) Create(ctx context.Context, key string, data []byte) error {
	return b.CreateFrom(ctx, key, bytes.NewReader(data), int64(len(data)))
}

func (b *bucket) CreateFrom(ctx context.Context, key string, body io.ReaderAt, size int64) error {
	return b.upload(ctx, key, body, func(ctx context.Context, body io.ReaderAt) error {
		if err := b.checkExclusive(ctx); err != nil {
			return err
		}
		return b.putIfAbsent(ctx, key, body, size)
	})
}

func (b *bucket) upload(ctx context.Context, key string, body io.ReaderAt, send func(context.Context, io.ReaderAt) error) error {
	if err := checkKey(key); err != nil {
		return err
	}
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	content := &content{ReaderAt: body, stop: stop}
	err := send(ctx, content)
	if cause := content.failure.Load(); cause != nil {
		return fmt.Errorf("%w: %s/%s: reading what to upload: %w", ErrRefused, b, key, *cause)
	}
	return startingOver(err)
}

// content stops an upload whose source fails, which would otherwise pass for a broken connection.
type content struct {
	io.ReaderAt
	stop    context.CancelFunc
	failure atomic.Pointer[error]
}

func (c *content) ReadAt(p []byte, offset int64) (int, error) {
	n, err := c.ReaderAt.ReadAt(p, offset)
	if n < len(p) {
		c.failure.Store(&err)
		c.stop()
	}
	return n, err
}

func (b *bucket) putWhole(ctx context.Context, key string, body io.ReaderAt, size int64, opts minio.PutObjectOptions) error {
	return b.request(ctx, key, func(client *minio.Core) error {
		_, err := client.PutObject(ctx, b.name, b.prefix+key, io.NewSectionReader(body, 0, size), size, "", "", opts)
		if reply(err).Code == minio.NoSuchKey && reply(err).XMLName.Local != "" {
			// A file-backed service has pruned the folder under the upload.
			return errors.New(err.Error())
		}
		return err
	})
}

// putIfAbsent uses one request, since a multipart upload would lose the condition.
func (b *bucket) putIfAbsent(ctx context.Context, key string, body io.ReaderAt, size int64) error {
	var opts minio.PutObjectOptions
	opts.SetMatchETagExcept("*")
	err := b.putWhole(ctx, key, body, size, opts)
	if reply(err).StatusCode == http.StatusNotImplemented {
		return b.errNotExclusive("does not implement")
	}
	return err
}

// checkExclusive offers the anchor its own content, which does no harm where the service wrongly takes it.
func (b *bucket) checkExclusive(ctx context.Context) error {
	if b.anchor == nil || b.known.exclusive.Load() {
		return nil
	}
	body, _, err := b.Get(ctx, b.anchor.key)
	if err != nil {
		return unlessMissing(err)
	}
	defer func() { _ = body.Close() }()
	data, err := io.ReadAll(body)
	if err != nil {
		return err
	}
	switch err := b.putIfAbsent(ctx, b.anchor.key, bytes.NewReader(data), int64(len(data))); {
	case err == nil:
		return b.errNotExclusive("ignores")
	case errors.Is(err, ErrExists), errors.Is(err, errDenied):
		// Those who may not write the anchor rely on the check of whoever did.
		b.known.exclusive.Store(true)
		return nil
	default:
		return err
	}
}

func (b *bucket) errNotExclusive(fault string) error {
	return fmt.Errorf("%w: S3 at %s %s the header If-None-Match on uploads, so one result could replace another; upgrade it, or give a directory as --store",
		ErrRefused, b.endpoint.Host, fault)
}
