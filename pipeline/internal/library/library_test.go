package library

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"calcpack/internal/fault"
	"calcpack/internal/testkit"
	"calcpack/pipeline/internal/job"
)

const strap = `title = "Strap"
description = "A flat strap"
input = [{ id = "T", key = "strap.force", unit = "lb" }]
step = [{ id = "twice", expr = "2 * T", unit = "lb" }]
`

func workspace(t *testing.T, files ...string) string {
	return testkit.Write(t, t.TempDir(), append([]string{job.WorkspaceFile, ""}, files...)...)
}

func libraryOf(t *testing.T, dir string) *Library {
	t.Helper()
	lib, err := For(dir)
	testkit.Must(t, err)
	return lib
}

func sheetOf(t *testing.T, dir, name string) *Sheet {
	t.Helper()
	sheet, err := libraryOf(t, dir).Sheet(job.Choice{Name: name})
	testkit.Must(t, err)
	return sheet
}

func TestAFirmsFilesAreListedWithTheBuiltInOnes(t *testing.T) {
	lib := libraryOf(t, workspace(t, "formulas/strap.toml", strap, "formulas/.draft.toml", strap,
		"templates/strap.md", "", "templates/ours.md", "{{/* For permits. More. */}}", "themes/firm/theme.toml", ""))
	for folder, want := range map[string][]string{
		Formulas: {"strap", "wood-beam"}, Templates: {"ours", "full"}, Themes: {"firm", "default"},
	} {
		testkit.Contains(t, strings.Join(lib.Names(folder), " "), want...)
	}
	if slices.Contains(lib.Names(Formulas), ".draft") || slices.Contains(lib.Names(Templates), "strap") {
		t.Error("a hidden file, or a sheet's own sections, are offered as a choice")
	}
	if got, err := lib.Description(Templates, "ours"); got != "For permits" {
		t.Errorf("the template is described as %q (%v)", got, err)
	}
}

func TestAnUnknownNameIsBlamedOnEachJobThatAsks(t *testing.T) {
	lib := libraryOf(t, workspace(t))
	for _, file := range []string{"a.toml", "b.toml"} {
		_, err := lib.Sheet(job.Choice{Name: "wood-bean", At: fault.In(file)})
		testkit.Contains(t, fmt.Sprint(err), file+`: there is no sheet "wood-bean"; did you mean "wood-beam"?`)
	}
}

func TestACacheReadsAWorkspaceOnceForAllItsFolders(t *testing.T) {
	dir := workspace(t, "a/x.toml", "", "b/x.toml", "")
	var cache Cache
	a, errA := cache.For(filepath.Join(dir, "a"))
	b, errB := cache.For(filepath.Join(dir, "b"))
	testkit.Must(t, errors.Join(errA, errB))
	if a != b || a.Dir != dir {
		t.Errorf("got the libraries of %q and %q", a.Dir, b.Dir)
	}
}

func TestASheetIsProvedAgainOnlyWhenItChanges(t *testing.T) {
	dir := workspace(t, "formulas/strap.toml", strap)
	first := sheetOf(t, dir, "strap")
	if sheetOf(t, dir, "strap") != first {
		t.Error("an unchanged sheet was proved again")
	}
	testkit.Edit(t, filepath.Join(dir, "formulas/strap.toml"), "2 * T", "3 * T")
	if sheetOf(t, dir, "strap").Digest == first.Digest {
		t.Error("an edit went unnoticed")
	}
}

func TestADefaultThatNoSheetReadsIsAFault(t *testing.T) {
	_, err := For(workspace(t, "formulas/strap.toml", strap, job.WorkspaceFile, "defaults.strap.forse = '1 lb'"))
	testkit.Contains(t, fmt.Sprint(err), `no sheet has this key; did you mean "strap.force"?`)
}

func TestAnEditedExportServesOnlyItsOwnSheet(t *testing.T) {
	const shared = "parts/loads/cases.toml"
	dir := workspace(t)
	copies, err := (&Library{}).Copies(Formulas, "wood-column", "wood-column")
	testkit.Must(t, err)
	for name, data := range copies {
		testkit.Write(t, dir, "formulas/"+name, string(data))
	}
	source := func(sheet string) string { return filepath.ToSlash(sheetOf(t, dir, sheet).Shown(shared)) }
	testkit.Contains(t, source("wood-column"), "(built in)")
	testkit.Write(t, dir, "formulas/wood-column/"+shared, "# Ours.\n"+string(copies["wood-column/"+shared]))
	testkit.Contains(t, source("wood-column"), "formulas/wood-column/"+shared)
	testkit.Contains(t, source("wood-beam"), "(built in)")
}

func TestASheetCannotReadThroughALinkOutOfItsFolder(t *testing.T) {
	dir := workspace(t, "private.toml", strap, "formulas/other.toml", strap)
	testkit.Symlink(t, filepath.Join(dir, "private.toml"), filepath.Join(dir, "formulas/strap.toml"))
	_, err := libraryOf(t, dir).Sheet(job.Choice{Name: "strap"})
	testkit.Contains(t, fmt.Sprint(err), "strap.toml: cannot be read")
}

func TestABrokenTemplateIsFoundBeforeAnyJobUsesIt(t *testing.T) {
	testkit.Must(t, libraryOf(t, workspace(t)).CheckTemplates())
	err := libraryOf(t, workspace(t, "templates/ours.md", "\n{{stepp}}")).CheckTemplates()
	testkit.Contains(t, fmt.Sprint(err), `ours.md:2: function "stepp" not defined`)
}
