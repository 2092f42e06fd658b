package ledger

import (
	"crypto/sha256"
	"encoding/hex"
	"strings"

	"github.com/colorfleet/colorfleet/results"
)

// maxNameLength leaves room under the 255 bytes that file systems, and servers backed by them, allow.
const maxNameLength = 120

// Digest returns 64 hex digits that identify a list of texts.
func Digest(texts ...string) string {
	sum := sha256.Sum256([]byte(strings.Join(texts, "\x00")))
	return hex.EncodeToString(sum[:])
}

// SafeName makes users' text safe as one part of a key, path or URL.
// It returns text unchanged if it is a plain name, and otherwise a readable
// likeness that starts with a digest, so that different texts stay apart and keep their extension.
func SafeName(text string) string {
	plain := strings.Map(func(r rune) rune {
		if 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z' || '0' <= r && r <= '9' || strings.ContainsRune("._-=", r) {
			return r
		}
		return '_'
	}, text)
	if plain == text && text != "" && len(text) <= maxNameLength && !strings.ContainsAny(text[:1], ".-=") && !strings.HasSuffix(text, ".") {
		return text
	}
	return MarkedName(text, strings.TrimRight(plain[max(0, len(plain)-maxNameLength):], "."))
}

// MarkedName returns name behind a short digest of text.
func MarkedName(text, name string) string { return Digest(text)[:8] + "-" + name }

// TallyKey holds a summary of a finished sweep's results, which spares reading them all.
func TallyKey(id string) string { return results.SweepFolder(id) + "tally.json" }

// OwnKeys returns the objects that lie directly in a sweep's folder.
func OwnKeys(id string) []string {
	return []string{results.SweepKey(id), results.CanceledKey(id), TallyKey(id)}
}
