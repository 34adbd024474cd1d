package job

import (
	"strings"

	"calcpack/internal/fault"
	"calcpack/internal/tomlfile"
)

// Placement is what a package says of a file's members besides their order.
type Placement struct {
	// Section is the heading that they stand under, or "".
	Section  string
	Template Choice
	// byName is set where the template was given for this very file, which beats one for a glob.
	byName bool
}

// listed is an item of members that names files.
type listed struct {
	Placement
	text string
	at   fault.Place
}

// readListed reads members, where an item is "FILE", { file = "FILE", template = "T" } or { section = "HEADING" }.
func readListed(root *tomlfile.Table) (all []listed) {
	items, isList := tomlfile.Items(root.Raw("members"))
	if !isList {
		// One text counts as a list of one, and anything else is a fault.
		for _, text := range root.Strings("members") {
			all = append(all, listed{text: text, at: root.At("members")})
		}
		return all
	}
	section := ""
	for i, item := range items {
		key := tomlfile.Item("members", i+1)
		text, isText := item.(string)
		switch table, isTable := root.TableAt("members", i+1); {
		case isText:
			all = append(all, listed{Placement{Section: section}, text, root.At(key)})
		case !isTable:
			root.Faultf(key, `this is %s; write a file's name in quotes, or { section = "Roof" }`,
				tomlfile.Describe(item))
		case table.Has("section"):
			section = readSection(table)
		default:
			all = append(all, readFileItem(table, section)...)
		}
	}
	return all
}

func readSection(t *tomlfile.Table) string {
	heading := strings.Join(strings.Fields(t.Text("section")), " ")
	switch {
	case t.Has("file") || t.Has("template"):
		t.Faultf("section", `a heading stands alone; write { section = %q }, and its files after it`, heading)
	case heading == "":
		t.Faultf("section", `the heading is empty; write one such as "Roof framing"`)
	case len([]rune(heading)) > maxTitle:
		t.Faultf("section", "the heading is longer than %d characters; shorten it", maxTitle)
	}
	t.Done()
	return heading
}

// readFileItem returns nothing for an item that names no file.
func readFileItem(t *tomlfile.Table, section string) []listed {
	const example = `{ file = "girder.toml", template = "full" }`
	item := listed{text: t.Required("file", "the file's name, as in "+example), at: t.At("file")}
	item.Section = section
	item.Template = Choice{t.String("template"), t.At("template")}
	t.Done()
	if item.text == "" {
		return nil
	}
	return []listed{item}
}

// place adds a file where it is first named, so "girder.toml", "*.toml" puts the girder first.
// A later item may still give it a template.
func (p *Package) place(e Entry, given Placement) {
	key := e.Key()
	first, seen := p.spellings[key]
	placed := p.placements[first]
	if !seen {
		first = e
		p.spellings[key] = e
		p.Entries = append(p.Entries, e)
		p.Files = append(p.Files, e.Path)
		placed = Placement{Section: given.Section}
	}
	p.placements[first] = placed.With(given)
}

// With returns the placement once a later item has named the same members.
func (p Placement) With(later Placement) Placement {
	if later.Template.Name != "" && (p.Template.Name == "" || later.byName && !p.byName) {
		p.Template = later.Template
		p.byName = later.byName
	}
	return p
}

// Placement returns what the package says of one of its Entries.
func (p *Package) Placement(e Entry) Placement { return p.placements[e] }
