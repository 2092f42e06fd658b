package runner

import (
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"os"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/colorfleet/colorfleet/graph"
	"github.com/colorfleet/colorfleet/internal/coloring"
	"github.com/colorfleet/colorfleet/internal/csr"
	"github.com/colorfleet/colorfleet/internal/instance"
	"github.com/colorfleet/colorfleet/results"
)

// A cache entry is one file: the header's length and checksum, the header in
// JSON, the arrays of a graph or a matrix as they lie in memory, and the stored form
// of the vertex names. Every byte is under a checksum that is tested on each read.
const (
	entryFormat   = "2"
	preambleSize  = 8
	maxHeaderSize = 16 << 20
	blockSize     = 4 << 20
)

var (
	errDamaged = errors.New("the cached graph is damaged")
	castagnoli = crc32.MakeTable(crc32.Castagnoli)
)

type entryHeader struct {
	Key    string
	SHA256 string
	results.GraphFacts
	// Shapes has a graph's rows, or a matrix's rows and then, unless they are the same, its columns.
	Shapes   []shape
	IsMatrix bool
	// BlockSums has one checksum for each block, so that all cores can load and check.
	BlockSums  []uint32
	LabelsSize int64
	LabelsSum  uint32

	size int64
}

type shape struct{ Lines, Entries int64 }

func (h *entryHeader) csrSize() (size int64) {
	for _, s := range h.Shapes {
		size += 8*(s.Lines+1) + 4*s.Entries
	}
	return size
}

func checksum(data []byte) uint32 { return crc32.Checksum(data, castagnoli) }

func blocks(arrays []csr.Lines) (all [][]byte) {
	for _, lines := range arrays {
		all = slices.AppendSeq(all, slices.Chunk(csr.Memory(lines.Offsets), blockSize))
		all = slices.AppendSeq(all, slices.Chunk(csr.Memory(lines.Indices), blockSize))
	}
	return all
}

func arraysOf(in *instance.Instance) []csr.Lines {
	if in.Matrix == nil {
		offsets, neighbors := in.Graph.CSR()
		return []csr.Lines{{Offsets: offsets, Indices: neighbors}}
	}
	rows, columns := (*csr.Pattern)(in.Matrix).Lines()
	if slices.Equal(rows.Offsets, columns.Offsets) && slices.Equal(rows.Indices, columns.Indices) {
		return []csr.Lines{rows}
	}
	return []csr.Lines{rows, columns}
}

func writeEntry(path string, header entryHeader, in *instance.Instance, labels []byte) error {
	arrays := arraysOf(in)
	for _, lines := range arrays {
		header.Shapes = append(header.Shapes, shape{int64(lines.Len()), int64(len(lines.Indices))})
	}
	header.IsMatrix = in.Matrix != nil
	body := blocks(arrays)
	for _, block := range body {
		header.BlockSums = append(header.BlockSums, checksum(block))
	}
	header.LabelsSize, header.LabelsSum = int64(len(labels)), checksum(labels)
	text, err := json.Marshal(header)
	if err != nil {
		return err
	}
	preamble := binary.LittleEndian.AppendUint32(nil, uint32(len(text)))
	preamble = binary.LittleEndian.AppendUint32(preamble, checksum(text))

	file, err := os.Create(path)
	if err != nil {
		return err
	}
	for _, part := range slices.Concat([][]byte{preamble, text}, body, [][]byte{labels}) {
		if _, err = file.Write(part); err != nil {
			break
		}
	}
	return errors.Join(err, file.Close())
}

// readEntry opens an entry, checks its header and lets read at the rest. Any error means errDamaged.
func readEntry(path, key string, read func(io.ReaderAt, *entryHeader) error) error {
	file, err := os.Open(path)
	if err == nil {
		defer func() { _ = file.Close() }()
		var header *entryHeader
		if header, err = readHeader(file, key); err == nil {
			err = read(file, header)
		}
	}
	if err != nil {
		return fmt.Errorf("%w: %s: %w", errDamaged, path, err)
	}
	return nil
}

func readHeader(file io.ReaderAt, key string) (*entryHeader, error) {
	var preamble [preambleSize]byte
	if _, err := file.ReadAt(preamble[:], 0); err != nil {
		return nil, err
	}
	text := make([]byte, min(binary.LittleEndian.Uint32(preamble[:]), maxHeaderSize))
	if err := readChecked(file, text, preambleSize, binary.LittleEndian.Uint32(preamble[4:])); err != nil {
		return nil, err
	}
	header := entryHeader{size: preambleSize + int64(len(text))}
	if err := json.Unmarshal(text, &header); err != nil {
		return nil, err
	}
	if header.Key != key {
		return nil, errors.New("it holds another graph")
	}
	return &header, nil
}

func readChecked(file io.ReaderAt, into []byte, at int64, sum uint32) error {
	if _, err := file.ReadAt(into, at); err != nil {
		return err
	}
	if checksum(into) != sum {
		return fmt.Errorf("wrong checksum for the %d bytes at %d", len(into), at)
	}
	return nil
}

func loadEntry(path, key string, rule instance.Rule) (*instance.Instance, error) {
	in := &instance.Instance{Rule: rule}
	return in, readEntry(path, key, func(file io.ReaderAt, header *entryHeader) error {
		var arrays []csr.Lines
		for _, s := range header.Shapes {
			arrays = append(arrays, csr.Lines{Offsets: csr.Make[int64](int(s.Lines + 1)), Indices: csr.Make[uint32](int(s.Entries))})
		}
		var readers errgroup.Group
		readers.SetLimit(runtime.GOMAXPROCS(0))
		next := header.size
		for i, block := range blocks(arrays) {
			at := next
			readers.Go(func() error { return readChecked(file, block, at, header.BlockSums[i]) })
			next += int64(len(block))
		}
		if err := readers.Wait(); err != nil {
			return err
		}
		if rows := arrays[0]; header.IsMatrix {
			in.Matrix = (*graph.Pattern)(csr.TrustPattern(rows, arrays[len(arrays)-1]))
		} else {
			in.Graph = (*graph.Graph)(csr.Trust(rows.Offsets, rows.Indices))
		}
		return nil
	})
}

func loadLabels(path, key string) (labels []byte, err error) {
	err = readEntry(path, key, func(file io.ReaderAt, header *entryHeader) error {
		labels = make([]byte, header.LabelsSize)
		return readChecked(file, labels, header.size+header.csrSize(), header.LabelsSum)
	})
	return labels, err
}

// loadNames returns the vertices' names as the input spells them.
func loadNames(path, key string) (coloring.Names, error) {
	header, err := loadHeader(path, key)
	if err != nil {
		return nil, err
	}
	if header.LabelsSize == 0 {
		return coloring.Numbered(header.FirstVertex), nil
	}
	stored, err := loadLabels(path, key)
	if err != nil {
		return nil, err
	}
	return coloring.DecodeNames(stored, header.Vertices)
}

func loadHeader(path, key string) (header *entryHeader, err error) {
	err = readEntry(path, key, func(_ io.ReaderAt, found *entryHeader) error {
		header = found
		return nil
	})
	return header, err
}
