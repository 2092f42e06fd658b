package objstore

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"
	"sync/atomic"

	"github.com/minio/minio-go/v7"
	"github.com/minio/minio-go/v7/pkg/s3utils"
)

type bucket struct {
	*S3
	name      string
	prefix    string
	anyRegion bool
	anchor    *anchor
	known     *bucketFacts
}

// bucketFacts is what replies have taught about a bucket.
type bucketFacts struct {
	// client signs for the bucket's region.
	client atomic.Pointer[minio.Core]
	// found says that the bucket has been there, and has taken these credentials.
	found atomic.Bool
	// exclusive says that the service has passed checkExclusive.
	exclusive atomic.Bool
}

// Bucket returns the store under a prefix of a bucket, which need not exist yet. The prefix may be empty.
func (s *S3) Bucket(name, prefix string) (Store, error) {
	b, err := s.bucket(name)
	if err != nil {
		return nil, err
	}
	if prefix = strings.Trim(prefix, "/"); prefix != "" {
		if err := checkKey(prefix); err != nil {
			return nil, err
		}
		b.prefix = prefix + "/"
	}
	return b, nil
}

// Input returns a whole bucket to read from, which may be in any region of the service.
func (s *S3) Input(name string) (Store, error) {
	b, err := s.bucket(name)
	if err != nil {
		return nil, err
	}
	b.anyRegion = true
	first, _ := s.inputs.LoadOrStore(name, b)
	return first.(*bucket), nil
}

func (s *S3) bucket(name string) (*bucket, error) {
	if err := s3utils.CheckValidBucketName(name); err != nil {
		return nil, fmt.Errorf("%w: %q: %w", ErrRefused, name, err)
	}
	b := &bucket{S3: s, name: name, anyRegion: s.region == "", known: &bucketFacts{}}
	b.known.client.Store(s.client)
	return b, nil
}

func (b *bucket) String() string { return strings.TrimSuffix("s3://"+b.name+"/"+b.prefix, "/") }

func (b *bucket) sealed() {}

// Prepare looks inside the prefix, since a policy may allow nothing else.
func (b *bucket) Prepare(ctx context.Context) error {
	if b.anchor.wasSeen() {
		return b.checkExclusive(ctx)
	}
	_, err := b.firstKey(ctx, "")
	if errors.Is(err, errDenied) {
		return nil
	}
	if !errors.Is(err, errNoBucket) {
		return err
	}
	err = b.request(ctx, "", func(client *minio.Core) error {
		err := client.MakeBucket(ctx, b.name, minio.MakeBucketOptions{Region: b.region})
		if reply(err).Code == minio.BucketAlreadyOwnedByYou {
			return nil
		}
		return err
	})
	if errors.Is(err, errDenied) {
		return fmt.Errorf("%w: the bucket %s does not exist, and these credentials may not create it", ErrRefused, b.name)
	}
	return err
}

func (b *bucket) Stat(ctx context.Context, key string) (Info, error) {
	object, err := b.head(ctx, key)
	if errors.Is(err, ErrNotFound) && b.anchor.wasSeen() {
		_, anchorErr := b.head(ctx, b.anchor.key)
		err = cmp.Or(anchorErr, err)
	}
	return b.describe(object), err
}

// head turns to GET for the reason of a refusal, since a reply to HEAD has no body to give it in.
func (b *bucket) head(ctx context.Context, key string) (object minio.ObjectInfo, err error) {
	err = b.read(ctx, key, func(client *minio.Core) error {
		object, err = client.StatObject(ctx, b.name, b.prefix+key, minio.StatObjectOptions{})
		if status := reply(err).StatusCode; status < 300 || status >= 500 {
			return err
		}
		body, got, _, err := client.GetObject(ctx, b.name, b.prefix+key, minio.GetObjectOptions{})
		if object = got; err == nil {
			_ = body.Close()
		}
		return err
	})
	return object, err
}

// read is request for a look at one object.
func (b *bucket) read(ctx context.Context, key string, send func(*minio.Core) error) error {
	if err := checkKey(key); err != nil {
		return err
	}
	err := b.request(ctx, key, send)
	if errors.Is(err, errDenied) {
		// To those who may not list the whole bucket, S3 denies a missing object. Its own prefix may be open to them.
		switch first, listErr := b.firstKey(ctx, key); {
		case listErr == nil && first != key:
			err = fmt.Errorf("%s/%s: %w", b, key, ErrNotFound)
		case listErr == nil:
			// It may have arrived just now.
			err = b.request(ctx, key, send)
		case !errors.Is(listErr, ErrRefused):
			err = listErr
		}
	}
	if b.anchor.is(key) && err == nil {
		b.anchor.seen.Store(true)
	} else if b.anchor.is(key) && b.anchor.wasSeen() && errors.Is(err, ErrNotFound) {
		return b.anchor.lost(b, ErrNotFound)
	}
	return err
}

func (b *bucket) describe(object minio.ObjectInfo) Info {
	return Info{Key: strings.TrimPrefix(object.Key, b.prefix), Size: object.Size, ETag: object.ETag, Modified: object.LastModified}
}

func (b *bucket) Delete(ctx context.Context, key string) error {
	if err := checkKey(key); err != nil {
		return err
	}
	return unlessMissing(b.request(ctx, key, func(client *minio.Core) error {
		return client.RemoveObject(ctx, b.name, b.prefix+key, minio.RemoveObjectOptions{})
	}))
}

func unlessMissing(err error) error {
	if errors.Is(err, ErrNotFound) {
		return nil
	}
	return err
}
