package format

import (
	"github.com/colorfleet/colorfleet/graph/format/internal/fault"
	"github.com/colorfleet/colorfleet/graph/format/internal/scan"
	"github.com/colorfleet/colorfleet/graph/format/internal/table"
)

// A rule is one way to understand rows that bear no format's marks.
type rule struct {
	name   string // as the manual has it
	format string
	// certain is set for the rules that also hold where the user or a comment has said that each row is an edge.
	certain bool
	// read returns neither a file nor an error if the rule does not apply, or the rest of the file disproves it.
	read func(*guess) (*File, error)
}

// rules is all the guessing that is done on a table. The first rule that applies decides.
func rules() []rule {
	return []rule{
		{"chosen columns", edgeListName, true, edgesBy((*table.Sample).EndsAsChosen)},
		{"matrix", adjacencyMatrixName, false, guessAdjacencyMatrix},
		{"two rows", edgeListName, false, guessTwoRows},
		{"named ends", edgeListName, true, edgesBy((*table.Sample).EndsAsNamed)},
		{"counted lists", multilineName, false, guessMultiline},
		{"relations", sifName, false, guessSIF},
		{"unnamed lists", adjacencyListName, false, guessUnnamedLists},
		{"lists", adjacencyListName, false, guessLists},
		{"other header", edgeListName, true, edgesBy((*table.Sample).EndsByElimination)},
		{"times", edgeListName, false, edgesBy((*table.Sample).EndsAfterTimes)},
		{"row numbers", edgeListName, false, edgesBy((*table.Sample).EndsAfterRowNumbers)},
		{"first two", edgeListName, true, edgesBy((*table.Sample).FirstTwoAsEnds)},
	}
}

// A guess is a table on its way through the rules.
type guess struct {
	*table.Sample
	// declared is set if a comment says, as SNAP's and KONECT's do, that the rows are edges.
	declared bool
	// uneven is set if a reading as edges has left cells unread that could be neighbors.
	uneven bool
	// doubts holds the warnings that go with a reading as edges.
	doubts File
}

// readTable reads rows of any kind.
func readTable(in *scan.Input) (*File, error) { return readByRules(in, "") }

// readEdgeList reads rows that the user has called an edge list.
func readEdgeList(in *scan.Input) (*File, error) { return readByRules(in, edgeListName) }

// readByRules keeps to the rules of one format, if that is given.
func readByRules(in *scan.Input, format string) (*File, error) {
	return withGuess(in, func(g *guess) (f *File, err error) {
		g.readDeclaration()
		for _, r := range rules() {
			if format != "" && r.format != format || g.declared && !r.certain {
				continue
			}
			if f, err = r.read(g); f == nil && err == nil {
				continue
			}
			if r.format != edgeListName {
				return f, asFormat(err, r.format+`, by the rule "`+r.name+`"`)
			}
			break
		}
		// The first rows of adjacency lists can be as even as an edge list's.
		if format == "" && !g.Whole && !g.declared && (g.uneven || fault.IsRefusal(err)) {
			if lists, listsErr := readProvenLists(g); lists != nil || listsErr != nil {
				return lists, listsErr
			}
		}
		return f, err
	})
}

// withGuess samples the text, with its punctuation taken out, for a reader.
func withGuess(in *scan.Input, read func(*guess) (*File, error)) (*File, error) {
	sample, err := table.Look(in)
	if err != nil {
		return nil, err
	}
	f, err := read(&guess{Sample: sample})
	return f, sample.Place(err)
}

// take gives f a table's graph and labels.
func (f *File) take(content table.Content) {
	f.Graph = content.Graph
	f.setNames(content.Names)
}
