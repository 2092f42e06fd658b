// Parse measures the way from a file to its answer, in whole processes: submit's
// jobs against the usual tools on the same file, the readers' peak memory against
// the graph's size, and what ten times the input takes in each format. It prints
// Markdown tables, and exits with 1 if a target is missed.
//
//	go run ./bench/parse [flags] [jobs] [memory] [scaling]
package main

import (
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/signal"
	"regexp"
	"runtime"
)

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := run(ctx, os.Args[1:], os.Stdout)
	stop()
	if err != nil {
		fmt.Fprintln(os.Stderr, "parse:", err)
		os.Exit(1)
	}
}

// A bench holds the settings of one run, and the targets it has missed.
type bench struct {
	ctx              context.Context
	out              io.Writer
	dir, scratch     string
	submit, baseline program
	rows             *regexp.Regexp
	full             bool
	threads, repeat  int
	missed           []error
}

func run(ctx context.Context, args []string, out io.Writer) (err error) {
	b := &bench{ctx: ctx, out: out, baseline: program{revision: firstRelease}}
	flags := flag.NewFlagSet("parse", flag.ExitOnError)
	flags.StringVar(&b.dir, "dir", "", "keep the generated files (about 5 GB) in this `folder` and reuse them")
	flags.IntVar(&b.threads, "threads", 2, "threads of each process")
	flags.StringVar(&b.submit.path, "submit", "", "the `program` to time (default built from this module)")
	flags.StringVar(&b.baseline.path, "baseline", "", "the `program` to compare tiny runs with (default built from "+firstRelease+")")
	flags.BoolVar(&b.full, "full", false, "compress the large graphs, not those of an eighth their size")
	rows := flags.String("rows", "", "measure only the jobs and formats that, with their graph, match this `regexp`")
	flags.IntVar(&b.repeat, "repeat", 5, "timings of which the median is taken")
	one := flags.String("file", "", "read only this `file`, and print its graph's size and the peak memory")
	_ = flags.Parse(args) // exits on an error
	if *one != "" {
		return readOne(ctx, *one, b.threads, out)
	}
	if b.repeat < 1 || b.threads < 1 {
		return errors.New("-repeat and -threads must be at least 1")
	}
	if b.rows, err = regexp.Compile(*rows); err != nil {
		return fmt.Errorf("-rows: %w", err)
	}
	if b.scratch, err = os.MkdirTemp("", "colorfleet-parse-"); err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(b.scratch)) }()
	b.dir = cmp.Or(b.dir, b.scratch)
	if err := os.MkdirAll(b.dir, 0o777); err != nil {
		return err
	}
	return b.runParts(flags.Args())
}

func (b *bench) runParts(names []string) error {
	parts := map[string]func() error{"jobs": b.wholeJobs, "memory": b.memory, "scaling": b.scaling}
	if len(names) == 0 {
		names = []string{"jobs", "memory", "scaling"}
	}
	fmt.Fprintf(b.out, "%s %s/%s, %d threads, median of %d\n", runtime.Version(), runtime.GOOS, runtime.GOARCH, b.threads, b.repeat)
	for _, name := range names {
		part, known := parts[name]
		if !known {
			return fmt.Errorf("unknown part %q: choose from jobs, memory and scaling", name)
		}
		if err := part(); err != nil {
			return err
		}
	}
	return errors.Join(b.missed...)
}

func (b *bench) require(met bool, format string, args ...any) {
	if !met {
		b.missed = append(b.missed, fmt.Errorf("missed: "+format, args...))
	}
}
