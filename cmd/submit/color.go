package main

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"time"

	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"

	"github.com/colorfleet/colorfleet/cmd/internal/cli"
	"github.com/colorfleet/colorfleet/colorers"
	"github.com/colorfleet/colorfleet/internal/coloring"
	"github.com/colorfleet/colorfleet/internal/disk"
	"github.com/colorfleet/colorfleet/internal/instance"
	"github.com/colorfleet/colorfleet/internal/machine"
	"github.com/colorfleet/colorfleet/internal/wording"
	"github.com/colorfleet/colorfleet/results"
)

func (a *app) colorCommand() *cobra.Command {
	job := &colorJob{app: a}
	cmd := &cobra.Command{
		Use:   "color GRAPH [-o FILE]",
		Short: "Color one local graph or matrix, and write the coloring",
		Long: `Color one local graph or matrix, verify the coloring, and write a line of VERTEX<TAB>COLOR
for each vertex. GRAPH may be - for standard input. Nothing is stored or cached.`,
		Example: "  submit color graph.mtx.gz -o colors.tsv\n  submit color --algo best --param problem=column --param time=2s jacobian.mtx",
		Args:    takes(1, 1),
		RunE:    func(cmd *cobra.Command, args []string) error { return job.run(cmd.Context(), args[0]) },
	}
	job.addFlags(cmd)
	completeFlag(cmd, "algo", completeAlgorithms)
	completeFlag(cmd, "param", completeParams)
	return cmd
}

// colorJob is one run in this process.
type colorJob struct {
	*app
	colorFlags
	result results.Result
	file   *instance.File
}

func (j *colorJob) run(ctx context.Context, path string) error {
	if err := j.prepare(path); err != nil {
		return err
	}
	in, err := j.openLocal(ctx, path)
	if err != nil {
		return err
	}
	colors, err := j.withinMemory(ctx, in)
	if err != nil {
		return err
	}
	start := time.Now()
	write := func(w io.Writer) error { return coloring.WriteTable(w, j.file.Names(), colors) }
	if j.output == standardStream {
		err = write(j.stdout)
	} else {
		err = disk.Output(j.output, func(file *os.File) error { return write(file) })
	}
	if err != nil {
		return err
	}
	j.result.StoreSeconds = time.Since(start).Seconds()
	j.console.Note(j.summary())
	if j.json {
		return j.printResult(in)
	}
	return nil
}

func (j *colorJob) prepare(path string) error {
	setting, threaded, err := j.setting()
	threads, threadsErr := j.threadCount()
	if err := cmp.Or(err, threadsErr, j.check(path)); err != nil {
		return err
	}
	// The reader and the verifier use these threads too, whatever the algorithm does.
	runtime.GOMAXPROCS(threads)
	j.result = results.Result{Format: results.Format, Setting: setting, Threads: 1, Status: results.OK, Started: time.Now().UTC()}
	if threaded {
		j.result.Threads = threads
	}
	return nil
}

// withinMemory is solve, ended if the process passes the memory limit.
func (j *colorJob) withinMemory(ctx context.Context, in localInput) ([]uint32, error) {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	limit := j.memoryLimit()
	checkMemory := machine.LimitMemory(limit, func(peak int64) {
		cancel(cli.NotOKError{Err: fmt.Errorf("%s needs at least %s of memory, and --memory-limit is %s", in.name, humanize.IBytes(uint64(peak)), humanize.IBytes(uint64(limit)))})
	})
	colors, err := j.solve(ctx, in)
	if isRefusal(err) {
		return nil, cli.NotOKError{Err: err}
	}
	checkMemory()
	if cause := context.Cause(ctx); cli.ExitCode(cause) == cli.ExitNotOK {
		return nil, cause
	}
	return colors, cmp.Or(err, ctx.Err())
}

// solve reads, colors and verifies.
func (j *colorJob) solve(ctx context.Context, in localInput) (colors []uint32, err error) {
	start := time.Now()
	if j.file, err = j.readLocal(ctx, in, j.read, instance.RuleOf(j.result.Setting)); err != nil {
		return nil, err
	}
	j.result.Graph, j.result.GraphFacts, j.result.ParseSeconds = in.name, j.file.Facts, time.Since(start).Seconds()
	if j.fixed != "" {
		if j.file.Fixed, err = j.readPresets(); err != nil {
			return nil, err
		}
	}
	cpuBefore, start := machine.CPUTime(), time.Now()
	found, err := j.file.Color(ctx, colorers.Color, j.result.Setting, j.result.Threads)
	seconds := time.Since(start).Seconds()
	if clash := j.file.Explain(err, j.file.Names(), func(color uint32) uint32 { return color }); clash != "" && j.fixed != "" {
		return nil, fmt.Errorf("the preset colors in %s clash: %s", j.fixed, clash)
	} else if err != nil {
		return nil, err
	}
	var tally instance.Tally
	tally.CPUSeconds = (machine.CPUTime() - cpuBefore).Seconds()
	if err := tally.Add(&j.file.Instance, found, seconds); err != nil {
		return nil, cli.NotOKError{Err: err}
	}
	colors = tally.Finish()
	j.result.Outcome = tally.Outcome
	return colors, nil
}

func (j *colorJob) readPresets() ([]uint32, error) {
	file, err := os.Open(j.fixed)
	if err != nil {
		return nil, fmt.Errorf("--fixed: %w", err)
	}
	defer func() { _ = file.Close() }()
	fixed, err := coloring.ReadPresets(file, j.file.Names(), j.file.Size())
	if err != nil {
		return nil, fmt.Errorf("--fixed %s: %w", j.fixed, err)
	}
	return fixed, nil
}

func (j *colorJob) summary() string {
	r := &j.result
	one, several := j.file.Nouns()
	if r.Vertices == 1 {
		several = one
	}
	verdict := "verified"
	if r.Optimal != nil && *r.Optimal {
		verdict += " and optimal"
	} else if r.LowerBound != nil {
		verdict += ", lower bound " + humanize.Comma(int64(*r.LowerBound))
	}
	return fmt.Sprintf("%s: %s for %s %s, %s (%s; read in %s, colored in %s)", r.Graph, wording.Counted(r.Colors, "color"),
		humanize.Comma(int64(r.Vertices)), several, verdict, r.Label, wording.Seconds(r.ParseSeconds), wording.Seconds(r.MedianSeconds))
}

// printResult adds the fields that only JSON shows, of which the hash costs a second pass over the input.
func (j *colorJob) printResult(in localInput) (err error) {
	r, hash := &j.result, sha256.New()
	if _, err := io.Copy(hash, io.NewSectionReader(in.content, 0, in.content.Size())); err != nil {
		return err
	}
	if r.ColoringFile, err = filepath.Abs(j.output); err != nil {
		return err
	}
	r.GraphSHA256, r.Machine = hex.EncodeToString(hash.Sum(nil)), machine.Describe()
	r.Cores, r.Oversubscribed = r.HostCores, r.Threads > r.HostCores
	r.PeakRSSBytes, r.PeakVirtualBytes = machine.PeakMemory()
	if r.Witness != nil {
		instance.SpellWitness(r.Witness, j.file.Names())
	}
	line, err := r.Encode()
	if err == nil {
		_, err = j.stdout.Write(line)
	}
	return err
}
