package format

import (
	"bytes"
	"regexp"
	"strconv"
)

// A census sorts labels by kind. Anything may be a label, but some mixtures point to damage.
type census struct {
	labels, integers, fractions, words int

	word []byte // an example, by preference one that marks a missing value
	twin []byte // a number that is also there in its plain spelling
}

var missingValue = regexp.MustCompile(`(?i)^(-|\?|n/?a|nan|null|none|-?inf(inity)?|#[a-z/0]+[!?]?)$`)

func (t *nameTable) takeCensus() census {
	const wordsToSearch = 100
	c := census{labels: t.Len()}
	for i := range uint32(t.Len()) {
		label := t.at(i)
		if !isDecimal(label) {
			if c.words++; c.words == 1 || c.words <= wordsToSearch && missingValue.Match(label) {
				c.word = label
			}
			continue
		}
		if isInteger(label) {
			c.integers++
		} else if _, whole := wholeNumber(label); !whole {
			c.fractions += bytes.Count(label, []byte{'.'})
			continue
		}
		if plain := plainSpelling(label); c.twin == nil && !bytes.Equal(plain, label) && *t.find(plain, t.hash(plain)) != 0 {
			c.twin = label
		}
	}
	return c
}

func (c census) warn(f *File) {
	const numbersPerStrayWord = 10
	if c.twin != nil {
		f.warn("the labels %s and %s spell one number, and were kept as two vertices", excerpt(c.twin), excerpt(plainSpelling(c.twin)))
	}
	if c.words > 0 && (c.words*numbersPerStrayWord < c.labels || 2*c.words < c.labels && missingValue.Match(c.word)) {
		f.warn("%d of the %d labels are not numbers, such as %s; they were read as vertices, but may be missing values, damage or a footer", c.words, c.labels, excerpt(c.word))
	}
	if 2*c.fractions > c.labels {
		f.warn("most labels are fractions, as coordinates or weights would be; --columns chooses other columns")
	}
}

// plainSpelling writes a whole number with no plus sign, leading zero, point or exponent.
func plainSpelling(number []byte) []byte {
	if !isInteger(number) || number[0] == '-' && len(number) < 16 {
		value, _ := wholeNumber(number)
		return strconv.AppendInt(nil, value, 10)
	}
	if plain := bytes.TrimLeft(number, "+0"); len(plain) > 0 {
		return plain
	}
	return []byte{'0'}
}
