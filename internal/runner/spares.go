package runner

import (
	"context"
	"slices"
	"sync"
	"time"
)

const (
	// briefRun is the longest run beside which the start of its process matters.
	briefRun = 50 * time.Millisecond
	// sparesAtOnce is how many children start side by side, given as many cores.
	sparesAtOnce = 2
	// spareLife is how long spares wait for a request while nothing runs.
	spareLife = time.Second
)

// spares holds children that were started before their requests were known. Starting takes most of a
// brief run's time, so after one the next children start together, while its result is being stored.
// Each still serves one request, and none starts or ends while a run is under way.
//
// Pinned runs have no spares made for them, since other tasks may be timing on the other processors.
type spares struct {
	mu      sync.Mutex
	waiting []*child
	// serving counts the requests under way.
	serving int
	expiry  *time.Timer
}

// spawn serves a request in a child process, a spare if one fits, which it kills when the context ends.
func (s *spares) spawn(ctx context.Context, req *request, processors []int) (resp *response, stored []byte, err error) {
	fits := len(processors) == 0 && req.Launch == nil
	spare := s.take(ctx, fits)
	brief := false
	defer func() { s.finish(brief && fits && err == nil, req.Cores) }()
	if spare == nil {
		if spare, err = startChild(processors); err != nil {
			return nil, nil, err
		}
	}
	resp, stored, err = spare.serve(ctx, req)
	// A parse says nothing of how long the runs will take, so it only keeps up a series of brief ones.
	brief = spare.took < briefRun && (req.Color != nil || spare.early)
	return resp, stored, err
}

// take waits until no spare is still starting, and returns a living one if it is wanted and there is any.
func (s *spares) take(ctx context.Context, wanted bool) *child {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.serving++
	for _, spare := range s.waiting {
		select {
		case <-spare.ready:
		case <-ctx.Done():
		}
	}
	s.waiting = slices.DeleteFunc(s.waiting, (*child).hasEnded)
	if !wanted || len(s.waiting) == 0 {
		return nil
	}
	spare := s.waiting[0]
	s.waiting = slices.Delete(s.waiting, 0, 1)
	return spare
}

// finish follows each take, and provides for more brief requests or gives up the spares.
func (s *spares) finish(expectMore bool, cores int) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.serving--; s.serving > 0 {
		return
	}
	if !expectMore {
		s.dismissLocked()
		return
	}
	if len(s.waiting) == 0 {
		for range min(cores, sparesAtOnce) {
			// If no child can start, the next request finds out why.
			if spare, err := startChild(nil); err == nil {
				spare.early = true
				s.waiting = append(s.waiting, spare)
			}
		}
	}
	if s.expiry == nil {
		s.expiry = time.AfterFunc(spareLife, s.dismiss)
	}
	s.expiry.Reset(spareLife)
}

// dismiss ends the spares, unless a request is under way.
func (s *spares) dismiss() {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.serving == 0 {
		s.dismissLocked()
	}
}

func (s *spares) dismissLocked() {
	for _, spare := range s.waiting {
		spare.kill()
	}
	s.waiting = nil
}
