package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"github.com/colorfleet/colorfleet/colorers"
	"github.com/colorfleet/colorfleet/graph"
	"github.com/colorfleet/colorfleet/internal/catalog"
	"github.com/colorfleet/colorfleet/internal/coloring"
)

const adapterFolder = "contrib/colorers/colpack"

// colPack is the adapter that sweeps use, compiled, and the graph that it is to color.
type colPack struct {
	adapter catalog.Algorithm
	files   catalog.Files
	graph   *graph.Graph
}

func colPackMethod(name string, threads int) method {
	if !strings.HasPrefix(name, "GM") {
		threads = 1
	}
	return method{"ColPack " + name, threads}
}

func buildColPack(ctx context.Context, dir string) (*colPack, error) {
	known, err := catalog.Load(adapterFolder)
	if err != nil {
		return nil, fmt.Errorf("run this from the top of the repository: %w", err)
	}
	c := &colPack{files: catalog.Files{Built: filepath.Join(dir, "adapter"), Output: filepath.Join(dir, "colors")}}
	if c.adapter, err = known.Lookup("colpack"); err != nil {
		return nil, err
	}
	c.files.Graph = filepath.Join(dir, "graph"+c.adapter.Program.Input.Extension())
	args := c.adapter.Program.BuildCommand(c.files.Built)
	if output, err := exec.CommandContext(ctx, args[0], args[1:]...).CombinedOutput(); err != nil {
		return nil, fmt.Errorf("cannot build the ColPack adapter; install g++ and libcolpack-dev: %w\n%s", err, output)
	}
	return c, nil
}

// store writes the graph for the adapter to read.
func (c *colPack) store(g *graph.Graph) error {
	c.graph = g
	if err := c.adapter.Program.Input.Write(c.files.Graph, g); err != nil {
		return err
	}
	file, err := os.OpenFile(c.files.Graph, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	// Syncing now keeps the disk from working during the timings.
	return errors.Join(file.Sync(), file.Close())
}

// time runs each of ColPack's methods once on the stored graph.
func (c *colPack) time(ctx context.Context, threads int, record func(m method, seconds float64, colors int)) error {
	for _, name := range []string{"GM3P", "GMMP", "NATURAL", "LARGEST_FIRST"} {
		m := colPackMethod(name, threads)
		seconds, err := c.run(ctx, strings.ReplaceAll(strings.ToLower(name), "_", "-"), m.threads)
		if err != nil {
			return fmt.Errorf("%s: %w", m.name, err)
		}
		colors, err := c.verify()
		if err != nil {
			return fmt.Errorf("%s: %w", m.name, err)
		}
		record(m, seconds, colors)
	}
	return nil
}

func (c *colPack) run(ctx context.Context, method string, threads int) (seconds float64, err error) {
	params, err := c.adapter.Resolve(map[string]string{"method": method})
	if err != nil {
		return 0, err
	}
	args := c.adapter.Program.Command(c.adapter.Setting(params), threads, c.files)
	cmd := exec.CommandContext(ctx, args[0], args[1:]...)
	cmd.Stderr = os.Stderr
	output, err := cmd.Output()
	if err != nil {
		return 0, err
	}
	for line := range bytes.Lines(output) {
		if reading, _ := c.adapter.Program.Clock.Read(line); reading.Valid {
			return reading.Seconds, nil
		}
	}
	return 0, errors.New("the adapter printed no time")
}

func (c *colPack) verify() (colors int, err error) {
	text, err := os.ReadFile(c.files.Output)
	if err != nil {
		return 0, err
	}
	given, err := coloring.ReadForeign(bytes.NewReader(text), coloring.Numbered(0), c.graph.Vertices())
	if err != nil {
		return 0, err
	}
	return given.Count(), errors.Join(colorers.Verify(c.graph, given.Colors), os.Remove(c.files.Output))
}
