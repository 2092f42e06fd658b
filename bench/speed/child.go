package main

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"runtime"
	"strconv"
	"time"

	"github.com/colorfleet/colorfleet/colorers"
	"github.com/colorfleet/colorfleet/graph"
	"github.com/colorfleet/colorfleet/internal/csr"
)

// ColPack's adapter colors once, in a new process, and so pays for fresh memory.
// To be fair, each of our runs does the same, on the same file, in a child.
const childArgument = "child"

func isChild() bool { return len(os.Args) == 5 && os.Args[1] == childArgument }

// timeChild runs a build of this program as a child.
func timeChild(ctx context.Context, program, file, colorer string, threads int) (seconds float64, colors int, err error) {
	cmd := exec.CommandContext(ctx, program, childArgument, file, colorer, strconv.Itoa(threads))
	cmd.Stderr = os.Stderr
	output, err := cmd.Output()
	if err == nil {
		_, err = fmt.Sscan(string(output), &seconds, &colors)
	}
	return seconds, colors, err
}

func child(out io.Writer, args []string) error {
	threads, err := strconv.Atoi(args[2])
	if err != nil {
		return err
	}
	runtime.GOMAXPROCS(threads)
	g, err := readCSR(args[0])
	if err != nil {
		return err
	}
	start := time.Now()
	result, err := colorers.Color(context.Background(), g, args[1], colorers.Options{Threads: threads})
	if err != nil {
		return err
	}
	fmt.Fprintln(out, time.Since(start).Seconds(), result.NumColors)
	return colorers.Verify(g, result.Colors)
}

// readCSR reads the file that was written for the adapter, on a little-endian machine.
func readCSR(path string) (*graph.Graph, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }() // it was only read
	var header struct{ Magic, Vertices, Neighbors int64 }
	if err := binary.Read(file, binary.LittleEndian, &header); err != nil {
		return nil, err
	}
	offsets, neighbors := csr.Make[int64](int(header.Vertices+1)), csr.Make[uint32](int(header.Neighbors))
	_, offsetsErr := io.ReadFull(file, csr.Memory(offsets))
	_, neighborsErr := io.ReadFull(file, csr.Memory(neighbors))
	return (*graph.Graph)(csr.Trust(offsets, neighbors)), errors.Join(offsetsErr, neighborsErr)
}
