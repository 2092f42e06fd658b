package main

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strconv"
)

// A job is a whole process of submit, and another whose time it is compared with.
type job struct {
	name      string
	extension string
	shapes    []recipe
	run       func(path string) timer
	against   string
	compare   func(path string) timer
	most      float64 // of the other's time
}

func (b *bench) jobs() []job {
	packed := eighthShapes
	if b.full {
		packed = shapes
	}
	wordCount, threads := b.tool("wc", "-w"), strconv.Itoa(b.threads)
	return []job{
		{"`color`, METIS", ".graph", shapes, b.color, "`wc -w`", wordCount, 0.5},
		{"`color`, Matrix Market", ".mtx", shapes, b.color, "`wc -w`", wordCount, 0.6},
		{"`color`, `.gz`", ".graph.gz", packed, b.color, "`gzip -dc`", b.tool("gzip", "-dc"), 0.9},
		{"`color`, `.bz2`", ".graph.bz2", packed, b.color, "`lbzip2 -dc`", b.tool("lbzip2", "-dc", "-n", threads), 2},
		{"`color`, `.xz`", ".graph.xz", packed, b.color, "`xz -dc`", b.tool("xz", "-dc"), 2},
		{"a sweep of one run, METIS", ".graph", shapes, b.sweepOfOne, "`wc -w`", wordCount, 0.8},
		{"a sweep of 200 tiny runs", tinyFolder, []recipe{tiny}, b.tinySweep(&b.submit), "the baseline", b.tinySweep(&b.baseline), 0.5},
	}
}

// wholeJobs prints for each job and shape both times and their ratio.
func (b *bench) wholeJobs() error {
	b.table("job", "graph", "seconds", "against", "its seconds", "ratio")
	for _, j := range b.jobs() {
		mean, measured := 0.0, 0
		for _, r := range j.shapes {
			if !b.rows.MatchString(j.name + " " + r.String()) {
				continue
			}
			ratio, err := b.jobRow(j, r)
			if err != nil {
				return err
			}
			mean, measured = mean+math.Log(ratio), measured+1
		}
		if measured == 0 {
			continue
		}
		mean = math.Exp(mean / float64(measured))
		fmt.Fprintf(b.out, "| %s | **geometric mean** | | | | **%.2f** |\n", j.name, mean)
		b.require(mean <= j.most, "%s takes %.2f times as long as %s, not at most %g", j.name, mean, j.against, j.most)
	}
	return nil
}

func (b *bench) jobRow(j job, r recipe) (ratio float64, err error) {
	path, err := b.file(r, j.extension)
	if err != nil {
		return 0, err
	}
	seconds, err := b.medians(j.run(path), j.compare(path))
	if err != nil {
		return 0, err
	}
	ratio = seconds[0] / seconds[1]
	fmt.Fprintf(b.out, "| %s | %v | %.3f | %s | %.3f | %.2f |\n", j.name, r, seconds[0], j.against, seconds[1], ratio)
	return ratio, nil
}

// tool times a program whose output is thrown away.
func (b *bench) tool(program string, args ...string) func(path string) timer {
	return func(path string) timer {
		return func() (float64, error) { return b.timed(nil, program, append(args[:len(args):len(args)], path)...) }
	}
}

// submitTimer runs a program with an empty folder of its own, for what it writes.
func (b *bench) submitTimer(p *program, args func(folder string) []string) timer {
	return func() (float64, error) {
		path, err := p.find(b)
		if err != nil {
			return 0, err
		}
		folder, err := os.MkdirTemp(b.scratch, "")
		if err != nil {
			return 0, err
		}
		defer func() { _ = os.RemoveAll(folder) }() // the scratch folder's removal reports trouble
		return b.timed(nil, path, args(folder)...)
	}
}

func (b *bench) color(path string) timer {
	return b.submitTimer(&b.submit, func(folder string) []string {
		return []string{"color", "--threads", strconv.Itoa(b.threads), "-o", filepath.Join(folder, "colors.tsv"), path}
	})
}

// sweep starts with an empty store and an empty graph cache.
func (b *bench) sweep(p *program, args ...string) timer {
	return b.submitTimer(p, func(folder string) []string {
		return append([]string{"--store", filepath.Join(folder, "store"), "--cache-dir", filepath.Join(folder, "cache"), "--threads", strconv.Itoa(b.threads)}, args...)
	})
}

func (b *bench) sweepOfOne(path string) timer { return b.sweep(&b.submit, path) }

func (b *bench) tinySweep(p *program) func(folder string) timer {
	return func(folder string) timer {
		return b.sweep(p, "--algo", "ldf-plus,speculative,first-fit,seq-ldf", folder)
	}
}
