package job

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"calcpack/internal/paths"
	"calcpack/internal/suggest"
	"calcpack/internal/tomlfile"
	"calcpack/internal/wildcard"
	"calcpack/pipeline/internal/kind"
	"calcpack/pipeline/internal/picture"
)

// Entry is a file that a package names, with the tab if it names one.
type Entry struct{ Path, Tab string }

// Key is the same for every spelling of an entry's path.
func (e Entry) Key() Entry { return Entry{paths.Key(e.Path), e.Tab} }

// readMembers finds the files behind members and exclude.
func (p *Package) readMembers(root *tomlfile.Table, members []listed, exclude []string) {
	if len(members) == 0 {
		root.Faultf("members", `missing; write the files in order, such as members = ["joists.csv", "*.toml"]`)
	}
	for _, text := range exclude {
		pattern, tab := p.cut(text)
		for _, path := range wildcard.Find(p.Dir, pattern) {
			p.excluded = append(p.excluded, Entry{path, tab}.Key())
		}
	}
	p.placements = map[Entry]Placement{}
	p.spellings = map[Entry]Entry{}
	for _, item := range members {
		pattern, tab := p.cut(item.text)
		files, err := p.match(pattern)
		if err != nil {
			root.Add(item.at.Faultf("%v", err))
		}
		item.byName = !wildcard.Has(pattern) && tab != AllTabs
		for _, path := range files {
			if k := kind.Of(path); item.byName && item.Template.Name != "" && !k.Calculated {
				root.Add(item.Template.At.Faultf("a %s has no template; remove this", k.Noun))
			}
			p.place(Entry{path, tab}, item.Placement)
		}
	}
}

func (p *Package) cut(text string) (pattern, tab string) {
	return wildcard.CutTab(p.Dir, strings.ReplaceAll(text, `\`, "/"))
}

func (p *Package) match(pattern string) ([]string, error) {
	files := wildcard.Find(p.Dir, pattern)
	named := len(files) == 1 && strings.EqualFold(filepath.Base(files[0]), filepath.Base(pattern))
	if !wildcard.Has(pattern) || named && !wildcard.Has(filepath.Dir(pattern)) {
		if err := checkNamed(pattern, files); err != nil {
			return nil, err
		}
		return files, nil
	}
	files = slices.DeleteFunc(files, func(file string) bool {
		return !holdsMembers(file) || Ignored(file) || passedOver(pattern, file)
	})
	if len(files) == 0 {
		return nil, p.unmatched(pattern)
	}
	return slices.DeleteFunc(files, p.Excludes), nil
}

const noMatch = "no file matches %q; correct the name, or remove it"

func checkNamed(name string, files []string) error {
	switch {
	case len(files) == 0:
		return fmt.Errorf(noMatch, name)
	case len(files) > 1:
		return fmt.Errorf("%q could be %s, which differ only in case; write one exactly", name, suggest.OneOf(files))
	case picture.Refusal(name) != "":
		return fmt.Errorf("%s: %s", name, picture.Refusal(name))
	case !holdsMembers(files[0]):
		return fmt.Errorf(`%q is not a job, a schedule, a PDF, a text page or a picture; `+
			`name a .toml, .csv, .xlsx, .pdf, .md, .png, .jpg or .svg file, or a glob such as "floor/*.toml"`, name)
	}
	return nil
}

// Excludes reports whether a file or a folder is left out on purpose.
func (p *Package) Excludes(path string) bool {
	if len(p.excluded) == 0 {
		return false
	}
	path = paths.Key(path)
	return slices.ContainsFunc(p.excluded, func(e Entry) bool {
		return e.Tab == "" && (e.Path == path || strings.HasPrefix(path, e.Path+string(filepath.Separator)))
	})
}

// ExcludesTab reports whether a workbook's tab is left out on purpose.
func (p *Package) ExcludesTab(path string, tab *Tab) bool {
	path = paths.Key(path)
	return slices.ContainsFunc(p.excluded, func(e Entry) bool {
		return e.Path == path && e.Tab != "" && (e.Tab == AllTabs || tab.IsCalled(e.Tab))
	})
}

// holdsMembers goes by a file's name.
func holdsMembers(path string) bool {
	return (IsTOML(path) || IsSchedule(path) || !kind.Of(path).Calculated) && !paths.IsFolder(path)
}
