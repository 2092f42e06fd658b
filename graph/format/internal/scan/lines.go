package scan

import (
	"errors"

	"github.com/colorfleet/colorfleet/graph/format/internal/budget"
	"github.com/colorfleet/colorfleet/graph/format/internal/fault"
)

// EachLine is Scan for a format whose lines mean nothing without those above.
// It calls read for one line after another, and makes a refusal of its error.
// After each chunk it calls afford.
func (in *Input) EachLine(from Position, afford func() error, read func(l BodyLine) error) (Ending, error) {
	return in.Scan(from, func(c *Chunk) error {
		return c.InTurn(func() error {
			l := BodyLine{Number: c.Line, Unterminated: c.Unterminated}
			for start := 0; start < len(c.Text); start, l.Number = start+len(l.Text)+1, l.Number+1 {
				l.Text = c.RestOfLine(start)
				err := read(l)
				if err == nil {
					continue
				}
				if _, tooLarge := errors.AsType[*budget.Exceeded](err); tooLarge || fault.IsRefusal(err) || in.Ctx.Err() != nil {
					return err
				}
				return c.Refuse(start, err)
			}
			return afford()
		})
	})
}

// A BodyLine is a line without its newline. Its text is valid only during the call.
type BodyLine struct {
	Text         []byte
	Number       int64
	Unterminated bool // it is the last, and had no newline
}
