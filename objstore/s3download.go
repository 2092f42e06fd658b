package objstore

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"

	"github.com/minio/minio-go/v7"
)

func (b *bucket) Get(ctx context.Context, key string) (io.ReadCloser, Info, error) {
	d := &download{ctx: ctx, bucket: b, key: key}
	err := b.read(ctx, key, func(client *minio.Core) (err error) {
		d.body, d.object, _, err = client.GetObject(ctx, b.name, b.prefix+key, minio.GetObjectOptions{})
		return err
	})
	if err != nil {
		return nil, Info{}, err
	}
	return d, b.describe(d.object), nil
}

// download resumes a transfer that breaks or ends early, as long as the object stays the same.
type download struct {
	ctx    context.Context
	bucket *bucket
	key    string
	object minio.ObjectInfo
	body   io.ReadCloser
	offset int64
}

func (d *download) Close() error { return d.body.Close() }

func (d *download) Read(p []byte) (n int, err error) {
	if n, err = d.next(p); err != nil {
		err = persist(d.ctx, func() error {
			return d.bucket.request(d.ctx, d.key, func(client *minio.Core) (err error) {
				if err = d.reopen(client); err == nil {
					n, err = d.next(p)
				}
				return err
			})
		})
	}
	if n == 0 && err == nil && len(p) > 0 {
		return 0, io.EOF
	}
	return n, startingOver(err)
}

// next returns some bytes or an error, and neither at the object's end.
func (d *download) next(p []byte) (int, error) {
	if len(p) == 0 || d.offset == d.object.Size {
		return 0, nil
	}
	n, err := io.ReadAtLeast(d.body, p, 1)
	d.offset += int64(n)
	switch {
	case !errors.Is(err, io.EOF):
		return n, err
	case d.object.Size < 0:
		return 0, nil
	}
	return 0, io.ErrUnexpectedEOF
}

func (d *download) reopen(client *minio.Core) error {
	_ = d.body.Close()
	var opts minio.GetObjectOptions
	opts.Set("Range", fmt.Sprintf("bytes=%d-", d.offset))
	// This fails for a file that was dropped into a file-backed bucket, which has no ETag.
	_ = opts.SetMatchETag(d.object.ETag)
	changed := fmt.Errorf("%s/%s changed while it was read: %w", d.bucket, d.key, errStartOver)
	body, now, header, err := client.GetObject(d.ctx, d.bucket.name, d.bucket.prefix+d.key, opts)
	if status := reply(err).StatusCode; status == http.StatusPreconditionFailed || status == http.StatusRequestedRangeNotSatisfiable {
		return changed
	}
	if err != nil {
		return err
	}
	d.body = body
	// A proxy may ignore either header.
	start, size := int64(0), now.Size
	_, _ = fmt.Sscanf(header.Get("Content-Range"), "bytes %d-%d/%d", &start, new(int64), &size)
	if now.ETag != d.object.ETag || !now.LastModified.Equal(d.object.LastModified) || d.object.Size >= 0 && size != d.object.Size || start > d.offset {
		_ = body.Close()
		return changed
	}
	_, err = io.CopyN(io.Discard, body, d.offset-start)
	return err
}
