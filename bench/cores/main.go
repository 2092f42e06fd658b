//go:build counted

// Command cores counts what ldf-plus and speculative do on 1 to 64 simulated
// processors, and prints the work, its longest chain, the speed-up that these
// allow and the memory as Markdown. It takes no times, so any machine will do.
//
//	go run -tags counted ./bench/cores [flags] [GRAPH...]
//
// A GRAPH is a file, or a generator with its parameters, such as rgg:n=2^18.
package main

import (
	"context"
	"flag"
	"fmt"
	"io"
	"os"
	"strconv"

	"github.com/colorfleet/colorfleet/bench/internal/shapes"
)

func main() {
	most := flag.Int("threads", 64, "the most threads; every power of two below is counted too")
	seed := flag.Uint64("seed", 1, "seed of the graphs")
	flag.Parse()
	graphs := flag.Args()
	if len(graphs) == 0 {
		graphs = shapes.Standard
	}
	if err := run(context.Background(), os.Stdout, graphs, *most, *seed); err != nil {
		fmt.Fprintln(os.Stderr, "cores:", err)
		os.Exit(1)
	}
}

func run(ctx context.Context, out io.Writer, graphs []string, most int, seed uint64) error {
	if most < 2 {
		return fmt.Errorf("-threads must be at least 2, not %d", most)
	}
	var threads []int
	for count := 1; count < most; count *= 2 {
		threads = append(threads, count)
	}
	threads = append(threads, most)

	shapes.PrintHeader(out, "graph", "colorer", "threads", "edges (M)", "vertices (M)", "bytes (M)", "work (M)", "chain (M)",
		"speed-up", "MiB", "colors", "rounds")
	var summary [][]string
	for _, name := range graphs {
		g, err := shapes.Load(ctx, name, seed)
		if err != nil {
			return err
		}
		for _, colorer := range []string{"ldf-plus", "speculative"} {
			runs, err := countAll(ctx, g, colorer, threads)
			if err != nil {
				return fmt.Errorf("%s on %s: %w", colorer, name, err)
			}
			for i, r := range runs {
				shapes.PrintRow(out, shapes.Label(name), colorer, strconv.Itoa(threads[i]), millions(r.Edges), millions(r.Vertices),
					millions(r.Bytes), millions(r.Work), millions(r.Chain), ratio(runs[0].Work, r.Chain, 1),
					ratio(r.memory, 1<<20, 0), strconv.Itoa(r.colors), strconv.Itoa(r.rounds))
			}
			one, two, all, limit := runs[0], runs[1], runs[len(runs)-1], ""
			if colorer == "ldf-plus" {
				limit = fmt.Sprintf("%.0f", orderParallelism(g))
			}
			summary = append(summary, []string{shapes.Label(name), colorer, ratio(one.Work, all.Chain, 1), limit,
				ratio(all.Work, one.Work, 2), ratio(all.memory, two.memory, 2), fmt.Sprintf("%d, %d", one.colors, all.colors)})
		}
	}
	fmt.Fprintln(out)
	shapes.PrintHeader(out, "graph", fmt.Sprintf("colorer, at %d threads", most), "speed-up", "the order's own",
		"work against 1 thread", "memory against 2", fmt.Sprintf("colors at 1 and %d", most))
	for _, row := range summary {
		shapes.PrintRow(out, row...)
	}
	return nil
}

func millions[N int | int64](n N) string { return ratio(int64(n), 1e6, 2) }

func ratio(a, b int64, digits int) string {
	return strconv.FormatFloat(float64(a)/float64(b), 'f', digits, 64)
}
