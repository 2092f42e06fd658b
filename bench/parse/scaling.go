package main

import (
	"errors"
	"fmt"
	"math"
	"os"
	"strings"
)

const mebibyte = 1 << 20

func (b *bench) table(columns ...string) {
	fmt.Fprintf(b.out, "\n| %s |\n|%s\n", strings.Join(columns, " | "), strings.Repeat("---|", len(columns)))
}

func (b *bench) speed() error {
	b.table("format", "graph", "file, MiB", "`wc -w`, s", "parse, s", "times as fast")
	graphs := []recipe{rgg, rmat, mesh, cliques}
	for _, f := range []struct {
		extension string
		target    float64
	}{{".graph", 4}, {".mtx", 1.6}} {
		mean := 1.0
		for _, r := range graphs {
			ratio, err := b.speedRow(r, f.extension)
			if err != nil {
				return err
			}
			mean *= math.Pow(ratio, 1/float64(len(graphs)))
		}
		fmt.Fprintf(b.out, "| %s | **geometric mean** | | | | **%.1f** (target %g) |\n", f.extension, mean, f.target)
		b.require(mean >= f.target, "%s is read %.2f times as fast as by wc -w, not %g", f.extension, mean, f.target)
	}
	return nil
}

func (b *bench) speedRow(r recipe, extension string) (ratio float64, err error) {
	path, err := b.file(r, extension)
	if err != nil {
		return 0, err
	}
	info, err := os.Stat(path)
	if err != nil {
		return 0, err
	}
	seconds, err := b.medians(b.wordCountTimer(path), b.parseTimer(path))
	if err != nil {
		return 0, err
	}
	ratio = seconds[0] / seconds[1]
	fmt.Fprintf(b.out, "| %s | %v | %d | %.3f | %.3f | %.1f |\n", extension, r, info.Size()/mebibyte, seconds[0], seconds[1], ratio)
	return ratio, nil
}

func (b *bench) memory() error {
	extensions := []string{".graph", ".graph.gz", ".mtx", ".mtx.zst", ".edges"}
	b.table(append([]string{"peak memory, MiB", "graph", "bound"}, extensions...)...)
	for _, r := range []recipe{rgg, rmat, mesh, cliques} {
		var peaks string
		var size, bound int64
		for _, extension := range extensions {
			path, err := b.file(r, extension)
			if err != nil {
				return err
			}
			read, _, err := b.parse(path)
			if err != nil {
				return err
			}
			if read.PeakBytes == 0 {
				return errors.New("peak memory is measured only on Linux")
			}
			size, bound = read.GraphBytes, read.GraphBytes*5/2+128*mebibyte
			peaks += fmt.Sprintf(" %d |", read.PeakBytes/mebibyte)
			b.require(read.PeakBytes < bound, "%v as %s peaks at %d MiB, over %d", r, extension, read.PeakBytes/mebibyte, bound/mebibyte)
		}
		fmt.Fprintf(b.out, "| %v | %d | %d |%s\n", r, size/mebibyte, bound/mebibyte, peaks)
	}
	return nil
}

func (b *bench) scaling() error {
	b.table("format", "small graph", "large graph", "times the bytes", "small, s", "large, s", "times as long")
	for _, extension := range []string{".graph", ".mtx", ".edges"} {
		for _, pair := range [][2]recipe{
			{{"rgg", "n", "480000"}, {"rgg", "n", "3700000"}},
			{{"cliques", "n", "55000"}, cliques},
		} {
			if err := b.scalingRow(pair, extension); err != nil {
				return err
			}
		}
	}
	return nil
}

func (b *bench) scalingRow(pair [2]recipe, extension string) error {
	const slack = 1.5 // a large graph no longer fits the processor's cache
	var timers []timer
	var sizes []float64
	for _, r := range pair {
		path, err := b.file(r, extension)
		if err != nil {
			return err
		}
		info, err := os.Stat(path)
		if err != nil {
			return err
		}
		timers, sizes = append(timers, b.parseTimer(path)), append(sizes, float64(info.Size()))
	}
	seconds, err := b.medians(timers...)
	if err != nil {
		return err
	}
	larger, longer := sizes[1]/sizes[0], seconds[1]/seconds[0]
	fmt.Fprintf(b.out, "| %s | %v | %v | %.1f | %.3f | %.3f | %.1f |\n", extension, pair[0], pair[1], larger, seconds[0], seconds[1], longer)
	b.require(longer <= slack*larger, "%.1f times the bytes of %s take %.1f times as long", larger, extension, longer)
	return nil
}
