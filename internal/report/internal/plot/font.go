package plot

import (
	"strings"
	"sync"
	"unicode"

	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"golang.org/x/image/font"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"

	"github.com/colorfleet/colorfleet/internal/report/internal/phrase"
)

// fontFamilies have the same widths, so that a layout holds in whichever of them shows an SVG.
const fontFamilies = "Helvetica, Arial, 'Liberation Sans', sans-serif"

// advances has the width, as a share of the font's size, of each character that the embedded font can set.
// It is read on first use, since every run's process starts this same binary.
var advances = sync.OnceValue(func() map[rune]float64 {
	face, err := sfnt.Parse(liberationsansregular.TTF)
	if err != nil {
		panic(err)
	}
	const lastSymbol, scale = 0x26ff, 1000
	var buffer sfnt.Buffer
	widths := map[rune]float64{}
	for r := ' '; r <= lastSymbol; r++ {
		glyph, err := face.GlyphIndex(&buffer, r)
		// The font has Hebrew, but nothing here would set it from right to left.
		if err != nil || glyph == 0 || unicode.Is(unicode.Hebrew, r) {
			continue
		}
		if advance, err := face.GlyphAdvance(&buffer, glyph, fixed.I(scale), font.HintingNone); err == nil {
			widths[r] = float64(advance.Round()) / scale
		}
	}
	return widths
})

// spell returns words as the medium can show them.
func (m Medium) spell(words string) string {
	if !m.ownFont {
		return words
	}
	var out strings.Builder
	for _, r := range words {
		if _, has := advances()[r]; has {
			out.WriteRune(r)
		} else {
			out.WriteString(phrase.CodePoint(r))
		}
	}
	return out.String()
}

// width takes a character from another font to be a square, as those of Chinese are.
func (m Medium) width(words string, t tone) float64 {
	sum := 0.0
	for _, r := range m.spell(words) {
		advance, has := advances()[r]
		if !has {
			advance = 1
		}
		sum += advance
	}
	return sum * t.size
}

// wrap breaks words into lines of at most some width, at spaces where it can.
func (m Medium) wrap(words string, t tone, room float64) []string {
	var lines []string
	start, space, used := 0, -1, 0.0
	for i, r := range words {
		if r == ' ' {
			space = i
		}
		if used += m.width(string(r), t); used > room && i > start {
			end, next := i, i
			if space > start {
				end, next = space, space+1
			}
			lines, start = append(lines, words[start:end]), next
			used = m.width(words[min(start, i):i]+string(r), t)
		}
	}
	return append(lines, words[start:])
}

// shorten cuts the end off words that are wider than some room.
func (m Medium) shorten(words string, t tone, room float64) string {
	if m.width(words, t) <= room {
		return words
	}
	return m.wrap(words, t, room-m.width("…", t))[0] + "…"
}
