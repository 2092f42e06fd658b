// Package tex turns any printable text into LaTeX that is ASCII, and that pdflatex sets in its basic fonts.
package tex

import (
	"math"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/colorfleet/colorfleet/internal/report/internal/phrase"
)

// Text returns the LaTeX for one line of text.
func Text(text string) string { return escape(text, math.MaxInt) }

// Paragraph is Text that may break anywhere in a long word, as a file's name can be.
func Paragraph(text string) string {
	const longestWord = 14
	return escape(text, longestWord)
}

func escape(text string, longestWord int) string {
	var out strings.Builder
	for i, word := range strings.Split(settable(text), " ") {
		out.WriteString(phrase.When(i > 0, " "))
		runes := []rune(word)
		for j, r := range runes {
			switch {
			case j > 0 && len(runes) > longestWord && strings.ContainsRune("/_.=>", runes[j-1]):
				out.WriteString(`\allowbreak{}`)
			case j > 0 && len(runes) > longestWord && j%4 == 0:
				// The least penalty makes TeX break at punctuation instead, wherever that takes no more lines.
				out.WriteString(`\penalty1{}`)
			case j > 0 && strings.ContainsRune("-',", r) && r == runes[j-1]:
				// Two of these would make a dash or a quotation mark.
				out.WriteString("{}")
			}
			out.WriteString(command(r))
		}
	}
	return out.String()
}

// settable spells out the characters that the fonts lack, and cuts the middle
// out of a text so long that one row of a table would not fit on a page.
func settable(text string) string {
	const longest = 400
	var runes []rune
	for _, r := range norm.NFC.String(text) {
		if command(r) != "" {
			runes = append(runes, r)
		} else {
			runes = append(runes, []rune(phrase.CodePoint(r))...)
		}
	}
	if len(runes) > longest {
		return string(runes[:longest/2]) + "…" + string(runes[len(runes)-longest/2:])
	}
	return string(runes)
}

// command returns the LaTeX for a character, or "" if there is none.
func command(r rune) string {
	if symbol, has := symbols[r]; has {
		return symbol
	}
	if r >= ' ' && r <= '~' {
		return string(r)
	}
	if parts := []rune(norm.NFD.String(string(r))); len(parts) == 2 && parts[0] <= 'z' && unicode.IsLetter(parts[0]) && accents[parts[1]] != "" {
		letter := string(parts[0])
		if (letter == "i" || letter == "j") && accents[parts[1]] != `\c` && accents[parts[1]] != `\d` {
			letter = `\` + letter
		}
		return accents[parts[1]] + "{" + letter + "}"
	}
	return ""
}

// symbols avoids the commands that need the text companion fonts, which a small installation has only as bitmaps.
// Brackets and the star have braces, as the end of the row before would take them for its options.
var symbols = map[rune]string{
	'\\': `\textbackslash{}`, '{': `\{`, '}': `\}`, '$': `{\char36}`, '&': `\&`, '#': `\#`, '%': `\%`, '_': `\_`,
	'^': `\textasciicircum{}`, '~': `\textasciitilde{}`, '<': `\textless{}`, '>': `\textgreater{}`, '|': `\textbar{}`,
	'"': `{\ttfamily\char34}`, '`': "\\`{}", '[': `{[}`, ']': `{]}`, '*': `{*}`,
	'µ': `$\mu$`, '†': `$\dagger$`, '…': `\dots{}`, '×': `$\times$`, '–': `\textendash{}`, '—': `\textemdash{}`,
	'ß': `\ss{}`, 'æ': `\ae{}`, 'Æ': `\AE{}`, 'œ': `\oe{}`, 'Œ': `\OE{}`, 'ø': `\o{}`, 'Ø': `\O{}`, 'ł': `\l{}`, 'Ł': `\L{}`, 'ı': `\i{}`,
	'α': `$\alpha$`, 'β': `$\beta$`, 'γ': `$\gamma$`, 'δ': `$\delta$`, 'ε': `$\varepsilon$`, 'ζ': `$\zeta$`, 'η': `$\eta$`, 'θ': `$\theta$`,
	'ι': `$\iota$`, 'κ': `$\kappa$`, 'λ': `$\lambda$`, 'μ': `$\mu$`, 'ν': `$\nu$`, 'ξ': `$\xi$`, 'ο': `$o$`, 'π': `$\pi$`, 'ρ': `$\rho$`,
	'ς': `$\varsigma$`, 'σ': `$\sigma$`, 'τ': `$\tau$`, 'υ': `$\upsilon$`, 'φ': `$\varphi$`, 'χ': `$\chi$`, 'ψ': `$\psi$`, 'ω': `$\omega$`,
	'Γ': `$\Gamma$`, 'Δ': `$\Delta$`, 'Θ': `$\Theta$`, 'Λ': `$\Lambda$`, 'Ξ': `$\Xi$`, 'Π': `$\Pi$`, 'Σ': `$\Sigma$`, 'Φ': `$\Phi$`, 'Ψ': `$\Psi$`, 'Ω': `$\Omega$`,
}

// accents are by their combining characters.
var accents = map[rune]string{
	0x300: "\\`", 0x301: `\'`, 0x302: `\^`, 0x303: `\~`, 0x304: `\=`, 0x306: `\u`, 0x307: `\.`,
	0x308: `\"`, 0x30a: `\r`, 0x30b: `\H`, 0x30c: `\v`, 0x323: `\d`, 0x327: `\c`,
}

// Width estimates from above the points that a line of text takes in Computer Modern of 8 points, where figures may be bold.
func Width(text string) int {
	width := 0.0
	for _, r := range settable(text) {
		switch {
		case strings.ContainsRune(" .,:;'!|()[]-fijlrt", r):
			width += 3.4
		case strings.ContainsRune("MWÆŒ—…", r):
			width += 10
		case r <= 'z' && (unicode.IsLower(r) || unicode.IsDigit(r)) && r != 'm' && r != 'w' || r == '_' || r == '/' || r == 'µ':
			width += 5
		default:
			width += 7.3
		}
	}
	return int(math.Ceil(width))
}
