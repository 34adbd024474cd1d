package audit

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"calcpack/formulas"
	"calcpack/internal/releases"
	"calcpack/internal/textfile"
)

// provenance holds the record's sheet and table rows against those that calcpack has shipped.
func (v *verifier) provenance(m Member, s *stored, shipped releases.List) {
	var own []string
	names := slices.Sorted(maps.Keys(s.Files))
	for _, name := range names {
		text := s.Files[name]
		ours, err := textfile.BuiltIn(formulas.BuiltIn(), name)
		if first, firstErr := textfile.BuiltIn(releases.FirstFormulas(), name); firstErr == nil &&
			slices.ContainsFunc(names, releases.IsFirstPart) {
			ours, err = first, nil
		}
		var edits []Change
		switch {
		case shipped.File(name, text) != "":
		case err != nil, extendsItsNamesake(name, s.Files):
			own = append(own, name)
		case releases.IsTable(name):
			edits = v.editedRows(name, ours, text, shipped)
		default:
			edits = entryChanges(name, ours, text)
		}
		for _, c := range edits {
			v.differ(m, "%s: changed from calcpack's %s to %s", c.Label, orNothing(c.Old), orNothing(c.New))
		}
	}
	if own != nil {
		v.note("these are the firm's own and not calcpack's, so their method and values need checking: %s",
			strings.Join(own, ", "))
	}
}

// extendsItsNamesake reports whether a file is a firm's that extends the built-in sheet of its name, and is no copy.
func extendsItsNamesake(name string, files map[string]string) bool {
	_, hasBase := files[releases.BuiltInPrefix+name]
	return hasBase
}

func orNothing(text string) string { return cmp.Or(text, "nothing") }

// editedRows returns the changes in rows that no release shipped. Those in rows that one did are corrections.
func (v *verifier) editedRows(name, ours, used string, shipped releases.List) (edits []Change) {
	_, today := releases.Rows(ours)
	header, rows := releases.Rows(used)
	for _, row := range rows {
		changes := rowChanges(name, header, today, []releases.Row{row}, true)
		release := shipped.Row(name, row)
		if release == "" {
			edits = append(edits, changes...)
			continue
		}
		for _, c := range changes {
			v.note("%s is as calcpack %s had it, %s, and has since been corrected to %s",
				c.Label, release, orNothing(c.New), orNothing(c.Old))
		}
	}
	return edits
}
