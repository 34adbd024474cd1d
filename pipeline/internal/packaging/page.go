package packaging

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"path/filepath"

	"calcpack/internal/paths"
	"calcpack/internal/releases"
	"calcpack/pipeline/internal/audit"
	"calcpack/pipeline/internal/kind"
	"calcpack/pipeline/internal/member"
	"calcpack/pipeline/internal/output"
	"calcpack/pipeline/internal/pdf"
	"calcpack/pipeline/internal/render"
	"calcpack/pipeline/internal/report"
)

// typeset prints a text page or a picture with its package's title block, and returns what reads the PDF.
// That is kept among the build's notes, so that it is printed again only when it has changed, as a report is.
func (w Writer) typeset(
	ctx context.Context, m *member.Member, content kind.Content,
) (mark pdf.Mark, read func() ([]byte, error), err error) {
	p := m.Package
	theme, err := p.Library.Theme(w.Flags.ChooseTheme(p.Theme))
	if err != nil {
		return mark, nil, err
	}
	frame := render.Frame{
		Title: m.Title, Project: p.Project, Theme: theme, Version: releases.Current,
		Bound: true, Package: p.GivenTitle,
	}
	inputs := audit.Digest(fmt.Appendf(nil, "%s %s %q %q %q %s",
		releases.Build(), theme.Digest, frame.Title, frame.Package, frame.Project, content.Source))
	name := output.Note("page-" + audit.Digest(fmt.Appendf(nil, "%q %q", p.Name, nameIn(p, m)))[:16] + ".pdf")
	mark, current := w.Out.Current(name, inputs)
	if !current {
		data, err := w.printPage(ctx, m, content, frame, inputs)
		if err != nil {
			return mark, nil, err
		}
		if _, err := w.Out.Write(name, data); err != nil {
			return mark, nil, err
		}
		mark, _ = pdf.ReadMark(data)
	}
	return mark, func() ([]byte, error) { return os.ReadFile(w.Out.Path(name)) }, nil
}

// nameIn tells apart even two files of one name from outside the package's folder.
func nameIn(p *member.Package, m *member.Member) string {
	relative, err := filepath.Rel(paths.Absolute(p.Dir), paths.Absolute(m.Path))
	if err != nil {
		return m.Path
	}
	return relative
}

func (w Writer) printPage(
	ctx context.Context, m *member.Member, content kind.Content, frame render.Frame, inputs string,
) ([]byte, error) {
	page, err := content.Set()
	if err != nil {
		return nil, err
	}
	document, err := frame.ForPage(page)
	if err != nil {
		return nil, err
	}
	printed, err := report.Print(ctx, w.Printer, document, m.Path)
	if err != nil {
		return nil, err
	}
	var out bytes.Buffer
	writer := pdf.NewWriter(&out, len(printed.Pages))
	if err := writer.Add(printed.File); err != nil {
		return nil, err
	}
	mark := pdf.Mark{Inputs: inputs, Browser: printed.Browser}
	err = writer.Close(m.Title, "calcpack "+frame.Version, printed.Bookmarks, mark)
	return out.Bytes(), err
}
