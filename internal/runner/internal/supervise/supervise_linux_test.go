package supervise

import (
	"errors"
	"io"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"
)

// Run answers for all children of this process, so these tests do not run in parallel.

func script(text string) Command {
	return Command{Args: []string{"sh", "-c", text}, Stdout: io.Discard, Stderr: io.Discard}
}

func TestStreamsArriveInOrder(t *testing.T) {
	for text, want := range map[string]string{"echo 1; echo 2 >&2": "1\n2\n", "echo 1 >&2; echo 2": "1\n2\n"} {
		for range 20 {
			var both strings.Builder
			c := script(text)
			c.Stdout, c.Stderr = &both, &both
			if _, err := Run(t.Context(), c); err != nil || both.String() != want {
				t.Fatalf("%s: got %q and %v", text, &both, err)
			}
		}
	}
}

// trigger notes that a program has printed something.
type trigger chan struct{}

func (t trigger) Write(p []byte) (int, error) {
	select {
	case t <- struct{}{}:
	default:
	}
	return len(p), nil
}

// onceReady runs a script until it prints, then calls look, and stops it.
func onceReady(t *testing.T, text string, look func()) Usage {
	t.Helper()
	ready, enough := make(trigger, 1), errors.New("enough")
	c := script(text)
	c.Stdout, c.Checks = ready, []func() error{func() error {
		if len(ready) == 0 {
			return nil
		}
		look()
		return enough
	}}
	usage, err := Run(t.Context(), c)
	if left := descendants(os.Getpid()); !errors.Is(err, enough) || len(left) > 0 {
		t.Fatalf("got %v, and the processes %v are left", err, left)
	}
	return usage
}

func TestBothWaysOfListingFindADaemon(t *testing.T) {
	onceReady(t, "(setsid sleep 600 &); echo ready; exec sleep 600", func() {
		scanned := slices.Sorted(slices.Values(childrenByParent()[os.Getpid()]))
		if all := descendants(os.Getpid()); len(all) != 2 || !slices.Equal(all, scanned) {
			t.Errorf("the descendants are %v, and the scan finds %v", all, scanned)
		}
	})
}

func TestSharedPagesCountOnce(t *testing.T) {
	const forks, size = "1 2 3 4 5 6 7 8 9 10 11 12", 16 << 20
	var resident int64
	onceReady(t, `big=$(head -c 16777216 /dev/zero | tr '\0' x); for i in `+forks+`; do (sleep 600; echo "$big") & done; echo ready; wait`, func() {
		resident = newMeter().sample(0)
	})
	if resident < size || resident > 8*size {
		t.Errorf("13 processes that share %d bytes count as %d", size, resident)
	}
}

func TestEndings(t *testing.T) {
	if _, err := Run(t.Context(), Command{Args: []string{os.DevNull}}); !errors.As(err, new(*StartError)) {
		t.Errorf("no program: got %v", err)
	}
	if _, err := Run(t.Context(), script("exit 3")); !errors.As(err, new(*exec.ExitError)) {
		t.Errorf("a bad exit: got %v", err)
	}
	brief := script("true")
	brief.MemoryLimit = 1
	if _, err := Run(t.Context(), brief); !errors.As(err, new(*MemoryError)) {
		t.Errorf("a peak between two looks: got %v", err)
	}
}
