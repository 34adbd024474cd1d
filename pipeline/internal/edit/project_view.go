package edit

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"calcpack/formulas"
	"calcpack/internal/editor"
	"calcpack/internal/fault"
	"calcpack/internal/paths"
	"calcpack/pipeline/internal/calculate"
	"calcpack/pipeline/internal/job"
	"calcpack/pipeline/internal/kind"
	"calcpack/pipeline/internal/library"
	"calcpack/pipeline/internal/loadpath"
	"calcpack/pipeline/internal/member"
)

// Project calculates a project, and returns all that its page shows.
func (f Folder) Project(ctx context.Context, name string, address func(job string) string) (editor.Project, error) {
	p, err := f.openProject(name)
	if err != nil {
		return editor.Project{}, err
	}
	// The sheets are loaded first, so that the time they take counts toward the deadline.
	calcs := p.calcs()
	for _, m := range p.Jobs() {
		m.Listed = true
	}
	calculate.All(ctx, p.Jobs())
	if err := ctx.Err(); errors.Is(err, context.Canceled) {
		return editor.Project{}, err
	}
	view := editor.Project{
		Name: name, Title: p.Title, Status: p.Status(), Version: p.version,
		Settings: p.settings(), Inherited: p.inherited(), Choices: p.choices(), Calcs: calcs,
		Outside: p.outside(), Problems: p.problems(), Warnings: p.warnings(),
		Issued: p.issued(), NextRevision: nextRevision(p.Project.Revision),
	}
	if view.Status != "" && len(p.Jobs()) == 0 {
		view.Status = formulas.NoVerdict
	}
	if p.Since.Name != "" {
		view.Since = p.nameOf(p.Since.Name)
	}
	if last, err := p.lastStep(); err == nil {
		view.Undo = last.Said
		view.UndoID = last.id
	}
	for at := range p.items {
		view.Items = append(view.Items, p.itemView(at))
	}
	view.Calculating = slices.ContainsFunc(p.Members, ranOutOfTime)
	if view.Calculating {
		return view, nil
	}
	view.LoadPath = loadpath.Of(p.Package).SVG(func(m *member.Member) loadpath.Target {
		if job.IsSchedule(m.Path) {
			return loadpath.Target{Words: "Spreadsheet"}
		}
		return loadpath.Target{Address: address(f.Name(m.Path))}
	})
	return view, nil
}

func ranOutOfTime(m *member.Member) bool { return errors.Is(m.Err, context.DeadlineExceeded) }

func (p *project) itemView(at int) editor.Item {
	i := p.items[at]
	view := editor.Item{Kind: i.kind(), Title: p.titleOf(i), Problem: i.problem}
	view.Up, view.Down = p.neighbors(at)
	if i.entry.Path != "" {
		view.File = p.folder.Name(i.entry.Path)
	}
	for _, m := range p.membersOf(i) {
		if m.Kind.Calculated {
			view.Members = append(view.Members, p.memberView(m))
		} else if m.Err != nil {
			view.Problem = p.shorten(m.Err.Error())
		}
	}
	return view
}

func (p *project) memberView(m *member.Member) editor.Member {
	view := editor.Member{Title: m.Title, Status: m.Status()}
	if ranOutOfTime(m) {
		return view
	}
	if m.Err != nil {
		view.Problem = p.summary(m)
		return view
	}
	view.Size = m.Trace.Member
	view.Extent = m.Trace.Extent
	view.Governing = m.Trace.ResultText()
	if check := m.Trace.Governing(); check != nil {
		view.Governing = check.Label
		view.Ratio = check.RatioText
	}
	return view
}

// summary says what stops a member. A job's form shows its faults one by one, so here they are only summed up.
func (p *project) summary(m *member.Member) string {
	for _, link := range p.mentionsIn(m.Job, m) {
		switch {
		case link.from == nil && len(calculate.GoingBy(p.Package, link.name)) == 0:
			return fmt.Sprintf("It takes a load from %q, which is not in the package. "+
				"Put that member in, or choose another.", link.name)
		case link.from != nil && link.from.Err != nil && !ranOutOfTime(link.from):
			return fmt.Sprintf("It waits for a load from %s, which cannot be calculated yet.", link.from.Title)
		}
	}
	isOwn := func(f *fault.Fault) bool { return f.File == m.Path }
	if job.IsSchedule(m.Path) || m.Locate == nil || !slices.ContainsFunc(fault.All(m.Err), isOwn) {
		return p.shorten(m.Err.Error())
	}
	return "An input is missing or cannot be used. Open the member to see which."
}

// shorten makes the paths in a message start from the project's folder.
func (p *project) shorten(message string) string {
	return p.folder.Shorten(strings.ReplaceAll(message, p.Dir+string(filepath.Separator), ""))
}

// problems leaves out what the list of members shows by itself: a missing file, or that there are none.
func (p *project) problems() (problems []string) {
	for _, found := range fault.All(p.Err) {
		if p.Broken || !strings.HasPrefix(found.Key, "members") {
			problems = append(problems, p.shorten(found.Error()))
		}
	}
	return problems
}

func (p *project) warnings() (warnings []string) {
	all := slices.Clone(p.Warnings)
	for _, m := range p.Members {
		all = append(all, m.Warnings...)
	}
	for _, text := range all {
		warnings = append(warnings, p.shorten(text))
	}
	return warnings
}

func (p *project) calcs() (calcs []editor.Calc) {
	for _, name := range p.Library.Names(library.Formulas) {
		// A sheet that does not load is reported by the members that use it.
		if sheet, err := p.Library.Sheet(job.Choice{Name: name}); err == nil {
			title := capitalized(strings.ReplaceAll(name, "-", " "))
			calcs = append(calcs, editor.Calc{Name: name, Title: title, Description: sheet.Description()})
		}
	}
	return calcs
}

// outside lists what was removed from the package, and the other files in its folder that could be members.
func (p *project) outside() (names []string) {
	candidates := p.excludedNames()
	entries, _ := os.ReadDir(p.Dir)
	for _, entry := range entries {
		candidates = append(candidates, entry.Name())
	}
	listed := map[string]bool{}
	for _, e := range p.Entries {
		listed[e.Path] = true
		listed[entryName(p.Dir, e)] = true
	}
	for _, name := range candidates {
		if listed[name] {
			continue
		}
		if e, err := p.entryToAdd(name); err == nil && (!listed[e.Path] || strings.Contains(name, "#")) {
			names = append(names, name)
		}
		listed[name] = true
	}
	slices.Sort(names)
	return names
}

// entryToAdd finds a file, or a workbook's tab, that could be made a member.
func (p *project) entryToAdd(name string) (job.Entry, error) {
	entries, err := p.EntriesOf(name)
	if err != nil || len(entries) != 1 || strings.ContainsAny(name, "*?") {
		return job.Entry{}, refuse("%q is not a file that a package can hold. Load the page again.", name)
	}
	e := entries[0]
	isOther := job.Ignored(e.Path) || job.IsSheetFile(e.Path) || paths.Same(e.Path)(p.Since.Name)
	if isOther || !paths.Inside(p.folder.Dir, e.Path) {
		return job.Entry{}, refuse("%q cannot be a member of this package. Choose another file.", name)
	}
	if kind.Of(e.Path).Calculated && e.Tab == "" && strings.EqualFold(filepath.Ext(e.Path), ".xlsx") {
		e.Tab = job.AllTabs
	}
	return e, nil
}
