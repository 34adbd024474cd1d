// Package packaging writes a package whose jobs have been built: its PDF, its schedule of members, and its history.
//
// It decides what goes in and whether that has changed; package bind joins the pages. With any member bad it
// writes nothing, so the last good package stays.
package packaging

import (
	"context"
	"encoding/json"
	"fmt"
	"io"

	"calcpack/pipeline/internal/audit"
	"calcpack/pipeline/internal/bind"
	"calcpack/pipeline/internal/member"
	"calcpack/pipeline/internal/pdf"
	"calcpack/pipeline/internal/print"
	"calcpack/pipeline/internal/render"
	"calcpack/pipeline/internal/report"
	"calcpack/pipeline/internal/revision"
)

// Writer writes the packages of one build.
type Writer struct {
	Out     *report.Destination
	Printer *print.Printer
	Flags   report.Flags
	// PDF is false where only the schedule of members is wanted.
	PDF bool
	// Keep is how many earlier PDFs of a package stay in the history.
	Keep  int
	Built map[*member.Member]Built
	// Earlier holds the revision that a package is compared with, if there is one.
	Earlier map[*member.Package]*revision.Earlier
}

// Built is a job's PDF, which is in the output folder.
type Built struct {
	Mark pdf.Mark
	// Unwritten is the PDF itself, where another program has the old one open and it could not be replaced.
	Unwritten []byte
}

// Write writes a package's files, and notes them in its Outputs.
func (w Writer) Write(ctx context.Context, p *member.Package) error {
	parts := w.parts(ctx, p)
	if bad := p.Failures(); bad > 0 {
		return p.At.Faultf("the package was not bound, because %d of its members could not be built; "+
			"any earlier one is unchanged", bad)
	}
	if p.Err != nil {
		return nil //nolint:nilerr // The package has this fault already.
	}
	rows := scheduleRows(p)
	if w.PDF {
		if err := w.writePDF(ctx, p, parts, rows); err != nil {
			return err
		}
	}
	name := p.Name + member.ScheduleEnding
	written, err := w.Out.Write(name, scheduleCSV(rows))
	if err == nil {
		p.Outputs = append(p.Outputs, member.Output{Path: w.Out.Path(name), Written: written})
	}
	return err
}

func (w Writer) writePDF(ctx context.Context, p *member.Package, parts parts, rows []render.Member) error {
	frame, err := w.frame(p)
	if err != nil {
		return err
	}
	name := p.Name + ".pdf"
	front := w.front(p, parts, rows)
	// Tabs, sections and members that are gone are in no member's own digest.
	said, _ := json.Marshal(front)
	inputs := audit.Digest(fmt.Appendf(nil, "%s %s %s %q %q %s %s",
		frame.Version, frame.Theme.Digest, frame.Template.Digest, p.Title, p.Project, parts.inputs, said))
	previous, current := w.Out.Current(name, inputs)
	if !current {
		bound := bind.Package{
			Title: p.Title, Version: frame.Version, Inputs: inputs, Given: w.given(p),
			Cover: p.Front.Cover, Parts: parts.all, LikelySheets: previous.Pages,
			PrintFront: w.frontPrinter(p, frame, front),
		}
		err := w.Out.Stream(name, func(out io.Writer) error {
			if err := bound.Write(ctx, out); err != nil {
				return err
			}
			// The old package is kept before the new one takes its place, so that no crash can lose it.
			return w.keepPrevious(ctx, p, name, inputs)
		})
		if err != nil {
			return err
		}
	}
	p.Outputs = append(p.Outputs, member.Output{Path: w.Out.Path(name), Written: !current})
	return nil
}
