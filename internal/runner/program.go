package runner

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"time"

	"github.com/colorfleet/colorfleet/internal/catalog"
	"github.com/colorfleet/colorfleet/internal/ledger"
	"github.com/colorfleet/colorfleet/internal/machine"
	"github.com/colorfleet/colorfleet/results"
)

// buildTimeout stands in for the sweep's timeout, which is meant for coloring.
const buildTimeout = 30 * time.Minute

// Program returns the user's own colorer that a setting names, or nil for a built-in one.
// An error is a *Failure, or wraps catalog.ErrMissing.
func (r *Runner) Program(setting results.Setting) (*catalog.Program, error) {
	program, err := r.Catalog.Program(setting)
	if err != nil && !errors.Is(err, catalog.ErrMissing) {
		return nil, failed(err)
	}
	return program, err
}

// runProgram serves a request to color with a user's program. Building it and writing its graph do not count toward the timeout.
func (g *Graph) runProgram(ctx context.Context, program *catalog.Program, req *request, pinned []int) (resp *response, stored []byte, err error) {
	built, err := g.built(ctx, program, req.Color.Setting)
	if err != nil {
		return nil, nil, err
	}
	input := program.InputFor(req.Color.Setting)
	exported, err := g.exported(ctx, input)
	if err != nil {
		return nil, nil, err
	}
	err = g.inScratchFolder(func(dir string) (err error) {
		files := catalog.Files{Graph: filepath.Join(dir, "graph"+input.Extension()), Output: filepath.Join(dir, "coloring.txt"), Built: built}
		req.Launch = &launch{Args: program.Command(req.Color.Setting, req.Color.Threads, files), Dir: dir}
		req.Color.Program = &programRequest{Files: files, Exported: exported, Input: input, PrintsColoring: program.PrintsColoring, Clock: program.Clock}
		resp, stored, err = g.spawnTimed(ctx, req, pinned)
		return err
	})
	if errors.Is(err, errDamaged) {
		g.discardMade(g.exportKey(input))
	}
	// What ran, well or badly, may not have been the version that the result would name.
	if _, changed := g.runner.Program(req.Color.Setting); changed != nil && ctx.Err() == nil {
		return nil, nil, fmt.Errorf("its files changed during the run: %w", changed)
	}
	return resp, stored, err
}

// built returns what the program's build command makes, and runs that command if this host has not yet.
func (g *Graph) built(ctx context.Context, program *catalog.Program, setting results.Setting) (string, error) {
	if !program.NeedsBuilding() {
		return "", nil
	}
	// Hosts with other processors and libraries may share the cache.
	here := machine.Describe()
	return g.made(ctx, ledger.Digest("built", program.Fingerprint, here.Host, here.CPU), program.Name, func(path string) error {
		g.runner.Log.Info("building a colorer", "name", program.Name)
		ctx, cancel := context.WithTimeoutCause(ctx, buildTimeout, failed(fmt.Errorf("the build of %s took more than %s", program.Name, buildTimeout)))
		defer cancel()
		_, _, err := g.runner.spares.spawn(ctx, &request{
			Build: &buildRequest{Name: program.Name, Path: path}, Cores: g.processors.Count,
			Launch: &launch{Args: program.BuildCommand(path), Dir: filepath.Dir(path)},
		}, g.processors.Pinned)
		if err == nil {
			// Sources that changed meanwhile must not be kept under the old fingerprint.
			_, err = g.runner.Program(setting)
		}
		return err
	})
}

func (g *Graph) exportKey(input catalog.Input) string { return ledger.Digest(g.key, string(input)) }

// exported returns the cached copy of the graph in a program's format. No program is told where it is.
func (g *Graph) exported(ctx context.Context, input catalog.Input) (string, error) {
	return g.made(ctx, g.exportKey(input), "graph"+input.Extension(), func(path string) error {
		_, _, err := g.runner.spares.spawn(ctx, &request{
			Export: &exportRequest{Input: input, Path: path},
			Entry:  g.entry.path, Key: g.key, Cores: g.processors.Count, MemoryLimit: g.runner.MemoryLimit,
		}, g.processors.Pinned)
		return err
	})
}
