package yamlfile

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func read(t *testing.T, text string) (*Node, error) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "f.yaml")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return Read(path)
}

func outline(n *Node) string {
	var parts []string
	for _, item := range n.items {
		parts = append(parts, outline(item))
	}
	for _, entry := range n.entries {
		parts = append(parts, entry.Name()+":"+outline(entry.Value))
	}
	if n.Kind == Scalar {
		return fmt.Sprintf("%s@%d", n.text, n.Line)
	}
	return "(" + strings.Join(parts, " ") + ")"
}

func TestValuesStayAsTyped(t *testing.T) {
	const text = "a: [no, 010, 1e3, 1.50, null, 2001-01-01]\nbase: &b {x: 1, y: 2}\nc:\n  <<: *b\n  y: '3'\n"
	const want = "(a:(no@1 010@1 1e3@1 1.50@1 null@1 2001-01-01@1) base:(x:1@2 y:2@2) c:(y:3@5 x:1@2))"
	for _, text := range []string{text, "\ufeff" + strings.ReplaceAll(text, "\n", "\r\n")} {
		root, err := read(t, text)
		if err != nil {
			t.Fatal(err)
		}
		if got := outline(root); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestRefusals(t *testing.T) {
	bomb := "a0: &a0 [x, x, x, x, x, x, x, x, x]\n"
	for i := 1; i < 12; i++ {
		bomb += fmt.Sprintf("a%d: &a%[1]d [%s]\n", i, strings.Repeat(fmt.Sprintf("*a%d,", i-1), 9))
	}
	for _, c := range []struct{ text, want string }{
		{"# nothing\n", "f.yaml:1: the file is empty"},
		{"a: 1\nb: 2\na: 3\n", `f.yaml:3: "a" is given twice, first on line 1`},
		{"a: 1\n---\nb: 2\n", "f.yaml:2: a second document"},
		{"a: 1\n\tb: 2\n", "f.yaml:2: this is not valid YAML"},
		{"a: 1\nb: \xff\n", "f.yaml:2: this is not valid YAML"},
		{"a: 1\nb: [1, 2\nc: 3\n", "starts on line 2"},
		{"a: 1\nb: *c\n", "f.yaml:2: this is not valid YAML"},
		{"a: !!binary AAAA\n", "f.yaml:1: the tag !!binary"},
		{"a: &a [*a]\n", "f.yaml:1: "},
		{bomb, "with its aliases written out"},
		{strings.Repeat("[", 100) + strings.Repeat("]", 100), "nested"},
		{strings.Repeat("#", maxBytes+1), "larger than 1 MiB"},
	} {
		if _, err := read(t, c.text); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%.40q: got %v, want %s", c.text, err, c.want)
		}
	}
}

func TestShapesAndHints(t *testing.T) {
	root, err := read(t, "threads: [1]\nalgorithm:\nfast: yes\nzebra: metsi\n")
	if err != nil {
		t.Fatal(err)
	}
	second := func(_ any, err error) error { return err }
	value := func(i int) *Node { return root.entries[i].Value }
	for want, err := range map[string]error{
		`:1: unknown key "threads"; did you mean "thread"?`:    second(root.Fields("thread", "seeds")),
		`:2: unknown key "algorithm"; did you mean "algo"?`:    second(root.Fields("threads", "algo")),
		`:4: unknown key "zebra"; choose from threads, algori`: second(root.Fields("threads", "algorithm", "fast")),
		":1: threads takes a single value here, not a list":    second(value(0).Text()),
		":1: threads must hold keys":                           second(value(0).Entries()),
		":2: algorithm has no value":                           second(value(1).Text()),
		`:3: fast must be true or false, not "yes"`:            second(value(2).Bool()),
		`:4: zebra cannot be "metsi"; did you mean "metis"?`:   second(value(3).OneOf("mtx", "metis")),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
