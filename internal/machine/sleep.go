// Package pause waits in a way that a context can end.
package pause

import (
	"context"
	"time"
)

// For waits for d, and reports whether the context outlasted the wait.
func For(ctx context.Context, d time.Duration) bool {
	select {
	case <-time.After(d):
		return true
	case <-ctx.Done():
		return false
	}
}
