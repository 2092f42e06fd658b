package naming

import (
	"bytes"
	"context"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/colorfleet/colorfleet/internal/csr"
)

// Twins are two labels that a person would take for one. They are zero if there are none.
type twins struct{ first, second []byte }

// findTwins returns the first twins among the numbers, and among the words. It uses up the table's slots.
func (t *Table) findTwins(ctx context.Context, threads int) (numbers, words twins, err error) {
	const labelsPerPart = 1 << 14
	hashes := make([]uint32, t.Len())
	err = csr.Each(ctx, threads, len(hashes)/labelsPerPart+1, func(_, part int) error {
		var folded []byte
		for i := part * labelsPerPart; i < min(len(hashes), (part+1)*labelsPerPart); i++ {
			folded = appendFolded(folded[:0], t.at(uint32(i)))
			hashes[i] = t.hash(folded)
		}
		return nil
	})
	clear(t.slots)
	mask := len(t.slots) - 1
	var own, other []byte
labels:
	for i, hash := range hashes {
		at := int(hash) & mask
		for ; t.slots[at] != 0 && err == nil; at = (at + 1) & mask {
			if uint32(t.slots[at]>>32) != hash {
				continue
			}
			pair := twins{t.at(uint32(t.slots[at]) - 1), t.at(uint32(i))}
			if own, other = appendFolded(own[:0], pair.first), appendFolded(other[:0], pair.second); bytes.Equal(own, other) {
				if pair.areNumbers() {
					numbers = numbers.or(pair)
				} else {
					words = words.or(pair)
				}
				continue labels
			}
		}
		t.slots[at] = uint64(hash)<<32 | uint64(i+1)
	}
	return numbers, words, err
}

func (t twins) or(later twins) twins {
	if t.first == nil {
		return later
	}
	return t
}

func (t twins) areNumbers() bool {
	_, first := parseNumeral(t.first)
	_, second := parseNumeral(t.second)
	return first && second
}

// appendFolded appends what twins have in common: a number's value, or a word without its case, width and composition.
func appendFolded(dst, label []byte) []byte {
	if n, ok := parseNumeral(label); ok {
		dst, _ = n.appendPlain(dst)
		return dst
	}
	start, all := len(dst), byte(0)
	for _, b := range label {
		if all |= b; b-'A' < 26 {
			b += 'a' - 'A'
		}
		dst = append(dst, b)
	}
	if all < utf8.RuneSelf || !utf8.Valid(label) { // an 8-bit code page's letters are not known
		return dst
	}
	dst = dst[:start]
	for rest := norm.NFKC.Bytes(label); len(rest) > 0; {
		r, size := utf8.DecodeRune(rest)
		if r, rest = unicode.ToLower(unicode.ToUpper(r)), rest[size:]; r == 'ß' {
			dst = append(dst, "ss"...)
		} else {
			dst = utf8.AppendRune(dst, r)
		}
	}
	return dst
}

// mayHoldTwinWords rules twins out cheaply for the many files in which no letter has both cases.
func mayHoldTwinWords(text []byte) bool {
	var seen [256]bool
	for _, b := range text {
		seen[b] = true
	}
	for b, present := range seen {
		if present && (b >= utf8.RuneSelf || 'A' <= b && b <= 'Z' && seen[b+'a'-'A']) {
			return true
		}
	}
	return false
}
