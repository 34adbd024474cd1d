package render

import (
	"fmt"
	"html"
	"html/template"
	"maps"
	"regexp"
	"strings"

	"calcpack/formulas"
	"calcpack/internal/fault"
	"calcpack/pipeline/internal/job"
	"calcpack/pipeline/internal/theme"
)

// Frame is what stands around a calculation or a cover.
type Frame struct {
	Title    string
	Project  job.Project
	Theme    *theme.Theme
	Template *Template
	Figures  Figures
	// Version is calcpack's, and Hash a short one of the inputs.
	Version, Hash string
	// Bound is set for the pages of a package, and Package is its title if it was given one.
	Bound   bool
	Package string
}

// Report is a calculation ready to be written.
type Report struct {
	Frame
	Trace *formulas.Trace
	// Revision, if set, marks what has changed since an earlier report.
	Revision *Revision
	// SheetFiles is called only to find the line of a mistake in a sheet's TeX.
	SheetFiles func() []Source
}

// Revision is how a report differs from an earlier one.
type Revision struct {
	// Since names the earlier report.
	Since string
	// Changed holds the ids that get a bar. A check's is "check-" and its id.
	Changed map[string]bool
	Changes []Change
}

// Document is a report as HTML.
type Document struct {
	Title, Body string
	Theme       *theme.Theme
	// Numbers holds the printed number of each step.
	Numbers map[string]int
	// Bound is set where a package will number the pages again.
	Bound bool
}

// data is what a template or a title block sees as its dot.
type data struct {
	Title, Calculation, Member, Extent, Status string
	Project                                    job.Project
	Company                                    theme.Company
	Logo                                       template.URL
	Seal                                       bool
	Version, Hash                              string
	OwnFiles                                   string
	// Figures counts a job's figures.
	Figures int
	// Package is the title of the package that a member is in.
	Package string
	frontData
}

var noYear = regexp.MustCompile(`\{year\} ?`)

// data returns the frame's values, with every text passed through clean.
func (f Frame) data(trace *formulas.Trace, clean func(string) string) data {
	d := data{
		Title: f.Title, Project: f.Project, Company: f.Theme.Company, Package: f.Package,
		Seal: f.Theme.Seal && (!f.Theme.SealOnCover || !f.Bound), Version: f.Version, Hash: f.Hash,
		Logo: template.URL(f.Theme.Company.Logo), //nolint:gosec // A data URL made from a checked image.
	}
	d.Figures = len(f.Figures.Files)
	if trace != nil {
		d.Calculation = trace.CalcTitle
		d.Member = trace.Member
		d.Extent = trace.Extent
		d.Status = trace.Status
		d.OwnFiles = strings.Join(trace.OwnFiles, ", ")
	}
	d.Project.Date = f.Theme.Date(f.Project.Date)
	c := &d.Company
	for _, text := range []*string{&c.Notice, &c.Disclaimer} {
		if year, _, dated := strings.Cut(f.Project.Date, "-"); dated {
			*text = strings.ReplaceAll(*text, "{year}", year)
		}
		*text = noYear.ReplaceAllString(*text, "")
	}
	for _, text := range append(d.Project.Fields(), &d.Title, &d.Calculation, &d.Member, &d.Extent, &d.OwnFiles,
		&d.Package, &c.Name, &c.Address, &c.Phone, &c.Website, &c.Notice, &c.Disclaimer) {
		*text = clean(*text)
	}
	return d
}

func (r Report) write(p *page) (string, error) {
	markdown, err := r.Template.execute(p, r.data(r.Trace, escape))
	return markdown + p.forgottenFigures(), err
}

// Markdown returns the report as Markdown with LaTeX, and the number of each step.
func (r Report) Markdown() (string, map[string]int, error) {
	p := newPage(r)
	markdown, err := r.write(p)
	return markdown, p.numbers, err
}

// ForPrint returns the report for the browser to print.
func (r Report) ForPrint() (Document, error) {
	markdown, numbers, err := r.Markdown()
	if err != nil {
		return Document{}, err
	}
	return r.document(r.Trace, markdown, false, numbers, r.SheetFiles)
}

// ForReview returns the report with links from each operand to what defines it, and back.
func (r Report) ForReview() (Document, error) {
	// A first pass finds each step's number, for links that point ahead.
	_, numbers, err := r.Markdown()
	if err != nil {
		return Document{}, err
	}
	p := newPage(r)
	p.review = true
	p.ahead = maps.Clone(numbers)
	markdown, err := r.write(p)
	if err != nil {
		return Document{}, err
	}
	return r.document(r.Trace, markdown+p.appendix(), true, numbers, r.SheetFiles)
}

func (f Frame) document(
	trace *formulas.Trace, markdown string, links bool, numbers map[string]int, sheet func() []Source,
) (Document, error) {
	content, err := toHTML(markdown, links)
	if err != nil {
		return Document{}, f.Template.locate(err, sheet)
	}
	content, err = f.Figures.Embed(content)
	if err != nil {
		return Document{}, err
	}
	return f.around(trace, content, numbers)
}

// around puts the title block and the watermark around some HTML.
func (f Frame) around(trace *formulas.Trace, content string, numbers map[string]int) (Document, error) {
	var body strings.Builder
	body.WriteString("<main>\n" + content + "</main>\n<footer class=\"title-block\">")
	if err := f.Theme.TitleBlock.Execute(&body, f.data(trace, func(text string) string { return text })); err != nil {
		return Document{}, fault.OfTemplate(err)
	}
	body.WriteString("</footer>\n")
	if mark := f.Theme.Watermark; mark != "" {
		body.WriteString(watermark(mark))
	}
	return Document{Title: f.Title, Body: body.String(), Theme: f.Theme, Numbers: numbers, Bound: f.Bound}, nil
}

// watermark is SVG so that any length of text scales to the page.
func watermark(text string) string {
	half := max(len([]rune(text)), 6) * 34
	return fmt.Sprintf(`<svg class="watermark" aria-hidden="true" viewBox="%d %[1]d %d %[2]d">`+
		`<text y="35" text-anchor="middle" font-size="100">%s</text></svg>`, -half, 2*half, html.EscapeString(text))
}

// Policy lets a page use only what is inlined in it: no script, no network, no local file.
const Policy = "default-src 'none'; style-src 'unsafe-inline'; img-src data:; font-src data:; " +
	"base-uri 'none'; form-action 'none'"

// Shell is a page with the given styles and body.
func Shell(title, css, body string) string {
	return `<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta http-equiv="Content-Security-Policy" content="` + Policy + `">
<meta name="viewport" content="width=device-width, initial-scale=1"><title>` + html.EscapeString(title) +
		"</title>\n<style>" + css + "</style></head>\n<body>" + body + "</body></html>\n"
}

// Standalone is the document as one self-contained file.
func (d Document) Standalone() string { return Shell(d.Title, d.Theme.CSS()+d.Theme.ScreenCSS, d.Body) }
