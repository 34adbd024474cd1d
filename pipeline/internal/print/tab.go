package print

import (
	"bytes"
	"context"
	_ "embed"
	"encoding/json"
	"slices"
	"strings"
	"time"

	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/cdproto/css"
	"github.com/chromedp/cdproto/dom"
	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/page"
	"github.com/chromedp/chromedp"
)

// Page is something to print.
type Page struct {
	// Shell returns a whole HTML document with the styles and an empty body. Pages with one ShellID share it.
	Shell   func() string
	ShellID string
	// Body holds a <main> element.
	Body string
}

// Printed is a PDF as the browser made it.
type Printed struct {
	PDF      []byte
	Headings []Heading
	Browser  string
}

// Heading is a heading of the page, and the name of its destination in the PDF.
type Heading struct {
	Title       string `json:"title"`
	Level       int    `json:"level"`
	Destination string `json:"destination"`
}

// Unfit is something wrong with the page itself, which another try would not mend.
type Unfit struct {
	// Problem is "wide", "tall", "image", "font" or "glyph"; What names the culprit.
	Problem string `json:"problem"`
	What    string `json:"what"`
}

func (u *Unfit) Error() string { return u.Problem + ": " + u.What }

// script runs through the debugging protocol. The page's own policy allows none.
//
//go:embed tab.js
var script string

type tab struct {
	ctx     context.Context //nolint:containedctx // chromedp's handle on the tab.
	close   func()
	shellID string
	prints  int
}

func (s *session) tab() *tab {
	select {
	case t := <-s.idle:
		return t
	default:
	}
	var t *tab
	// The first tab cannot be closed without ending the browser, so it is emptied instead.
	s.first.Do(func() {
		t = &tab{ctx: s.ctx, close: func() {
			ctx, cancel := context.WithTimeout(s.ctx, time.Second)
			defer cancel()
			_ = chromedp.Do(ctx, chromedp.Navigate("about:blank"))
		}}
	})
	if t == nil {
		t = &tab{}
		t.ctx, t.close = chromedp.NewContext(s.ctx)
	}
	return t
}

func (s *session) print(ctx context.Context, p Page, deadline time.Duration) (Printed, error) {
	printed := Printed{Browser: s.version}
	err := s.use(ctx, deadline, func(ctx context.Context, t *tab) error { return t.print(ctx, p, &printed) })
	return printed, err
}

// use lends a tab, and keeps it for the next print unless it has failed or grown.
func (s *session) use(ctx context.Context, deadline time.Duration, work func(context.Context, *tab) error) error {
	t := s.tab()
	// A tab lives as long as the context that opens it, so the deadline cannot be on that one.
	timer := time.AfterFunc(deadline, s.stop)
	err := chromedp.Do(t.ctx)
	timer.Stop()
	if err == nil {
		bounded, cancel := context.WithTimeout(t.ctx, deadline)
		defer cancel()
		defer context.AfterFunc(ctx, cancel)()
		err = work(bounded, t)
	}
	if err == nil && t.prints < printsPerTab {
		s.idle <- t
	} else {
		// Closing waits on the browser, which may be the very thing that hangs.
		go t.close()
	}
	return err
}

type outcome struct {
	Unfit    *Unfit    `json:"unfit"`
	Headings []Heading `json:"headings"`
}

func call(ctx context.Context, expression string) (outcome, error) {
	o, err := chromedp.Run(ctx, chromedp.Evaluate[outcome](expression, chromedp.EvalAwaitPromise))
	if err == nil && o.Unfit != nil {
		err = o.Unfit
	}
	return o, err
}

// marker names the destination that the PDF has wherever the report's body was printed.
const marker = "calcpack-body"

func (t *tab) print(ctx context.Context, p Page, printed *Printed) error {
	t.prints++
	if err := t.prepare(ctx, p); err != nil {
		return err
	}
	shown, err := call(ctx, showCall(p.Body))
	if err != nil {
		return err
	}
	printed.Headings = shown.Headings
	printed.PDF, err = printWithBody(ctx)
	if err != nil || !mayBeShrunk(printed.PDF) {
		return err
	}
	t.prints = printsPerTab // The tab's media type is about to change.
	media := emulation.SetEmulatedMediaParams{Media: "print"}
	if _, err := chromedp.Call(ctx, emulation.SetEmulatedMedia, media); err != nil {
		return err
	}
	_, err = call(ctx, "calcpack.findTooWide()")
	return err
}

// prepare loads a page's styles and fonts, unless the tab has them.
func (t *tab) prepare(ctx context.Context, p Page) error {
	if t.shellID == p.ShellID {
		return nil
	}
	if t.shellID == "" {
		quieten(ctx)
	}
	tree, err := chromedp.Call(ctx, page.GetFrameTree, cdp.Empty{})
	if err != nil {
		return err
	}
	shell := page.SetDocumentContentParams{FrameID: tree.FrameTree.Frame.ID, HTML: p.Shell()}
	if _, err := chromedp.Call(ctx, page.SetDocumentContent, shell); err != nil {
		return err
	}
	if _, err := call(ctx, script+"; calcpack.prepare()"); err != nil {
		return err
	}
	t.shellID = p.ShellID
	return nil
}

// quieten spares a tab the work that no print needs. A browser that refuses any of it is only slower.
func quieten(ctx context.Context) {
	// chromedp turns these on, and each would report every font, style and element back to it.
	for _, disable := range []cdp.Command[cdp.Empty, cdp.Empty]{css.Disable, dom.Disable, network.Disable} {
		_, _ = chromedp.Call(ctx, disable, cdp.Empty{})
	}
	// A tab that is frozen and thawed stays hidden, and draws nothing for the screen.
	for _, state := range []page.SetWebLifecycleStateState{
		page.SetWebLifecycleStateStateFrozen, page.SetWebLifecycleStateStateActive,
	} {
		_, _ = chromedp.Call(ctx, page.SetWebLifecycleState, page.SetWebLifecycleStateParams{State: state})
	}
}

// showCall is the script that puts a body in the tab.
func showCall(body string) string {
	var text strings.Builder
	encoder := json.NewEncoder(&text)
	// Escaping every angle bracket would double what is sent.
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(struct{ HTML, Rare, Marker string }{body, rare(body), marker})
	return "calcpack.show(" + text.String() + ")"
}

// printWithBody guards the hiding in tab.js. A browser that took its window's size for the page's would print no body.
func printWithBody(ctx context.Context) ([]byte, error) {
	pdf, err := printToPDF(ctx)
	if err != nil || bytes.Contains(pdf, []byte("/"+marker)) {
		return pdf, err
	}
	if _, err := call(ctx, `calcpack.hideIn("screen")`); err != nil {
		return nil, err
	}
	return printToPDF(ctx)
}

func printToPDF(ctx context.Context) ([]byte, error) {
	// A tagged PDF is ten times the size. Bookmarks are added afterwards instead.
	result, err := chromedp.Call(ctx, page.PrintToPDF, page.PrintToPDFParams{
		PrintBackground:   new(true),
		PreferCSSPageSize: new(true),
		GenerateTaggedPDF: new(false),
	})
	return result.Data, err
}

// rare returns the characters that a font might lack.
func rare(text string) string {
	var found []rune
	for _, r := range text {
		if r > '~' && !slices.Contains(found, r) {
			found = append(found, r)
		}
	}
	return string(found)
}
