package embedded

import (
	"context"
	"os"
	"path/filepath"

	"github.com/gofrs/flock"

	"github.com/colorfleet/colorfleet/config"
	"github.com/colorfleet/colorfleet/internal/ledger"
)

// lockPath names the file that a submit keeps locked while it runs a sweep.
func lockPath(ctx context.Context, settings *config.Settings, store *ledger.Ledger, id string) (string, error) {
	storeID, err := store.StoreID(ctx)
	return filepath.Join(settings.CacheDir, "sweep-"+ledger.Digest(storeID, store.Store.String(), id)[:16]+".lock"), err
}

// Busy reports whether another submit on this machine is known to be running a sweep.
func Busy(ctx context.Context, settings *config.Settings, store *ledger.Ledger, id string) bool {
	path, err := lockPath(ctx, settings, store, id)
	if err != nil {
		return false
	}
	lock := flock.New(path, flock.SetFlag(os.O_RDONLY))
	defer func() { _ = lock.Close() }()
	free, err := lock.TryRLock()
	return !free && err == nil
}
