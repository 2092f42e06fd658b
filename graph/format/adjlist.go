package format

import (
	"slices"

	"github.com/colorfleet/colorfleet/graph/format/internal/fault"
	"github.com/colorfleet/colorfleet/graph/format/internal/lists"
	"github.com/colorfleet/colorfleet/graph/format/internal/scan"
	"github.com/colorfleet/colorfleet/graph/format/internal/table"
	"github.com/colorfleet/colorfleet/internal/lazy"
)

// Adjacency lists: a row for each vertex, with its name and then its neighbors,
// or with the neighbors alone. Such rows can pass for edges with weights, so
// package lists says what the whole file must prove before they are believed.

func readAdjacencyList(in *scan.Input) (*File, error) {
	return withGuess(in, func(g *guess) (*File, error) {
		if f, err := guessUnnamedLists(g); f != nil || err != nil {
			return f, err
		}
		return g.readLists(lists.Of(g.Sample), lists.Nothing)
	})
}

func guessLists(g *guess) (*File, error) {
	l := lists.Of(g.Sample)
	if proof, likely := l.Needs(g.In.Hint == adjacencyListName || g.isFromNetworkX()); likely {
		return g.readLists(l, proof)
	}
	return nil, nil
}

// readProvenLists returns neither a file nor an error unless the whole file leaves no doubt.
func readProvenLists(g *guess) (*File, error) {
	l := lists.Of(g.Sample)
	if g.In.Columns != nil || table.NamesEnds(g.Header) || !l.HeadsDiffer() {
		return nil, nil
	}
	f, err := g.readLists(l, lists.Complete)
	if fault.IsRefusal(err) {
		return nil, nil
	}
	return f, err
}

func (g *guess) readLists(l *lists.Lists, proof lists.Proof) (*File, error) {
	f := &File{Format: adjacencyListName}
	scan.WarnOfTitle(f.warn, l.Title)
	read, err := l.Read(proof, f.warn)
	if read == nil {
		return nil, err
	}
	if f.take(read.Content); read.Heads < read.Names.Vertices {
		listsAll := g.isFromNetworkX() || l.IsMutual() || read.Unterminated && (l.HasEmptyLists() || g.In.Hint == adjacencyListName && !g.Whole)
		if g.Lists && !listsAll {
			return f, nil
		}
		return f, f.judgeMissingLists(read.Content, read.Heads, listsAll)
	}
	return f, nil
}

// judgeMissingLists refuses vertices that lack a row if the file's writer lists all, and otherwise warns of them.
func (f *File) judgeMissingLists(content table.Content, heads int, listsAll bool) error {
	if listsAll {
		return fault.Refuse(content.LastLine, "the file is cut short: it names %d vertices, and has lists for %d", content.Names.Vertices, heads)
	}
	f.warn("read as adjacency lists, of which %d of the %d vertices have none; the file may be cut short", content.Names.Vertices-heads, content.Names.Vertices)
	return nil
}

func guessUnnamedLists(g *guess) (*File, error) {
	for first := range 2 {
		graph, err := lists.ReadUnnamed(g.Sample, first)
		if err != nil {
			return nil, err
		}
		if graph != nil {
			return &File{Graph: graph, Format: adjacencyListName, FirstID: first}, nil
		}
	}
	return nil, nil
}

var networkXStamp = lazy.Regexp(`^# ?GMT \w{3} \w{3} +\d+ [\d:]+ \d{4}`)

// isFromNetworkX reports the comment that NetworkX writes above its lists, and not above its edge lists.
func (g *guess) isFromNetworkX() bool {
	return slices.ContainsFunc(slices.Collect(g.In.Above(3)), func(l scan.Line) bool { return networkXStamp().Match(l.Text) })
}
