// Package load turns the paths that were asked for into members and packages. It calculates nothing.
//
// A job is always read with the package that lists it, if one does, so that it inherits the same values and can
// follow the same links alone as it does in the package. A file that cannot be read becomes a member with an error.
package load

import (
	"path/filepath"
	"slices"

	"calcpack/internal/fault"
	"calcpack/internal/paths"
	"calcpack/internal/textfile"
	"calcpack/pipeline/internal/job"
	"calcpack/pipeline/internal/kind"
	"calcpack/pipeline/internal/library"
	"calcpack/pipeline/internal/member"
)

// Loader reads the files of one call, each once.
type Loader struct {
	// Confine refuses a file that may not be read.
	Confine func(path string) error

	libraries library.Cache
	packages  map[string]*member.Package
	schedules map[scheduleKey]*schedule
	// drafts holds text to use in place of a job file's, by its path's key.
	drafts map[string]string
}

// New returns a loader that may read any file.
func New() *Loader {
	return &Loader{
		Confine:   func(string) error { return nil },
		packages:  map[string]*member.Package{},
		schedules: map[scheduleKey]*schedule{},
		drafts:    map[string]string{},
	}
}

// Library returns that of the workspace that holds dir.
func (l *Loader) Library(dir string) (*library.Library, error) { return l.libraries.For(dir) }

// Draft makes later loads take text in place of a job file's.
func (l *Loader) Draft(path, text string) {
	l.drafts[paths.Key(path)] = text
	clear(l.packages)
}

// Load finds the targets behind some paths. One that is named twice counts once.
func (l *Loader) Load(asked ...string) []member.Target {
	var targets []member.Target
	var beside []string
	var speller paths.Speller
	seen := map[job.Entry]bool{}
	for _, path := range asked {
		for _, file := range expand(path, &speller) {
			beside = append(beside, file.beside...)
			key := job.Entry{Path: file.path, Tab: file.tab}.Key()
			if !seen[key] {
				seen[key] = true
				targets = append(targets, l.targets(file)...)
			}
		}
	}
	l.noteUnread(beside, member.Jobs(targets))
	// A tab may be asked for both by its name and with its workbook.
	return withoutRepeats(targets)
}

// One returns the only job behind a path, and its error.
func (l *Loader) One(path string) (*member.Member, error) {
	targets := l.Load(path)
	if len(targets) != 1 || targets[0].Member == nil {
		return nil, fault.In(path).Faultf("this holds more than one job; name one job file")
	}
	return targets[0].Member, targets[0].Member.Err
}

// withoutRepeats keeps each item where it first stands.
func withoutRepeats[T comparable](items []T) []T {
	seen := map[T]bool{}
	return slices.DeleteFunc(items, func(item T) bool {
		repeated := seen[item]
		seen[item] = true
		return repeated
	})
}

func (l *Loader) targets(file found) []member.Target {
	switch {
	case file.err != nil:
		return []member.Target{{Member: member.Failed(file.path, file.err)}}
	case file.isPackage:
		p := l.packageIn(file.path)
		l.noteLeftOut(p)
		return []member.Target{{Package: p}}
	}
	var targets []member.Target
	for _, m := range l.inContext(job.Entry{Path: file.path, Tab: file.tab}) {
		targets = append(targets, member.Target{Member: m})
	}
	return targets
}

// inContext reads a file's jobs as members of the package that lists it, if one does.
func (l *Loader) inContext(e job.Entry) []*member.Member {
	if k := kind.Of(e.Path); !k.Calculated {
		remedy := "use calcpack verify"
		if k.Typeset {
			remedy = "list it in a package's members"
		}
		err := fault.In(e.Path).Faultf("this is a %s, not a job; give a job file, or %s", k.Noun, remedy)
		return []*member.Member{member.Failed(e.Path, err)}
	}
	var listed []*member.Member
	var p *member.Package
	if dir := job.FindPackage(filepath.Dir(e.Path)); dir != "" {
		p = l.packageIn(dir)
		if p.Broken {
			return []*member.Member{member.Failed(e.Path, p.Err)}
		}
		listed = membersFrom(p, e.Path)
		if len(listed) == 0 && !slices.ContainsFunc(p.Files, paths.Same(e.Path)) {
			p = nil
		}
	}
	if len(listed) == 0 || e.Tab != "" {
		listed = l.read(e, p)
	}
	for _, m := range listed {
		m.Path = e.Path
	}
	if len(listed) > 0 && (e.Tab == "" || e.Tab == job.AllTabs) {
		for _, tab := range l.tabsLeftOut(e.Path, p, listed) {
			listed[0].Warn(leftOutWarning(tab, p))
		}
	}
	return listed
}

// read returns the members in a file or in its tabs, with what they inherit. p may be nil.
func (l *Loader) read(e job.Entry, p *member.Package) []*member.Member {
	members, err := l.readFile(e, p)
	if err != nil {
		members = []*member.Member{member.Failed(e.Path, err)}
	}
	for _, m := range members {
		m.Package = p
	}
	return members
}

func (l *Loader) readFile(e job.Entry, p *member.Package) ([]*member.Member, error) {
	if err := l.Confine(e.Path); err != nil {
		return nil, err
	}
	switch k := kind.Of(e.Path); {
	case !k.Calculated:
		return []*member.Member{inserted(e.Path, k, p)}, nil
	case paths.IsCalled(e.Path, job.WorkspaceFile):
		return nil, fault.In(e.Path).Faultf("this is a workspace's settings, not a job; give a job file or a folder")
	case job.IsSchedule(e.Path):
		return l.readTabs(e, p)
	}
	text, err := l.text(e.Path)
	if err != nil {
		return nil, err
	}
	j, err := job.Parse(e.Path, text)
	if err != nil {
		return nil, err
	}
	return []*member.Member{l.newMember(j, p)}, nil
}

func (l *Loader) text(path string) (string, error) {
	if len(l.drafts) > 0 {
		if text, drafted := l.drafts[paths.Key(path)]; drafted {
			return text, nil
		}
	}
	return textfile.ReadText(nil, path, path)
}

func (l *Loader) newMember(j *job.Job, p *member.Package) *member.Member {
	lib, err := l.Library(filepath.Dir(j.Path))
	j.Settings = j.Over(inherited(p, lib))
	return &member.Member{Job: j, Kind: kind.Job, Library: lib, Err: err}
}

// inherited is what a job takes from its package, if it has one, and from its workspace.
func inherited(p *member.Package, lib *library.Library) job.Settings {
	if p == nil {
		return lib.Settings
	}
	return p.Over(lib.Settings)
}
