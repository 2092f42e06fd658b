package main

import (
	"errors"
	"fmt"
	"os"
	"strings"
)

const mebibyte = 1 << 20

func (b *bench) table(columns ...string) {
	fmt.Fprintf(b.out, "\n| %s |\n|%s\n", strings.Join(columns, " | "), strings.Repeat("---|", len(columns)))
}

func (b *bench) memory() error {
	extensions := []string{".graph", ".graph.zst", ".mtx", ".mtx.zst", ".edges"}
	b.table(append([]string{"peak memory, MiB", "graph", "bound"}, extensions...)...)
	for _, r := range shapes {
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

// scaling reads each format at two sizes, the second with about ten times the edges.
func (b *bench) scaling() error {
	b.table("format", "graphs", "times the bytes", "small, s", "large, s", "times as long", "small, MiB", "large, MiB", "times the memory")
	for _, group := range []struct {
		small, large recipe
		extensions   []string
	}{
		{recipe{"rgg", "n", "480000"}, recipe{"rgg", "n", "3700000"}, []string{".graph", ".mtx", ".edges"}},
		{recipe{"cliques", "n", "55000"}, recipe{"cliques", "n", "2^19"}, []string{".graph", ".mtx", ".edges"}},
		{recipe{"rgg", "n", "40000"}, recipe{"rgg", "n", "330000"}, []string{".rb", ".npz", ".graphml", ".gml", ".net", ".ligra", ".s6", ".adjlist", ".sif"}},
		{recipe{"gnp", "n", "6000"}, recipe{"gnp", "n", "19000"}, []string{".g6"}},
		{recipe{"gnp", "n", "1500"}, recipe{"gnp", "n", "4750"}, []string{".matrix"}},
	} {
		for _, extension := range group.extensions {
			if !b.rows.MatchString(extension + " " + group.large.String()) {
				continue
			}
			if err := b.scalingRow([2]recipe{group.small, group.large}, extension); err != nil {
				return err
			}
		}
	}
	return nil
}

func (b *bench) scalingRow(pair [2]recipe, extension string) error {
	const slack = 1.5 // a large graph no longer fits the processor's cache
	var timers []timer
	var sizes, peaks [2]float64
	for i, r := range pair {
		path, err := b.file(r, extension)
		if err != nil {
			return err
		}
		info, err := os.Stat(path)
		if err != nil {
			return err
		}
		sizes[i] = float64(info.Size())
		timers = append(timers, func() (float64, error) {
			read, seconds, err := b.parse(path)
			peaks[i] = max(peaks[i], float64(read.PeakBytes)/mebibyte)
			return seconds, err
		})
	}
	seconds, err := b.medians(timers...)
	if err != nil {
		return err
	}
	larger, longer, fuller := sizes[1]/sizes[0], seconds[1]/seconds[0], peaks[1]/max(peaks[0], 1)
	fmt.Fprintf(b.out, "| %s | %v, %s | %.1f | %.3f | %.3f | %.1f | %.0f | %.0f | %.1f |\n",
		extension, pair[0], pair[1].value, larger, seconds[0], seconds[1], longer, peaks[0], peaks[1], fuller)
	b.require(max(longer, fuller) <= slack*larger, "%.1f times the bytes of %s take %.1f times as long and %.1f times the memory", larger, extension, longer, fuller)
	return nil
}
