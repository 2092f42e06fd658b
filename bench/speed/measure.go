package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"

	"github.com/colorfleet/colorfleet/graph"
)

// A method is a colorer at a thread count.
type method struct {
	name    string
	threads int
}

func portable(m method) method { return method{m.name + " portable", m.threads} }

type outcome struct{ seconds, colors float64 }

// A round is one run of every method on one graph.
type round map[method]outcome

// contenders are the programs that take turns.
type contenders struct {
	colPack         *colPack
	tuned, portable string // this program, and its build without assembly
}

func buildContenders(ctx context.Context, dir string) (c contenders, err error) {
	if c.colPack, err = buildColPack(ctx, dir); err != nil {
		return c, err
	}
	c.portable = filepath.Join(dir, "portable")
	if output, err := exec.CommandContext(ctx, "go", "build", "-tags", "purego", "-o", c.portable, "./bench/speed").CombinedOutput(); err != nil {
		return c, fmt.Errorf("cannot build the portable loop: %w\n%s", err, output)
	}
	c.tuned, err = os.Executable()
	return c, err
}

func (c contenders) measure(ctx context.Context, g *graph.Graph, opts options) (rounds []round, err error) {
	if g.Edges() == 0 {
		return nil, errors.New("the graph has no edges")
	}
	if err := c.colPack.store(g); err != nil {
		return nil, err
	}
	for range opts.repeat {
		r := round{}
		record := func(m method, seconds float64, colors int) { r[m] = outcome{seconds, float64(colors)} }
		if err := c.colPack.time(ctx, opts.threads, record); err != nil {
			return nil, err
		}
		for _, colorer := range []string{"ldf-plus", "speculative"} {
			one, all := method{colorer, 1}, method{colorer, opts.threads}
			for m, program := range map[method]string{one: c.tuned, all: c.tuned, portable(all): c.portable} {
				seconds, colors, err := timeChild(ctx, program, c.colPack.files.Graph, colorer, m.threads)
				if err != nil {
					return nil, fmt.Errorf("%s at %d threads: %w", m.name, m.threads, err)
				}
				record(m, seconds, colors)
			}
		}
		rounds = append(rounds, r)
	}
	return rounds, nil
}
