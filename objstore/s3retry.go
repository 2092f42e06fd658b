package objstore

import (
	"context"
	"errors"
	"time"

	"github.com/cenkalti/backoff/v5"
	"github.com/minio/minio-go/v7"
)

// With one reply in five failing, eight tries lose one request in 400,000.
const (
	quickTries     = 8
	firstQuickWait = 25 * time.Millisecond
)

// Retry calls step until it no longer returns ErrUnavailable, or gives up.
type Retry func(ctx context.Context, step func() error) error

type retryKey struct{}

// WithRetry returns a context under which a transfer or listing that meets an outage part of the way
// through goes on from there, for as long as retry persists. Each step forward is a new call of retry.
func WithRetry(ctx context.Context, retry Retry) context.Context {
	return context.WithValue(ctx, retryKey{}, retry)
}

// persist does one step of a long operation.
func persist(ctx context.Context, step func() error) error {
	if retry, ok := ctx.Value(retryKey{}).(Retry); ok {
		return retry(ctx, step)
	}
	return step()
}

// request calls send, and a few times more while it meets hiccups. Its error is explained.
func (b *bucket) request(ctx context.Context, key string, send func(*minio.Core) error) error {
	var last error
	pauses := &backoff.ExponentialBackOff{InitialInterval: firstQuickWait, MaxInterval: time.Second, Multiplier: 2, RandomizationFactor: 0.25}
	_, _ = backoff.Retry(ctx, func() (struct{}, error) {
		err := send(b.known.client.Load())
		if b.adapt(err) {
			err = send(b.known.client.Load())
		}
		last = b.explain(ctx, key, err)
		if _, again := errors.AsType[hiccup](last); again {
			return struct{}{}, last
		}
		return struct{}{}, nil
	}, backoff.WithBackOff(pauses), backoff.WithMaxTries(quickTries))
	if last == nil {
		b.known.found.Store(true)
	} else if errors.Is(ctx.Err(), context.Canceled) {
		return ctx.Err()
	}
	return last
}

// adapt renews the credentials or follows the bucket to its region, and reports whether an error called for either.
func (b *bucket) adapt(err error) bool {
	if rejectsCredentials(err) {
		b.renewer.reject()
		return true
	}
	region := regionInstead(err)
	if region == "" || !b.anyRegion {
		return false
	}
	// The endpoint stays ours, whatever address the reply names. Only for Amazon's does minio-go choose a regional one.
	client, err := b.newClient(region, b.transport)
	if err == nil {
		b.known.client.Store(client)
	}
	return err == nil
}
