// Package format reads and writes graph files: METIS, GRAIL, Matrix Market,
// DIMACS, PACE and edge lists, plain, compressed or in an archive. It also reads
// Harwell-Boeing, SciPy's .npz, GraphML, GML, Pajek, Ligra, graph6 and sparse6.
//
// Every file becomes a simple undirected graph: arcs are made symmetric,
// repeats merged and loops dropped. Where a reader has to guess or repair, it
// leaves a warning; where it cannot tell what was meant, it refuses.
package format

import (
	"bufio"
	"fmt"
	"slices"
	"strings"

	"github.com/colorfleet/colorfleet/graph"
	"github.com/colorfleet/colorfleet/graph/format/internal/boeing"
	"github.com/colorfleet/colorfleet/graph/format/internal/naming"
	"github.com/colorfleet/colorfleet/graph/format/internal/scan"
	"github.com/colorfleet/colorfleet/graph/format/internal/table"
)

// Options says how to read a file. The zero value detects everything.
type Options struct {
	// Format is one of Names, or empty to detect it.
	Format string
	// Columns gives an edge list's two end columns as "a,b": names, or numbers from 1.
	// A file that is detected as another format ignores it.
	Columns string
	// Name stands for the file in detection and in errors. The default is the path's base name.
	Name string
	// Threads is the number of goroutines that parse. Zero means GOMAXPROCS.
	Threads int
	// MemoryLimit is the most bytes that reading may take. Zero means all that the machine has.
	MemoryLimit int64
}

// Check reports a Format or Columns that no file could be read with.
func (o Options) Check() error {
	f, err := formatNamed(o.Format)
	if err != nil {
		return err
	}
	if o.Columns != "" && f != nil && f.name != edgeListName {
		return fmt.Errorf("--columns applies to edge lists, not to --input-format %s", o.Format)
	}
	_, err = table.ParseColumns(o.Columns)
	return err
}

// File is a graph as it was read.
type File struct {
	Graph *graph.Graph
	// Format is one of Names.
	Format string
	// Warnings says what was guessed or repaired. They never name the file.
	Warnings []string
	// FirstID is the file's number for vertex 0, where Labels is nil.
	FirstID int
	// Labels holds the names of the vertices, unless they count up from FirstID.
	Labels *Labels

	pattern *graph.Pattern // in place of Graph, where a matrix was read as it is stored
}

// Labels holds the names of a file's vertices. Where the file declares its
// vertices, they are in that order. In an edge list they are in numeric order if
// every label is an integer, and otherwise in order of first appearance.
type Labels struct{ list naming.List }

// Len returns the number of labels.
func (l *Labels) Len() int { return l.list.Len() }

// Append appends the label of vertex v to dst, spelled as in the file but
// without CSV's quotes. It never holds a tab or a line break.
func (l *Labels) Append(dst []byte, v int) []byte { return l.list.Append(dst, v) }

func (f *File) setNames(names naming.Names) {
	if f.FirstID, f.Labels = names.First, nil; names.Labels != nil {
		f.Labels = &Labels{*names.Labels}
	}
}

func (f *File) warn(format string, args ...any) {
	f.Warnings = append(f.Warnings, fmt.Sprintf(format, args...))
}

const (
	metisName    = "metis"
	graName      = "gra"
	mtxName      = "mtx"
	dimacsName   = "dimacs"
	binaryName   = "dimacs-binary"
	paceName     = "pace"
	boeingName   = "rb"
	npzName      = "npz"
	graphMLName  = "graphml"
	gmlName      = "gml"
	pajekName    = "pajek"
	ligraName    = "ligra"
	graph6Name   = "graph6"
	sparse6Name  = "sparse6"
	edgeListName = "edgelist"

	adjacencyListName   = "adjacency-list"
	multilineName       = "multiline-adjacency-list"
	adjacencyMatrixName = "adjacency-matrix"
	sifName             = "sif"
)

// A writeFunc leaves errors to the writer, which keeps the first one for Flush.
type writeFunc func(*bufio.Writer, *graph.Graph)

// A fileFormat is a row of the table of formats.
type fileFormat struct {
	name       string
	aliases    []string
	extensions []string
	// sharesExtension is set if other files are named alike, so that the name says nothing without the marks.
	sharesExtension bool
	// isBinary recognizes the first bytes of the unpacked content, and isText the head of the text.
	// Formats that have no marks of their own have neither, and are left to readBareRows and the rules in guess.go.
	isBinary func(start []byte) bool
	isText   func(*scan.Input) bool
	read     func(*scan.Input) (*File, error)
	write    writeFunc // nil if the format is only read
}

// formats is the table of formats, in the order in which detection tries them.
func formats() []fileFormat {
	return []fileFormat{
		{name: metisName, aliases: []string{"chaco", "graph"}, extensions: []string{".graph", ".metis", ".chaco", ".mgraph"},
			read: readMETIS, write: writeMETIS},
		{name: graName, aliases: []string{"grail"}, extensions: []string{".gra"},
			isText: isGRA, read: readGRA, write: writeGRA},
		{name: mtxName, aliases: []string{"matrix-market", "matrixmarket", "mm"}, extensions: []string{".mtx", ".mm"},
			isText: hasMTXBanner, read: readMatrixMarket, write: writeMatrixMarket},
		{name: dimacsName, aliases: []string{"col"}, extensions: []string{".col", ".clq", ".dimacs"},
			isText: isDIMACS, read: readDIMACS, write: writeDIMACS},
		{name: binaryName, aliases: []string{"col.b"}, extensions: []string{".col.b", ".clq.b"},
			isBinary: binaryStart().Match, read: readBinaryDIMACS, write: writeBinaryDIMACS},
		{name: paceName, aliases: []string{"gr"}, extensions: []string{".gr"},
			read: readDIMACS, write: writePACE},
		{name: boeingName, aliases: []string{"hb", "rutherford-boeing", "harwell-boeing"}, extensions: boeing.Extensions(),
			isText: boeing.Matches, read: readBoeing},
		{name: npzName, aliases: []string{"scipy"}, extensions: []string{".npz"},
			isBinary: isNPZ, read: readNPZ},
		{name: graphMLName, extensions: []string{".graphml", ".graphmlz"},
			isText: isGraphML, read: readGraphML},
		{name: gmlName, extensions: []string{".gml"},
			isText: isGML, read: readGML},
		{name: pajekName, aliases: []string{"net"}, extensions: []string{".net", ".paj", ".pajek"}, sharesExtension: true,
			isText: isPajek, read: readPajek},
		{name: ligraName, aliases: []string{"pbbs", "gbbs"}, extensions: []string{".ligra"},
			isText: isLigra, read: readLigra},
		{name: graph6Name, aliases: []string{"g6", "digraph6"}, extensions: []string{".g6", ".graph6", ".d6"},
			isText: isGraph6, read: readGraph6},
		{name: sparse6Name, aliases: []string{"s6"}, extensions: []string{".s6", ".sparse6"},
			read: readGraph6},
		{name: edgeListName, aliases: []string{"edges", "edge-list", "csv", "tsv", "snap", "konect"}, extensions: []string{".edges", ".edgelist", ".el", ".csv", ".tsv", ".konect"},
			read: readEdgeList, write: writeSNAP},
		{name: adjacencyListName, aliases: []string{"adjlist"}, extensions: []string{".adjlist"},
			read: readAdjacencyList},
		{name: multilineName, aliases: []string{"multiline-adjlist", "multiline"},
			read: readMultiline},
		{name: adjacencyMatrixName, aliases: []string{"adjmatrix", "matrix"},
			read: readAdjacencyMatrix},
		{name: sifName, extensions: []string{".sif"},
			read: readSIF},
	}
}

// Names lists the values of Options.Format.
func Names() []string {
	var names []string
	for _, f := range formats() {
		names = append(names, f.name)
	}
	return names
}

// formatNamed returns nil for a name that leaves the format to detection.
func formatNamed(name string) (*fileFormat, error) {
	lower := strings.ToLower(name)
	if lower == "" || lower == "auto" {
		return nil, nil
	}
	for _, f := range formats() {
		if f.name == lower || slices.Contains(f.aliases, lower) {
			return &f, nil
		}
	}
	return nil, fmt.Errorf("unknown --input-format %q: choose from %s", name, strings.Join(Names(), ", "))
}
