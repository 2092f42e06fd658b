package tasks

import (
	"errors"
	"fmt"
	"testing"
	"time"

	"github.com/hibiken/asynq"

	"github.com/colorfleet/colorfleet/internal/queue"
)

// A task queued by an earlier release must still be understood, so this text never changes.
func TestPayloadOfFormat1(t *testing.T) {
	got, err := queue.DecodePayload([]byte(`{"format":1,"label":"a.graph: jp seed=1","sweep":"night","task":7,"store":"k3","created":"2026-12-20T04:00:00.5Z"}`))
	want := Payload{Format: 1, Label: "a.graph: jp seed=1", Sweep: "night", Task: 7, Store: "k3", Created: time.Date(2026, 12, 20, 4, 0, 0, 5e8, time.UTC)}
	if err != nil || Payload(*got) != want || Type != "colorfleet:color" {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestRetryPolicy(t *testing.T) {
	trouble := errors.New("trouble")
	for _, c := range []struct {
		err     error
		retried int
		delay   time.Duration
		counts  bool
	}{
		{trouble, 0, 2 * time.Second, true},
		{trouble, 3, 16 * time.Second, true},
		{trouble, 999, 5 * time.Minute, true},
		{asynq.ErrLeaseExpired, 4, 0, true},
		{errHandedBack, 4, 0, false},
		{fmt.Errorf("%w: details", errUnfit), 4, 5 * time.Second, false},
	} {
		if delay := retryDelay(c.retried, c.err); delay != c.delay || usesRetry(c.err) != c.counts {
			t.Errorf("%v after %d retries: delay %s, counts %t", c.err, c.retried, delay, usesRetry(c.err))
		}
	}
	if final := (finalError{trouble}); !errors.Is(final, asynq.SkipRetry) || errors.Is(final, asynq.RevokeTask) || final.Error() != "trouble" {
		t.Error("a final error must go to the archive with its own text")
	}
}
