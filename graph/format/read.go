package format

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"

	"github.com/colorfleet/colorfleet/graph/format/internal/budget"
	"github.com/colorfleet/colorfleet/graph/format/internal/fault"
	"github.com/colorfleet/colorfleet/graph/format/internal/scan"
	"github.com/colorfleet/colorfleet/graph/format/internal/table"
	"github.com/colorfleet/colorfleet/graph/format/internal/unpack"
)

// ReadFile reads the graph in a file. An *Error or a *MemoryError is final;
// any other error comes from the options, the disk or ctx.
func ReadFile(ctx context.Context, path string, opts Options) (*File, error) {
	return fromFile(ctx, path, opts, Read)
}

// Read is ReadFile for content that is open already. Options.Name stands for it.
func Read(ctx context.Context, content *io.SectionReader, opts Options) (*File, error) {
	return read(ctx, content, opts, reading{})
}

func fromFile[T any](ctx context.Context, path string, opts Options, read func(context.Context, *io.SectionReader, Options) (*T, error)) (*T, error) {
	opts.Name = cmp.Or(opts.Name, filepath.Base(path))
	info, err := os.Stat(path)
	if err != nil {
		return nil, err
	}
	if !info.Mode().IsRegular() {
		return nil, fmt.Errorf("%s is not a regular file", path)
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }() // only read
	return read(ctx, io.NewSectionReader(file, 0, info.Size()), opts)
}

// A reading is what Options leaves unsaid.
type reading struct {
	asStored   bool // see ReadMatrixFile
	chunkBytes int  // 0, except in tests
}

func read(ctx context.Context, file *io.SectionReader, opts Options, how reading) (*File, error) {
	if err := opts.Check(); err != nil {
		return nil, err
	}
	if opts.Threads <= 0 {
		opts.Threads = runtime.GOMAXPROCS(0)
	}
	src := &unpack.Source{Ctx: ctx, File: file, Budget: budget.New(opts.MemoryLimit), Threads: opts.Threads}
	defer src.Close()
	var archive File // holds the warnings of choosing a member
	if err := src.FindMember(func(members []unpack.Member) (*unpack.Member, error) { return chooseMember(members, archive.warn) }); err != nil {
		return nil, nameError(err, opts.Name)
	}
	in := scan.NewInput(src, cmp.Or(how.chunkBytes, scan.DefaultChunkBytes))
	in.Hint, in.AsStored = NameHint(opts.Name), how.asStored
	if src.Member != nil {
		in.Hint = NameHint(src.Member.Name)
		opts.Name += ", member " + fault.Excerpt(src.Member.Name)
	}
	// Check has seen both of these succeed.
	chosen, _ := formatNamed(opts.Format)
	in.Columns, _ = table.ParseColumns(opts.Columns)

	f, err := readInput(in, chosen)
	if err != nil {
		return nil, nameError(err, opts.Name)
	}
	f.Warnings = append(archive.Warnings, f.Warnings...)
	return f, nil
}

// readInput reads the chosen format, or detects one if that is nil.
func readInput(in *scan.Input, chosen *fileFormat) (*File, error) {
	content, err := in.Open()
	if err != nil {
		return nil, err
	}
	if binary := binaryFormatOf(unpack.Peek(content), chosen); binary != nil {
		return binary.read(in)
	}
	if err := in.ReadHead(content); err != nil {
		return nil, err
	}
	if err := refuseNonGraph(in); err != nil {
		return nil, err
	}
	if (chosen == nil || chosen.name == edgeListName) && isKONECTBipartite(in) {
		return readKONECTBipartite(in)
	}
	if chosen != nil {
		return chosen.read(in)
	}
	return detectAndRead(in)
}
