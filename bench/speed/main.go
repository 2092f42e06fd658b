// Command speed times ldf-plus and speculative beside ColPack, on graphs from
// several seeds, and prints the ratios and their ranges as Markdown. Unlike a
// study, it has the methods take turns, so that a slow spell hits all alike.
//
//	go run ./bench/speed [flags] [GRAPH...]
//
// A GRAPH is a file, or a generator with its parameters, such as rgg:n=2^18.
// It needs g++ and ColPack (Debian: libcolpack-dev).
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime"

	"github.com/colorfleet/colorfleet/bench/internal/shapes"
)

type options struct {
	threads, seeds, repeat int
	firstSeed              uint64
}

func main() {
	if isChild() {
		exit(child(os.Stdout, os.Args[2:]))
	}
	var opts options
	flag.IntVar(&opts.threads, "threads", 2, "threads to compare at")
	flag.IntVar(&opts.seeds, "seeds", 3, "graphs of each shape")
	flag.Uint64Var(&opts.firstSeed, "seed", 1, "seed of the first")
	flag.IntVar(&opts.repeat, "repeat", 2, "runs of each method on each graph")
	flag.Parse()
	graphs := flag.Args()
	if len(graphs) == 0 {
		graphs = shapes.Standard
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := run(ctx, os.Stdout, graphs, opts)
	stop()
	exit(err)
}

func exit(err error) {
	if err != nil {
		fmt.Fprintln(os.Stderr, "speed:", err)
		os.Exit(1)
	}
	os.Exit(0)
}

func run(ctx context.Context, out io.Writer, graphs []string, opts options) error {
	if opts.threads < 2 || opts.repeat < 1 || opts.seeds < 1 {
		return errors.New("-threads must be at least 2, and -seeds and -repeat at least 1")
	}
	dir, err := os.MkdirTemp("", "colorfleet-speed-")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(dir) }() // a leftover scratch folder spoils no figure
	programs, err := buildContenders(ctx, dir)
	if err != nil {
		return err
	}
	all := make([]shape, len(graphs))
	for seed := opts.firstSeed; seed < opts.firstSeed+uint64(opts.seeds); seed++ {
		for i, name := range graphs {
			fmt.Fprintf(os.Stderr, "timing %s, seed %d\n", name, seed)
			g, err := shapes.Load(ctx, name, seed)
			if err != nil {
				return err
			}
			rounds, err := programs.measure(ctx, g, opts)
			if err != nil {
				return fmt.Errorf("%s: %w", name, err)
			}
			all[i] = shape{shapes.Label(name), append(all[i].rounds, rounds...)}
		}
	}
	fmt.Fprintf(out, "%d processors, %s, %d seeds with %d runs each: medians and ranges.\n\n", runtime.NumCPU(), runtime.Version(), opts.seeds, opts.repeat)
	printRatios(out, all, opts.threads)
	fmt.Fprintln(out)
	printTimes(out, all, opts.threads)
	return nil
}
