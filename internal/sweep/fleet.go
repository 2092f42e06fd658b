// Package sweep follows, resumes, cancels, fetches and deletes stored sweeps.
// The store is the truth about each; Redis only says what is under way.
package sweep

import (
	"github.com/redis/go-redis/v9"

	"github.com/colorfleet/colorfleet/internal/ledger"
)

// Fleet is a store and the Redis whose workers write to it.
type Fleet struct {
	*ledger.Ledger
	// Redis is nil where sweeps are only read from the store.
	Redis *redis.Client
	// Embedded says that Redis and its one worker end with this process, so that no other fleet is to finish its sweeps.
	Embedded bool
	// Drained, if set, signals that the worker has run out of tasks, which spares a waiter the rest of its pause.
	Drained <-chan struct{}
	// Colorers, if set, returns the fingerprints of the colorers that the user has, by name.
	Colorers func() map[string]string
	// Note hears of what a user should know, but need not act on at once.
	Note func(string)
}
