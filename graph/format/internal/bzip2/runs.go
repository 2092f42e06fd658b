package bzip2

import (
	"encoding/binary"
	"hash/crc32"
	"math/bits"
)

// runLength equal bytes are followed by a count of how many more there are.
const runLength = 4

// A runText expands its runs as it is read, since a block can grow to 45 MB.
type runText struct {
	shrunk []byte
	counts []int32 // where the counts stand in shrunk

	at, passed int // bytes and counts that have been read
	repeats    int // still owed of the last run
}

func (t *runText) reset(shrunk []byte) {
	counts := t.counts[:0]
	for i := 0; i+runLength < len(shrunk); i++ {
		if word := binary.LittleEndian.Uint32(shrunk[i:]); word == bits.RotateLeft32(word, 8) {
			i += runLength
			counts = append(counts, int32(i))
		}
	}
	*t = runText{shrunk: shrunk, counts: counts}
}

func (t *runText) read(p []byte) (n int) {
	for n < len(p) && (t.at < len(t.shrunk) || t.repeats > 0) {
		switch {
		case t.repeats > 0:
			count := min(t.repeats, len(p)-n)
			fill(p[n:], count, t.shrunk[t.at-2])
			n, t.repeats = n+count, t.repeats-count
		case t.passed == len(t.counts):
			count := copy(p[n:], t.shrunk[t.at:])
			n, t.at = n+count, t.at+count
		case t.at < int(t.counts[t.passed]):
			count := copy(p[n:], t.shrunk[t.at:t.counts[t.passed]])
			n, t.at = n+count, t.at+count
		default:
			t.repeats, t.at, t.passed = int(t.shrunk[t.at]), t.at+1, t.passed+1
		}
	}
	return n
}

// checksum returns bzip2's CRC of what is left to read. That is the usual CRC-32
// with all bits in reverse order, and processors have instructions for the usual one.
func (t *runText) checksum() uint32 {
	var sum uint32
	rest, buffer := *t, make([]byte, 16<<10)
	for n := rest.read(buffer); n > 0; n = rest.read(buffer) {
		for i := 0; i < n; i += 8 {
			binary.BigEndian.PutUint64(buffer[i:], bits.Reverse64(binary.LittleEndian.Uint64(buffer[i:])))
		}
		sum = crc32.Update(sum, crc32.IEEETable, buffer[:n])
	}
	return bits.Reverse32(sum)
}
