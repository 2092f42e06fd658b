package format

import (
	"bytes"
	"regexp"
	"slices"

	"github.com/colorfleet/colorfleet/graph/format/internal/fault"
	"github.com/colorfleet/colorfleet/graph/format/internal/npy"
	"github.com/colorfleet/colorfleet/graph/format/internal/scan"
	"github.com/colorfleet/colorfleet/graph/format/internal/unpack"
	"github.com/colorfleet/colorfleet/internal/lazy"
)

// A signature marks content that could pass for an edge list of words, but is none.
type signature struct {
	pattern func() *regexp.Regexp
	cause   string
}

const (
	downloadAgain = ", not a graph: download the file again"
	convertFirst  = ", which cannot be read: convert it to an edge list or Matrix Market"
)

// failedDownloads are refused whatever format the user names.
var failedDownloads = []signature{
	{lazy.Regexp(`^version https://(git-lfs|hawser)\.github\.com/spec/`), `this is a Git LFS pointer, not a graph: fetch the file with "git lfs pull"`},
	{lazy.Regexp(`^(\.\./)*(/|\.git/)annex/objects/`), `this is a git-annex pointer, not a graph: fetch the file with "git annex get"`},
	{lazy.Regexp(`(?is)^\s*(<\?xml[^>]*>\s*|<!--.*?-->\s*)*<(!doctype\s+html|html|head|body|title|meta|script|h1|div|center)[\s>]`), "this is an HTML page" + downloadAgain},
	{lazy.Regexp(`^\s*(<\?xml[^>]*>\s*)?<Error>`), "this is a server's XML error message" + downloadAgain},
	{lazy.Regexp(`(?i)^\s*(HTTP/[\d.]+ \d{3}\b|(error:? *)?([45]\d\d:? *)?((page |file |entry )?not found|forbidden|unauthorized|access denied|bad gateway|internal server error|service unavailable|too many requests)\.?\s*$)`), "this is a server's error message" + downloadAgain},
}

var otherFormats = []signature{
	{lazy.Regexp(`(?i)^\s*<(\?xml|gexf)`), "this is GEXF or other XML than GraphML" + convertFirst},
	{lazy.Regexp(`^[\s\[]*\{\s*(\}|"[^"\d][^"]*"\s*:)`), "this is JSON" + convertFirst},
	{lazy.Regexp(`(?im)^\s*(strict\s+)?(di)?graph(\s+("[^"]*"|\w+))?\s*\{`), "this is a Graphviz file" + convertFirst},
}

// refuseNonGraph refuses what no reader should see.
func refuseNonGraph(in *scan.Input) error {
	start := in.Text[:min(len(in.Text), unpack.PeekBytes)]
	switch {
	case in.Whole && len(bytes.TrimSpace(in.Text)) == 0:
		return fault.Refuse(0, "the file is empty")
	case unpack.IsArchive(start):
		return fault.Refuse(0, "this is an archive within an archive or a compressed file: unpack the outer one")
	case unpack.StartsWith("7z\xbc\xaf", "Rar!\x1a", "\x04\x22\x4d\x18", "\x1f\x9d")(start):
		return fault.Refuse(0, "7z, rar, lz4 and .Z files cannot be read: unpack this one, or use gzip, zstd, xz, bzip2, tar or zip")
	case unpack.StartsWith(npy.Magic)(start):
		return fault.Refuse(0, "this is a single NumPy array: if it is a matrix, %s", saveAsNPZ)
	case unpack.StartsWith("%PDF-", "MATLAB 5", "MATLAB 7")(start):
		return fault.Refuse(0, "this is a PDF or MATLAB file, not one of the graph formats")
	}
	if at := bytes.IndexByte(start, 0); at >= 0 {
		return fault.Refuse(lineOf(start, at), "the file holds binary data, not one of the graph formats")
	}
	return refuseSigned(in, failedDownloads)
}

func refuseSigned(in *scan.Input, signatures []signature) error {
	start := in.Text[:min(len(in.Text), unpack.PeekBytes)]
	if at := slices.IndexFunc(signatures, func(s signature) bool { return s.pattern().Match(start) }); at >= 0 {
		return fault.Refuse(1, "%s", signatures[at].cause)
	}
	return nil
}

func lineOf(text []byte, offset int) int64 {
	return 1 + int64(bytes.Count(text[:offset], []byte{'\n'}))
}
