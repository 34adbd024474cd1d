package library

import (
	"errors"
	"io/fs"
	"slices"

	"calcpack/internal/fault"
	"calcpack/internal/releases"
	"calcpack/internal/textfile"
	"calcpack/pipeline/internal/job"
	"calcpack/pipeline/internal/render"
	"calcpack/templates"
)

// Template returns a template by name, with the sections of one sheet.
func (l *Library) Template(choice job.Choice, sheet *Sheet) (*render.Template, error) {
	t, err := l.templates.get(choice.Name+"/"+sheet.Name, func() (*render.Template, error) {
		if l.unknown("template", Templates, choice) != nil {
			return nil, errUnknown
		}
		s := l.stackFor(sheet)
		for _, name := range slices.Compact([]string{job.DefaultTemplate, choice.Name}) {
			s.add(name, templates.FS, false)
		}
		return s.parse()
	})
	if errors.Is(err, errUnknown) {
		err = l.unknown("template", Templates, choice)
	}
	return t, err
}

// Cover returns the template of a package's cover and contents.
func (l *Library) Cover() (*render.Template, error) {
	return l.templates.get(render.Cover, func() (*render.Template, error) {
		s := &stack{firm: l.folder(Templates)}
		s.add(render.SharedSections, templates.FS, false)
		s.add(render.Cover, templates.FS, false)
		return s.parse()
	})
}

// stack gathers template files in the order that they replace each other.
type stack struct {
	firm    overlay
	sources []render.Source
	err     error
}

// stackFor starts with the shared sections and the sheet's own, from the release that the sheet's parts are from.
func (l *Library) stackFor(sheet *Sheet) *stack {
	s := &stack{firm: l.folder(Templates)}
	var forSheet fs.FS
	if sheet.ofFirstRelease() {
		forSheet = releases.FirstTemplates()
		s.addBuiltIn(render.SharedSections+".md", forSheet, false)
	} else {
		shared, _ := fs.Glob(templates.FS, partsFolder+"*.md")
		for _, file := range shared {
			s.addBuiltIn(file, templates.FS, false)
		}
		// A firm's sheet may have a built-in one's name and nothing else of it.
		if sheet.files.builtIn || sheet.includes(isPart) {
			forSheet = templates.FS
		}
	}
	s.add(render.SharedSections, templates.FS, false)
	for _, name := range slices.Compact(append(sheet.Extends(), sheet.Name)) {
		s.add(name, forSheet, true)
		// Only the base of a chain can be calcpack's.
		forSheet = nil
	}
	return s
}

// add puts on a built-in file, and then the firm's of the same name.
func (s *stack) add(name string, builtIn fs.FS, forSheet bool) {
	file := name + ".md"
	if builtIn != nil {
		s.addBuiltIn(file, builtIn, forSheet)
	}
	if !s.firm.own(file) {
		return
	}
	text, err := s.firm.text(file)
	copied, _ := textfile.BuiltIn(releases.FirstTemplates(), file)
	s.err = errors.Join(s.err, err)
	s.sources = append(s.sources, render.Source{
		File: s.firm.shown(file), Text: text, ForSheet: forSheet, CopiedFrom: copied,
	})
}

func (s *stack) addBuiltIn(file string, builtIn fs.FS, forSheet bool) {
	if text, err := textfile.BuiltIn(builtIn, file); err == nil {
		s.sources = append(s.sources, render.Source{
			File: s.firm.shownBuiltIn(file), Text: text, ForSheet: forSheet, BuiltIn: true,
		})
	}
}

func (s *stack) parse() (*render.Template, error) {
	if s.err != nil {
		return nil, s.err
	}
	return render.Parse(s.sources)
}

// CheckTemplates parses every template with every sheet that loads.
func (l *Library) CheckTemplates() error {
	var faults fault.List
	for _, sheet := range l.loadable() {
		for _, name := range l.Names(Templates) {
			_, err := l.Template(job.Choice{Name: name}, sheet)
			faults.Add(err)
		}
	}
	return faults.Err()
}
