package runner

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"testing"
)

// withSpares returns spares as a brief run leaves them, less their expiry, and a request that any child can serve.
func withSpares(t *testing.T) (*spares, []*child, *request) {
	t.Helper()
	dir := t.TempDir()
	path := filepath.Join(dir, "path.txt")
	check(t, os.WriteFile(path, []byte("1 2\n2 3\n"), 0o600))
	s := new(spares)
	t.Cleanup(s.dismiss)
	s.take(t.Context(), false)
	s.finish(true, sparesAtOnce)
	s.expiry.Stop()
	if len(s.waiting) != sparesAtOnce {
		t.Fatalf("%d spares wait, want %d", len(s.waiting), sparesAtOnce)
	}
	return s, slices.Clone(s.waiting), &request{Parse: &parseRequest{Path: path, Name: "path.txt"}, Entry: filepath.Join(dir, "entry"), Key: "key", Cores: 1}
}

func TestASpareServesOnceAndOnlyWhenAllHaveStarted(t *testing.T) {
	s, started, req := withSpares(t)
	spare := s.take(t.Context(), true)
	for i, c := range started {
		select {
		case <-c.ready:
		default:
			t.Errorf("spare %d is still starting", i)
		}
	}
	if spare != started[0] || slices.Contains(s.waiting, spare) {
		t.Fatal("the first spare was not handed over")
	}
	_, _, err := spare.serve(t.Context(), req)
	check(t, err)
	if header, err := loadHeader(req.Entry, req.Key); err != nil || header.Vertices != 3 || !spare.hasEnded() {
		t.Errorf("the spare wrote %+v (%v), and ended is %t", header, err, spare.hasEnded())
	}
	s.dismiss()
	if started[1].hasEnded() {
		t.Error("a spare was ended beside a request")
	}
	s.finish(false, sparesAtOnce)
	if !started[1].hasEnded() || len(s.waiting) > 0 {
		t.Error("a spare outlived a long run")
	}
}

func TestKilledSparesCostNoRequest(t *testing.T) {
	s, started, req := withSpares(t)
	for _, spare := range started {
		spare.kill()
	}
	_, _, err := s.spawn(t.Context(), req, nil)
	check(t, err)
}

func TestACanceledRequestLeavesNoSpare(t *testing.T) {
	s, started, req := withSpares(t)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, _, err := s.spawn(ctx, req, nil); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
	if slices.ContainsFunc(started, func(c *child) bool { return !c.hasEnded() }) {
		t.Error("a spare is left")
	}
}

func TestUnusedSparesExpire(t *testing.T) {
	t.Parallel()
	s, started, _ := withSpares(t)
	s.take(t.Context(), false)
	s.finish(true, sparesAtOnce)
	for _, spare := range started {
		<-spare.ended
	}
}
