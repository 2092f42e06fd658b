package team

import "context"

// Batches calls run on short ranges that cover 0..n, side by side, until ctx
// ends. An item is taken to cost as much as a vertex of the given degree.
func (t *Team) Batches(ctx context.Context, n, degree int, run func(from, to int)) error {
	size := 4*MinWork/(degree+VertexWork) + 1
	t.Each((n+size-1)/size, func(batch int) {
		if ctx.Err() == nil {
			run(batch*size, min((batch+1)*size, n))
		}
	})
	return ctx.Err()
}
