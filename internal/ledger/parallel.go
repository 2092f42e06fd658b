package ledger

import (
	"context"

	"golang.org/x/sync/errgroup"
)

// Transfers is how many objects are read or written at once.
const Transfers = 16

// ForAll makes a request for each item, several at once, and returns the first error.
func ForAll[T any](ctx context.Context, items []T, request func(context.Context, T) error) error {
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(Transfers)
	for _, item := range items {
		group.Go(func() error { return request(ctx, item) })
	}
	return group.Wait()
}
