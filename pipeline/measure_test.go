package pipeline_test

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/cdproto/page"
	"github.com/chromedp/chromedp"
	"golang.org/x/sync/errgroup"

	"calcpack/internal/testkit"
	"calcpack/pipeline/internal/print"
)

func timed(b *testing.B, program string, args ...string) time.Duration {
	b.Helper()
	took, _ := measured(b, false, program, args...)
	return took
}

// measured runs a program, and with watch also returns the most memory that it and its children held together.
func measured(b *testing.B, watch bool, program string, args ...string) (took time.Duration, megabytes float64) {
	b.Helper()
	var complaints strings.Builder
	command, start := exec.CommandContext(b.Context(), program, args...), time.Now()
	command.Stderr = &complaints
	testkit.Must(b, command.Start())
	done := make(chan error, 1)
	go func() { done <- command.Wait() }()
	for {
		select {
		case err := <-done:
			if err != nil && command.ProcessState.ExitCode() != 1 {
				b.Fatalf("%s %v: %v\n%s", program, args, err, complaints.String())
			}
			return time.Since(start), megabytes
		case <-time.After(2 * time.Second): // Reading the memory of a large process slows it.
			if watch {
				megabytes = max(megabytes, proportionalMemory(command.Process.Pid))
			}
		}
	}
}

// proportionalMemory adds up Linux's PSS, in MB, so that pages which the browser's processes share count once.
func proportionalMemory(pid int) (megabytes float64) {
	rollup, _ := os.ReadFile(fmt.Sprintf("/proc/%d/smaps_rollup", pid))
	_, rest, _ := strings.Cut(string(rollup), "\nPss:")
	_, _ = fmt.Sscan(rest, &megabytes)
	megabytes /= 1024
	lists, _ := filepath.Glob(fmt.Sprintf("/proc/%d/task/*/children", pid))
	for _, list := range lists {
		children, _ := os.ReadFile(list)
		for child := range strings.FieldsSeq(string(children)) {
			number, _ := strconv.Atoi(child)
			megabytes += proportionalMemory(number)
		}
	}
	return megabytes
}

func median(runs int, measure func() time.Duration) time.Duration {
	times := make([]time.Duration, runs)
	for i := range times {
		times[i] = measure()
	}
	slices.Sort(times)
	return times[runs/2]
}

// inTurns returns the median time of each of two things. They take turns, because a shared machine's speed drifts.
func inTurns(runs int, first, second func() time.Duration) (ofFirst, ofSecond time.Duration) {
	var seconds []time.Duration
	ofFirst = median(runs, func() time.Duration {
		took := first()
		seconds = append(seconds, second())
		return took
	})
	slices.Sort(seconds)
	return ofFirst, seconds[runs/2]
}

func report(b *testing.B, metrics map[string]float64) {
	b.ReportMetric(0, "ns/op")
	for unit, value := range metrics {
		b.ReportMetric(value, unit)
	}
}

func browserFlags() []string {
	flags := []string{"--headless", "--disable-gpu", "--disable-background-networking", "--disable-component-update",
		"--host-resolver-rules=MAP * ~NOTFOUND"}
	if os.Geteuid() == 0 {
		flags = append(flags, "--no-sandbox")
	}
	return flags
}

// printInNewTabs is the obvious way: open each file in a tab of its own, two at a time, in one browser.
func printInNewTabs(b *testing.B, files []string) time.Duration {
	start := time.Now()
	browser := openBrowser(b)
	var group errgroup.Group
	group.SetLimit(2)
	for _, file := range files {
		group.Go(func() error {
			tab, done := chromedp.NewContext(browser)
			defer done()
			fontsReady := chromedp.Evaluate[chromedp.Void]("document.fonts.ready", chromedp.EvalAwaitPromise)
			if err := chromedp.Do(tab, chromedp.Navigate("file://"+file), fontsReady); err != nil {
				return err
			}
			printed, err := chromedp.Call(tab, page.PrintToPDF, page.PrintToPDFParams{PrintBackground: new(true),
				PreferCSSPageSize: new(true), GenerateTaggedPDF: new(false)})
			if err != nil {
				return err
			}
			return os.WriteFile(file+".pdf", printed.Data, 0o666)
		})
	}
	testkit.Must(b, group.Wait())
	return time.Since(start)
}

// openBrowser starts a browser of the test's own, which ends with the test.
func openBrowser(t testing.TB) context.Context {
	path, err := print.Find("")
	testkit.Need(t, err)
	return testkit.Browser(t, path)
}
