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
	probeTimeout   = 6 * time.Second
)

// Probe finds out within seconds whether a store answers and can be read. It need not exist yet.
func Probe(ctx context.Context, store objstore.Store) error {
	ctx, cancel := context.WithTimeout(ctx, probeTimeout)
	defer cancel()
	_, err := (&Ledger{Store: store}).StoreID(ctx)
	return err
}

// Retry calls operation until the store is available to it, or Patience has passed since its first error.
func (l *Ledger) Retry(ctx context.Context, operation func() error) error {
	var giveUp time.Time
	var last error
	// The jitter keeps a fleet from returning to a restarted server in step.
	pauses := &backoff.ExponentialBackOff{InitialInterval: firstBackOff, MaxInterval: longestBackOff, Multiplier: 2, RandomizationFactor: 1.0 / 3}
	_, err := backoff.Retry(ctx, func() (struct{}, error) {
		if last = operation(); last != nil && giveUp.IsZero() {
			giveUp = time.Now().Add(l.Patience)
		}
		if !errors.Is(last, objstore.ErrUnavailable) || !time.Now().Before(giveUp) {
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
