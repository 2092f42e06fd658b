package format

import (
	"errors"
	"fmt"
	"strconv"

	"github.com/dustin/go-humanize"
)

// Error is the refusal of a file's content. Reading it again cannot help.
type Error struct {
	// Name is the file's name, with the member's if the file is an archive.
	Name string
	// Line counts from 1. It is 0 where the cause is in no line.
	Line int64
	// Cause says what is wrong.
	Cause string

	cut        bool // the file ended early
	inLastLine bool
}

func (e *Error) Error() string {
	if e.Line == 0 {
		return e.Name + ": " + e.Cause
	}
	return fmt.Sprintf("%s: line %d: %s", e.Name, e.Line, e.Cause)
}

// MemoryError reports a file that needs more than Options.MemoryLimit.
type MemoryError struct {
	// Name is as in Error.
	Name string
	// What says what needs the memory.
	What string
	// Need is a lower bound, in bytes like Limit.
	Need, Limit int64
}

func (e *MemoryError) Error() string {
	return fmt.Sprintf("%s: %s needs at least %s, and the memory limit is %s",
		e.Name, e.What, humanize.IBytes(uint64(e.Need)), humanize.IBytes(uint64(e.Limit)))
}

// refuse returns an Error, to which ReadFile adds the name.
func refuse(line int64, format string, args ...any) *Error {
	return &Error{Line: line, Cause: fmt.Sprintf(format, args...)}
}

func isRefusal(err error) bool {
	var refusal *Error
	return errors.As(err, &refusal)
}

// nameError fills in the file's name.
func nameError(err error, name string) error {
	if refusal, ok := errors.AsType[*Error](err); ok {
		refusal.Name = name
	} else if tooLarge, ok := errors.AsType[*MemoryError](err); ok {
		tooLarge.Name = name
	}
	return err
}

// A tally compares what a header declares with what the file has.
type tally struct {
	noun            string
	declared, found int64
}

func (t tally) String() string {
	return fmt.Sprintf("the header declares %d %s, and the file has %d", t.declared, t.noun, t.found)
}

// explain adds the counts to an error that a cut has caused.
func (t tally) explain(err error) error {
	switch refusal, ok := errors.AsType[*Error](err); {
	case ok && refusal.cut:
		return refuse(refusal.Line, "%s: %v", refusal.Cause, t)
	case ok && refusal.inLastLine && t.found+1 < t.declared:
		return refuse(refusal.Line, "%s; %s", refusal.Cause, t.shortfall())
	}
	return err
}

func (t tally) shortfall() string {
	return fmt.Sprintf("the file is cut short, with fewer %s than it should have: %v", t.noun, t)
}

// check refuses counts that differ.
func (t tally) check(lastLine int64) error {
	switch {
	case t.found < t.declared:
		return refuse(lastLine, "%s", t.shortfall())
	case t.found > t.declared:
		return refuse(lastLine, "too many %s: %v", t.noun, t)
	}
	return nil
}

// excerpt quotes the start of a piece of the file, safely for a terminal.
func excerpt[T string | []byte](text T) string {
	const most = 60
	if len(text) > most {
		return strconv.Quote(string(text[:most])) + "..."
	}
	return strconv.Quote(string(text))
}
