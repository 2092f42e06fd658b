package tex

import (
	"strings"
	"testing"
)

func TestText(t *testing.T) {
	for text, want := range map[string]string{
		`le450_5a 50% #1 &`: `le450\_5a 50\% \#1 \&`,
		`\input{x}`:         `\textbackslash{}input\{x\}`,
		"[1]*":              "{[}1{]}{*}",
		"a--b ''":           "a-{}-b '{}'",
		"größe naïve":       `gr\"{o}\ss{}e na\"{\i}ve`,
		"e\u0301 λ 12µs":    `\'{e} $\lambda$ 12$\mu$s`,
		"图":                 `\textless{}U+56FE\textgreater{}`,
	} {
		if got := Text(text); got != want {
			t.Errorf("%q gives %s, want %s", text, got, want)
		}
	}
}

func TestOnlyLongWordsBreak(t *testing.T) {
	if got, want := Paragraph("short.mtx abcdef/ghijklmno"), `short.mtx abcd\penalty1{}ef/\allowbreak{}g\penalty1{}hijk\penalty1{}lmno`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestAnEndlessTextKeepsItsEnds(t *testing.T) {
	if got := Text("start" + strings.Repeat("x", 1e5) + "end"); len(got) > 500 || !strings.HasPrefix(got, "start") || !strings.HasSuffix(got, "end") {
		t.Errorf("got %.600s", got)
	}
}
