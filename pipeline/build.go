package pipeline

import (
	"context"
	"time"

	"calcpack/internal/editor"
	"calcpack/pipeline/internal/build"
	"calcpack/pipeline/internal/edit"
	"calcpack/pipeline/internal/job"
	"calcpack/pipeline/internal/load"
	"calcpack/pipeline/internal/member"
	"calcpack/pipeline/internal/print"
	"calcpack/pipeline/internal/report"
)

// The formats of a report. Each is also its file's extension.
const (
	PDF      = report.PDF
	HTML     = report.HTML
	Markdown = report.Markdown
	JSON     = report.JSON
)

// Options say what a build writes. The zero value writes PDFs to the folder "out".
type Options struct {
	Dir     string
	Formats []string
	// Theme and Template, if set, beat what any job or package says.
	Theme, Template string
	// Force prints PDFs again even where they are current.
	Force bool
	// SkipUnchanged does not calculate a job again that is in no package and has not changed since its PDF was built.
	// Its Result has a Status and an Outcome, and no Trace.
	SkipUnchanged bool
	// Since is an earlier job, trace, report or package. What has changed from it gets a revision bar.
	Since string
	// Keep is how many earlier PDFs of a package to keep in the folder "history".
	// Each has its differences from the next beside it.
	Keep int
	// Progress, if set, is called as each job or package is finished, one call at a time.
	Progress func(done, total int, finished Result)
}

// Builder builds reports. It starts one browser when it first needs it, and keeps it until Close.
// It is safe for concurrent use.
type Builder struct {
	printer *print.Printer
	door
}

// door lets the web page edit folders by more operations than are released.
type door = editor.Door

// NewBuilder returns a builder that prints with a named browser. With "" it
// takes the one in $CALCPACK_BROWSER, or else the best that is installed.
func NewBuilder(browser string) *Builder {
	printer := print.New(browser)
	open := func(dir string) editor.Folder { return edit.Folder{Dir: dir, Printer: printer} }
	return &Builder{printer, editor.NewDoor(open)}
}

// Close ends the browser, if one is running. The builder can be used again.
func (b *Builder) Close() { b.printer.Close() }

// Build writes the reports and packages behind some paths. A file that is
// current is not touched, and one bad job does not stop the others. The error is
// for what stopped the whole build; each job's own is in its result.
func (b *Builder) Build(ctx context.Context, paths []string, o Options) ([]Result, error) {
	request := build.Request{
		Paths: paths, Loader: load.New(), Printer: b.printer,
		Dir: o.Dir, Formats: o.Formats, Flags: report.Flags{Theme: o.Theme, Template: o.Template},
		Force: o.Force, SkipUnchanged: o.SkipUnchanged, Since: o.Since, Keep: o.Keep,
	}
	if o.Progress != nil {
		request.Progress = func(done, total int, finished member.Target) { o.Progress(done, total, result(finished)) }
	}
	targets, err := build.Run(ctx, request)
	if targets == nil && err != nil {
		return nil, err
	}
	return results(targets), err
}

// NextRun returns when a package's [schedule] next asks for a build, or the zero time if it has none.
func NextRun(dir string, after time.Time) (time.Time, error) { return job.NextRun(dir, after) }
