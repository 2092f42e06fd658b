package ledger

import (
	"context"
	"errors"
	"math/rand/v2"
	"time"

	"github.com/colorfleet/colorfleet/internal/machine"
	"github.com/colorfleet/colorfleet/objstore"
)

const (
	firstBackOff   = 100 * time.Millisecond
	longestBackOff = 5 * time.Second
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
	for backOff := firstBackOff; ; backOff = min(2*backOff, longestBackOff) {
		err := operation()
		if !errors.Is(err, objstore.ErrUnavailable) {
			return err
		}
		if giveUp.IsZero() {
			giveUp = time.Now().Add(l.Patience)
		}
		if !time.Now().Before(giveUp) {
			return err
		}
		if l.OnRetry != nil {
			l.OnRetry(err)
		}
		// The jitter keeps a fleet from returning to a restarted server in step.
		if !machine.Sleep(ctx, backOff/2+rand.N(backOff/2)) {
			return errors.Join(context.Cause(ctx), err)
		}
	}
}
