package bzip2

import (
	"bytes"
	stdbzip2 "compress/bzip2"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"os/exec"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
)

// Go has no bzip2 writer. These two streams are bzip2's own, of nothing and of smallText.
const (
	emptyStream = "BZh9\x17rE8P\x90\x00\x00\x00\x00"
	smallStream = "\x42\x5a\x68\x39\x31\x41\x59\x26\x53\x59\x81\x16\xb6\xfa\x00\x00\x0e\x59\x80\x00\x14\x42\x00\x7c\x00\x3f\xff\xff\xf0\x20" +
		"\x00\x54\x63\x26\x26\x98\x4d\x31\x30\x13\x4c\x04\x35\x40\xf2\x4d\x34\x01\x82\x00\x21\xa9\x7c\x88\xa4\xca\xc2\xad\x86\xca" +
		"\x0c\x00\x44\x05\xad\xb9\xd7\xe1\x8e\x59\xe9\xae\xcf\x84\x65\x3d\xf8\xe7\xae\xfc\xf7\x3a\x17\x72\x45\x38\x50\x90\x81\x16" +
		"\xb6\xfa"
	smallText = "4 4\n2 3\n1 3\n1 2 4\n3\n% 0000000000000000 abcdefghijklmnopqrstuvwxyz\n"
)

func unpack(packed []byte, threads int) ([]byte, error) {
	return io.ReadAll(NewReader(bytes.NewReader(packed), threads))
}

func pack(t *testing.T, text []byte, level string) []byte {
	t.Helper()
	if _, err := exec.LookPath("bzip2"); err != nil {
		t.Skip("bzip2 is not installed")
	}
	cmd := exec.CommandContext(t.Context(), "bzip2", level)
	cmd.Stdin = bytes.NewReader(text)
	packed, err := cmd.Output()
	if err != nil {
		t.Fatal(err)
	}
	return packed
}

func randomText(length int, piece func(*rand.Rand) []byte) []byte {
	random := rand.New(rand.NewPCG(1, 2))
	var text []byte
	for len(text) < length {
		text = append(text, piece(random)...)
	}
	return text
}

// magicText has just those bytes for which a block's list of bytes in use spells a block's magic number.
func magicText(length int) []byte {
	var inUse []byte
	for bit := range magicBits {
		if uint64(blockMagic)>>(magicBits-1-bit)&1 == 1 {
			inUse = append(inUse, byte(bit))
		}
	}
	return randomText(length, func(r *rand.Rand) []byte {
		r.Shuffle(len(inUse), func(i, j int) { inUse[i], inUse[j] = inUse[j], inUse[i] })
		return inUse
	})
}

func TestUnpacksWhatBzip2Packs(t *testing.T) {
	for name, text := range map[string][]byte{
		"one byte": []byte("x"),
		"numbers":  randomText(1_000_000, func(r *rand.Rand) []byte { return fmt.Appendln(nil, r.IntN(1e6), r.IntN(100)*1000) }),
		"noise":    randomText(250_000, func(r *rand.Rand) []byte { return []byte{byte(r.Uint32())} }),
		"skewed":   randomText(250_000, func(r *rand.Rand) []byte { return []byte{byte(r.ExpFloat64() * 3)} }),
		"runs":     randomText(1_000_000, func(r *rand.Rand) []byte { return bytes.Repeat([]byte{byte(r.IntN(5))}, r.IntN(9)*r.IntN(40)) }),
		"one run":  make([]byte, 6_000_000),
		"periodic": bytes.Repeat([]byte("1 2\n"), 10_000),
		"magic":    magicText(350_000),
	} {
		t.Run(name, func(t *testing.T) {
			for level, threads := range map[string]int{"-1": 3, "-9": 1} {
				if got, err := unpack(pack(t, text, level), threads); err != nil || !bytes.Equal(got, text) {
					t.Errorf("bzip2 %s: got %d bytes and %v, want the %d that were packed", level, len(got), err, len(text))
				}
			}
		})
	}
}

func TestMagicTextHasMagicWithinItsBlock(t *testing.T) {
	packed := pack(t, magicText(1000), "-1")
	if findBlockMagic(packed, findBlockMagic(packed, 0)+1) < 0 {
		t.Error("the one block has no second magic number")
	}
}

func TestStreamsInARow(t *testing.T) {
	packed := iotest.OneByteReader(strings.NewReader(smallStream + emptyStream + smallStream))
	if err := iotest.TestReader(NewReader(packed, 2), []byte(smallText+smallText)); err != nil {
		t.Error(err)
	}
}

func TestEveryCutIsReported(t *testing.T) {
	const packed = smallStream + smallStream
	for length := range len(packed) {
		if _, err := unpack([]byte(packed[:length]), 2); !errors.Is(err, io.ErrUnexpectedEOF) && length != len(smallStream) {
			t.Errorf("%d of %d bytes: got %v", length, len(packed), err)
		}
	}
}

func TestNoFlippedBitChangesTheText(t *testing.T) {
	for bit := range 8 * len(smallStream) {
		packed := []byte(smallStream)
		packed[bit/8] ^= 1 << (bit % 8)
		if got, err := unpack(packed, 1); err == nil && string(got) != smallText {
			t.Errorf("bit %d: got %q", bit, got)
		}
	}
}

func TestALostBlockIsNoticed(t *testing.T) {
	end := []byte(emptyStream[4:])
	end[len(end)-1] = 1 // the checksum of a block that is not there
	if _, err := unpack(slices.Concat([]byte("BZh9"), end), 1); err == nil || !strings.Contains(err.Error(), "stream's checksum") {
		t.Errorf("got %v, want a wrong checksum", err)
	}
}

func TestTheSourcesErrorComesThrough(t *testing.T) {
	broken := errors.New("broken disk")
	for _, length := range []int{2, 30, len(smallStream)} {
		source := io.MultiReader(strings.NewReader(smallStream[:length]), iotest.ErrReader(broken))
		if _, err := io.ReadAll(NewReader(source, 2)); !errors.Is(err, broken) {
			t.Errorf("after %d bytes: got %v", length, err)
		}
	}
}

// FuzzReader holds the reader to the standard library's.
func FuzzReader(f *testing.F) {
	f.Add([]byte(smallStream))
	f.Add([]byte(emptyStream + smallStream))
	f.Fuzz(func(t *testing.T, packed []byte) {
		got, err := unpack(packed, 2)
		want, wantErr := io.ReadAll(stdbzip2.NewReader(bytes.NewReader(packed)))
		if err == nil && wantErr == nil && !bytes.Equal(got, want) {
			t.Fatalf("got %q, want %q", got, want)
		}
		if err == nil && wantErr != nil && strings.Contains(wantErr.Error(), "checksum") {
			t.Fatalf("accepted, but %v", wantErr)
		}
	})
}
