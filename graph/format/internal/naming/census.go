package naming

import (
	"bytes"
	"regexp"
	"strconv"

	"github.com/colorfleet/colorfleet/graph/format/internal/fault"
	"github.com/colorfleet/colorfleet/graph/format/internal/scan"
)

// A census sorts labels by kind. Anything may be a label, but some mixtures point to damage.
type census struct {
	labels, integers, fractions, words int

	word []byte // an example, by preference one that marks a missing value
	twin []byte // a number that is also there in its plain spelling
}

var missingValue = regexp.MustCompile(`(?i)^(-|\?|n/?a|nan|null|none|-?inf(inity)?|#[a-z/0]+[!?]?)$`)

func (t *Table) takeCensus() census {
	const wordsToSearch = 100
	c := census{labels: t.Len()}
	for i := range uint32(t.Len()) {
		label := t.at(i)
		if !scan.IsDecimal(label) {
			if c.words++; c.words == 1 || c.words <= wordsToSearch && missingValue.Match(label) {
				c.word = label
			}
			continue
		}
		if scan.IsInteger(label) {
			c.integers++
		} else if _, whole := scan.WholeNumber(label); !whole {
			c.fractions += bytes.Count(label, []byte{'.'})
			continue
		}
		if plain := plainSpelling(label); c.twin == nil && !bytes.Equal(plain, label) && *t.find(plain, t.hash(plain)) != 0 {
			c.twin = label
		}
	}
	return c
}

func (c census) warn(warn fault.Warn) {
	const numbersPerStrayWord = 10
	if c.twin != nil {
		warn("the labels %s and %s spell one number, and were kept as two vertices", fault.Excerpt(c.twin), fault.Excerpt(plainSpelling(c.twin)))
	}
	if c.words > 0 && (c.words*numbersPerStrayWord < c.labels || 2*c.words < c.labels && missingValue.Match(c.word)) {
		warn("%d of the %d labels are not numbers, such as %s; they were read as vertices, but may be missing values, damage or a footer", c.words, c.labels, fault.Excerpt(c.word))
	}
	if 2*c.fractions > c.labels {
		warn("most labels are fractions, as coordinates or weights would be; --columns chooses other columns")
	}
}

// plainSpelling writes a whole number with no plus sign, leading zero, point or exponent.
func plainSpelling(number []byte) []byte {
	if !scan.IsInteger(number) || number[0] == '-' && len(number) < 16 {
		value, _ := scan.WholeNumber(number)
		return strconv.AppendInt(nil, value, 10)
	}
	if plain := bytes.TrimLeft(number, "+0"); len(plain) > 0 {
		return plain
	}
	return []byte{'0'}
}
