package ledger

import (
	"context"

	"golang.org/x/sync/errgroup"
)

// transfers is how many objects are read or written at once.
const transfers = 16

// ForAll makes a request for each item, several at once, and returns the first error.
func ForAll[T any](ctx context.Context, items []T, request func(context.Context, T) error) error {
	_, err := AskAll(ctx, items, func(ctx context.Context, item T) (struct{}, error) { return struct{}{}, request(ctx, item) })
	return err
}

// AskAll is ForAll for requests that have answers, which it returns in the items' order.
func AskAll[T, A any](ctx context.Context, items []T, request func(context.Context, T) (A, error)) ([]A, error) {
	answers := make([]A, len(items))
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(transfers)
	for i, item := range items {
		group.Go(func() (err error) {
			answers[i], err = request(ctx, item)
			return err
		})
	}
	return answers, group.Wait()
}
