package sheet

import (
	"io/fs"
	"slices"
	"strings"

	"calcpack/internal/fault"
	"calcpack/internal/releases"
	"calcpack/internal/tomlfile"
)

const maxLayers = 8

// layers returns the top of a sheet and of each that it extends, the base first.
func (l *loader) layers(file string) (layers []*entry, err error) {
	for {
		root, err := l.parse(file)
		if err != nil {
			return nil, err
		}
		top := &entry{Table: root, loader: l, part: &part{file: file}, head: &Head{}}
		layers = slices.Insert(layers, 0, top)
		if !root.Has("extends") {
			return layers, nil
		}
		name := root.String("extends")
		file = l.baseFile(name)
		switch {
		case file == "":
			return nil, root.At("extends").Faultf(`there is no sheet %q; write a name from calcpack list sheets`, name)
		case l.roots[file] != nil || len(layers) == maxLayers:
			return nil, root.At("extends").Faultf("the sheet extends itself, or more than %d others; shorten the chain",
				maxLayers-1)
		}
	}
}

// baseFile prefers calcpack's own sheet of a name, so that a firm's may take that name and extend it.
func (l *loader) baseFile(name string) string {
	for _, file := range []string{releases.BuiltInPrefix + name + ".toml", name + ".toml"} {
		if _, err := fs.Stat(l.FS, file); err == nil && !strings.Contains(name, "/") {
			return file
		}
	}
	return ""
}

// change is an entry of an extending sheet that has the kind and the id of one in its base.
type change struct {
	table *tomlfile.Table
	// at is where the entry that it changes is written.
	at fault.Place
	// id is set where it changes only one of the entries that are made from that.
	id string
}

func (l *loader) collectLayers(layers []*entry) {
	for i, top := range layers[1:] {
		l.findChanges(layers[:i+1], top)
		l.sheet.Extends = append(l.sheet.Extends, layers[i].part.file)
	}
	for i, top := range layers {
		top.part.extension = i > 0
		l.collect(top.Table, top.part)
	}
}

// findChanges notes the entries of top that replace something in the layers below it.
func (l *loader) findChanges(below []*entry, top *entry) {
	// The ids that includes make are known only once they are collected, so that is done on the side.
	trial := newLoader(l.ahead, l.top)
	trial.changes = l.changes
	for _, layer := range below {
		root, _ := trial.parse(layer.part.file)
		trial.collect(root, &part{file: layer.part.file})
	}
	existing := slices.Concat(trial.named, trial.unnamed)
	for _, e := range top.entries() {
		id := e.writtenID()
		i := slices.IndexFunc(existing, func(old *entry) bool {
			return old.kind == e.kind && id != "" && old.writtenID()+old.part.suffix == id
		})
		if i < 0 {
			continue
		}
		c := &change{table: e.Table, at: existing[i].written}
		if existing[i].part.suffix != "" || existing[i].Raw("id") != id {
			c.id = id
		}
		l.changes = append(l.changes, c)
	}
}

func (e *entry) writtenID() string {
	id, _ := e.Raw("id").(string)
	return e.part.fill(id)
}

func (l *loader) isChange(e *entry) bool {
	return slices.ContainsFunc(l.changes, func(c *change) bool { return c.table.At("") == e.At("") })
}

// rivals are keys of which an entry has one, so a change that gives one drops the others.
var rivals = [][]string{{"expr", "cases", "text", "sum_over"}, {"default", "assumes", "optional"}}

// applyChanges lays over an entry the keys of each change to it. It stays where it is, and sees the same names.
func (l *loader) applyChanges(e *entry) {
	for _, c := range l.changes {
		if c.at != e.written || c.id != "" && c.id != e.writtenID()+e.part.suffix {
			continue
		}
		var dropped []string
		for _, keys := range rivals {
			if slices.ContainsFunc(keys, func(key string) bool { return key != "assumes" && c.table.Has(key) }) {
				dropped = append(dropped, keys...)
			}
		}
		e.Table = c.table.Without("id").Over(e.Table, dropped...)
		e.changed = true
	}
}

// checkAdditions reports a [[field]] or [[rows]] that found nothing to add to, and so would be ignored.
func (l *loader) checkAdditions() {
	for _, e := range l.moreFields {
		if !e.finished {
			e.Faultf("input", "there is no input of rows %q; write the id of one", e.String("input"))
		}
	}
	for _, e := range l.moreRows {
		if !e.finished {
			e.Faultf("table", "the sheet reads no table %q; write its path as a look-up does", e.String("table"))
		}
	}
}
