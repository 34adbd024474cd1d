package print

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"strconv"
	"sync"
	"time"

	"github.com/chromedp/cdproto/browser"
	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/chromedp"
)

func options(path string, profile *profile) []chromedp.ExecAllocatorOption {
	return append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath(path), chromedp.DisableGPU,
		chromedp.ModifyCmdFunc(func(command *exec.Cmd) {
			endWithParent(command)
			profile.claim(command.Args)
		}),
		// Without this, Edge may start a second copy of itself and exit, and the connection is lost.
		chromedp.Flag("edge-skip-compat-layer-relaunch", true),
		// Every core has a tab, so collecting garbage on threads of its own only adds work.
		chromedp.Flag("js-flags", "--single-threaded-gc"),
		// Chromium will not start as root with its sandbox on. Everyone else keeps it.
		chromedp.Flag("no-sandbox", os.Geteuid() == 0),
		// The page's policy already forbids the network. This stops the browser's own traffic too.
		chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND"), chromedp.Flag("no-proxy-server", true),
		chromedp.Flag("disable-component-update", true), chromedp.Flag("disable-quic", true),
		// Hinting and the locale would make the layout depend on the machine.
		chromedp.Flag("font-render-hinting", "none"), chromedp.Flag("lang", "en-US"))
}

var majorVersion = regexp.MustCompile(`/(\d+)\.`)

func start(ctx context.Context, path string, deadline time.Duration) (*session, error) {
	// The browser outlives the call that starts it, so only stop ends it.
	profile := &profile{}
	allocator, release := chromedp.NewExecAllocator(context.WithoutCancel(ctx), options(path, profile)...)
	root, cancel := chromedp.NewContext(allocator, chromedp.WithErrorf(func(string, ...any) {}))
	var sweeping sync.WaitGroup
	sweeping.Go(func() { removeAbandonedProfiles(os.TempDir()) })
	stop := sync.OnceFunc(func() {
		sweeping.Wait()
		profile.release()
		release()
		cancel()
		profile.remove()
	})
	s := &session{ctx: root, idle: make(chan *tab, Tabs()), stop: stop}
	waiting, done := context.WithTimeout(ctx, deadline)
	defer done()
	defer context.AfterFunc(waiting, s.stop)()
	err := chromedp.Do(root)
	var version browser.GetVersionResult
	if err == nil {
		version, err = chromedp.CallBrowser(root, browser.GetVersion, cdp.Empty{})
	}
	if err != nil {
		s.stop()
		return nil, fmt.Errorf("the browser %s did not start (%w); %s",
			path, errors.Join(waiting.Err(), err), howToGetOne)
	}
	s.version = version.Product
	if m := majorVersion.FindStringSubmatch(s.version); m != nil {
		if major, _ := strconv.Atoi(m[1]); major < oldestChromium {
			s.stop()
			return nil, fmt.Errorf("%s is %s, and page numbers need version %d or later; upgrade it",
				path, s.version, oldestChromium)
		}
	}
	return s, nil
}
