package load

import (
	"path/filepath"
	"slices"

	"calcpack/formulas"
	"calcpack/internal/paths"
	"calcpack/pipeline/internal/job"
	"calcpack/pipeline/internal/library"
	"calcpack/pipeline/internal/member"
)

// schedule is a member schedule that has been read, with the members made so far from each tab.
type schedule struct {
	*job.Schedule
	members map[*job.Tab][]*member.Member
}

// scheduleKey has the package, since what a row means depends on what it inherits.
type scheduleKey struct {
	path   string
	within *member.Package
}

func (l *Loader) schedule(path string, p *member.Package) (*schedule, error) {
	key := scheduleKey{paths.Key(path), p}
	if s := l.schedules[key]; s != nil {
		return s, nil
	}
	lib, err := l.Library(filepath.Dir(path))
	if err != nil {
		return nil, err
	}
	read, err := job.ReadSchedule(path, job.Surroundings{
		Inherited: inherited(p, lib),
		Sheets:    func() []string { return lib.Names(library.Formulas) },
		Sheet: func(calc job.Choice) (*formulas.Sheet, error) {
			sheet, err := lib.Sheet(calc)
			if err != nil {
				return nil, err
			}
			return sheet.Sheet, nil
		},
	})
	if err != nil {
		return nil, err
	}
	l.schedules[key] = &schedule{read, map[*job.Tab][]*member.Member{}}
	return l.schedules[key], nil
}

// readTabs gives the same members each time that a tab is asked for.
func (l *Loader) readTabs(e job.Entry, p *member.Package) ([]*member.Member, error) {
	s, err := l.schedule(e.Path, p)
	if err != nil {
		return nil, err
	}
	tabs, err := s.Pick(e.Tab)
	if err != nil {
		return nil, err
	}
	if p != nil && e.Tab == job.AllTabs {
		tabs = slices.DeleteFunc(tabs, func(tab *job.Tab) bool { return p.ExcludesTab(e.Path, tab) })
	}
	var members []*member.Member
	for _, tab := range tabs {
		if s.members[tab] == nil {
			s.members[tab] = l.membersOn(tab, e.Path, p)
		}
		members = append(members, s.members[tab]...)
	}
	return members, nil
}

func (l *Loader) membersOn(tab *job.Tab, path string, p *member.Package) (members []*member.Member) {
	if tab.Err != nil {
		members = []*member.Member{member.Failed(path, tab.Err)}
	}
	for _, j := range tab.Jobs {
		members = append(members, l.newMember(j, p))
	}
	for _, m := range members {
		m.Tab = tab
	}
	members[0].Warnings = slices.Clone(tab.Warnings)
	return members
}
