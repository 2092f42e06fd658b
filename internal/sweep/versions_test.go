package sweep

import (
	"testing"
	"time"

	"github.com/colorfleet/colorfleet/results"
)

// newEditedDesk has a built-in colorer's task, and then one for each version of a user's colorer.
func newEditedDesk(t *testing.T, versions ...string) *desk {
	d := newDesk(t, 1)
	draft := d.Plan.Draft()
	for _, version := range versions {
		draft.Add(results.Task{Key: "sweeps/s/a/mine_" + version, Setting: results.Setting{Label: "mine", Algo: "mine", ColorerSHA256: version}, Threads: []int{1}})
	}
	_, err := d.fleet.Extend(t.Context(), d.Plan, draft, nil)
	check(t, err)
	check(t, d.Refresh(t.Context()))
	return d
}

func TestResumeKeepsTheFailuresOfAVersionThatIsGone(t *testing.T) {
	d := newEditedDesk(t, "aa", "bb")
	for task := range 3 {
		d.end(task, timedOut)
	}
	d.resume(true, 2)
	if s, _ := d.look(); s.Failed != 1 || s.Queued != 2 {
		t.Errorf("without the first version: %+v", s)
	}
	d.fleet.Colorers = func() map[string]string { return map[string]string{"mine": "aa"} }
	d.resume(true, 1)
}

func TestEmbeddedResumeKeepsTheFailuresOfAColorerThatWasNotGiven(t *testing.T) {
	d := newEditedDesk(t, "aa")
	d.fleet.Embedded = true
	d.end(0, timedOut)
	d.end(1, timedOut)
	d.resume(true, 1)
	d.fleet.Colorers = func() map[string]string { return map[string]string{"mine": "aa"} }
	d.resume(true, 1)
}

func TestWaitEndsWhenOnlyAVersionThatIsGoneIsLeft(t *testing.T) {
	d := newEditedDesk(t, "aa", "bb")
	d.end(0, endedOK)
	d.resume(false, 2)
	want := func(when string, since time.Duration, stranded bool) {
		w := waiter{Tracker: d.Tracker, strandedSince: time.Now().Add(-since)}
		if check(t, d.Refresh(t.Context())); w.stranded(t.Context()) != stranded {
			t.Errorf("%s, stranded is %t", when, !stranded)
		}
	}
	want("with the newest version left", servedGrace, false)
	d.end(2, endedOK)
	check(t, d.share.Remove(t.Context(), []int{2}))
	want("at first", 0, false)
	want("after a while", servedGrace, true)
	d.fleet.Colorers = func() map[string]string { return map[string]string{"mine": "aa"} }
	want("once the user has gone back to it", servedGrace, false)
}
