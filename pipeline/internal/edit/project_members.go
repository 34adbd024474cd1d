package edit

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"calcpack/internal/editor"
	"calcpack/internal/tomlfile"
	"calcpack/pipeline/internal/job"
	"calcpack/pipeline/internal/output"
)

func (p *project) addMember(_ context.Context, c editor.Change) (editor.Receipt, error) {
	title, path, err := p.nameJob(c.Title, p.Dir, nil)
	if err != nil {
		return editor.Receipt{}, err
	}
	text, err := p.starterText(path, c.Calc)
	if err != nil {
		return editor.Receipt{}, err
	}
	at, err := p.addJob(path, text, title, "", c.Before)
	return editor.Receipt{Said: "Added " + title + ".", Item: at, Job: p.folder.Name(path)}, err
}

// starterText is what Start writes. It is taken back at once, so that the file arrives with the rest of the change.
func (p *project) starterText(path, calc string) (string, error) {
	if err := p.folder.Start(p.folder.Name(path), calc); err != nil {
		return "", err
	}
	text, _, err := readVersioned(path)
	if err != nil {
		return "", err
	}
	return text, output.Remove(path)
}

func (p *project) addJob(path, text, title, template string, before int) (int, error) {
	text, err := setKey(path, text, "title", tomlfile.Quote(title))
	if err != nil {
		return 0, err
	}
	p.pending.create(path, []byte(text))
	return p.insert(fileItem(p.Dir, job.Entry{Path: path}, template), before)
}

func (p *project) copyItem(_ context.Context, c editor.Change) (editor.Receipt, error) {
	i, err := p.itemAt(c.Item, editor.JobItem)
	if err != nil {
		return editor.Receipt{}, err
	}
	if err := p.loader.Confine(i.entry.Path); err != nil {
		return editor.Receipt{}, err
	}
	// The copy stays beside its original, so that the names of its figures still hold.
	title, path, err := p.nameJob(c.Title, filepath.Dir(i.entry.Path), nil)
	if err != nil {
		return editor.Receipt{}, err
	}
	text, _, err := readVersioned(i.entry.Path)
	if err != nil {
		return editor.Receipt{}, err
	}
	said := fmt.Sprintf("Copied %s as %s.", p.titleOf(*i), title)
	at, err := p.addJob(path, text, title, p.Placement(i.entry).Template.Name, c.Item+1)
	return editor.Receipt{Said: said, Item: at}, err
}

func (p *project) addSection(_ context.Context, c editor.Change) (editor.Receipt, error) {
	heading, err := tidyTitle(c.Title)
	if err != nil {
		return editor.Receipt{}, err
	}
	at, err := p.insert(item{heading: heading, written: tomlfile.ListItem{Text: sectionText(heading)}}, c.Before)
	return editor.Receipt{Said: "Added the section " + heading + ".", Item: at}, err
}

// addFile makes a member of a file that is already in the folder.
func (p *project) addFile(_ context.Context, c editor.Change) (editor.Receipt, error) {
	e, err := p.entryToAdd(c.File)
	if err != nil {
		return editor.Receipt{}, err
	}
	at, err := p.list(e, c.Before)
	return editor.Receipt{Said: "Added " + c.File + " to the package.", Item: at}, err
}

// list makes a member of an entry, unless it is one, and returns its place.
func (p *project) list(e job.Entry, before int) (int, error) {
	if at := slices.IndexFunc(p.items, func(i item) bool { return i.entry == e }); at >= 0 {
		return at, nil
	}
	if err := p.setExcluded(excludedAs(p.Dir, e), false); err != nil {
		return 0, err
	}
	return p.insert(fileItem(p.Dir, e, ""), before)
}

// moveItem takes a section's members along with its heading.
func (p *project) moveItem(_ context.Context, c editor.Change) (editor.Receipt, error) {
	i, err := p.itemAt(c.Item)
	if err != nil {
		return editor.Receipt{}, err
	}
	said := "Moved " + p.titleOf(*i) + "."
	to := min(max(c.Before, 0), len(p.items))
	// A section that landed inside another would take over the rest of its members.
	for i.isSection() && to < len(p.items) && !p.items[to].isSection() {
		to++
	}
	end := p.blockEnd(c.Item)
	block := slices.Clone(p.items[c.Item:end])
	if to > c.Item {
		to = max(to-len(block), c.Item)
	}
	p.items = slices.Delete(p.items, c.Item, end)
	p.items = slices.Insert(p.items, to, block...)
	return editor.Receipt{Said: said, Item: to}, p.writeListing()
}

// removeItem leaves the file where it is, and excludes it so that it draws no warning.
func (p *project) removeItem(_ context.Context, c editor.Change) (editor.Receipt, error) {
	found, err := p.itemAt(c.Item)
	if err != nil {
		return editor.Receipt{}, err
	}
	removed := *found
	said := "Removed " + p.titleOf(removed) + "."
	if takers := p.takersFrom(p.membersOf(removed)); len(takers) > 0 {
		said += " These took loads from it, and need new ones: " + strings.Join(takers, ", ") + "."
	}
	p.below = append(p.below, removed.written.Comments()...)
	p.items = slices.Delete(p.items, c.Item, c.Item+1)
	if err := p.writeListing(); err != nil {
		return editor.Receipt{}, err
	}
	if removed.entry.Path != "" {
		err = p.setExcluded(excludedAs(p.Dir, removed.entry), true)
	}
	return editor.Receipt{Said: said, Item: min(c.Item, len(p.items)-1)}, err
}

func excludedAs(dir string, e job.Entry) string {
	return strings.TrimSuffix(entryName(dir, e), "#"+job.AllTabs)
}

func (p *project) excludedNames() (names []string) {
	list, _ := tomlfile.ReadList(p.text, "exclude")
	for _, written := range list.Items {
		name, _ := readItem(written.Text)
		names = append(names, name)
	}
	return names
}

// setExcluded adds a name to exclude, or takes it out.
func (p *project) setExcluded(name string, excluded bool) error {
	list, _ := tomlfile.ReadList(p.text, "exclude")
	at := slices.IndexFunc(p.excludedNames(), func(other string) bool { return strings.EqualFold(other, name) })
	switch {
	case excluded == (at >= 0):
		return nil
	case excluded:
		list.Items = append(list.Items, tomlfile.ListItem{Text: tomlfile.Quote(name)})
	default:
		list.Below = append(list.Below, list.Items[at].Comments()...)
		list.Items = slices.Delete(list.Items, at, at+1)
	}
	if len(list.Items)+len(list.Below) == 0 {
		p.text = tomlfile.Remove(p.text, "exclude")
		return nil
	}
	return p.set("exclude", list.String())
}
