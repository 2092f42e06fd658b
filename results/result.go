// Package results defines the records that colorfleet stores, and their keys.
// docs/storage.md describes them for readers in other languages.
package results

import (
	"encoding/json"
	"fmt"
	"time"
)

// Status says how a run ended.
type Status string

// The ways in which a run ends.
const (
	OK          Status = "ok"
	Failed      Status = "failed"
	Timeout     Status = "timeout"
	OutOfMemory Status = "out_of_memory"
	Canceled    Status = "canceled"
)

// Result is the record of one run: one graph, setting and thread count.
type Result struct {
	Format int    `json:"format"`
	Sweep  string `json:"sweep"`
	// Graph is the file name, with as much of its folder as tells it apart.
	Graph       string `json:"graph"`
	GraphSHA256 string `json:"graph_sha256"`
	GraphFacts

	Setting
	// Threads is 0 only where "auto" was asked for and no worker took the run.
	Threads int `json:"threads"`

	Status Status `json:"status"`
	Error  string `json:"error,omitempty"`

	Outcome
	// Coloring is the key of the verified coloring.
	Coloring string `json:"coloring,omitempty"`
	// Labels is the key of the vertex names, for a graph whose vertices are not numbered from FirstVertex.
	Labels string `json:"labels,omitempty"`
	// ColoringFile is set only in fetched results.
	ColoringFile string `json:"coloring_file,omitempty"`

	// Cached says that the graph was ready on the worker, so that this run neither downloaded nor parsed it.
	Cached          bool    `json:"cached"`
	DownloadSeconds float64 `json:"download_seconds"`
	ParseSeconds    float64 `json:"parse_seconds"`

	Machine
	// Cores is how many processors the run could use.
	Cores          int       `json:"cores"`
	Oversubscribed bool      `json:"oversubscribed"`
	Started        time.Time `json:"started,omitzero"`
}

// GraphFacts describes the simple undirected graph that a file held.
type GraphFacts struct {
	Vertices    int      `json:"vertices"`
	Edges       int64    `json:"edges"`
	MaxDegree   int      `json:"max_degree"`
	Warnings    []string `json:"warnings"`
	InputFormat string   `json:"input_format,omitempty"`
	// FirstVertex is the number that the file gives its first vertex.
	FirstVertex int `json:"first_vertex"`
}

// Outcome is what a run's own process found and measured. With repeats, the
// fields about one coloring describe the first with the fewest colors.
type Outcome struct {
	Colors   int  `json:"colors"`
	Verified bool `json:"verified"`

	// Seconds times the colorer alone, with its ordering and allocation, once for each repeat.
	Seconds         []float64 `json:"seconds"`
	ColorsPerRepeat []int     `json:"colors_per_repeat"`
	MedianSeconds   float64   `json:"median_seconds"`
	// Timing is ProcessTiming where the times are not the colorer's own, and otherwise empty.
	Timing Timing `json:"timing,omitempty"`
	// CPUSeconds is the processor time of the timed repeats together, over all threads.
	CPUSeconds float64 `json:"cpu_seconds,omitempty"`
	// Disturbed says that other processes or the hypervisor took a real share of the run's processors meanwhile.
	Disturbed bool `json:"disturbed,omitempty"`

	Rounds         int                `json:"rounds,omitempty"`
	Conflicts      *int64             `json:"conflicts,omitempty"`
	Phases         map[string]float64 `json:"phases,omitempty"`
	ActivePerRound []int              `json:"active_per_round,omitempty"`

	// ClassSizes gives way to ClassSummary when there are very many colors.
	ClassSizes   []int         `json:"class_sizes,omitzero"`
	ClassSummary *ClassSummary `json:"class_summary,omitempty"`

	// LowerBound and Optimal are set by the colorers that search for a proof.
	LowerBound *int     `json:"lower_bound,omitempty"`
	Witness    *Witness `json:"witness,omitempty"`
	Optimal    *bool    `json:"optimal,omitempty"`
	Progress   []Step   `json:"progress,omitempty"`

	LoadSeconds      float64 `json:"load_seconds"`
	VerifySeconds    float64 `json:"verify_seconds"`
	StoreSeconds     float64 `json:"store_seconds"`
	PeakRSSBytes     int64   `json:"peak_rss_bytes"`
	PeakVirtualBytes int64   `json:"peak_virtual_bytes"`
}

// Timing says what a run's times cover.
type Timing string

// ProcessTiming is for a program that reports no time, so that its start and its reading of the graph count too.
const ProcessTiming Timing = "process"

// ClassSummary stands in for a long list of class sizes.
type ClassSummary struct {
	Min    int `json:"min"`
	Median int `json:"median"`
	Max    int `json:"max"`
}

// Witness is the subgraph that proves a lower bound.
type Witness struct {
	// Kind is "clique" or "odd-cycle".
	Kind string `json:"kind"`
	// Vertices are positions in vertex order, from 0; Labels are the same vertices as the input spells them.
	Vertices []uint32 `json:"vertices"`
	Labels   []string `json:"labels"`
}

// Step is a moment at which a search found a coloring with fewer colors.
type Step struct {
	Seconds float64 `json:"seconds"`
	Colors  int     `json:"colors"`
}

// Machine says where a run took place. Times compare only between equal CPU and HostCores.
type Machine struct {
	Host string `json:"host"`
	CPU  string `json:"cpu"`
	// HostCores is how many processors the whole worker could use.
	HostCores int    `json:"host_cores"`
	Version   string `json:"version"`
	// HostPhysicalCores is HostCores without hyperthreads, or 0 if that is not known.
	HostPhysicalCores int `json:"host_physical_cores,omitempty"`
}

// DecodeResult reads a stored result. It refuses a malformed one, and one of a newer format.
func DecodeResult(data []byte) (*Result, error) {
	var r Result
	if err := decode(data, &r, Format); err != nil {
		return nil, err
	}
	switch r.Status {
	case OK:
		if !r.Verified || r.Coloring == "" {
			return nil, fmt.Errorf("%w: it is ok, but names no verified coloring", ErrMalformed)
		}
	case Failed, Timeout, OutOfMemory, Canceled:
	default:
		return nil, fmt.Errorf("%w: unknown status %q", ErrMalformed, r.Status)
	}
	return &r, nil
}

// Encode returns the result as one line of JSON. Lists that every result has are never null.
func (r *Result) Encode() ([]byte, error) {
	whole := *r
	whole.Warnings = append([]string{}, r.Warnings...)
	whole.Seconds = append([]float64{}, r.Seconds...)
	whole.ColorsPerRepeat = append([]int{}, r.ColorsPerRepeat...)
	if whole.Params == nil {
		whole.Params = Params{}
	}
	line, err := json.Marshal(&whole)
	return append(line, '\n'), err
}
