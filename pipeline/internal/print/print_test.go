//go:build unix

package print

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"syscall"
	"testing"
	"time"

	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/cdproto/systeminfo"
	"github.com/chromedp/chromedp"

	"calcpack/internal/testkit"
	"calcpack/pipeline/internal/render"
)

func plain(body string) Page {
	return Page{
		ShellID: "plain",
		Body:    "<main>" + body + "</main>",
		Shell:   func() string { return render.Shell("", "", "") },
	}
}

// wrapped returns a printer whose browser is a script, and a count of the script's runs.
func wrapped(t *testing.T, script string) (*Printer, func() int) {
	browser, err := Find("")
	testkit.Need(t, err)
	dir := t.TempDir()
	path := filepath.Join(dir, "browser")
	wrapper := fmt.Appendf(nil, "#!/bin/sh\ncd '%s'; echo >> runs\n%s\nexec '%s' \"$@\"\n", dir, script, browser)
	testkit.Must(t, os.WriteFile(path, wrapper, 0o755))
	p := New(path)
	t.Cleanup(p.Close)
	return p, func() int { return len(testkit.Read(t, dir, "runs")) }
}

func TestOneBrowserServesEveryPrintAndAFreshOneTakesOver(t *testing.T) {
	p, runs := wrapped(t, "")
	printOnce := func() {
		printed, err := p.Print(t.Context(), plain("<h2>Shear</h2>"))
		testkit.Must(t, err)
		if !bytes.HasPrefix(printed.PDF, []byte("%PDF")) || printed.Headings[0].Title != "Shear" {
			t.Fatalf("got %.20q and %v", printed.PDF, printed.Headings)
		}
	}
	printOnce()
	printOnce()
	if runs() != 1 {
		t.Errorf("two prints started %d browsers", runs())
	}
	p.current.stop()
	printOnce()
	if runs() != 2 {
		t.Errorf("after the first ended, %d browsers had started, want 2", runs())
	}
}

func TestABrowserThatHangsIsTriedOnceMoreAndThenGivenUp(t *testing.T) {
	p, runs := wrapped(t, "exec sleep 600")
	p.Deadline = 200 * time.Millisecond
	for range 3 {
		if _, err := p.Print(t.Context(), plain("x")); !errors.Is(err, context.DeadlineExceeded) {
			t.Fatalf("got %v", err)
		}
	}
	if runs() != 2 {
		t.Errorf("it was started %d times, want 2", runs())
	}
}

func TestAPrintThatHangsIsRetriedInAFreshBrowser(t *testing.T) {
	p, runs := wrapped(t, "")
	_, err := p.Print(t.Context(), plain("x"))
	testkit.Must(t, err)
	warm := <-p.current.idle
	_, err = call(warm.ctx, "calcpack.show = () => new Promise(() => {}); ({})")
	testkit.Must(t, err)
	p.current.idle <- warm
	// Only the hung browser's deadline is short, so a slow machine cannot fail the retry.
	p.Deadline = 300 * time.Millisecond
	_, err = p.current.print(t.Context(), plain("x"), p.Deadline)
	if !errors.Is(err, context.DeadlineExceeded) {
		t.Fatalf("got %v", err)
	}
	p.Deadline = usualDeadline
	p.current.stop()
	_, err = p.Print(t.Context(), plain("x"))
	if err != nil || runs() != 2 {
		t.Errorf("got %v after %d starts", err, runs())
	}
}

func TestAPageReachesNothing(t *testing.T) {
	var requests atomic.Int32
	server := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) { requests.Add(1) }))
	defer server.Close()
	dir := testkit.Write(t, t.TempDir(), "private.html", "CONFIDENTIAL")
	p, _ := wrapped(t, "")
	addresses := strings.NewReplacer("URL", server.URL, "FILE", "file://"+dir+"/private.html")
	printed, err := p.Print(t.Context(), plain(addresses.Replace(
		`<p style="background:url(URL/a)">Public</p><link rel="stylesheet" href="URL/b"><style>@import "URL/c";</style>
		<meta http-equiv="refresh" content="0;URL/d"><iframe src="FILE"></iframe><object data="FILE"></object>
		<script>document.body.append("RAN")</script><svg onload="document.body.append('RAN')"></svg>`)))
	testkit.Must(t, err)
	testkit.Write(t, dir, "out.pdf", string(printed.PDF))
	if text := testkit.Pages(t, dir, "out.pdf"); text[0] != "Public" || requests.Load() != 0 {
		t.Errorf("the page says %q after %d requests", text, requests.Load())
	}
	_, err = p.Print(t.Context(), plain(`<img src="`+server.URL+`/logo.png">`))
	if unfit, ok := errors.AsType[*Unfit](err); !ok || unfit.Problem != "image" || requests.Load() != 0 {
		t.Errorf("a picture that cannot load gives %v", err)
	}
}

func TestAFrozenBrowserIsReplacedBeforeItsDeadline(t *testing.T) {
	p, runs := wrapped(t, "")
	p.Deadline = time.Hour
	p.beat = 50 * time.Millisecond
	_, err := p.Print(t.Context(), plain("x"))
	testkit.Must(t, err)
	for _, frozen := range []string{"renderer", "browser"} {
		before := runs()
		processes, err := chromedp.CallBrowser(p.current.ctx, systeminfo.GetProcessInfo, cdp.Empty{})
		testkit.Must(t, err)
		for _, process := range processes.ProcessInfo {
			if process.Type == frozen {
				testkit.Must(t, syscall.Kill(int(process.ID), syscall.SIGSTOP))
			}
		}
		printed, err := p.Print(t.Context(), plain("x"))
		if err != nil || !bytes.HasPrefix(printed.PDF, []byte("%PDF")) || runs() != before+1 {
			t.Fatalf("with a frozen %s: %v after %d more starts", frozen, err, runs()-before)
		}
	}
}

func TestABodyThatIsHiddenOnThePageIsPrintedAgain(t *testing.T) {
	p, _ := wrapped(t, "")
	printed, err := p.Print(t.Context(), plain("Shear"))
	testkit.Must(t, err)
	if !bytes.Contains(printed.PDF, []byte("/"+marker)) {
		t.Error("a PDF with a body has no marker, so every page would be printed twice")
	}
	warm := <-p.current.idle
	_, err = call(warm.ctx, `calcpack.hideIn("all")`)
	testkit.Must(t, err)
	p.current.idle <- warm
	printed, err = p.Print(t.Context(), plain("Bending"))
	testkit.Must(t, err)
	dir := testkit.Write(t, t.TempDir(), "out.pdf", string(printed.PDF))
	testkit.Contains(t, testkit.Pages(t, dir, "out.pdf")[0], "Bending")
}

func TestEdgeIsToldNotToRelaunchAndTheProfileIsClaimed(t *testing.T) {
	p, _ := wrapped(t, `printf '%s\n' "$@" > arguments`)
	_, err := p.Version(t.Context())
	testkit.Must(t, err)
	arguments := testkit.Read(t, filepath.Dir(p.named), "arguments")
	testkit.Contains(t, arguments, "--edge-skip-compat-layer-relaunch\n")
	_, dir, _ := strings.Cut(arguments, "--user-data-dir=")
	dir, _, _ = strings.Cut(dir, "\n")
	if _, err := os.Stat(filepath.Join(dir, ownMark)); err != nil || isAbandoned(dir) {
		t.Errorf("the profile %s is not marked as in use: %v", dir, err)
	}
	if filepath.Dir(dir) != filepath.Clean(os.TempDir()) || !strings.HasPrefix(filepath.Base(dir), profilePrefix) {
		t.Errorf("the profile %s is not where a later run would look for it", dir)
	}
	p.Close()
	if _, err := os.Stat(dir); err == nil {
		t.Errorf("the profile %s is still there", dir)
	}
}
