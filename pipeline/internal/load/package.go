package load

import (
	"errors"
	"path/filepath"
	"slices"

	"calcpack/internal/paths"
	"calcpack/pipeline/internal/job"
	"calcpack/pipeline/internal/member"
)

func (l *Loader) packageIn(dir string) *member.Package {
	key := paths.Key(dir)
	if l.packages[key] == nil {
		l.packages[key] = l.readPackage(dir)
	}
	return l.packages[key]
}

func (l *Loader) readPackage(dir string) *member.Package {
	if err := l.Confine(filepath.Join(dir, job.PackageFile)); err != nil {
		return &member.Package{Package: &job.Package{Dir: dir, Title: filepath.Base(dir), Broken: true}, Err: err}
	}
	p := &member.Package{}
	p.Package, p.Err = job.ReadPackage(dir)
	lib, err := l.Library(dir)
	p.Library = lib
	if err == nil {
		err = lib.CheckDefaults(p.Values)
	}
	if err != nil {
		p.Err = errors.Join(p.Err, err)
		p.Broken = true
	}
	if p.Broken {
		return p
	}
	l.readMembers(p)
	// The cover takes what the package does not say from the workspace, as a job does.
	p.Settings = p.Over(lib.Settings)
	return p
}

func (l *Loader) readMembers(p *member.Package) {
	placed := map[*member.Member]job.Placement{}
	for _, e := range p.Entries {
		for _, m := range l.read(e, p) {
			// A tab stands where it is first named, as a file does.
			first, seen := placed[m]
			if seen {
				placed[m] = first.With(p.Placement(e))
				continue
			}
			placed[m] = p.Placement(e)
			p.Members = append(p.Members, m)
		}
	}
	for _, m := range p.Members {
		place(m, placed[m])
	}
	if len(p.Members) > job.MaxMembers {
		p.Err = p.At.Faultf("the package has more than %d members; split it", job.MaxMembers)
		p.Members = nil
		p.Broken = true
	}
	if len(p.Members) == 0 && p.Err == nil {
		p.Err = p.At.Faultf("exclude takes out every member; remove an entry from it")
	}
}

// place gives a member its section, and the template that the package chose for it unless it has its own.
func place(m *member.Member, placement job.Placement) {
	m.Section = placement.Section
	if placement.Template.Name != "" && m.Library != nil && m.Template == inherited(m.Package, m.Library).Template {
		m.Template = placement.Template
	}
}

// membersFrom lists those of a package's members that are read from one file.
func membersFrom(p *member.Package, path string) []*member.Member {
	same := paths.Same(path)
	return slices.DeleteFunc(slices.Clone(p.Members), func(m *member.Member) bool { return !same(m.Path) })
}
