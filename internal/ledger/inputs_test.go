package ledger

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"testing"
	"testing/iotest"
)

func TestCopyHashedAcrossBlocks(t *testing.T) {
	content := make([]byte, 9<<20)
	_, _ = rand.NewChaCha8([32]byte{}).Read(content)
	for _, size := range []int{0, 1, 32 << 10, 96 << 10, 96<<10 + 1, len(content)} {
		var copied bytes.Buffer
		sum, err := CopyHashed(t.Context(), &copied, iotest.HalfReader(bytes.NewReader(content[:size])))
		if want := fmt.Sprintf("%x", sha256.Sum256(content[:size])); err != nil || sum != want || !bytes.Equal(copied.Bytes(), content[:size]) {
			t.Errorf("%d bytes: copied %d with the sum %s, want %s; %v", size, copied.Len(), sum, want, err)
		}
		cut := io.MultiReader(bytes.NewReader(content[:size]), iotest.ErrReader(io.ErrUnexpectedEOF))
		if _, err := CopyHashed(t.Context(), io.Discard, cut); !errors.Is(err, io.ErrUnexpectedEOF) {
			t.Errorf("cut after %d bytes: got %v", size, err)
		}
	}
}
