package ledger

import (
	"context"
	"errors"
	"time"

	"github.com/colorfleet/colorfleet/objstore"
	"github.com/colorfleet/colorfleet/results"
)

const probeTimeout = 6 * time.Second

// Anchored returns a store that believes an object to be gone only while store.json is there.
func Anchored(store objstore.Store) objstore.Store { return objstore.Anchored(store, results.StoreKey) }

// Probe finds out within seconds whether a store answers and can be read. It need not exist yet.
func Probe(ctx context.Context, store objstore.Store) error {
	ctx, cancel := context.WithTimeout(ctx, probeTimeout)
	defer cancel()
	_, err := (&Ledger{Store: store}).StoreID(ctx)
	return err
}

// CheckExclusive refuses an anchored store whose service would let one result replace another.
// If it cannot tell within seconds, the store finds out before it first creates an object.
func CheckExclusive(ctx context.Context, store objstore.Store) error {
	ctx, cancel := context.WithTimeout(ctx, probeTimeout)
	defer cancel()
	if id, _ := (&Ledger{Store: store}).StoreID(ctx); id == "" {
		return nil
	}
	if err := store.Prepare(ctx); errors.Is(err, objstore.ErrRefused) {
		return err
	}
	return nil
}
