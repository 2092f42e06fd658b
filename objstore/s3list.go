package objstore

import (
	"context"
	"errors"
	"iter"
	"slices"
	"strings"

	"github.com/minio/minio-go/v7"
)

// scan visits a listing's entries until visit returns false.
func (b *bucket) scan(ctx context.Context, client *minio.Core, opts minio.ListObjectsOptions, visit func(Info) bool) error {
	for object := range client.ListObjectsIter(ctx, b.name, opts) {
		if object.Err != nil || !visit(b.describe(object)) {
			return object.Err
		}
	}
	// A canceled listing just ends.
	return ctx.Err()
}

// List goes on after the last key when a page fails.
func (b *bucket) List(ctx context.Context, prefix string) iter.Seq2[Info, error] {
	return func(yield func(Info, error) bool) {
		opts := minio.ListObjectsOptions{Prefix: b.prefix + prefix, Recursive: true}
		ended := false
		advance := func(client *minio.Core) error {
			before := opts.StartAfter
			err := b.scan(ctx, client, opts, func(object Info) bool {
				opts.StartAfter = b.prefix + object.Key
				return strings.HasSuffix(object.Key, "/") || yield(object, nil)
			})
			if ended = err == nil; opts.StartAfter != before {
				return nil
			}
			return err
		}
		err := checkKey(prefix + "x")
		for err == nil && !ended {
			err = persist(ctx, func() error { return b.request(ctx, prefix, advance) })
		}
		if err = unlessMissing(err); err != nil {
			yield(Info{}, err)
		}
	}
}

func (b *bucket) Folders(ctx context.Context, folder string) (names []string, err error) {
	if err := checkKey(folder + "x"); err != nil {
		return nil, err
	}
	err = b.request(ctx, folder, func(client *minio.Core) error {
		names = nil
		return b.scan(ctx, client, minio.ListObjectsOptions{Prefix: b.prefix + folder}, func(entry Info) bool {
			if name, isFolder := strings.CutSuffix(strings.TrimPrefix(entry.Key, folder), "/"); isFolder {
				names = append(names, name)
			}
			return true
		})
	})
	slices.Sort(names)
	return names, unlessMissing(err)
}

// firstKey returns the least key that starts with prefix, or "".
func (b *bucket) firstKey(ctx context.Context, prefix string) (first string, err error) {
	err = b.request(ctx, prefix, func(client *minio.Core) error {
		return b.scan(ctx, client, minio.ListObjectsOptions{Prefix: b.prefix + prefix, Recursive: true, MaxKeys: 1}, func(object Info) bool {
			first = object.Key
			return false
		})
	})
	return first, err
}

func (b *bucket) Partials(ctx context.Context) (partials []Partial, err error) {
	for page := (minio.ListMultipartUploadsResult{IsTruncated: true}); page.IsTruncated; {
		afterKey, afterID := page.NextKeyMarker, page.NextUploadIDMarker
		err := b.request(ctx, "", func(client *minio.Core) (err error) {
			page, err = client.ListMultipartUploads(ctx, b.name, b.prefix, afterKey, afterID, "", 0)
			return err
		})
		if err != nil {
			return nil, unlessMissing(needing("s3:ListBucketMultipartUploads", b, err))
		}
		for _, upload := range page.Uploads {
			key, ours := strings.CutPrefix(upload.Key, b.prefix)
			if !ours {
				continue
			}
			partial := Partial{Info{Key: key, Modified: upload.Initiated}, upload.UploadID}
			if err := b.measure(ctx, &partial); err == nil {
				partials = append(partials, partial)
			} else if !errors.Is(err, errStartOver) && !errors.Is(err, ErrNotFound) {
				return nil, needing("s3:ListMultipartUploadParts", b, err)
			}
		}
	}
	return partials, nil
}

// measure adds up an upload's parts.
func (b *bucket) measure(ctx context.Context, partial *Partial) error {
	for page := (minio.ListObjectPartsResult{IsTruncated: true}); page.IsTruncated; {
		after := page.NextPartNumberMarker
		err := b.request(ctx, partial.Key, func(client *minio.Core) (err error) {
			page, err = client.ListObjectParts(ctx, b.name, b.prefix+partial.Key, partial.uploadID, after, 0)
			return err
		})
		if err != nil {
			return err
		}
		for _, part := range page.ObjectParts {
			if partial.Size += part.Size; part.LastModified.After(partial.Modified) {
				partial.Modified = part.LastModified
			}
		}
	}
	return nil
}

func (b *bucket) Discard(ctx context.Context, partial Partial) error {
	if partial.uploadID == "" {
		return errNoPartial(partial)
	}
	err := b.request(ctx, partial.Key, func(client *minio.Core) error {
		err := client.AbortMultipartUpload(ctx, b.name, b.prefix+partial.Key, partial.uploadID)
		if reply(err).Code == minio.NoSuchUpload {
			return nil
		}
		return err
	})
	return needing("s3:AbortMultipartUpload", b, err)
}
