package ledger

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"maps"
	"path"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/colorfleet/colorfleet/internal/machine"
	"github.com/colorfleet/colorfleet/objstore"
)

// Sweeps share graphs and labels, and a store has no locks, so a submit and a gc each say what
// they are about to do, and only then look for the other's word. One of them always sees the other:
//
//   - A submit claims contents, looks for deletions, uploads, stores its plan, and drops the claim.
//   - A gc announces keys, reads the claims and then the plans, deletes, and drops the announcement.
//
// A submit never waits for a gc, which may have been killed: it uploads under a key that is not announced.
const (
	claimsFolder    = "pending/claims/"
	deletionsFolder = "pending/deletions/"

	renewInterval = time.Minute
	// NoticeLife is how long a notice counts after its last renewal. Its writer trusts it for half as long.
	NoticeLife = time.Hour
)

// Notice is a list in the store that says what a running process is about to do. It is renewed until Drop.
type Notice struct {
	ledger *Ledger
	key    string
	stop   func()

	mu    sync.Mutex
	items []string
	// written is on the wall clock, which unlike the monotonic one goes on while a laptop sleeps.
	written time.Time
	lapsed  bool
}

func (l *Ledger) newNotice(ctx context.Context, folder string) *Notice {
	ctx, cancel := context.WithCancel(ctx)
	var renewing sync.WaitGroup
	n := &Notice{ledger: l, key: folder + strings.ToLower(rand.Text()) + ".txt", stop: func() {
		cancel()
		renewing.Wait()
	}}
	renewing.Go(func() {
		for machine.Sleep(ctx, renewInterval) {
			// Check tells if renewals keep failing.
			_ = n.add(ctx, nil)
		}
	})
	return n
}

func (n *Notice) add(ctx context.Context, items []string) error {
	n.mu.Lock()
	defer n.mu.Unlock()
	if n.items = append(n.items, items...); len(n.items) == 0 {
		return nil
	}
	now := time.Now().Round(0)
	if err := n.ledger.Write(ctx, n.key, []byte(strings.Join(n.items, "\n")+"\n")); err != nil {
		return err
	}
	n.lapsed, n.written = n.hasLapsed(), now
	return nil
}

func (n *Notice) hasLapsed() bool {
	return n.lapsed || !n.written.IsZero() && time.Since(n.written) > NoticeLife/2
}

// Check fails if the notice has gone unrenewed for so long that others may have passed over it.
func (n *Notice) Check() error {
	n.mu.Lock()
	defer n.mu.Unlock()
	if n.hasLapsed() {
		return fmt.Errorf("this command was stopped or cut off from the store for over %s, and cannot go on safely; run it again", NoticeLife/2)
	}
	return nil
}

// Drop withdraws the notice. One that stays behind lapses, and a later gc deletes it.
func (n *Notice) Drop(ctx context.Context) {
	if n.stop(); len(n.items) > 0 {
		ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), 5*time.Second)
		defer cancel()
		_ = n.ledger.Delete(ctx, n.key)
	}
}

// Claim keeps every gc from deleting some graphs before a plan names them.
type Claim struct{ *Notice }

// NewClaim returns a claim on nothing yet.
func (l *Ledger) NewClaim(ctx context.Context) Claim { return Claim{l.newNotice(ctx, claimsFolder)} }

// Add claims contents by their SHA-256, and returns the keys that are not safe to use all the same.
func (c Claim) Add(ctx context.Context, sums ...string) (Doomed, error) {
	if err := c.add(ctx, sums); err != nil {
		return nil, err
	}
	return c.ledger.doomed(ctx)
}

// Doomed holds the keys that a gc may delete at any moment.
type Doomed map[string]bool

func (l *Ledger) doomed(ctx context.Context) (Doomed, error) {
	return l.readNotices(ctx, deletionsFolder, time.Time{})
}

// Avoid returns key if it is safe to write, and otherwise one beside it that is.
func (d Doomed) Avoid(key string) string {
	folder, name := path.Split(key)
	stem, extension, _ := strings.Cut(name, ".")
	for n := 2; d[key]; n++ {
		key = folder + strings.TrimSuffix(fmt.Sprintf("%s-%d.%s", stem, n, extension), ".")
	}
	return key
}

// KeepLabels stores a graph's vertex names for a stored plan, unless they are there, and returns their key.
func (l *Ledger) KeepLabels(ctx context.Context, key string, load func(context.Context) ([]byte, error)) (string, error) {
	doomed, err := l.doomed(ctx)
	if err != nil {
		return "", err
	}
	key = doomed.Avoid(key)
	if stored, err := l.Exists(ctx, key); stored || err != nil {
		return key, err
	}
	labels, err := load(ctx)
	if err != nil {
		return "", err
	}
	return key, l.Write(ctx, key, labels)
}

// AnnounceDeletion says that keys may be deleted. It also returns the time on the store's clock.
// The caller drops the notice, even after an error.
func (l *Ledger) AnnounceDeletion(ctx context.Context, keys []string) (*Notice, time.Time, error) {
	notice := l.newNotice(ctx, deletionsFolder)
	// An empty line makes sure that there is a file to take the time from.
	if err := notice.add(ctx, append(keys, "")); err != nil {
		return notice, time.Time{}, err
	}
	info, err := l.Stat(ctx, notice.key)
	return notice, info.Modified, err
}

// Claimed returns the contents that running submits have claimed.
func (l *Ledger) Claimed(ctx context.Context, now time.Time) (map[string]bool, error) {
	return l.readNotices(ctx, claimsFolder, now.Add(-NoticeLife))
}

func (l *Ledger) readNotices(ctx context.Context, folder string, since time.Time) (map[string]bool, error) {
	notices := make(map[string]bool)
	err := l.Each(ctx, l.Store, folder, func(object objstore.Info) {
		if !object.Modified.Before(since) && IsNotice(object.Key) {
			notices[object.Key] = true
		}
	})
	if err != nil {
		return nil, err
	}
	items := make(map[string]bool)
	for _, key := range slices.Sorted(maps.Keys(notices)) {
		text, err := l.Read(ctx, key)
		if err != nil && !errors.Is(err, objstore.ErrNotFound) {
			return nil, err
		}
		for item := range strings.Lines(string(text)) {
			items[strings.TrimSuffix(item, "\n")] = true
		}
	}
	return items, nil
}

// NoticesFolder holds all notices.
const NoticesFolder = "pending/"

// IsNotice reports whether a key is that of a claim or an announced deletion.
func IsNotice(key string) bool {
	folder, name := path.Split(key)
	random, isText := strings.CutSuffix(name, ".txt")
	return (folder == claimsFolder || folder == deletionsFolder) && isText && len(random) == len(rand.Text())
}
