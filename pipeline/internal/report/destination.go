package report

import (
	"bytes"
	"context"
	"os"
	"strings"
	"sync"

	"calcpack/pipeline/internal/audit"
	"calcpack/pipeline/internal/output"
	"calcpack/pipeline/internal/pdf"
	"calcpack/pipeline/internal/print"
)

// Destination is the folder that a build writes to. It knows which of the PDFs there are current.
type Destination struct {
	*output.Folder
	// Browser gives the version that would print now, or "" if that cannot be told.
	Browser func() string
	force   bool
}

// NewDestination wraps a folder. With force, no PDF in it counts as current.
func NewDestination(ctx context.Context, folder *output.Folder, printer *print.Printer, force bool) *Destination {
	d := &Destination{Folder: folder, force: force}
	d.Browser = sync.OnceValue(func() string { return d.browserVersion(ctx, printer) })
	return d
}

// Current reports whether a PDF is whole and was built from these inputs by today's browser.
// Its mark is returned even if it is out of date.
func (d *Destination) Current(name, inputs string) (pdf.Mark, bool) {
	return d.CurrentIf(name, func(mark pdf.Mark) bool { return mark.Inputs == inputs })
}

// CurrentIf is Current for any test of what the PDF was built from.
func (d *Destination) CurrentIf(name string, holds func(pdf.Mark) bool) (pdf.Mark, bool) {
	if d.force {
		return pdf.Mark{}, false
	}
	mark, whole := markOf(d.Path(name))
	return mark, whole && holds(mark) && (d.Browser() == "" || d.Browser() == mark.Browser)
}

// buffers spares a build that finds everything current from taking fresh memory for each PDF.
var buffers = sync.Pool{New: func() any { return &bytes.Buffer{} }}

func markOf(path string) (mark pdf.Mark, whole bool) {
	file, err := os.Open(path)
	if err != nil {
		return mark, false
	}
	defer func() { _ = file.Close() }()
	data, _ := buffers.Get().(*bytes.Buffer)
	defer buffers.Put(data)
	data.Reset()
	if info, err := file.Stat(); err == nil {
		data.Grow(int(info.Size()) + bytes.MinRead)
	}
	if _, err := data.ReadFrom(file); err != nil {
		return mark, false
	}
	return pdf.ReadMark(data.Bytes())
}

// browserVersion starts the browser only if its files have changed since it last told its version.
func (d *Destination) browserVersion(ctx context.Context, printer *print.Printer) string {
	path, err := printer.Path()
	if err != nil {
		return ""
	}
	note := output.Note("browser-" + print.Fingerprint(path))
	noted, _ := os.ReadFile(d.Path(note))
	if version, check, _ := strings.Cut(string(noted), "\n"); check == audit.Digest([]byte(version)) {
		return version
	}
	version, err := printer.Version(ctx)
	if err == nil {
		// If the note cannot be written, the next build merely asks the browser again.
		_, _ = d.Write(note, []byte(version+"\n"+audit.Digest([]byte(version))))
	}
	return version
}
