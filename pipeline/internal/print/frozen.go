package print

import (
	"context"
	"time"

	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/cdproto/systeminfo"
	"github.com/chromedp/chromedp"
)

// silentBeats is how many beats in a row a browser may show no life. They are counted and not timed,
// so that a laptop's sleep does not look like a frozen browser.
const silentBeats = 8

// watch looks for signs of life until done is called.
func (s *session) watch(beat time.Duration) (done func()) {
	watching, done := context.WithCancel(s.ctx)
	go s.stopIfFrozen(watching, beat)
	return done
}

// stopIfFrozen ends a browser that does not answer, or whose tabs do no work, until ctx ends.
// A long report on a busy machine is slow, but it keeps using the processor.
func (s *session) stopIfFrozen(ctx context.Context, beat time.Duration) {
	// An idle tab uses less than this share of a core.
	const idleShare = 0.02
	ticker := time.NewTicker(beat)
	defer ticker.Stop()
	var before float64
	for silent := 0; silent < silentBeats; {
		select {
		case <-ctx.Done():
			return
		case <-ticker.C:
		}
		silent++
		now, answered := secondsWorked(ctx, beat)
		if !answered {
			continue
		}
		// The sum falls when a tab closes, which is a sign of life too.
		if now < before || now-before > idleShare*beat.Seconds() {
			silent = 0
		}
		before = now
	}
	if ctx.Err() == nil {
		s.stop()
	}
}

// secondsWorked adds up the processor time of all but the browser's main process, which spends some on answering.
func secondsWorked(ctx context.Context, patience time.Duration) (seconds float64, answered bool) {
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	result, err := chromedp.CallBrowser(ctx, systeminfo.GetProcessInfo, cdp.Empty{})
	for _, process := range result.ProcessInfo {
		if process.Type != "browser" {
			seconds += process.CPUTime
		}
	}
	return seconds, err == nil
}
