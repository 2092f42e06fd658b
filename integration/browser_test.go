//go:build linux && slow

package integration

import (
	"context"
	"fmt"
	"os/exec"
	"strings"
	"sync"
	"testing"

	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/chromedp"

	"github.com/colorfleet/colorfleet/internal/sweep"
	"github.com/colorfleet/colorfleet/internal/testbed"
)

// browser returns a tab that fails the test on any console error, and on any request that leaves the site.
func (b *bench) browser(site string) context.Context {
	program, err := exec.LookPath("chromium")
	if err != nil {
		b.Skip("chromium is not installed")
	}
	ctx, stopBrowser := chromedp.NewExecAllocator(context.Background(), append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath(program), chromedp.NoSandbox, chromedp.WindowSize(1400, 900), chromedp.WSURLReadTimeout(patience),
		chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"))...)
	ctx, closeTab := chromedp.NewContext(ctx)
	ctx, cancel := context.WithTimeout(ctx, 3*patience)
	messages, requests := chromedp.Console(ctx), chromedp.Events(ctx, network.RequestWillBeSent)
	var watchers sync.WaitGroup
	watchers.Go(func() {
		for message, err := range messages {
			if err == nil && (message.IsException() || message.Type == chromedp.ConsoleError) {
				b.Errorf("console: %s (%s)", message.Text, message.URL)
			}
		}
	})
	watchers.Go(func() {
		for event, err := range requests {
			if err == nil && !strings.HasPrefix(event.Request.URL, site) && !strings.HasPrefix(event.Request.URL, "data:") {
				b.Errorf("a request went to %s", event.Request.URL)
			}
		}
	})
	b.Cleanup(func() {
		cancel()
		closeTab()
		stopBrowser()
		watchers.Wait()
	})
	return ctx
}

func TestSlowMonitorInABrowser(t *testing.T) {
	f := newFleet(t)
	address := testbed.FreeAddress()
	site := "http://" + address + "/"
	f.untilSaid(f.startSubmit("monitor", "--listen", address), site)
	tab := f.browser(site)
	// The page replaces its own elements, so each step finds its element anew.
	when := func(what, script string) {
		t.Helper()
		f.until(what, func() bool {
			holds, err := chromedp.Run(tab, chromedp.Evaluate[bool](script))
			return err == nil && holds
		})
	}
	see := func(text string) {
		when("the page shows "+text, fmt.Sprintf("document.body.innerText.includes(%q)", text))
	}
	click := func(selector string) {
		when("the page has "+selector, fmt.Sprintf("(e => (e?.click(), !!e))(document.querySelector(%q))", selector))
	}

	f.check(chromedp.Do(tab, chromedp.Navigate(site)))
	see("No sweeps in this store yet")
	f.submit(0, "--name", "night", "--algo", "ldf-plus,jp", "--threads", "1,2",
		f.path("<b>done.graph", 150), f.path("held.graph", testbed.Blocking), f.path("last.graph", 10))
	click(`a[href="/sweeps/night"]`)
	see("no live worker")
	f.faultyWorker()
	see("5 ok, 1 running")
	see("<b>done.graph")

	click("#charts-link")
	when("charts are drawn", `document.querySelectorAll("#charts svg").length > 2`)
	click(`a[href="/workers"]`)
	see("held.graph · ldf-plus")
	click(`a[href="/queues/"]`)
	click(`a[href="/queues/queues/default"]`)
	see("night:2:held.graph:ldf_plus")
	see(`"held.graph: ldf-plus"`)

	click(`body > div > a[href="/"]`)
	click(`a[href="/sweeps/night"]`)
	click("#cancel")
	see("5 ok, 7 canceled")
	f.untilDead(f.blocked(1)[0])
	if s := f.status("night"); s.State != sweep.Canceled {
		t.Errorf("after the cancel: %+v", s)
	}
	f.openGate()
	click("#resume")
	see("12 runs: 12 ok")
}
