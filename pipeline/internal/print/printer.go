// Package print turns HTML into PDF with a headless Chromium.
//
// A Printer starts one browser when it is first needed and keeps a few tabs
// warm in it, with the theme's fonts loaded, so that a print only swaps the
// body. Each print has a deadline, and one that fails, or whose browser has
// frozen, is tried once more in a fresh browser. A page can run no script and
// reach no network or file.
package print

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"sync"
	"time"
)

const (
	usualDeadline = 90 * time.Second
	// firstStart is how long the first try at starting a browser may take. The second has the whole deadline.
	firstStart = 20 * time.Second
	// oldestChromium is the first with page margin boxes, which hold the page number.
	oldestChromium = 131
	// printsPerTab keeps memory flat: a renderer grows a little with every print.
	printsPerTab = 120
)

// Tabs is how many pages are printed at once.
func Tabs() int { return min(runtime.GOMAXPROCS(0), 4) }

// Printer supervises a browser. It is safe for concurrent use.
type Printer struct {
	// Deadline bounds starting the browser, and each print.
	Deadline time.Duration

	// beat is how often a browser that is printing is asked for a sign of life.
	beat time.Duration

	named string
	slots chan struct{}

	mu      sync.Mutex
	current *session
	// broken is why the browser would not start, twice running. No later print tries again.
	broken   error
	failures int
}

// New returns a printer for a named browser, or with "" for the best one found. It starts nothing.
func New(named string) *Printer {
	return &Printer{Deadline: usualDeadline, beat: time.Second, named: named, slots: make(chan struct{}, Tabs())}
}

// Path is the browser that the printer would start.
func (p *Printer) Path() (string, error) { return Find(p.named) }

// session is one running browser.
type session struct {
	ctx     context.Context //nolint:containedctx // chromedp's handle on the browser.
	stop    func()
	version string
	idle    chan *tab
	// first hands out, just once, the tab that the browser opened with.
	first sync.Once
}

// Version starts the browser if need be, and returns its name and version.
func (p *Printer) Version(ctx context.Context) (string, error) {
	s, err := p.session(ctx)
	if err != nil {
		return "", err
	}
	return s.version, nil
}

// Warm starts the browser, and loads a page's styles and fonts into some tabs, ahead of the prints that need them.
// It reports nothing, because those prints will meet any failure again.
func (p *Printer) Warm(ctx context.Context, page Page, tabs int) {
	s, err := p.session(ctx)
	if err != nil {
		return
	}
	var warming sync.WaitGroup
	for range min(tabs, Tabs()) {
		select {
		case p.slots <- struct{}{}:
			warming.Go(func() {
				defer func() { <-p.slots }()
				defer s.watch(p.beat)()
				_ = s.use(ctx, p.Deadline, func(ctx context.Context, t *tab) error { return t.prepare(ctx, page) })
			})
		default:
			// Another build has the tab.
		}
	}
	warming.Wait()
}

// Print prints a page.
func (p *Printer) Print(ctx context.Context, page Page) (Printed, error) {
	select {
	case p.slots <- struct{}{}:
		defer func() { <-p.slots }()
	case <-ctx.Done():
		return Printed{}, ctx.Err()
	}
	for retried := false; ; retried = true {
		s, err := p.session(ctx)
		if err == nil {
			var printed Printed
			printed, err = p.printIn(ctx, s, page, retried)
			if _, unfit := errors.AsType[*Unfit](err); err == nil || unfit {
				return printed, err
			}
			if ctx.Err() == nil {
				p.retire(s)
			}
			err = fmt.Errorf("the browser failed to print, twice (%w); run calcpack doctor", err)
		}
		if ctx.Err() != nil {
			return Printed{}, ctx.Err()
		} else if retried {
			return Printed{}, err
		}
	}
}

// printIn watches only a first try, so that a machine too slow to show life still has the whole deadline.
func (p *Printer) printIn(ctx context.Context, s *session, page Page, retried bool) (Printed, error) {
	if !retried {
		defer s.watch(p.beat)()
	}
	return s.print(ctx, page, p.Deadline)
}

// Close ends the browser, if one is running, and waits until it is gone. The printer can be used again.
func (p *Printer) Close() {
	p.mu.Lock()
	s := p.current
	p.broken = nil
	p.failures = 0
	p.mu.Unlock()
	p.retire(s)
}

func (p *Printer) retire(s *session) {
	p.mu.Lock()
	if p.current == s {
		p.current = nil
	}
	p.mu.Unlock()
	if s != nil {
		s.stop()
	}
}

func (p *Printer) session(ctx context.Context) (*session, error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.current != nil || p.broken != nil {
		return p.current, p.broken
	}
	deadline := p.Deadline
	if p.failures == 0 {
		deadline = min(deadline, firstStart)
	}
	path, err := p.Path()
	if err == nil {
		p.current, err = start(ctx, path, deadline)
	}
	p.failures++
	if err == nil || ctx.Err() != nil {
		p.failures = 0
	} else if p.failures > 1 {
		p.broken = err
	}
	return p.current, err
}
