package pipeline

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"calcpack/formulas"
	"calcpack/internal/fault"
	"calcpack/pipeline/internal/job"
	"calcpack/pipeline/internal/library"
)

// Values are a job's values as a form holds them: as text, by dotted key.
type Values = job.Values

// Draft is a job file as it was opened, with the values that it should now have.
type Draft struct {
	Name string `json:"name"`
	// Text is the file's, and Version a digest of it.
	Text    string `json:"text"`
	Version string `json:"version"`
	Values  Values `json:"values"`
}

// Preview is all that a form shows of a draft.
type Preview struct {
	Fields []formulas.Field `json:"fields"`
	// Unused are the keys that do not apply, and are left out of the file.
	Unused []string `json:"unused"`
	// Names holds, by key, the names that fit the other values, and Inherited what the package or workspace gives.
	Names     map[string][]string `json:"names"`
	Inherited map[string]string   `json:"inherited"`
	// Edited is set if saving would change the file, and Stale if the file has changed on disk.
	Edited bool `json:"edited"`
	Stale  bool `json:"stale"`
	// Problems are the draft's faults. With any, the rest is empty.
	Problems []Problem `json:"problems"`

	Status    string `json:"status"`
	Governing string `json:"governing"`
	Sizable   bool   `json:"sizable"`
	// Body is the HTML of the review copy, and CSS its styles, which Style identifies.
	Body  string `json:"body"`
	CSS   string `json:"css"`
	Style string `json:"style"`
}

// Problem is a fault. Key is set where it is in the draft itself.
type Problem struct {
	Key     string `json:"key"`
	Message string `json:"message"`
}

// edited is a draft written out as a job file.
type edited struct {
	path, text string
	loader     *loader
	fields     []formulas.Field
	unused     []string
}

func (f Folder) edit(d Draft) (e edited, err error) {
	if e.path, err = f.jobPath(d.Name); err != nil {
		return e, err
	}
	e.loader = f.loader()
	lib, err := e.loader.shelf.For(filepath.Dir(e.path))
	if err != nil {
		return e, err
	}
	sheet, err := lib.Sheet(job.Choice{Name: cmp.Or(d.Values.Keys["calc"], job.DefaultCalc), At: fault.Place{File: e.path, Key: "calc"}})
	if err != nil {
		return e, err
	}
	e.fields = formFields(lib, sheet.Fields(), job.FindPackage(filepath.Dir(e.path)) != "")
	if e.text, err = job.Apply(e.path, d.Text, e.fields, d.Values); err != nil {
		return e, err
	}
	e.loader.drafts = map[string]string{e.path: e.text}
	m, _ := e.loader.one(e.path)
	if m == nil || m.Locate == nil {
		return e, nil
	}
	// A form keeps what was typed in a field that is now hidden, but the file must not.
	e.unused = sheet.Unused(m.ForSheet())
	values := Values{Keys: maps.Clone(d.Values.Keys), Rows: d.Values.Rows}
	if maps.DeleteFunc(values.Keys, func(key, _ string) bool { return slices.Contains(e.unused, key) }); len(values.Keys) < len(d.Values.Keys) {
		e.text, err = job.Apply(e.path, d.Text, e.fields, values)
		e.loader.drafts[e.path] = e.text
		clear(e.loader.groups)
	}
	return e, err
}

// formFields puts the keys that every job has around a sheet's own.
func formFields(lib *library.Catalog, own []formulas.Field, inPackage bool) []formulas.Field {
	fields := []formulas.Field{{Key: "title", Label: "Title", Form: "text", Group: "Job"}}
	for _, f := range own {
		if inPackage && slices.ContainsFunc(f.Fields, func(inner formulas.Field) bool { return inner.Key == "source" }) {
			f.Fields = append(f.Fields, formulas.Field{Key: "from_member", Label: "Or from member", Form: "text"}, formulas.Field{Key: "support", Label: "Its support", Form: "whole"})
		}
		fields = append(fields, f)
	}
	for _, key := range job.ProjectKeys {
		label := strings.NewReplacer("Job", "Job No.").Replace(strings.ToUpper(key[:1]) + key[1:])
		fields = append(fields, formulas.Field{Key: "project." + key, Label: label, Form: "text", Group: "Project"})
	}
	return append(fields,
		formulas.Field{Key: "theme", Label: "Theme", Form: "text", Group: "Report", Choices: lib.Names(library.Themes), Closed: true, Default: job.DefaultTheme},
		formulas.Field{Key: "template", Label: "Template", Form: "text", Group: "Report", Choices: lib.Names(library.Templates), Closed: true, Default: job.DefaultTemplate})
}

func (e edited) report() (*member, *report, error) {
	m, err := e.loader.one(e.path)
	if err != nil {
		return m, nil, err
	}
	if m.calculate(nil); m.err != nil {
		return m, nil, m.err
	}
	r, err := m.report(Options{}, nil)
	return m, r, err
}

// Preview calculates a draft and sets its report, with no browser. The error is for a failure of the machine.
// The CSS holds megabytes of fonts, and is left out if style is its Style.
func (f Folder) Preview(d Draft, style string) (Preview, error) {
	p := Preview{Inherited: map[string]string{}, Style: style}
	onDisk, _ := f.Open(d.Name)
	e, err := f.edit(d)
	p.Fields, p.Unused, p.Edited, p.Stale = e.fields, e.unused, e.text != d.Text, onDisk.Version != d.Version
	if err == nil {
		var m *member
		var r *report
		if m, r, err = e.report(); m != nil && m.sheet != nil {
			p.describe(m)
		}
		if err == nil {
			err = p.show(r)
		}
	}
	for _, found := range fault.All(err) {
		problem := Problem{Message: strings.ReplaceAll(found.Error(), f.Dir+string(filepath.Separator), "")}
		if found.File == e.path && found.Key != "" {
			problem = Problem{found.Key, found.Message}
		}
		p.Problems = append(p.Problems, problem)
	}
	if fault.Only(err) {
		err = nil
	}
	return p, err
}

func (p *Preview) describe(m *member) {
	p.Names, p.Sizable = m.sheet.Names(m.ForSheet()), m.sheet.Sizable()
	inherited := m.catalog.Settings
	if m.group != nil {
		inherited = m.group.Settings
	}
	p.Inherited["theme"], p.Inherited["template"] = inherited.Theme.Name, inherited.Template.Name
	for i, text := range inherited.Project.Fields() {
		p.Inherited["project."+job.ProjectKeys[i]] = *text
	}
	for _, g := range inherited.Values {
		p.Inherited[g.Key] = fmt.Sprint(g.Value)
	}
}

func (p *Preview) show(r *report) error {
	document, err := r.ForReview()
	if err != nil {
		return err
	}
	if p.Status, p.Body = r.Trace.Status, document.Body; p.Style != r.Theme.Digest {
		p.CSS, p.Style = r.Theme.CSS+r.Theme.ScreenCSS, r.Theme.Digest
	}
	if c := r.Trace.Governing(); c != nil {
		p.Governing = c.Label + " " + c.RatioText
	}
	return nil
}

// Sizes is the package's Sizes for a draft.
func (f Folder) Sizes(d Draft, limit int) ([]formulas.Trial, error) {
	e, err := f.edit(d)
	if err != nil {
		return nil, err
	}
	return e.loader.sizes(e.path, limit)
}

// Report prints a draft: the same bytes that Build gives once it is saved.
func (f Folder) Report(ctx context.Context, b *Builder, d Draft) ([]byte, error) {
	e, err := f.edit(d)
	if err != nil {
		return nil, err
	}
	_, r, err := e.report()
	if err != nil {
		return nil, err
	}
	return r.pdf(ctx, b.printer)
}
