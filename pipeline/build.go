package pipeline

import (
	"cmp"
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"calcpack/internal/fault"
	"calcpack/internal/suggest"
	"calcpack/pipeline/internal/audit"
	"calcpack/pipeline/internal/output"
	"calcpack/pipeline/internal/pdf"
	"calcpack/pipeline/internal/print"
)

// The formats of a report. Each is also its file's extension.
const (
	PDF      = "pdf"
	HTML     = "html"
	Markdown = "md"
	JSON     = "json"
)

// Options say what a build writes. The zero value writes PDFs to the folder "out".
type Options struct {
	Dir     string
	Formats []string
	// Theme and Template, if set, beat what any job or package says.
	Theme, Template string
	// Force prints PDFs again even where they are current.
	Force bool
	// Since is an earlier job, trace, report or package. What has changed from it gets a revision bar.
	Since string
	// Keep is how many earlier PDFs of a package to keep in the folder "history", each with its differences from the next.
	Keep int
	// Progress, if set, is called as each job or package is finished, one call at a time.
	Progress func(done, total int, finished Result)
}

// Builder builds reports. It starts one browser when it first needs it, and keeps it until Close.
// It is safe for concurrent use.
type Builder struct {
	printer *print.Printer
}

// NewBuilder returns a builder that prints with a named browser. With "" it
// takes the one in $CALCPACK_BROWSER, or else the best that is installed.
func NewBuilder(browser string) *Builder { return &Builder{print.New(browser)} }

// Close ends the browser, if one is running. The builder can be used again.
func (b *Builder) Close() { b.printer.Close() }

// build is one call of Build.
type build struct {
	Options
	printer *print.Printer
	folder  *output.Folder
	since   map[*member]*audit.Subject
	// browser gives the version that would print now, or "" if that cannot be told.
	browser func() string

	mu          sync.Mutex
	done, total int
	built       map[*member]pdf.Mark
}

// Build writes the reports and packages behind some paths. A file that is
// current is not touched, and one bad job does not stop the others. The error is
// for what stopped the whole build; each job's own is in its result.
func (b *Builder) Build(ctx context.Context, paths []string, o Options) ([]Result, error) {
	return b.build(ctx, newLoader(), paths, o)
}

func (b *Builder) build(ctx context.Context, files *loader, paths []string, o Options) ([]Result, error) {
	if o.Dir = cmp.Or(o.Dir, "out"); len(o.Formats) == 0 {
		o.Formats = []string{PDF}
	}
	for _, format := range o.Formats {
		if known := []string{PDF, HTML, Markdown, JSON}; !slices.Contains(known, format) {
			return nil, fault.Place{Key: "--format"}.Faultf("there is no format %q; %s", format, suggest.Remedy(format, known))
		}
	}
	o.Formats = slices.Compact(slices.Sorted(slices.Values(o.Formats)))
	targets := files.load(paths)
	members := membersOf(targets)
	run := &build{Options: o, printer: b.printer, built: map[*member]pdf.Mark{}, total: len(members)}
	if err := run.checkNames(targets, members); err != nil {
		return nil, err
	}
	defer run.warmUp(ctx, members)()
	calculate(ctx, members)
	var err error
	if run.since, err = earlier(ctx, o.Since, members); err != nil {
		return nil, err
	}
	if slices.ContainsFunc(members, func(m *member) bool { return m.err == nil }) || slices.ContainsFunc(targets, func(t target) bool { return t.group != nil && t.group.status() != "" }) {
		if run.folder, err = output.Open(ctx, o.Dir); err != nil {
			return results(targets), err
		}
		defer run.folder.Close()
	}
	run.browser = sync.OnceValue(func() string { return run.browserVersion(ctx) })
	run.writeAll(ctx, targets, members)
	return results(targets), ctx.Err()
}

// warmUp starts the browser while the jobs are calculated, if it is sure to be needed. It returns what waits for that.
func (b *build) warmUp(ctx context.Context, members []*member) (wait func()) {
	var starting sync.WaitGroup
	if slices.Contains(b.Formats, PDF) && slices.ContainsFunc(members, func(m *member) bool {
		return m.err == nil && m.Faults == nil && (b.Force || !isFile(filepath.Join(b.Dir, m.Name+".pdf")))
	}) {
		starting.Go(func() { _, _ = b.printer.Version(ctx) })
	}
	return starting.Wait
}

func (b *build) writeAll(ctx context.Context, targets []target, members []*member) {
	var groups []*group
	for _, t := range targets {
		if t.group != nil {
			groups = append(groups, t.group)
		}
	}
	b.total += len(groups)
	// More workers than tabs, so that a tab never waits while a report is being rendered or written.
	inParallel(ctx, 2*print.Tabs(), members, func(m *member) {
		if m.err == nil {
			m.err = b.writeMember(ctx, m)
		}
		b.finished(m.result())
	})
	for _, m := range members {
		if m.err == nil && m.files == nil {
			m.err = ctx.Err()
		}
	}
	for _, g := range groups {
		g.err = errors.Join(g.err, b.writePackage(ctx, g))
		b.finished(g.result())
	}
	if len(b.built) > 0 {
		b.browser()
	}
}

func (b *build) finished(r Result) {
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.done++; b.Progress != nil {
		b.Progress(b.done, b.total, r)
	}
}

// checkNames refuses two inputs that would write one file, and an output that would replace an input.
func (b *build) checkNames(targets []target, members []*member) error {
	var faults fault.List
	// Case is ignored, as it is on Windows and macOS.
	owners := map[string]string{}
	key := func(path string) string { return strings.ToLower(absolute(path)) }
	claim := func(name string, at fault.Place, owner string) {
		path := filepath.Join(b.Dir, name)
		if other, taken := owners[key(path)]; taken {
			faults.Add(at.Faultf("this and %s would both be %s; rename one, or build them into different folders", other, path))
		}
		owners[key(path)] = owner
	}
	for _, t := range targets {
		if t.group != nil {
			for _, path := range t.group.Files {
				owners[key(path)] = "the input " + path
			}
		}
	}
	for _, m := range members {
		if m.Locate != nil {
			// The last format stands for all. It is pdf where that is asked for.
			format := b.Formats[len(b.Formats)-1]
			claim(m.Name+"."+format, m.Locate(""), strings.TrimSuffix((&fault.Fault{Place: m.Locate("")}).Error(), ": "))
		}
	}
	for _, t := range targets {
		if g := t.group; g != nil {
			claim(g.Name+".pdf", g.At, "the package "+g.Dir)
			claim(g.scheduleName(), g.At, "the package "+g.Dir)
		}
	}
	return faults.Err()
}

func (b *build) writeMember(ctx context.Context, m *member) error {
	r, err := m.report(b.Options, b.since[m])
	if err != nil {
		return err
	}
	for _, format := range b.Formats {
		name := m.Name + "." + format
		file := File{Path: b.folder.Path(name)}
		if format == PDF {
			file.Written, err = b.writePDF(ctx, r, name)
		} else if text, textErr := r.text(format); textErr != nil {
			err = textErr
		} else {
			file.Written, err = b.folder.Write(name, text)
		}
		if err != nil {
			return err
		}
		m.files = append(m.files, file)
	}
	return nil
}

func (b *build) writePDF(ctx context.Context, r *report, name string) (written bool, err error) {
	mark, current := b.current(name, r.inputs)
	if !current {
		data, err := r.pdf(ctx, b.printer)
		if err != nil {
			return false, err
		}
		if _, err := b.folder.Write(name, data); err != nil {
			return false, err
		}
		mark, _ = pdf.ReadMark(data)
	}
	b.mu.Lock()
	defer b.mu.Unlock()
	b.built[r.member] = mark
	return !current, nil
}

// current reports whether a PDF is whole and was built from these inputs by today's browser.
// The PDF itself says so, which leaves no cache to go stale.
func (b *build) current(name, inputs string) (pdf.Mark, bool) {
	if b.Force {
		return pdf.Mark{}, false
	}
	data, _ := os.ReadFile(b.folder.Path(name))
	mark, whole := pdf.ReadMark(data)
	return mark, whole && mark.Inputs == inputs && (b.browser() == "" || b.browser() == mark.Browser)
}

// browserVersion starts the browser only if its files have changed since it last told its version.
func (b *build) browserVersion(ctx context.Context) string {
	path, err := b.printer.Path()
	if err != nil {
		return ""
	}
	note := output.Note("browser-" + print.Fingerprint(path))
	noted, _ := os.ReadFile(b.folder.Path(note))
	if version, check, _ := strings.Cut(string(noted), "\n"); check == audit.Digest([]byte(version)) {
		return version
	}
	version, err := b.printer.Version(ctx)
	if err == nil {
		// Without the note the next build starts the browser once more, and no more harm is done.
		_, _ = b.folder.Write(note, []byte(version+"\n"+audit.Digest([]byte(version))))
	}
	return version
}
