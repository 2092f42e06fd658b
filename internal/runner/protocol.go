package runner

import (
	"fmt"

	"github.com/dustin/go-humanize"

	"github.com/colorfleet/colorfleet/colorers"
	"github.com/colorfleet/colorfleet/internal/catalog"
	"github.com/colorfleet/colorfleet/results"
)

// childArgument, as the first argument, makes a program a child.
const childArgument = "__child"

// greeting is what a child writes once it has started and waits for its request.
const greeting = "\n"

// request is the one line that a child reads. It has one of Parse, Export, Build and Color.
type request struct {
	Parse  *parseRequest
	Export *exportRequest
	Build  *buildRequest
	Color  *colorRequest
	// Launch is the command of a Build, or of a Color with a Program.
	Launch *launch
	// Entry is the cache file to write or read, which holds Key.
	Entry, Key  string
	Cores       int
	MemoryLimit int64
}

type parseRequest struct {
	Path, Name, SHA256 string
	results.ReadOptions
	Problem colorers.Problem
}

type colorRequest struct {
	results.Setting
	results.RunOptions
	Threads int
	// Program is nil for a built-in algorithm.
	Program *programRequest
}

type programRequest struct {
	catalog.Files
	// Exported is the sealed file that Graph is copied from.
	Exported       string
	Input          catalog.Input
	PrintsColoring bool
	Clock          catalog.Clock
}

type exportRequest struct {
	Input catalog.Input
	Path  string
}

type buildRequest struct{ Name, Path string }

// response is the line that a child writes last. Only a coloring follows it, in its stored form.
type response struct {
	// Failure, DiskFull, Damaged and Trouble say what went wrong, if anything.
	// Only a Failure would happen again.
	Failure  *Failure
	DiskFull bool
	Damaged  bool
	Trouble  string

	ParseSeconds float64
	Outcome      results.Outcome
	ColoringHash string
	ColoringSize int
}

// Failure ends a run for good: trying again would give the same.
type Failure struct {
	Status results.Status
	Cause  string
	// origin is known only in the process where the failure arose.
	origin error
}

func (f *Failure) Error() string { return f.Cause }
func (f *Failure) Unwrap() error { return f.origin }

func failed(err error) *Failure {
	return &Failure{Status: results.Failed, Cause: err.Error(), origin: err}
}

func overLimit(need, limit int64) *Failure {
	return &Failure{Status: results.OutOfMemory, Cause: fmt.Sprintf(
		"needs at least %s of memory, and the worker's --memory-limit is %s",
		humanize.IBytes(uint64(need)), humanize.IBytes(uint64(limit)))}
}
