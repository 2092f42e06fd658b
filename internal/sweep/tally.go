package sweep

import (
	"context"
	"encoding/json"
	"errors"
	"maps"
	"slices"
	"time"

	"github.com/colorfleet/colorfleet/internal/ledger"
	"github.com/colorfleet/colorfleet/objstore"
	"github.com/colorfleet/colorfleet/results"
)

const (
	// tallyWorth is the most runs that a sweep has without getting a tally.
	tallyWorth = 500
	// tallyChecks is how many of a tally's failures are read to see that it is current.
	tallyChecks = 32
)

// tally says how the runs of a finished sweep ended, so that a look at it need not read their results.
// It is a cache: one that is missing, damaged or out of date is passed over, and written anew.
type tally struct {
	Format  int       `json:"format"`
	Created time.Time `json:"created"`
	Runs    int       `json:"runs"`
	// Warned has the indexes of the graphs that were read with warnings.
	Warned []int `json:"warned"`
	// Failures has every run that is not ok.
	Failures []talliedCause `json:"failures"`
}

type talliedCause struct {
	Status results.Status `json:"status"`
	Error  string         `json:"error"`
	// Runs has their positions among all the plan's runs.
	Runs []int32 `json:"runs"`
}

func (t *Tracker) worthATally() bool { return t.Plan.Runs() > tallyWorth }

// KeepTally stores the tally of a sweep whose results have all been read. A reader who may not write goes without.
func (t *Tracker) KeepTally(ctx context.Context) {
	if t.tallied || !t.worthATally() || !t.ended.complete() {
		return
	}
	record := tally{Format: results.Format, Created: t.Plan.Created, Runs: t.Plan.Runs(), Warned: slices.Sorted(maps.Keys(t.warned))}
	byOutcome := make([][]int32, len(t.ended.distinct))
	for position, index := range t.ended.runs {
		if t.ended.distinct[index].failed() {
			byOutcome[index] = append(byOutcome[index], int32(position))
		}
	}
	for index, runs := range byOutcome {
		if ended := t.ended.distinct[index]; len(runs) > 0 {
			record.Failures = append(record.Failures, talliedCause{ended.status, ended.cause, runs})
		}
	}
	impatient := *t.fleet.Ledger
	impatient.Patience = 0
	data, err := json.Marshal(record)
	t.tallied = err == nil && impatient.Write(ctx, ledger.TallyKey(t.Plan.ID), data) == nil
}

// readTally fills a new tracker from the sweep's tally, if that is current.
func (t *Tracker) readTally(ctx context.Context) error {
	if !t.worthATally() {
		return nil
	}
	data, err := t.fleet.Read(ctx, ledger.TallyKey(t.Plan.ID))
	if errors.Is(err, objstore.ErrNotFound) {
		return nil
	}
	var record tally
	if err != nil || json.Unmarshal(data, &record) != nil {
		return err
	}
	ended, matches := t.unpack(&record)
	if !matches {
		return nil
	}
	// An ok result is never replaced, but the first release resumes failures without a thought for the tally.
	sample := atMost(tallyChecks, ended.failures())
	found, err := t.fetch(ctx, sample)
	for i, result := range found {
		if err != nil || result == nil || result.Status != ended.get(sample[i]).status {
			return err
		}
	}
	t.ended, t.tallied = ended, true
	for _, graph := range record.Warned {
		t.warned[graph] = true
	}
	return nil
}

func (t *Tracker) unpack(record *tally) (ended outcomes, matches bool) {
	if record.Format != results.Format || !record.Created.Equal(t.Plan.Created) || record.Runs != t.Plan.Runs() {
		return ended, false
	}
	ended = newOutcomes()
	ended.grow(t.Plan)
	ok := ended.intern(outcome{status: results.OK})
	for position := range ended.runs {
		ended.runs[position] = ok
	}
	for _, cause := range record.Failures {
		failure := outcome{cause.Status, cause.Error}
		index := ended.intern(failure)
		for _, position := range cause.Runs {
			if !failure.failed() || position < 0 || int(position) >= len(ended.runs) {
				return ended, false
			}
			ended.runs[position] = index
		}
	}
	return ended, true
}

func (t *Tracker) dropTally(ctx context.Context) error {
	if t.tallied = false; !t.worthATally() {
		return nil
	}
	return t.fleet.Delete(ctx, ledger.TallyKey(t.Plan.ID))
}
