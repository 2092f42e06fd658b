package format

import (
	"errors"
	"fmt"

	"github.com/dustin/go-humanize"

	"github.com/colorfleet/colorfleet/graph/format/internal/budget"
	"github.com/colorfleet/colorfleet/graph/format/internal/fault"
)

// Error is the refusal of a file's content. Reading it again cannot help.
type Error struct {
	// Name is the file's name, with the member's if the file is an archive.
	Name string
	// Line counts from 1. It is 0 where the cause is in no line.
	Line int64
	// Cause says what is wrong.
	Cause string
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

// nameError turns a reader's error into its public form, which has the file's name.
func nameError(err error, name string) error {
	if refusal, ok := errors.AsType[*fault.Refusal](err); ok {
		return &Error{Name: name, Line: refusal.Line, Cause: refusal.Cause}
	}
	if tooLarge, ok := errors.AsType[*budget.Exceeded](err); ok {
		return &MemoryError{Name: name, What: tooLarge.What, Need: tooLarge.Need, Limit: tooLarge.Limit}
	}
	return err
}
