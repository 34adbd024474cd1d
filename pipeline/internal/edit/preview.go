package edit

import (
	"fmt"
	"path/filepath"
	"strings"

	"calcpack/formulas"
	"calcpack/internal/editor"
	"calcpack/internal/fault"
	"calcpack/pipeline/internal/job"
	"calcpack/pipeline/internal/member"
	"calcpack/pipeline/internal/report"
)

// Preview calculates a draft and sets its report. The error is for a failure of the machine.
// The CSS is left out if style is its Style.
func (f Folder) Preview(d editor.Draft, style string) (editor.Preview, error) {
	onDisk, _ := f.Open(d.Name)
	e, err := f.edit(d)
	p := editor.Preview{
		Fields: e.fields, Unused: e.unused, Inherited: map[string]string{}, Style: style,
		Edited: e.text != d.Text, Stale: onDisk.Version != d.Version,
	}
	if err == nil {
		p.Readings = readings(e.sheet, d.Values)
		err = fill(&p, e)
	}
	for _, found := range fault.All(err) {
		problem := editor.Problem{Message: f.Shorten(found.Error())}
		if found.File == e.path && found.Key != "" {
			problem = editor.Problem{Key: found.Key, Message: found.Message}
			problem.Advice = advice(problem, e.fields, d.Values)
		}
		p.Problems = append(p.Problems, problem)
	}
	if fault.Only(err) {
		return p, nil
	}
	return p, err
}

// Shorten makes the paths in a message start from the folder.
func (f Folder) Shorten(message string) string {
	return strings.ReplaceAll(message, f.Dir+string(filepath.Separator), "")
}

func fill(p *editor.Preview, e *edited) error {
	m, err := e.calculated()
	if m == nil || m.Sheet == nil {
		return err
	}
	p.Names = namesFor(m, e.fields)
	describe(p, m)
	if err == nil {
		p.Defaults = defaultsTaken(m.Trace)
		err = show(p, m)
	}
	return err
}

func defaultsTaken(trace *formulas.Trace) map[string]string {
	taken := map[string]string{}
	for _, in := range trace.Inputs {
		if in.Source == "default" {
			taken[in.Key] = in.Text
		}
	}
	return taken
}

// describe adds what helps to fill in the form, even where the job has faults.
func describe(p *editor.Preview, m *member.Member) {
	p.Sizable = m.Sheet.Sizable()
	inherited := m.Library.Settings
	if m.Package != nil {
		inherited = m.Package.Settings
	}
	p.Inherited["theme"] = inherited.Theme.Name
	p.Inherited["template"] = inherited.Template.Name
	for i, text := range inherited.Project.Fields() {
		p.Inherited["project."+job.ProjectKeys[i]] = *text
	}
	for _, g := range inherited.Values {
		p.Inherited[g.Key] = fmt.Sprint(g.Value)
	}
}

func show(p *editor.Preview, m *member.Member) error {
	r, err := report.New(m, report.Flags{}, nil)
	if err != nil {
		return err
	}
	document, err := r.ForReview()
	if err != nil {
		return err
	}
	p.Status = r.Trace.Status
	p.Body = document.Body
	if p.Style != r.Theme.Digest {
		p.Style = r.Theme.Digest
		p.CSS = r.Theme.CSS() + r.Theme.ScreenCSS
	}
	p.Governing = outcomeOf(r.Trace).Governing
	return nil
}
