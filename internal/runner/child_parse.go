package runner

import (
	"context"
	"io"
	"os"
	"time"

	"github.com/colorfleet/colorfleet/graph/format"
	"github.com/colorfleet/colorfleet/internal/coloring"
	"github.com/colorfleet/colorfleet/internal/instance"
)

// parse reads a downloaded file and writes its cache entry.
func parse(req *request) (seconds float64, err error) {
	start := time.Now()
	downloaded, err := os.Open(req.Parse.Path)
	if err != nil {
		return 0, err
	}
	defer func() { _ = downloaded.Close() }()
	size, err := downloaded.Seek(0, io.SeekEnd)
	if err != nil {
		return 0, err
	}
	file, err := instance.Read(context.Background(), io.NewSectionReader(downloaded, 0, size), format.Options{
		Name: req.Parse.Name, Format: req.Parse.InputFormat, Columns: req.Parse.Columns,
		Threads: req.Cores, MemoryLimit: req.MemoryLimit,
	}, instance.Rule{Problem: req.Parse.Problem})
	if err != nil {
		return 0, err
	}
	seconds = time.Since(start).Seconds()

	var labels []byte
	if file.Labels != nil {
		if labels, err = coloring.EncodeNames(file.Names(), file.Size()); err != nil {
			return 0, err
		}
	}
	header := entryHeader{Key: req.Key, SHA256: req.Parse.SHA256, GraphFacts: file.Facts}
	return seconds, writeEntry(req.Entry, header, &file.Instance, labels)
}
