package xz

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/ulikunitz/xz"
)

var errTooLarge = errors.New("too large")

func unpack(packed []byte) ([]byte, error) {
	return io.ReadAll(io.LimitReader(NewReader(bufio.NewReader(bytes.NewReader(packed)), func(bytes int64) error {
		if bytes > 8<<20 {
			return errTooLarge
		}
		return nil
	}), 64<<20))
}

const smallText = "4 4\n2 3\n1 3\n1 2 4\n3\n1 3\n1 2 4\n3\n0000000000000000000000000000000\n"

// smallStream has two blocks.
func smallStream(t testing.TB) []byte {
	var packed bytes.Buffer
	w, err := xz.WriterConfig{DictCap: 4096, BlockSize: 50}.NewWriter(&packed)
	if err != nil {
		t.Fatal(err)
	}
	_, err = io.WriteString(w, smallText)
	if err := errors.Join(err, w.Close()); err != nil {
		t.Fatal(err)
	}
	return packed.Bytes()
}

func TestUnpacksWhatXZPacks(t *testing.T) {
	if _, err := exec.LookPath("xz"); err != nil {
		t.Skip("xz is not installed")
	}
	random := rand.New(rand.NewPCG(1, 2))
	var text []byte
	for range 2 { // numbers, noise that is stored as it is, and enough repeats to make the window slide
		for i := range 10000 {
			text = fmt.Appendln(text, i, i+random.IntN(9), random.IntN(1e5))
		}
		for range 150_000 {
			text = append(text, byte(random.Uint32()))
		}
		text = append(text, bytes.Repeat(text[:501+random.IntN(3000)], 3000)[:1_500_001]...)
	}
	for _, options := range []string{"-6", "-0 -C crc32", "-1 -C sha256 -T2 --block-size=1000000", "-C none --lzma2=preset=1,dict=4KiB,lc=0,lp=4,pb=4", "--lzma2=preset=1,lc=4,pb=0"} {
		cmd := exec.CommandContext(t.Context(), "xz", strings.Fields(options)...)
		cmd.Stdin = bytes.NewReader(text)
		packed, err := cmd.Output()
		if err != nil {
			t.Fatal(err)
		}
		if got, err := unpack(packed); err != nil || !bytes.Equal(got, text) {
			t.Errorf("xz %s: got %d bytes and %v, want the %d that were packed", options, len(got), err, len(text))
		}
	}
}

func TestStreamsInARow(t *testing.T) {
	stream := smallStream(t)
	if got, err := unpack(slices.Concat(stream, make([]byte, 8), stream, make([]byte, 4))); err != nil || string(got) != smallText+smallText {
		t.Errorf("got %q and %v", got, err)
	}
}

func TestEveryCutIsReported(t *testing.T) {
	stream := smallStream(t)
	packed := slices.Concat(stream, stream)
	for length := range packed {
		if _, err := unpack(packed[:length]); !errors.Is(err, io.ErrUnexpectedEOF) && length != len(stream) {
			t.Errorf("%d of %d bytes: got %v", length, len(packed), err)
		}
	}
}

func TestNoFlippedBitChangesTheText(t *testing.T) {
	stream := smallStream(t)
	for bit := range 8 * len(stream) {
		packed := slices.Clone(stream)
		packed[bit/8] ^= 1 << (bit % 8)
		if got, err := unpack(packed); err == nil && string(got) != smallText {
			t.Errorf("bit %d: got %q", bit, got)
		}
	}
}

// FuzzReader holds the reader to the library that writes xz.
func FuzzReader(f *testing.F) {
	f.Add(smallStream(f))
	f.Fuzz(func(t *testing.T, packed []byte) {
		got, err := unpack(packed)
		if err != nil {
			return
		}
		if other, err := xz.NewReader(bytes.NewReader(packed)); err == nil {
			if want, err := io.ReadAll(other); err == nil && !bytes.Equal(got, want) {
				t.Fatalf("got %q, want %q", got, want)
			}
		}
	})
}
