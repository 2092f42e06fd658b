//go:build linux && !race

package integration

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/colorfleet/colorfleet/internal/testbed"
)

var fenced = regexp.MustCompile("(?ms)^```(\\w+)\n(.*?)^```$")

// standIns answer the commands that would build or start what the test already has. scripts/compose-check tries compose itself.
const standIns = `set -e
trap 'echo "failed: $BASH_COMMAND" >&2' ERR
go() {
	case "$1 $2" in
	"run ./cmd/submit") submit "${@:3}" ;;
	"install ./cmd/...") command -v submit worker ;;
	*) return 1 ;;
	esac
}
docker() { [[ "$1 $2" == "compose up" ]]; }
`

// follow runs the commands of a page in order, beside a copy of what a clone has. A yaml block is saved as night.yaml.
func (b *bench) follow(page string, leastCommands int) *testbed.Process {
	for _, dir := range []string{"examples", "contrib", "studies"} {
		b.check(os.CopyFS(filepath.Join(b.dir, dir), os.DirFS(filepath.Join("..", dir))))
	}
	text, err := os.ReadFile(filepath.Join("..", page))
	b.check(err)
	var commands []string
	for _, block := range fenced.FindAllStringSubmatch(string(text), -1) {
		if block[1] == "yaml" {
			b.writeStudy(block[2])
		}
		for line := range strings.Lines(block[2]) {
			if command, prompted := strings.CutPrefix(line, "$ "); block[1] == "sh" || block[1] == "console" && prompted {
				// With set -e, only the last of a list would count.
				commands = append(commands, strings.NewReplacer("127.0.0.1:8080", testbed.FreeAddress(), " && ", "\n").Replace(command))
			}
		}
	}
	if len(commands) < leastCommands {
		b.Fatalf("found only these commands in %s: %q", page, commands)
	}
	path := "PATH=" + filepath.Dir(submitProgram) + ":" + os.Getenv("PATH")
	shell := b.start([]string{path}, "bash", "-c", standIns+strings.Join(commands, ""))
	b.within(5*time.Minute, "the commands end", shell.Ended)
	return b.ends(shell, 0)
}

func TestTheREADMEsCommandsRun(t *testing.T) {
	if _, err := exec.LookPath("python3"); err != nil {
		t.Skip(err)
	}
	f := newFleet(t)
	f.worker()
	// The page's own compose.env leads to the fleet from there on.
	f.check(os.WriteFile(filepath.Join(f.dir, "compose.env"), []byte("export "+strings.Join(f.env, " ")), 0o666))
	f.env = slices.DeleteFunc(f.env, func(variable string) bool { return !strings.HasPrefix(variable, "COLORFLEET_CACHE_DIR=") })
	shell := f.follow("README.md", 16)
	f.wantText(shell.Stderr.String(), "results are in s3://results/")
	f.wantText(string(f.read("table.tex")), `\toprule`)
	if len(f.glob(f.dir, "figures", "*.pdf")) == 0 || len(f.glob(f.dir, "colorings", "night", "*", "*", "*.tsv")) == 0 {
		t.Error("the figures or the colorings are missing")
	}
}

func TestTheStudiesPagesCommandsRun(t *testing.T) {
	b := newBench(t)
	b.wantText(b.follow("docs/studies.md", 8).Stdout.String(), "0 new runs, 42 done", "deleted sweep night: 43 results", ": 4 graphs")
}
