// Command best measures the best colorer, and the recolor and balance passes,
// against their targets. It exits with status 1 if a row misses its target.
//
//	COLORFLEET_CORPUS=DIR go run ./bench/best [-rows REGEXP] [-list]
//
// The rows come in groups:
//
//	hard/     DIMACS graphs with a number of colors to reach
//	known/    the other DIMACS graphs with a best known number of colors
//	quick/    files whose ldf coloring matches their clique: each proved in 2 s
//	proof/    all .gra, METIS, Matrix Market and edge-list files: 80% proved
//	large/    generated graphs; rgg proved in the time of twenty ldf-plus runs
//	recolor/  colors and time after some passes
//	balance/  the largest class over the mean; on rgg at most 1.1
package main

import (
	"context"
	"flag"
	"fmt"
	"os"
	"regexp"
	"runtime"
	"strings"
	"time"

	"github.com/colorfleet/colorfleet/internal/testbed/corpus"
)

// A row is one measurement. It returns its figures, and whether they meet its target, if it has one.
type row struct {
	name string
	run  func(context.Context) (figures string, met bool, err error)
}

type bench struct {
	threads int
	seed    uint64
	limit   time.Duration
	scale   int

	tried, proved int // of the proof rows
}

func main() {
	var b bench
	pattern := flag.String("rows", "", "run only the rows whose names match this regular expression")
	list := flag.Bool("list", false, "name the rows and run none")
	flag.IntVar(&b.threads, "threads", 2, "threads of each run")
	flag.Uint64Var(&b.seed, "seed", 1, "seed of the search and of the generated graphs")
	flag.DurationVar(&b.limit, "time", 20*time.Second, "time limit of best")
	flag.IntVar(&b.scale, "scale", 21, "generated graphs have 2^scale vertices")
	flag.Parse()

	rows, err := b.rows(*pattern)
	if err != nil {
		fmt.Fprintln(os.Stderr, "best:", err)
		os.Exit(2)
	}
	if *list {
		for _, r := range rows {
			fmt.Println(r.name)
		}
	} else if !b.run(context.Background(), rows) {
		os.Exit(1)
	}
}

func (b *bench) rows(pattern string) (chosen []row, err error) {
	match, err := regexp.Compile(pattern)
	if err != nil {
		return nil, fmt.Errorf("-rows: %w", err)
	}
	var files []corpus.Row
	if dir := os.Getenv(corpus.Variable); dir == "" {
		fmt.Fprintf(os.Stderr, "best: %s is not set, so there are only the rows of generated graphs\n", corpus.Variable)
	} else if files, err = corpus.Load(dir); err != nil {
		return nil, err
	}
	for _, r := range append(b.corpusRows(files), b.generatedRows()...) {
		if match.MatchString(r.name) {
			chosen = append(chosen, r)
		}
	}
	if len(chosen) == 0 {
		return nil, fmt.Errorf("no row matches %q: -list names them", pattern)
	}
	return chosen, nil
}

func (b *bench) run(ctx context.Context, rows []row) (allMet bool) {
	fmt.Printf("%d threads on %d processors, %s, seed %d, time %v\n", b.threads, runtime.NumCPU(), runtime.Version(), b.seed, b.limit)
	allMet = true
	report := func(name, figures string, met bool) {
		if !met {
			figures, allMet = figures+"  MISSED", false
		}
		fmt.Printf("%-44s %s\n", name, strings.TrimSpace(figures))
	}
	for _, r := range rows {
		figures, met, err := r.run(ctx)
		if err != nil {
			figures, met = err.Error(), false
		}
		report(r.name, figures, met)
	}
	if b.tried > 0 {
		report("proof", fmt.Sprintf("%d of %d proved; target 80%%", b.proved, b.tried), 5*b.proved >= 4*b.tried)
	}
	return allMet
}
