package ledger

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/colorfleet/colorfleet/results"
)

// A record of a million tasks has 170 MB, so its tasks are written and read one at a time.

// WriteJSON writes the plan as one line, in the form of results.Sweep.
func (p *Plan) WriteJSON(w io.Writer) error {
	head := p.Sweep
	head.Format = p.NeededFormat()
	return writeRecord(w, &head, p, 0)
}

// writeRecord writes a record, whose last field is its empty list of tasks, with a plan's tasks from first on.
func writeRecord[T results.Sweep | results.Extension](w io.Writer, record *T, plan *Plan, first int) error {
	text, err := json.Marshal(record)
	if err != nil {
		return err
	}
	out := bufio.NewWriterSize(w, 64<<10)
	// The writer keeps its first error for Flush.
	_, _ = out.Write(append(bytes.TrimSuffix(text, []byte("null}")), '['))
	for i := first; i < plan.Len(); i++ {
		if text, err = json.Marshal(plan.Task(i)); err != nil {
			return err
		}
		if i > first {
			_ = out.WriteByte(',')
		}
		_, _ = out.Write(text)
	}
	_, _ = out.WriteString("]}\n")
	return out.Flush()
}

// splitRecord adds a record's tasks to a plan, unchecked, and returns the rest of the record.
func splitRecord(r io.Reader, plan *Plan) ([]byte, error) {
	source := &watchedReader{Reader: r}
	rest := make(map[string]json.RawMessage)
	err := readFields(json.NewDecoder(source), rest, plan)
	if source.err != nil {
		return nil, source.err
	}
	// The decoders of the results package refuse a newer record, whatever its shape.
	var format int
	if _ = json.Unmarshal(rest["format"], &format); err != nil && format <= results.NewestFormat {
		return nil, fmt.Errorf("%w: %w", results.ErrMalformed, err)
	}
	return json.Marshal(rest)
}

func readFields(in *json.Decoder, rest map[string]json.RawMessage, plan *Plan) error {
	if open, err := in.Token(); err != nil || open != json.Delim('{') {
		return errors.Join(errors.New("it is no JSON object"), err)
	}
	for in.More() {
		name, err := in.Token()
		if err != nil {
			return err
		}
		if name == "tasks" {
			err = readTasks(in, plan)
		} else {
			var value json.RawMessage
			if err = in.Decode(&value); err == nil {
				rest[fmt.Sprint(name)] = value
			}
		}
		if err != nil {
			return err
		}
	}
	if _, err := in.Token(); err != nil {
		return fmt.Errorf("it is cut short: %w", err)
	}
	if _, err := in.Token(); !errors.Is(err, io.EOF) {
		return errors.New("something follows its end")
	}
	return nil
}

func readTasks(in *json.Decoder, plan *Plan) error {
	if open, err := in.Token(); err != nil || open == nil {
		return err
	} else if open != json.Delim('[') {
		return errors.New("its tasks are no list")
	}
	// Decoding each task's parameters anew would double the time.
	known := map[string]results.Params{"": nil}
	for in.More() {
		var task struct {
			results.Task
			Params json.RawMessage `json:"params"`
		}
		if err := in.Decode(&task); err != nil {
			return err
		}
		params, seen := known[string(task.Params)]
		if !seen {
			if err := json.Unmarshal(task.Params, &params); err != nil {
				return err
			}
			known[string(task.Params)] = params
		}
		if task.Graph < 0 || task.Graph > math.MaxInt32 {
			return fmt.Errorf("task %d names graph %d", plan.Len(), task.Graph)
		}
		task.Task.Params = params
		plan.Add(task.Task)
	}
	_, err := in.Token()
	return err
}

// watchedReader tells a transfer that failed from a record that is cut short.
type watchedReader struct {
	io.Reader
	err error
}

func (w *watchedReader) Read(p []byte) (int, error) {
	n, err := w.Reader.Read(p)
	if err != nil && err != io.EOF {
		w.err = err
	}
	return n, err
}
