package report

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"calcpack/internal/fault"
	"calcpack/pipeline/internal/pdf"
	"calcpack/pipeline/internal/print"
	"calcpack/pipeline/internal/render"
)

// Printed is a document as the browser printed it.
type Printed struct {
	*pdf.File
	Bookmarks []pdf.Bookmark
	Browser   string
}

// Print prints any document. What does not fit the page is a fault in the file at path.
func Print(ctx context.Context, printer *print.Printer, d render.Document, path string) (Printed, error) {
	page := blankPage(d.Theme)
	page.Body = d.Body
	if d.Bound {
		page.Body += `<a class="page-number" href="` + pdf.NumberLink + `"></a>`
	}
	raw, err := printer.Print(ctx, page)
	if unfit, ok := errors.AsType[*print.Unfit](err); ok {
		return Printed{}, explainUnfit(unfit, fault.In(path))
	}
	if err != nil {
		return Printed{}, err
	}
	file, err := pdf.Read(ctx, raw.PDF)
	if err != nil {
		return Printed{}, fmt.Errorf("the browser's PDF of %s cannot be read: %w", path, err)
	}
	if d.Bound {
		file.SetNumbersApart()
	}
	p := Printed{File: file, Browser: raw.Browser}
	underHeading := false
	for _, h := range raw.Headings {
		bookmark, found := file.Destination(h.Title, h.Destination)
		switch {
		case !found:
		case h.Level > 2 && underHeading:
			parent := &p.Bookmarks[len(p.Bookmarks)-1]
			parent.Children = append(parent.Children, bookmark)
		default:
			p.Bookmarks = append(p.Bookmarks, bookmark)
			underHeading = h.Level == 2
		}
	}
	return p, nil
}

func explainUnfit(u *print.Unfit, at fault.Place) error {
	switch u.Problem {
	case "wide":
		return at.Faultf("%s is too wide for the page and cannot be broken; "+
			"shorten it, or split it into smaller steps", u.What)
	case "tall":
		return at.Faultf("the title block would be %s in tall; shorten the project's or the company's text", u.What)
	case "image":
		return at.Faultf("the picture %q cannot be shown, because a report reads no files; "+
			"use the theme's logo, or url() in its CSS", u.What)
	case "font":
		return at.Faultf("the theme's font %s is damaged; copy the file again", u.What)
	}
	const mostNamed = 8
	var names []string
	for _, r := range u.What {
		names = append(names, fmt.Sprintf("%c (%U)", r, r))
	}
	return at.Faultf("no font can print %s; remove it, install a font that has it, or give the theme one",
		strings.Join(names[:min(len(names), mostNamed)], ", "))
}
