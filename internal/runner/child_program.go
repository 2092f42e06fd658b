package runner

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime/debug"
	"slices"
	"strings"
	"time"

	"github.com/colorfleet/colorfleet/colorers"
	"github.com/colorfleet/colorfleet/graph/format"
	"github.com/colorfleet/colorfleet/internal/coloring"
	"github.com/colorfleet/colorfleet/internal/instance"
	"github.com/colorfleet/colorfleet/internal/runner/internal/supervise"
	"github.com/colorfleet/colorfleet/internal/wording"
	"github.com/colorfleet/colorfleet/results"
)

// These bound what a program may write. A coloring's line has at most 22 characters, of two bytes in UTF-16.
const (
	outputPerVertex, outputSlack = 64, 16 << 20
	filesPerInput, filesSlack    = 8, 1 << 30
)

// export writes the cached graph or matrix in a program's format.
func export(req *request) error {
	in, err := loadEntry(req.Entry, req.Key, instance.Rule{})
	if err != nil {
		return err
	}
	if in.Matrix != nil {
		err = format.WriteMatrix(req.Export.Path, in.Matrix)
	} else {
		err = req.Export.Input.Write(req.Export.Path, in.Graph)
	}
	if err != nil {
		return err
	}
	return seal(req.Export.Path)
}

// build runs a definition's build command.
func build(req *request) error {
	var output tail
	checks := []func() error{folderLimit(req.Launch.Dir, filesSlack)}
	_, err := req.Launch.run(supervise.Command{Stdout: &output, Stderr: &output, Checks: checks}, req.Cores, &output)
	if err == nil {
		err = syncFile(req.Build.Path)
	}
	if failure, ok := errors.AsType[*Failure](err); ok {
		failure.Cause = fmt.Sprintf("the build of %s failed: %s", req.Build.Name, failure.Cause)
	}
	return err
}

func syncFile(path string) error {
	if info, err := os.Lstat(path); err != nil || !info.Mode().IsRegular() {
		return failed(errors.New("it did not write the file {built}"))
	}
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	// Windows cannot sync a file that is open for reading.
	_ = file.Sync()
	return file.Close()
}

// programRun is one run of a user's program, which is started once for each repetition.
type programRun struct {
	*request
	*programRequest
	tally
	outputLimit int64
	// wall stands in for the program's own times unless it reports one in every repetition.
	wall []float64
}

func colorWithProgram(req *request) (resp response, stored []byte, err error) {
	header, err := loadHeader(req.Entry, req.Key)
	if err != nil {
		return resp, nil, err
	}
	r := &programRun{request: req, programRequest: req.Color.Program, outputLimit: int64(header.Vertices)*outputPerVertex + outputSlack}
	if err := r.repeat(req, r.once); err != nil {
		return resp, nil, err
	}
	if r.Timing == results.ProcessTiming {
		r.Seconds = r.wall
	}
	return r.finish()
}

func (r *programRun) once(timed bool) error {
	inputSize, err := r.prepareFolder()
	if err != nil {
		return err
	}
	// The graph that the last verification loaded would take memory from the program.
	debug.FreeOSMemory()
	said, usage, err := r.start(inputSize)
	if err != nil {
		return err
	}
	r.PeakRSSBytes, r.PeakVirtualBytes = max(r.PeakRSSBytes, usage.PeakResident), max(r.PeakVirtualBytes, usage.PeakVirtual)
	if !timed {
		return nil
	}
	r.CPUSeconds, r.wall = r.CPUSeconds+usage.CPU.Seconds(), append(r.wall, usage.Wall.Seconds())
	if said.time == nil {
		r.Timing = results.ProcessTiming
		return r.check(0, said)
	}
	if !said.time.Valid {
		return failed(fmt.Errorf("the program gave its time as %.40q, which is not a number from 0", said.time.Text))
	}
	return r.check(said.time.Seconds, said)
}

// prepareFolder leaves nothing of an earlier repetition, and gives the program a copy of the graph to do with as it likes.
func (r *programRun) prepareFolder() (inputSize int64, err error) {
	start := time.Now()
	if err := errors.Join(removeFolder(r.Launch.Dir), os.Mkdir(r.Launch.Dir, 0o700)); err != nil {
		return 0, err
	}
	inputSize, err = copySealed(r.Exported, r.Graph)
	r.LoadSeconds += time.Since(start).Seconds()
	return inputSize, err
}

func (r *programRun) coloringPath() string {
	if r.PrintsColoring {
		return filepath.Join(r.Launch.Dir, ".stdout")
	}
	return r.Output
}

func (r *programRun) start(inputSize int64) (*transcript, supervise.Usage, error) {
	said := &transcript{clock: r.Clock}
	tooLong := failed(fmt.Errorf("the program wrote more than %s of output, far more than a coloring of this graph takes", wording.Bytes(r.outputLimit)))
	if r.PrintsColoring {
		if err := said.keepStdout(r.coloringPath(), r.outputLimit, tooLong); err != nil {
			return nil, supervise.Usage{}, err
		}
	}
	checkFolder := folderLimit(r.Launch.Dir, filesPerInput*inputSize+r.outputLimit+filesSlack)
	checkOutput := func() error {
		if info, err := os.Stat(r.Output); err == nil && info.Size() > r.outputLimit {
			return tooLong
		}
		return nil
	}
	stdout, stderr := said.streams()
	usage, err := r.Launch.run(supervise.Command{
		Stdout: stdout, Stderr: stderr, MemoryLimit: r.MemoryLimit, Checks: []func() error{checkOutput, checkFolder},
	}, r.Color.Threads, &said.stderr)
	return said, usage, cmp.Or(err, said.close(), checkOutput())
}

// check reads the program's coloring, and verifies it on the cached graph, which the program has never seen.
func (r *programRun) check(seconds float64, said *transcript) error {
	start := time.Now()
	in, err := loadEntry(r.Entry, r.Key, instance.RuleOf(r.Color.Setting))
	if err != nil {
		return err
	}
	given, err := r.readColoring(in)
	if err != nil {
		return failed(fmt.Errorf("%w%s", err, said.stderr.quote(r.Launch.Dir)))
	}
	found := &colorers.Result{LowerBound: in.LowerBound()}
	found.Colors, found.NumColors = given.Renumbered()
	found.Optimal = in.Matrix != nil && found.NumColors == found.LowerBound
	r.VerifySeconds += time.Since(start).Seconds()
	if err := r.add(in, found, seconds); err != nil {
		return r.explain(err, in, func(color uint32) uint32 { return given.Written(given.Colors[slices.Index(found.Colors, color)]) })
	}
	return nil
}

func (r *programRun) readColoring(in *instance.Instance) (coloring.Foreign, error) {
	// Opening a pipe could take forever.
	if info, err := os.Stat(r.coloringPath()); err != nil || !info.Mode().IsRegular() {
		advice := ""
		if !slices.ContainsFunc(r.Launch.Args, func(arg string) bool { return strings.Contains(arg, r.Output) }) {
			advice = ", which its command does not name; if it prints its coloring, add `output: stdout` to its definition"
		}
		return coloring.Foreign{}, errors.New("missing output: the program ended without writing the file {output}" + advice)
	}
	file, err := os.Open(r.coloringPath())
	if err != nil {
		return coloring.Foreign{}, err
	}
	defer func() { _ = file.Close() }()
	unseen := func(v int) bool { return r.Input.HidesIsolated() && in.Graph.Degree(v) == 0 }
	given, err := coloring.ReadPartial(file, coloring.Numbered(r.Input.FirstVertex()), in.Size(), unseen)
	if err != nil {
		return given, fmt.Errorf("the program's output is refused: %.400s", err.Error())
	}
	return given, nil
}

// explain names the vertices as the user's file does, and also as the program saw them.
func (r *programRun) explain(fault error, in *instance.Instance, written func(color uint32) uint32) error {
	names, err := loadNames(r.Entry, r.Key)
	if err != nil {
		return err
	}
	cause, seen := in.Explain(fault, names, written), in.Explain(fault, coloring.Numbered(r.Input.FirstVertex()), written)
	if cause == "" {
		return fault
	}
	if seen != cause {
		cause = fmt.Sprintf("%.400s (in the program's input, %s)", cause, seen)
	}
	return failed(errors.New("verification failed: " + cause))
}
