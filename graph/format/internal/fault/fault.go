// Package fault words what is wrong with a graph file: refusals, warnings, and counts that differ from a header's.
package fault

import (
	"errors"
	"fmt"
	"strconv"
)

// A Refusal is the verdict on a file's content. It reaches callers as a format.Error.
type Refusal struct {
	Line  int64 // from 1, or 0 where the cause is in no line
	Cause string

	Cut        bool // the file ended early
	InLastLine bool
}

func (r *Refusal) Error() string { return fmt.Sprintf("line %d: %s", r.Line, r.Cause) }

// Warn records what a reader has guessed or repaired.
type Warn func(format string, args ...any)

// Refuse returns a Refusal.
func Refuse(line int64, format string, args ...any) *Refusal {
	return &Refusal{Line: line, Cause: fmt.Sprintf(format, args...)}
}

// IsRefusal tells a verdict on the content from trouble with the disk, the memory limit or the context.
func IsRefusal(err error) bool {
	var refusal *Refusal
	return errors.As(err, &refusal)
}

// A Tally compares what a header declares with what the file has.
type Tally struct {
	Noun            string
	Declared, Found int64
}

func (t Tally) String() string {
	return fmt.Sprintf("the header declares %d %s, and the file has %d", t.Declared, t.Noun, t.Found)
}

// Explain adds the counts to an error that a cut has caused.
func (t Tally) Explain(err error) error {
	switch refusal, ok := errors.AsType[*Refusal](err); {
	case ok && refusal.Cut:
		return Refuse(refusal.Line, "%s: %v", refusal.Cause, t)
	case ok && refusal.InLastLine && t.Found+1 < t.Declared:
		return Refuse(refusal.Line, "%s; %s", refusal.Cause, t.Shortfall())
	}
	return err
}

// Shortfall words the counts as a cut.
func (t Tally) Shortfall() string {
	return fmt.Sprintf("the file is cut short, with fewer %s than it should have: %v", t.Noun, t)
}

// Check refuses counts that differ.
func (t Tally) Check(lastLine int64) error {
	switch {
	case t.Found < t.Declared:
		return Refuse(lastLine, "%s", t.Shortfall())
	case t.Found > t.Declared:
		return Refuse(lastLine, "too many %s: %v", t.Noun, t)
	}
	return nil
}

// Excerpt quotes the start of a piece of the file, safely for a terminal.
func Excerpt[T string | []byte](text T) string {
	const most = 60
	if len(text) > most {
		return strconv.Quote(string(text[:most])) + "..."
	}
	return strconv.Quote(string(text))
}
