package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/colorfleet/colorfleet/graph/format"
	"github.com/colorfleet/colorfleet/internal/instance"
	"github.com/colorfleet/colorfleet/internal/machine"
	"github.com/colorfleet/colorfleet/results"
)

// standardStream, in place of a file's name, is standard input or output.
const standardStream = "-"

// A localInput is a graph file that a command reads itself, with no store or cache.
type localInput struct {
	// path is as the user gave it, and name as a result has it.
	path, name string
	content    *io.SectionReader
}

// openLocal opens a file, a pipe or standard input, until the app closes.
func (a *app) openLocal(ctx context.Context, path string) (in localInput, err error) {
	file := os.Stdin
	if in.path, in.name = "standard input", "standard input"; path != standardStream {
		if file, err = os.Open(path); err != nil {
			return in, err
		}
		in.path, in.name = path, filepath.Base(path)
		a.closers = append(a.closers, func() { _ = file.Close() })
	}
	info, err := file.Stat()
	switch {
	case err != nil:
	case info.IsDir():
		err = fmt.Errorf("%s is a directory: give one file", path)
	case info.Mode().IsRegular():
		// A shell may have read the start of its standard input.
		start, _ := file.Seek(0, io.SeekCurrent)
		in.content = io.NewSectionReader(file, start, info.Size()-start)
	default:
		if in.content, err = a.spool(ctx, file); err != nil {
			err = fmt.Errorf("copying %s to a temporary file: %w", in.name, err)
		}
	}
	return in, err
}

// spool copies a stream to a temporary file, since the readers go back and split their input among threads.
func (a *app) spool(ctx context.Context, stream io.Reader) (*io.SectionReader, error) {
	file, err := os.CreateTemp("", "colorfleet-")
	if err != nil {
		return nil, err
	}
	// Without a name the file cannot outlast the process. Windows removes only a closed one.
	named := os.Remove(file.Name()) != nil
	a.closers = append(a.closers, func() {
		if _ = file.Close(); named {
			_ = os.Remove(file.Name())
		}
	})
	var size int64
	done := make(chan error, 1)
	go func() {
		var err error
		size, err = io.Copy(file, stream)
		done <- err
	}()
	select {
	case err := <-done:
		return io.NewSectionReader(file, 0, size), err
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}

func (a *app) memoryLimit() int64 { return cmp.Or(a.settings.MemoryLimit, machine.RunMemory()) }

// readLocal parses the input as the rule needs it, and shows the reader's warnings.
func (a *app) readLocal(ctx context.Context, in localInput, read results.ReadOptions, rule instance.Rule) (*instance.File, error) {
	file, err := instance.Read(ctx, in.content, format.Options{
		Name: in.name, Format: read.InputFormat, Columns: read.Columns, MemoryLimit: a.memoryLimit(),
	}, rule)
	if err != nil {
		return nil, err
	}
	for _, warning := range file.Facts.Warnings {
		a.notef("warning: %s: %s", in.path, warning)
	}
	return file, nil
}

// isRefusal reports whether a reader found fault with a file's content or size.
func isRefusal(err error) bool {
	var content *format.Error
	var size *format.MemoryError
	return errors.As(err, &content) || errors.As(err, &size)
}
