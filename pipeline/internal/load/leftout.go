package load

import (
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"

	"calcpack/internal/paths"
	"calcpack/internal/textfile"
	"calcpack/pipeline/internal/job"
	"calcpack/pipeline/internal/library"
	"calcpack/pipeline/internal/member"
)

// tabsLeftOut looks in a workbook that has been read. p may be nil.
func (l *Loader) tabsLeftOut(path string, p *member.Package, taken []*member.Member) (tabs []member.LeftOutTab) {
	s := l.schedules[scheduleKey{paths.Key(path), p}]
	if s == nil {
		return nil
	}
	for _, tab := range s.WithMembers() {
		isTaken := slices.ContainsFunc(taken, func(m *member.Member) bool { return m.Tab == tab })
		if !isTaken && (p == nil || !p.ExcludesTab(path, tab)) {
			tabs = append(tabs, member.LeftOutTab{Tab: tab, Path: path})
		}
	}
	return tabs
}

func leftOutWarning(t member.LeftOutTab, p *member.Package) string {
	kind := "tab"
	if t.Hidden {
		kind = "hidden tab"
	}
	remedy := fmt.Sprintf(`give "%s#%s" to read it, or "%[1]s#*" for every visible tab`, t.Path, t.Name)
	if p != nil {
		remedy = fmt.Sprintf("add %q to members in %s, or to exclude", nameIn(p, t.Path)+"#"+t.Name, job.PackageFile)
	}
	return fmt.Sprintf("%s: the %s %q holds members that are left out; %s", t.Path, kind, t.Name, remedy)
}

// nameIn is a path as the package's own file would give it.
func nameIn(p *member.Package, path string) string {
	if relative, err := filepath.Rel(paths.Absolute(p.Dir), paths.Absolute(path)); err == nil {
		path = relative
	}
	return filepath.ToSlash(path)
}

// noteLeftOut warns of the tabs, and of the files in a package's folder, that hold members and are not in it.
func (l *Loader) noteLeftOut(p *member.Package) {
	if p.Broken {
		return
	}
	listed := map[string]bool{}
	for _, path := range p.Files {
		if key := paths.Key(path); !listed[key] {
			listed[key] = true
			p.LeftOut = append(p.LeftOut, l.tabsLeftOut(path, p, p.Members)...)
		}
	}
	for _, tab := range p.LeftOut {
		p.Warnings = append(p.Warnings, leftOutWarning(tab, p))
	}
	for _, path := range filesInFolder(p) {
		switch {
		case listed[paths.Key(path)]:
		case slices.Contains(unreadFormats, strings.ToLower(filepath.Ext(path))):
			p.Warnings = append(p.Warnings, fmt.Sprintf("%s: this kind of workbook cannot be read; save it as .xlsx "+
				"if it holds members, or add %q to exclude in %s", path, nameIn(p, path), job.PackageFile))
		case l.holdsMembers(path, p):
			p.Warnings = append(p.Warnings, fmt.Sprintf("%s: this is in the package's folder and is left out of it; "+
				"add %q to members in %s, or to exclude", path, nameIn(p, path), job.PackageFile))
		}
	}
}

var unreadFormats = []string{".xls", ".xlsm", ".xlsb", ".ods"}

// filesInFolder lists the files at and under a package's folder, but for those that are excluded or are another's.
func filesInFolder(p *member.Package) (files []string) {
	const mostEntries = 50_000
	entries := 0
	// The separator makes the walk enter a folder that is a link.
	root := p.Dir + string(filepath.Separator)
	_ = filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
		entries++
		switch {
		case err != nil:
			p.Warnings = append(p.Warnings, textfile.Unreadable(path, err).Error())
		case entries > mostEntries:
			p.Warnings = append(p.Warnings, fmt.Sprintf("%s: only the first %d files were searched for members "+
				"that are left out; add the large folders to exclude", p.Dir, mostEntries))
			return fs.SkipAll
		case path == root:
		case entry.IsDir() && (job.Ignored(path) || p.Excludes(path) || isApart(p, path)):
			return fs.SkipDir
		case !entry.IsDir() && !job.Ignored(path) && !p.Excludes(path):
			files = append(files, path)
		}
		return nil
	})
	return files
}

// isApart reports whether a folder is a package or a workspace of its own, a workspace's library, or the usual output.
func isApart(p *member.Package, dir string) bool {
	name := strings.ToLower(filepath.Base(dir))
	inLibrary := slices.Contains(library.Folders, name) &&
		paths.IsFile(filepath.Join(filepath.Dir(dir), job.WorkspaceFile))
	return inLibrary || strings.EqualFold(nameIn(p, dir), "out") ||
		paths.IsFile(filepath.Join(dir, job.PackageFile)) || paths.IsFile(filepath.Join(dir, job.WorkspaceFile))
}

// holdsMembers counts a job or a schedule that cannot be read, since it may. p may be nil.
func (l *Loader) holdsMembers(path string, p *member.Package) bool {
	switch {
	case !job.IsTOML(path) && !job.IsSchedule(path), paths.IsCalled(path, "theme.toml"):
		return false
	case l.Confine(path) != nil:
		return true
	case job.IsTOML(path):
		return !job.IsSheetFile(path)
	case isOwnSchedule(path):
		return false
	}
	s, err := l.schedule(path, p)
	if err != nil {
		return true
	}
	wanted := func(tab *job.Tab) bool { return p == nil || !p.ExcludesTab(path, tab) }
	return slices.ContainsFunc(s.WithMembers(), wanted)
}

// isOwnSchedule goes by the headings too, since an office may well have a beam-schedule.csv.
func isOwnSchedule(path string) bool {
	if !strings.HasSuffix(path, member.ScheduleEnding) {
		return false
	}
	text, _ := textfile.ReadText(nil, path, path)
	return strings.HasPrefix(text, member.ScheduleHeadings)
}

// noteUnread warns of the schedules in folders of jobs that were not asked for by their own names.
func (l *Loader) noteUnread(schedules []string, members []*member.Member) {
	for _, path := range schedules {
		same := paths.Same(path)
		isRead := slices.ContainsFunc(members, func(m *member.Member) bool { return same(m.Path) })
		if len(members) > 0 && !isRead && l.holdsMembers(path, nil) {
			members[0].Warn(path + ": a folder of jobs is read without its schedules; give this file by its name")
		}
	}
}
