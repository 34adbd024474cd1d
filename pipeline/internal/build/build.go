// Package build runs a build: it loads, calculates, writes each job's report, and then each package.
//
// It stops as a whole only for what no job could get past, such as two outputs with one name. Any other error
// stays with its member or its package. A file that is current is not touched.
package build

import (
	"cmp"
	"context"
	"errors"
	"runtime"
	"slices"
	"sync"

	"calcpack/internal/fault"
	"calcpack/internal/suggest"
	"calcpack/pipeline/internal/calculate"
	"calcpack/pipeline/internal/load"
	"calcpack/pipeline/internal/member"
	"calcpack/pipeline/internal/output"
	"calcpack/pipeline/internal/packaging"
	"calcpack/pipeline/internal/parallel"
	"calcpack/pipeline/internal/print"
	"calcpack/pipeline/internal/report"
	"calcpack/pipeline/internal/revision"
)

// Request is what to build, and how. Package pipeline's Options explains the fields that it shares.
type Request struct {
	Paths   []string
	Loader  *load.Loader
	Printer *print.Printer

	Dir           string
	Formats       []string
	Flags         report.Flags
	Force         bool
	SkipUnchanged bool
	Since         string
	Keep          int
	Progress      func(done, total int, finished member.Target)
}

// run is a build under way.
type run struct {
	Request
	jobs     []*member.Member
	packages []*member.Package
	out      *report.Destination
	// earlier has the key nil for the jobs that are in no package.
	earlier map[*member.Package]*revision.Earlier
	ledger  *ledger
	// warming is the browser's start.
	warming sync.WaitGroup

	mu    sync.Mutex
	done  int
	built map[*member.Member]packaging.Built
}

// Run builds, and returns the targets with their outputs and errors. Its own error is for what stopped it all.
func Run(ctx context.Context, request Request) ([]member.Target, error) {
	formats, err := checkFormats(request.Formats)
	if err != nil {
		return nil, err
	}
	request.Formats = formats
	request.Dir = cmp.Or(request.Dir, "out")
	targets := request.Loader.Load(request.Paths...)
	r := &run{
		Request: request, jobs: member.Jobs(targets), packages: member.Packages(targets),
		built: map[*member.Member]packaging.Built{},
	}
	if err := r.checkNames(); err != nil {
		return nil, err
	}
	defer r.close()
	cores := runtime.GOMAXPROCS(0)
	if r.wantsPDF() {
		r.ledger = readLedger(r.Request, r.jobs)
		if r.warmUp(ctx) {
			// The first print waits on the browser's start, which is quickest with a core to itself.
			cores = max(1, cores-1)
		}
	}
	if err := r.skipUnchanged(ctx); err != nil {
		return targets, err
	}
	changed := slices.DeleteFunc(slices.Clone(r.jobs), func(m *member.Member) bool { return m.Unchanged != nil })
	calculate.AllOn(ctx, cores, changed)
	if err := r.readEarlier(ctx); err != nil {
		return nil, err
	}
	if r.hasWork() {
		if err := r.open(ctx); err != nil {
			return targets, err
		}
	}
	r.writeJobs(ctx)
	r.writePackages(ctx)
	if len(r.built) > 0 {
		// Asking leaves a note of the version, which spares the next build from starting the browser.
		r.out.Browser()
		r.ledger.write(r.out.Folder, r.built)
	}
	return targets, ctx.Err()
}

// open takes the output folder, unless the build has it already.
func (r *run) open(ctx context.Context) error {
	if r.out != nil {
		return nil
	}
	folder, err := output.Open(ctx, r.Dir)
	if err == nil {
		r.out = report.NewDestination(ctx, folder, r.Printer, r.Force)
	}
	return err
}

func (r *run) close() {
	if r.out != nil {
		r.out.Close()
	}
	r.warming.Wait()
}

// checkFormats returns the formats in order, each once.
func checkFormats(formats []string) ([]string, error) {
	if len(formats) == 0 {
		return []string{report.PDF}, nil
	}
	known := []string{report.PDF, report.HTML, report.Markdown, report.JSON}
	at := fault.Place{Key: "--format"}
	for _, format := range formats {
		if !slices.Contains(known, format) {
			return nil, at.Faultf("there is no format %q; %s", format, suggest.Remedy(format, known))
		}
	}
	return slices.Compact(slices.Sorted(slices.Values(formats))), nil
}

func (r *run) wantsPDF() bool { return slices.Contains(r.Formats, report.PDF) }

// hasWork is false where everything has failed, so that no empty folder is made.
func (r *run) hasWork() bool {
	return slices.ContainsFunc(r.jobs, func(m *member.Member) bool { return m.Err == nil }) ||
		slices.ContainsFunc(r.packages, func(p *member.Package) bool { return p.Status() != "" })
}

func (r *run) writeJobs(ctx context.Context) {
	// More workers than tabs, so that a tab never waits while a report is being rendered or written.
	parallel.Each(ctx, 2*print.Tabs(), r.jobs, func(m *member.Member) {
		if m.Err == nil && m.Unchanged == nil {
			m.Err = r.writeReports(ctx, m)
		}
		r.finished(member.Target{Member: m})
	})
	for _, m := range r.jobs {
		if m.Err == nil && m.Outputs == nil && m.Held == nil {
			m.Err = ctx.Err()
		}
	}
}

func (r *run) writePackages(ctx context.Context) {
	writer := packaging.Writer{
		Out: r.out, Printer: r.Printer, Flags: r.Flags, PDF: r.wantsPDF(), Keep: r.Keep, Built: r.built,
		Earlier: r.earlier,
	}
	for _, p := range r.packages {
		p.Err = errors.Join(p.Err, writer.Write(ctx, p))
		r.finished(member.Target{Package: p})
	}
}

func (r *run) finished(t member.Target) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.done++
	if r.Progress != nil {
		r.Progress(r.done, len(r.jobs)+len(r.packages), t)
	}
}
