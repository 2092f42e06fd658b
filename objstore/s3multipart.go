package objstore

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/minio/minio-go/v7"
	"golang.org/x/sync/errgroup"
)

const (
	leastPartSize = 16 << 20
	mostParts     = 10000
	partsAtOnce   = 4
	// joinRate, in bytes a second, is the slowest at which a service is expected to join parts.
	// versitygw and Ceph send nothing meanwhile.
	joinRate     = 10 << 20
	abortTimeout = 5 * time.Second
	// markName names the metadata by which an upload knows its object from an earlier one.
	markName = "Colorfleet-Upload"
)

// multipart is an upload in parts, each of which is retried by itself.
type multipart struct {
	*bucket
	key, id, mark string
	size          int64
	parts         []minio.CompletePart
}

func (b *bucket) putInParts(ctx context.Context, key string, body io.ReaderAt, size int64) error {
	m := &multipart{bucket: b, key: key, mark: rand.Text(), size: size}
	err := b.request(ctx, key, func(client *minio.Core) (err error) {
		m.id, err = client.NewMultipartUpload(ctx, b.name, b.prefix+key, minio.PutObjectOptions{UserMetadata: map[string]string{markName: m.mark}})
		return err
	})
	if err != nil {
		return err
	}
	if err = m.sendParts(ctx, body); err == nil {
		err = m.complete(ctx)
	}
	if err != nil {
		ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), abortTimeout)
		defer cancel()
		_ = b.Discard(ctx, Partial{Info{Key: key}, m.id})
	}
	return err
}

func (m *multipart) sendParts(ctx context.Context, body io.ReaderAt) error {
	partSize := max(leastPartSize, (m.size+mostParts-1)/mostParts)
	m.parts = make([]minio.CompletePart, (m.size+partSize-1)/partSize)
	senders, ctx := errgroup.WithContext(ctx)
	senders.SetLimit(partsAtOnce)
	for i := range m.parts {
		start := int64(i) * partSize
		length := min(partSize, m.size-start)
		send := func(client *minio.Core) error {
			part, err := client.PutObjectPart(ctx, m.name, m.prefix+m.key, m.id, i+1, io.NewSectionReader(body, start, length), length, minio.PutObjectPartOptions{})
			m.parts[i] = minio.CompletePart{PartNumber: i + 1, ETag: part.ETag}
			return err
		}
		senders.Go(func() error { return persist(ctx, func() error { return m.request(ctx, m.key, send) }) })
	}
	return senders.Wait()
}

// complete asks the service to join the parts. When the reply is lost, the service may
// have done so or still be at it, so it looks for the object before it asks again.
func (m *multipart) complete(ctx context.Context) error {
	allowance := m.stallTimeout + time.Duration(m.size/joinRate)*time.Second
	transport := m.transport.Clone()
	transport.DialContext, transport.DisableKeepAlives = dialer(allowance), true
	var firstLost time.Time
	send := func(client *minio.Core) error {
		if !firstLost.IsZero() && m.arrived(ctx, client) {
			return nil
		}
		region, err := client.GetBucketLocation(ctx, m.name)
		if err == nil {
			client, err = m.newClient(region, transport)
		}
		if err != nil {
			return err
		}
		_, err = client.CompleteMultipartUpload(ctx, m.name, m.prefix+m.key, m.id, m.parts, minio.PutObjectOptions{})
		if err != nil && firstLost.IsZero() && reply(err).Code != minio.NoSuchUpload {
			firstLost = time.Now()
		}
		return err
	}
	return persist(ctx, func() error {
		err := m.request(ctx, m.key, send)
		if errors.Is(err, errStartOver) && time.Since(firstLost) < allowance {
			return fmt.Errorf("%w: %s/%s is still being put together", ErrUnavailable, m.bucket, m.key)
		}
		return err
	})
}

func (m *multipart) arrived(ctx context.Context, client *minio.Core) bool {
	object, err := client.StatObject(ctx, m.name, m.prefix+m.key, minio.StatObjectOptions{})
	return err == nil && object.UserMetadata[markName] == m.mark
}
