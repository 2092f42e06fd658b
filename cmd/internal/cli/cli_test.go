package cli

import (
	"os/exec"
	"strings"
	"testing"
)

func TestRedact(t *testing.T) {
	for text, want := range map[string]string{
		"at redis://:p@ss/w@host:1/2 now": "at redis://:xxxxx@host:1/2 now",
		"--redis=rediss://ada:pw@h":       "--redis=rediss://ada:xxxxx@h",
		"--redis ada:pw@host:6379":        "--redis ada:xxxxx@host:6379",
		"http://127.0.0.1:7070/a":         "http://127.0.0.1:7070/a",
		"r://:a@h/m?sentinel_password=b":  "r://:xxxxx@h/m?sentinel_password=xxxxx",
		"s3://bucket/a@b.graph":           "s3://bucket/a@b.graph",
	} {
		if got := Redact(text); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestQuoteSurvivesAShell(t *testing.T) {
	words := []string{"plain", "", "it's", "$(echo no)", "a b", "*", "`x`;\\", "~", "new\nline"}
	got, err := exec.Command("sh", "-c", Quote("printf", "%s|")+" "+Quote(words...)).Output()
	if want := strings.Join(words, "|") + "|"; err != nil || string(got) != want {
		t.Errorf("got %q, %v; want %q", got, err, want)
	}
}
