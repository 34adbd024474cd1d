package edit

import (
	"errors"
	"slices"
	"strings"

	"calcpack/formulas"
	"calcpack/internal/editor"
	"calcpack/internal/fault"
	"calcpack/pipeline/internal/calculate"
	"calcpack/pipeline/internal/job"
	"calcpack/pipeline/internal/kind"
	"calcpack/pipeline/internal/library"
	"calcpack/pipeline/internal/member"
	"calcpack/pipeline/internal/report"
)

// exampleJob is what the office's preview reports on.
const exampleJob = `title = "An example beam"
project = { job = "EX-100", customer = "Example Homes", location = "Example City", date = 2025-06-26, revision = "A" }
beam = { species = "Douglas Fir-Larch", grade = "No.2", size = "4x12", span = "12 ft", bearing = "3.5 in" }
loads = { dead = "70 plf", live = "180 plf" }
`

// PreviewOffice sets the example's report as a draft would have it. The error is for a failure of the machine.
func (f Folder) PreviewOffice(d editor.OfficeDraft, style string) (p editor.OfficePreview, err error) {
	o, err := f.office()
	if err == nil {
		o, err = o.with(d)
	}
	var r *report.Report
	if err == nil {
		r, err = o.example()
	}
	if err == nil {
		err = showExample(&p, r, style)
	}
	for _, found := range fault.All(err) {
		p.Problems = append(p.Problems, f.officeProblem(o, found))
	}
	if fault.Only(err) {
		return p, nil
	}
	return p, err
}

func showExample(p *editor.OfficePreview, r *report.Report, style string) error {
	document, err := r.ForPrint()
	p.Body = document.Body
	p.Style = r.Theme.Digest
	if style != p.Style {
		p.CSS = r.Theme.CSS()
	}
	return err
}

// officeProblem puts a fault at the field that it is about.
func (f Folder) officeProblem(o office, found *fault.Fault) editor.Problem {
	switch {
	case found.File == o.settings.path && found.Key != "":
		return editor.Problem{Key: found.Key, Message: found.Message}
	case found.File == o.theme.path && found.Key != "":
		return editor.Problem{Key: letterhead + found.Key, Message: o.aboutLogo(found.Message)}
	case o.logo != nil && strings.HasSuffix(found.File, o.logoName):
		return editor.Problem{Key: letterhead + logoKey, Message: found.Message}
	}
	return editor.Problem{Message: f.Shorten(found.Error())}
}

// aboutLogo keeps out of a message the name that an uploaded logo would be saved under.
func (o office) aboutLogo(message string) string {
	if o.logo == nil {
		return message
	}
	return strings.ReplaceAll(message, o.logoName, "This file")
}

// example returns the example's report, or whatever would keep a job in the office from being built.
func (o office) example() (*report.Report, error) {
	lib, err := o.library()
	if err != nil {
		return nil, err
	}
	if err := errors.Join(lib.CheckDefaults(lib.Settings.Values), readDefaults(lib)); err != nil {
		return nil, err
	}
	m, err := calculateExample(lib, lib.Settings)
	if err != nil {
		// Sound defaults need not suit this one beam, as those for repetitive joists may not.
		withoutDefaults := lib.Settings
		withoutDefaults.Values = nil
		m, err = calculateExample(lib, withoutDefaults)
	}
	if err != nil {
		return nil, err
	}
	return report.New(m, report.Flags{}, nil)
}

func calculateExample(lib *library.Library, inherited job.Settings) (*member.Member, error) {
	j, err := job.Parse("example.toml", exampleJob)
	if err != nil {
		return nil, err
	}
	j.Settings = j.Over(inherited)
	m := &member.Member{Job: j, Kind: kind.Job, Library: lib}
	calculate.One(m)
	return m, m.Err
}

// readDefaults reports each default that none of the sheets with its key can read.
func readDefaults(lib *library.Library) (errs error) {
	sheets := sheetsOf(lib)
	for _, g := range lib.Settings.Values {
		var refusals []error
		for _, sheet := range sheets {
			if slices.Contains(sheet.Keys(), g.Key) {
				refusals = append(refusals, refusalOf(sheet, g))
			}
		}
		if refusals != nil && !slices.Contains(refusals, nil) && !job.IsValueLink(g.Value) {
			errs = errors.Join(errs, refusals[0])
		}
	}
	return errs
}

// refusalOf gives a sheet one value alone, and passes over its complaints about all that is missing.
func refusalOf(sheet *library.Sheet, g formulas.Given) error {
	_, err := sheet.Evaluate(formulas.Job{Values: []formulas.Given{g}})
	for _, found := range fault.All(err) {
		if found.Place == g.At {
			return found
		}
	}
	return nil
}
