package objstore

import (
	"fmt"
	"sync/atomic"
)

// Anchored returns the store with an object that vouches for it: a small one that never changes
// and is there as long as the store is.
//
// Once that object has been seen, its absence is an outage, as of an unmounted disk, and not a sign
// that everything was deleted. In S3 it also serves to try whether the service honors If-None-Match,
// without which Create is not exclusive: Create and Prepare refuse a service that does not.
func Anchored(store Store, key string) Store {
	switch store := store.(type) {
	case dir:
		return dir{store.root, store.anchor.at(key)}
	case *bucket:
		copied := *store
		copied.anchor = store.anchor.at(key)
		return &copied
	}
	// A caller's own type, which embeds a store, must not be stripped off.
	return store
}

// anchor is nil for a store that has none.
type anchor struct {
	key  string
	seen atomic.Bool
}

// at returns an anchor at key, which is this one if possible, so that what was seen stays known.
func (a *anchor) at(key string) *anchor {
	if a.is(key) {
		return a
	}
	return &anchor{key: key}
}

func (a *anchor) is(key string) bool { return a != nil && a.key == key }

func (a *anchor) wasSeen() bool { return a != nil && a.seen.Load() }

// lost hides the kind of its cause, which callers would take for a missing object.
func (a *anchor) lost(store Store, cause error) error {
	return fmt.Errorf("%w: %s has vanished, as if its disk were unmounted (%s: %s)", ErrUnavailable, store, a.key, cause.Error())
}
