// Package console shows notes and progress on standard error: as a bar on a terminal, and as occasional lines in a log.
package console

import (
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	"github.com/colorfleet/colorfleet/internal/wording"
)

const (
	redrawInterval = 100 * time.Millisecond
	logInterval    = 10 * time.Second
)

// Console is safe for concurrent use.
type Console struct {
	out      io.Writer
	terminal bool

	mu  sync.Mutex
	bar *progressbar.ProgressBar
}

// New returns a console on out.
func New(out io.Writer) *Console {
	file, isFile := out.(*os.File)
	return &Console{out: out, terminal: isFile && term.IsTerminal(int(file.Fd())) && os.Getenv("TERM") != "dumb"}
}

// Note prints one line, which may hold users' text.
func (c *Console) Note(text string) {
	c.Above(func() { fmt.Fprintln(c.out, wording.Printable(text)) })
}

// Write makes each write a note, for a logger.
func (c *Console) Write(line []byte) (int, error) {
	c.Note(strings.TrimSuffix(string(line), "\n"))
	return len(line), nil
}

// Above calls write with the bar out of the way.
func (c *Console) Above(write func()) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.bar != nil {
		_ = c.bar.Clear()
	}
	write()
}

// Progress is one display of progress.
type Progress struct {
	console *Console
	unit    func(int64) string
	// shown is the line that a log got last.
	shown, latest string
	shownAt       time.Time
	done          int64
}

// Count starts a display of progress through so many things.
func (c *Console) Count(total int64, things string) *Progress {
	return c.start(total, func(done int64) string { return fmt.Sprintf("%d/%d %s", done, total, things) }, progressbar.OptionShowCount())
}

// Bytes starts a display of progress through so many bytes, and returns the functions that advance and end it.
func (c *Console) Bytes(doing string, total int64) (advance func(int64), end func()) {
	p := c.start(total, func(done int64) string { return wording.Bytes(done) + "/" + wording.Bytes(total) }, progressbar.OptionShowBytes(true), progressbar.OptionUseIECUnits(true))
	return func(n int64) {
		c.mu.Lock()
		defer c.mu.Unlock()
		p.show(p.done+n, doing)
	}, p.End
}

func (c *Console) start(total int64, unit func(int64) string, options ...progressbar.Option) *Progress {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.terminal && total > 0 {
		c.bar = progressbar.NewOptions64(total, append(options, progressbar.OptionSetWriter(c.out), progressbar.OptionSetWidth(24),
			progressbar.OptionThrottle(redrawInterval), progressbar.OptionSetPredictTime(false), progressbar.OptionSetElapsedTime(false), progressbar.OptionClearOnFinish())...)
	}
	return &Progress{console: c, unit: unit, shownAt: time.Now()}
}

// Set shows how much is done, with a few words beside it.
func (p *Progress) Set(done int64, words string) {
	p.console.mu.Lock()
	defer p.console.mu.Unlock()
	p.show(done, words)
}

func (p *Progress) show(done int64, words string) {
	p.done, p.latest = done, words
	if bar := p.console.bar; bar != nil {
		bar.Describe(words)
		_ = bar.Set64(done)
	} else if time.Since(p.shownAt) >= logInterval {
		p.log()
	}
}

func (p *Progress) log() {
	if line := p.latest + ": " + p.unit(p.done); line != p.shown && p.latest != "" {
		fmt.Fprintln(p.console.out, line)
		p.shown, p.shownAt = line, time.Now()
	}
}

// End takes the bar away, or gives a log its last line.
func (p *Progress) End() {
	p.console.mu.Lock()
	defer p.console.mu.Unlock()
	if bar := p.console.bar; bar != nil {
		_ = bar.Clear()
		p.console.bar = nil
	} else if !p.console.terminal {
		p.log()
	}
}
