package naming

import (
	"context"
	"strconv"

	"github.com/colorfleet/colorfleet/graph/format/internal/fault"
	"github.com/colorfleet/colorfleet/internal/lazy"
)

// A census sorts labels by kind. Anything may be a label, but some mixtures point to damage.
type census struct {
	labels, integers, fractions, words int

	word            []byte // an example, by preference one that marks a missing value
	rounded, cutOff []byte // examples of ids that may have lost digits, and that have

	twinNumbers, twinWords twins
}

var missingValue = lazy.Regexp(`(?i)^(-|\?|n/?a|nan|null|none|-?inf(inity)?|#[a-z/0]+[!?]?)$`)

// takeCensus leaves the table unable to look labels up.
func (t *Table) takeCensus(ctx context.Context, threads int) (c census, err error) {
	const wordsToSearch = 100
	c.labels = t.Len()
	allPlain := true
	var plain []byte
	for i := range uint32(t.Len()) {
		label := t.at(i)
		switch n, isNumber := parseNumeral(label); {
		case !isNumber:
			if c.words++; c.words == 1 || c.words <= wordsToSearch && missingValue().Match(label) {
				c.word = label
			}
		case n.isInteger():
			c.integers++
			allPlain = allPlain && !n.isPadded() && label[0] != '+' && string(label) != "-0"
		default:
			var whole bool
			if plain, whole = n.appendPlain(plain[:0]); !whole && n.hasPoint {
				c.fractions++
			} else if n.isSpreadsheetRounded() {
				c.cutOff = label
			} else if whole && n.mayBeRounded() {
				c.rounded = label
			}
			allPlain = false
		}
	}
	if !allPlain || c.words > 0 && mayHoldTwinWords(t.text) {
		c.twinNumbers, c.twinWords, err = t.findTwins(ctx, threads)
	}
	return c, err
}

// hasStrayWords reports words so few that they are no names.
func (c census) hasStrayWords() bool {
	const numbersPerStrayWord = 10
	return c.words > 0 && (c.words*numbersPerStrayWord < c.labels || 2*c.words < c.labels && missingValue().Match(c.word))
}

func (c census) isOfNumbers() bool { return c.words == 0 || c.hasStrayWords() }

// judge warns of what is doubtful, and refuses what cannot be the graph that was meant.
func (c census) judge(warn fault.Warn) error {
	if c.cutOff != nil && c.isOfNumbers() {
		return fault.Refuse(0, "a spreadsheet has rounded ids such as %s to six digits, which merges vertices: format the columns as text and save the file again", fault.Excerpt(c.cutOff))
	}
	if c.rounded != nil && c.isOfNumbers() {
		warn("ids such as %s were written as floating-point numbers and may have lost digits, which would merge or split vertices", fault.Excerpt(c.rounded))
	}
	if t := c.twinNumbers; t.first != nil {
		if Key(t.first) == string(t.first) && len(t.first) < len(t.second) {
			t.first, t.second = t.second, t.first
		}
		warn("the labels %s and %s spell one number, and were kept as two vertices", fault.Excerpt(t.first), fault.Excerpt(t.second))
	}
	if t := c.twinWords; t.first != nil {
		warn("the labels %s and %s differ only in letter case, width or Unicode normalization, and were kept as two vertices", spelledOut(t.first), spelledOut(t.second))
	}
	if c.hasStrayWords() {
		warn("%d of the %d labels are not numbers, such as %s; they were read as vertices, but may be missing values, damage or a footer", c.words, c.labels, fault.Excerpt(c.word))
	}
	if 2*c.fractions > c.labels {
		warn("most labels are fractions, as coordinates or weights would be; --columns chooses other columns")
	}
	return nil
}

// spelledOut adds the code points to a label that has a combining mark, since its twin looks the same.
func spelledOut(label []byte) string {
	const longest = 60
	if len(label) <= longest && combiningMark().Match(label) {
		return fault.Excerpt(label) + " (" + strconv.QuoteToASCII(string(label)) + ")"
	}
	return fault.Excerpt(label)
}

var combiningMark = lazy.Regexp(`\p{Mn}`)
