package main

import (
	"context"
	_ "embed"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/colorfleet/colorfleet/graph"
	"github.com/colorfleet/colorfleet/internal/csr"
)

//go:embed colpack/driver.cpp
var driverSource []byte

const stubMatrix = "%%MatrixMarket matrix coordinate pattern symmetric\n2 2 1\n2 1\n"

// colPack is the folder that holds the compiled driver and its inputs.
type colPack string

func (c colPack) path(name string) string { return filepath.Join(string(c), name) }

func colPackMethod(name string, threads int) method {
	if !strings.HasPrefix(name, "GM") {
		threads = 1
	}
	return method{"ColPack " + name, threads}
}

func buildColPack(ctx context.Context, dir string) (colPack, error) {
	c := colPack(dir)
	err := errors.Join(
		os.WriteFile(c.path("driver.cpp"), driverSource, 0o600),
		os.WriteFile(c.path("stub.mtx"), []byte(stubMatrix), 0o600),
	)
	if err != nil {
		return "", err
	}
	compile := exec.CommandContext(ctx, "g++", "-O3", "-fopenmp", c.path("driver.cpp"), "-o", c.path("driver"), "-lColPack")
	if output, err := compile.CombinedOutput(); err != nil {
		return "", fmt.Errorf("cannot build the ColPack driver; install g++ and libcolpack-dev: %w\n%s", err, output)
	}
	return c, nil
}

// store writes the graph for the driver to read.
func (c colPack) store(g *graph.Graph) error {
	offsets, neighbors := g.CSR()
	if len(neighbors) > math.MaxInt32 {
		return errors.New("too many edges for ColPack's 32-bit offsets")
	}
	head := binary.NativeEndian.AppendUint64(nil, uint64(len(offsets)))
	head = binary.NativeEndian.AppendUint64(head, uint64(len(neighbors)))
	for _, offset := range offsets {
		head = binary.NativeEndian.AppendUint32(head, uint32(offset))
	}
	file, err := os.Create(c.path("graph"))
	if err != nil {
		return err
	}
	_, headErr := file.Write(head)
	_, rowsErr := file.Write(csr.Memory(neighbors))
	// Syncing now keeps the disk from working during the timings.
	return errors.Join(headErr, rowsErr, file.Sync(), file.Close())
}

// time runs each of ColPack's methods once on the stored graph.
func (c colPack) time(ctx context.Context, threads int, record func(m method, seconds float64, colors int)) error {
	driver := exec.CommandContext(ctx, c.path("driver"), c.path("graph"), c.path("stub.mtx"), strconv.Itoa(threads))
	driver.Stderr = os.Stderr
	output, err := driver.Output()
	if err != nil {
		return fmt.Errorf("the ColPack driver: %w", err)
	}
	missing := []string{"NATURAL", "LARGEST_FIRST", "GM3P", "GMMP"}
	for line := range strings.Lines(string(output)) {
		var name string
		var seconds float64
		var colors int
		// ColPack prints lines of its own too.
		if _, err := fmt.Sscanf(line, "result %s %g %d", &name, &seconds, &colors); err == nil {
			record(colPackMethod(name, threads), seconds, colors)
			missing = slices.DeleteFunc(missing, func(m string) bool { return m == name })
		}
	}
	if len(missing) > 0 {
		return fmt.Errorf("the ColPack driver gave no result for %s", strings.Join(missing, ", "))
	}
	return nil
}
