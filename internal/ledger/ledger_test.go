package ledger

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/colorfleet/colorfleet/objstore"
	"github.com/colorfleet/colorfleet/results"
)

func newLedger(t *testing.T) *Ledger {
	store, err := objstore.NewDir(t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	return &Ledger{Store: store}
}

func TestOKResultIsNeverReplaced(t *testing.T) {
	l := newLedger(t)
	for _, step := range []struct {
		status     results.Status
		host, want string
	}{
		{results.Failed, "a", "a"}, {results.Timeout, "b", "a"}, {results.OK, "c", "c"}, {results.OK, "d", "c"}, {results.Failed, "e", "c"},
	} {
		result := &results.Result{Format: 1, Status: step.status, Coloring: "x", Outcome: results.Outcome{Verified: true}, Machine: results.Machine{Host: step.host}}
		err := l.PutResult(t.Context(), "t1.json", result)
		stored, readErr := l.Result(t.Context(), "t1.json")
		if err != nil || readErr != nil || stored.Host != step.want {
			t.Fatalf("after %+v the store has %+v (%v, %v)", step, stored, err, readErr)
		}
	}
}

func TestRetryBacksOffUntilPatienceEnds(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		l := Ledger{Patience: time.Minute}
		for kind, want := range map[error][2]int{objstore.ErrUnavailable: {15, 32}, objstore.ErrRefused: {1, 1}} {
			calls := 0
			err := l.Retry(t.Context(), func() error {
				calls++
				return kind
			})
			if !errors.Is(err, kind) || calls < want[0] || calls > want[1] {
				t.Errorf("%v: %d calls, then %v", kind, calls, err)
			}
		}
	})
}

// unlinkable is a store whose objects can only be copied, as S3's are.
type unlinkable struct{ objstore.Store }

func (u unlinkable) Get(ctx context.Context, key string) (io.ReadCloser, objstore.Info, error) {
	body, info, err := u.Store.Get(ctx, key)
	return struct{ io.ReadCloser }{body}, info, err
}

func TestDownloadRefusesOtherContent(t *testing.T) {
	l := newLedger(t)
	if err := l.Write(t.Context(), "g", []byte("1 2\n")); err != nil {
		t.Fatal(err)
	}
	stored := filepath.Join(l.Store.String(), "g")
	if err := errors.Join(os.Rename(stored, stored+".annexed"), os.Symlink("g.annexed", stored)); err != nil {
		t.Fatal(err)
	}
	folder, unreadable := t.TempDir(), errors.New("unreadable")
	input := &results.Graph{Key: "g", Size: 4}
	// Without a known SHA-256 the input is copied, and with one it is linked.
	for range 2 {
		err := l.Download(t.Context(), input, folder, func(path, sum string) error {
			if got, err := os.ReadFile(path); err != nil || string(got) != "1 2\n" || sum != fmt.Sprintf("%x", sha256.Sum256(got)) {
				t.Errorf("got %q with the sum %s, %v", got, sum, err)
			}
			copied, _ := os.Stat(path)
			original, _ := os.Stat(stored)
			if linked := os.SameFile(copied, original); linked != (input.SHA256 != "") {
				t.Errorf("with the SHA-256 %q, linked is %v", input.SHA256, linked)
			}
			input = &results.Graph{Key: "g", Size: 4, SHA256: sum}
			return unreadable
		})
		if !errors.Is(err, unreadable) {
			t.Fatalf("the reader's error became %v", err)
		}
	}
	if err := l.Write(t.Context(), "g", []byte("1 3\n")); err != nil {
		t.Fatal(err)
	}
	for _, verdict := range []error{nil, unreadable} {
		if err := l.Download(t.Context(), input, folder, func(_, _ string) error { return verdict }); err == nil || !strings.Contains(err.Error(), "damaged") {
			t.Errorf("other content: %v", err)
		}
	}
	l.Store = unlinkable{l.Store}
	if err := l.Download(t.Context(), input, folder, func(_, _ string) error { return nil }); err == nil || !strings.Contains(err.Error(), "damaged") {
		t.Errorf("a copy of other content: %v", err)
	}
	if err := l.Download(t.Context(), &results.Graph{Key: "gone", Size: 4}, folder, nil); !errors.Is(err, ErrInputChanged) {
		t.Errorf("a missing input: %v", err)
	}
}

func TestPatienceIsPerStepAndEndlessForCredentials(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		l := Ledger{Patience: time.Minute}
		failingFor := func(d time.Duration, err error) error {
			end := time.Now().Add(d)
			return l.Retry(t.Context(), func() error {
				if time.Now().Before(end) {
					return err
				}
				return nil
			})
		}
		if err := failingFor(10*time.Hour, errors.Join(objstore.ErrUnavailable, objstore.ErrExpired)); err != nil {
			t.Errorf("expired credentials: %v", err)
		}
		start := time.Now()
		err := l.Retry(t.Context(), func() error { return failingFor(time.Hour, objstore.ErrUnavailable) })
		if waited := time.Since(start); !errors.Is(err, objstore.ErrUnavailable) || waited > time.Minute+10*time.Second {
			t.Errorf("a step within an operation: %v after %s", err, waited)
		}
	})
}
