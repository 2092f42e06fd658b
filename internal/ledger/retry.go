package ledger

import (
	"context"
	"errors"
	"time"

	"github.com/cenkalti/backoff/v5"

	"github.com/colorfleet/colorfleet/objstore"
)

const (
	firstBackOff   = 75 * time.Millisecond
	longestBackOff = 4 * time.Second
)

// exhausted is an outage that has used up the patience, which a Retry further out must not start afresh.
type exhausted struct{ error }

func (e exhausted) Unwrap() error { return e.error }

// resuming gives each part of a transfer the whole patience.
func (l *Ledger) resuming(ctx context.Context) context.Context {
	return objstore.WithRetry(ctx, l.Retry)
}

// Retry calls operation until the store is available to it, or Patience has passed since its first error.
// Expired credentials are waited for without end, unless Patience is 0: renewing them may take until morning.
func (l *Ledger) Retry(ctx context.Context, operation func() error) error {
	var giveUp time.Time
	var last error
	// The jitter keeps a fleet from returning to a restarted server in step.
	pauses := &backoff.ExponentialBackOff{InitialInterval: firstBackOff, MaxInterval: longestBackOff, Multiplier: 2, RandomizationFactor: 1.0 / 3}
	_, err := backoff.Retry(ctx, func() (struct{}, error) {
		if last = operation(); giveUp.IsZero() || errors.Is(last, objstore.ErrExpired) {
			giveUp = time.Now().Add(l.Patience)
		}
		if _, over := errors.AsType[exhausted](last); over || !errors.Is(last, objstore.ErrUnavailable) {
			return struct{}{}, nil
		}
		if !time.Now().Before(giveUp) {
			last = exhausted{last}
			return struct{}{}, nil
		}
		if l.OnRetry != nil {
			l.OnRetry(last)
		}
		return struct{}{}, last
	}, backoff.WithBackOff(pauses), backoff.WithMaxElapsedTime(0))
	if err != nil {
		return errors.Join(err, last)
	}
	return last
}
