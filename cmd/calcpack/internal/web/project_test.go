package web

import (
	"encoding/json"
	"fmt"
	"io/fs"
	"maps"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"calcpack/internal/editor"
	"calcpack/internal/testkit"
)

// projectSite is a site with one project under test.
type projectSite struct {
	site
	name string
}

func newHouse(t testing.TB) projectSite {
	s := newSite(t, t.TempDir())
	s.do(http.StatusSeeOther, "POST", "/example", "")
	return projectSite{s, "example-house"}
}

// newProjectOf writes pairs of a name and its text in the project "p".
func newProjectOf(t testing.TB, pairs ...string) projectSite {
	dir := t.TempDir()
	testkit.Write(t, filepath.Join(dir, "p"), pairs...)
	return projectSite{newSite(t, dir), "p"}
}

func (s projectSite) now() editor.Project {
	s.t.Helper()
	dir, err := filepath.EvalSymlinks(s.dir)
	testkit.Must(s.t, err)
	p, err := editor.In(s.builder, dir).Project(s.t.Context(), s.name, jobURL)
	testkit.Must(s.t, err)
	return p
}

func (s projectSite) titles() (titles []string) {
	for _, item := range s.now().Items {
		titles = append(titles, item.Title)
	}
	return titles
}

func (s projectSite) at(title string) int { return slices.Index(s.titles(), title) }

func (s projectSite) change(want int, c editor.Change) string {
	s.t.Helper()
	c.Project = s.name
	if c.Version == "" {
		c.Version = s.now().Version
	}
	body, _ := json.Marshal(c)
	return s.do(want, "POST", "/api/project/change", string(body))
}

func (s projectSite) rename(want int, from, to string) string {
	s.t.Helper()
	return s.change(want, editor.Change{Action: editor.RenameItem, Item: s.at(from), Title: to})
}

func (s projectSite) upload(want int, file, data string, replace bool) string {
	s.t.Helper()
	query := url.Values{
		"project": {s.name}, "version": {s.now().Version}, "file": {file}, "replace": {fmt.Sprint(replace)},
	}
	return s.do(want, "POST", "/api/project/upload?"+query.Encode(), data)
}

func (s projectSite) undo() {
	s.t.Helper()
	s.change(http.StatusOK, editor.Change{Action: editor.Undo, UndoID: s.now().UndoID})
}

func (s projectSite) read(file string) string { return testkit.Read(s.t, s.dir, s.name, file) }

// files holds all in the served folder but what calcpack keeps for itself.
func (s projectSite) files() map[string]string {
	all := map[string]string{}
	testkit.Must(s.t, filepath.WalkDir(s.dir, func(path string, entry fs.DirEntry, err error) error {
		if err == nil && entry.Name() == ".calcpack" {
			return fs.SkipDir
		}
		if err == nil && entry.Type().IsRegular() {
			all[path] = testkit.Read(s.t, path)
		}
		return err
	}))
	return all
}

func (s projectSite) wantFiles(want map[string]string) {
	s.t.Helper()
	if got := s.files(); !maps.Equal(got, want) {
		s.t.Errorf("the files differ; they are now %q", slices.Sorted(maps.Keys(got)))
	}
}

func TestTheExampleHouseOpensWithItsLoadPath(t *testing.T) {
	s := newHouse(t)
	testkit.Contains(t, s.do(http.StatusOK, "GET", "/project?name=example-house", ""),
		"J1 Living room joists", `<a href="/job?name=example-house%2Fridge.toml" class="box ok">`)
	testkit.Contains(t, s.do(http.StatusOK, "GET", "/job?name=example-house/ridge.toml", ""),
		`href="/project?name=example-house"`)
	s.do(http.StatusSeeOther, "POST", "/example", "")
	testkit.Contains(t, s.do(http.StatusOK, "GET", "/", ""), "/project?name=example-house-2")
	s.do(http.StatusUnprocessableEntity, "GET", "/project?name=..", "")
}

func TestEveryChangeCanBeUndone(t *testing.T) {
	s := newHouse(t)
	var earlier []map[string]string
	for _, change := range []func() editor.Change{
		func() editor.Change { return editor.Change{Action: editor.AddMember, Title: "B9", Calc: "wood-beam"} },
		func() editor.Change { return editor.Change{Action: editor.AddSection, Title: "Deck", Before: 99} },
		func() editor.Change { return editor.Change{Action: editor.AddText, Title: "Notes", Text: "Some."} },
		func() editor.Change { return editor.Change{Action: editor.CopyItem, Item: s.at("B9"), Title: "B10"} },
		func() editor.Change {
			return editor.Change{Action: editor.RenameItem, Item: s.at("R1 Rafters"), Title: "R2"}
		},
		func() editor.Change { return editor.Change{Action: editor.MoveItem, Item: s.at("Foundations")} },
		func() editor.Change { return editor.Change{Action: editor.RemoveItem, Item: s.at("R2")} },
		func() editor.Change { return editor.Change{Action: editor.AddFile, File: "r2.toml"} },
		func() editor.Change {
			return editor.Change{Action: editor.SaveSettings, Settings: map[string]string{"project.job": "7"}}
		},
	} {
		earlier = append(earlier, s.files())
		s.change(http.StatusOK, change())
	}
	for _, files := range slices.Backward(earlier) {
		s.undo()
		s.wantFiles(files)
	}
	testkit.Contains(t, s.change(http.StatusUnprocessableEntity, editor.Change{Action: editor.Undo}), "nothing to undo")
}

func TestUndoNeverLosesALaterEdit(t *testing.T) {
	s := newHouse(t)
	s.rename(http.StatusOK, "R1 Rafters", "R2")
	undo := editor.Change{Action: editor.Undo, UndoID: s.now().UndoID}
	testkit.Edit(t, filepath.Join(s.dir, s.name, "r2.toml"), "2x12", "2x14")
	testkit.Contains(t, s.change(http.StatusUnprocessableEntity, undo), "r2.toml has been edited since")
}

func TestRenamingFollowsLinks(t *testing.T) {
	s := newHouse(t)
	path := filepath.Join(s.dir, s.name, "package.toml")
	testkit.Edit(t, path, "[defaults.soil]", "[defaults.loads]\nsnow = 'from Roof snow.p_s' # shared\n[defaults.soil]")
	s.rename(http.StatusOK, "Roof snow", "Snow: 50 psf?")
	testkit.Contains(t, s.read("package.toml"), `snow = "from snow-50-psf.p_s" # shared`)
	testkit.Edit(t, path, `snow = "from snow-50-psf.p_s"`, "")
	joists := s.read("joists.csv")
	floor := s.now().Items[slices.IndexFunc(s.now().Items, func(i editor.Item) bool {
		return strings.HasSuffix(i.File, "floor-dead.toml")
	})]
	s.rename(http.StatusOK, floor.Title, "CON")
	s.rename(http.StatusOK, "B1 Ridge beam", "RB-1")
	if got := s.read("joists.csv"); got != strings.ReplaceAll(joists, "floor-dead", "con_") {
		t.Errorf("the schedule became:\n%s", got)
	}
	testkit.Contains(t, s.read("gable-post.toml"), `from_member = "rb-1"`, "# by the sheathing")
	if p := s.now(); p.Status != "OK" || len(p.Warnings)+len(p.Outside) > 0 {
		t.Errorf("%+v", p)
	}
}

const beamHeadings = "Mark,Description,Species,Grade,Size,Span,Brg,Live,Point\r\n"

func TestRenamingInASpreadsheet(t *testing.T) {
	const row = "J1,\"Caf\xe9,\r\nupper\",DF-L,No.2,2x10,9 ft,2 in,40 plf,\"from b, support 1, at 2 ft\"\r\n"
	s := newProjectOf(t, "package.toml", `members = ["b.toml", "s.csv"]`, "b.toml", testkit.Beam,
		"s.csv", beamHeadings+row)
	s.rename(http.StatusOK, "Floor beam", "G1")
	if got := s.read("s.csv"); got != beamHeadings+strings.Replace(row, "from b", "from g1", 1) {
		t.Errorf("the schedule became %q", got)
	}

	// The description looks as much like a link as the link does.
	testkit.Edit(t, filepath.Join(s.dir, "p", "s.csv"), "\"Caf\xe9,\r\nupper\"", "g1")
	before := s.files()
	testkit.Contains(t, s.rename(http.StatusUnprocessableEntity, "G1", "G2"), "Row 2 of s.csv")
	s.wantFiles(before)

	const rows = "Mark,Species,Grade,Size,Span,Brg,Point From Member,Point Support,Point At\n" +
		"J7,DF-L,No.2,2x10,9 ft,2 in,g1,1,2 ft"
	workbook, err := testkit.Workbook(t, "Floor", rows).WriteToBuffer()
	testkit.Must(t, err)
	testkit.Write(t, s.dir, "p/s.csv", beamHeadings+"J1,,DF-L,No.2,2x10,9 ft,2 in,40 plf,\r\n")
	s.upload(http.StatusOK, "w.xlsx", workbook.String(), false)
	testkit.Contains(t, s.rename(http.StatusUnprocessableEntity, "G1", "G2"), "w.xlsx", "In Excel")
	testkit.Write(t, s.dir, "p/w.xlsx", "damaged")
	testkit.Contains(t, s.rename(http.StatusUnprocessableEntity, "G1", "G2"), "w.xlsx cannot be read")
}

func TestANameMustBeFreeAndUsable(t *testing.T) {
	s := newHouse(t)
	before := s.files()
	for name, want := range map[string]string{
		" ":                      "empty",
		"?*":                     "a letter or a digit",
		"j1":                     "already goes by",
		"Ridge":                  "already goes by",
		strings.Repeat("x", 121): "Shorten it",
	} {
		add := editor.Change{Action: editor.AddMember, Title: name, Calc: "wood-beam"}
		testkit.Contains(t, s.change(http.StatusUnprocessableEntity, add), want)
	}
	s.change(http.StatusUnprocessableEntity, editor.Change{Action: editor.AddMember, Title: "B7", Calc: "none"})
	s.wantFiles(before)
	s.change(http.StatusOK, editor.Change{Action: editor.AddMember, Title: "../Package", Calc: "footing"})
	testkit.Contains(t, s.read("package-2.toml"), `title = "../Package"`)
}

func TestArrangingKeepsCommentsAndTemplates(t *testing.T) {
	const before = `members = [
  { section = "One" },
  # checked on site
  "a.toml", # the first, [not] "b.toml"
  { section = "Two" },
  { file = "b*.toml", template = "full" },
  "gone.toml",
]
`
	const after = `members = [
  { section = "Two" },
  { file = "b2.toml", template = "full" },
  { section = "One" },
  # checked on site
  "a.toml",  # the first, [not] "b.toml"
]
exclude = [
  "b1.toml",
]
`
	windows := strings.NewReplacer("\n", "\r\n")
	s := newProjectOf(t, "package.toml", windows.Replace(before),
		"a.toml", "title = 'A'", "b1.toml", "title = 'B1'", "b2.toml", "title = 'B2'")
	two := s.now().Items[s.at("Two")]
	s.change(http.StatusOK, editor.Change{Action: editor.MoveItem, Item: s.at("Two"), Before: two.Up})
	s.change(http.StatusOK, editor.Change{Action: editor.RemoveItem, Item: s.at("gone.toml")})
	s.change(http.StatusOK, editor.Change{Action: editor.RemoveItem, Item: s.at("B1")})
	if got := s.read("package.toml"); got != windows.Replace(after) {
		t.Errorf("got:\n%s", got)
	}
	if p := s.now(); !slices.Equal(p.Outside, []string{"b1.toml"}) || len(p.Warnings) > 0 {
		t.Errorf("outside are %q, with the warnings %q", p.Outside, p.Warnings)
	}
}

func TestRemovingASourceNamesThoseThatTookFromIt(t *testing.T) {
	s := newHouse(t)
	said := s.change(http.StatusOK, editor.Change{Action: editor.RemoveItem, Item: s.at("R1 Rafters")})
	testkit.Contains(t, said, "B1 Ridge beam")
	testkit.Contains(t, s.do(http.StatusOK, "GET", "/project?name="+s.name, ""),
		"from &#34;rafters&#34;, which is not in the package", "waits for a load from B1 Ridge beam")
	if strings.Contains(s.do(http.StatusOK, "GET", "/", ""), "R1 Rafters") {
		t.Error("a removed member is listed as a single calculation")
	}
}

func TestAJobStartedInAProjectIsItsMember(t *testing.T) {
	s := newProjectOf(t, "package.toml", `members = "b.toml"`, "b.toml", testkit.Beam)
	s.do(http.StatusSeeOther, "POST", "/new", "name=p/deck")
	testkit.Contains(t, s.read("package.toml"), `"b.toml",`, `"deck.toml",`)
	testkit.Contains(t, s.do(http.StatusUnprocessableEntity, "POST", "/new", "name=p/aux"), "Windows keeps")
}

func TestTheFolderItselfCanBeTheProject(t *testing.T) {
	dir := testkit.Write(t, t.TempDir(), "package.toml", `members = ["*.toml"]`, "b.toml", testkit.Beam)
	s := projectSite{newSite(t, dir), "."}
	s.rename(http.StatusOK, "Floor beam", "G1")
	testkit.Contains(t, s.do(http.StatusOK, "GET", "/", ""), `href="/project?name=."`)
	testkit.Contains(t, s.do(http.StatusOK, "GET", "/project?name=.", ""), `href="/job?name=g1.toml"`)
}

func TestTwoWindowsCannotOverwriteEachOther(t *testing.T) {
	s := newProjectOf(t, "package.toml", `members = ["n.md"]`, "n.md", "# Notes\n")
	var opened editor.Text
	testkit.Must(t, json.Unmarshal([]byte(s.do(http.StatusOK, "GET", "/api/project/text?name=p/n.md", "")), &opened))
	s.change(http.StatusOK, editor.Change{Action: editor.SaveText, Text: "# First\n", TextVersion: opened.Version})
	s.change(http.StatusConflict, editor.Change{Action: editor.SaveText, Text: "# Late\n", TextVersion: opened.Version})
	stale := s.now().Version
	s.change(http.StatusOK, editor.Change{Action: editor.AddSection, Title: "Roof"})
	s.change(http.StatusConflict, editor.Change{Action: editor.RemoveItem, Version: stale})
	if got := s.titles(); !slices.Equal(got, []string{"Roof", "First"}) {
		t.Errorf("the project has %q", got)
	}
}

func TestDetailsAreCheckedBeforeTheyAreSaved(t *testing.T) {
	s := newHouse(t)
	before := s.files()
	for _, c := range []struct{ key, value, want string }{
		{"project.date", "soon", "Date: "},
		{"schedule.cron", "often", "five fields"},
		{"template", "plain", "concise"},
		{"defaults.options.building_code", "UBC", "IBC 2024"},
		{"since", "x.pdf", "not one of"},
	} {
		change := editor.Change{Action: editor.SaveSettings, Settings: map[string]string{c.key: c.value}}
		testkit.Contains(t, s.change(http.StatusUnprocessableEntity, change), c.want)
	}
	s.wantFiles(before)
	s.change(http.StatusOK, editor.Change{Action: editor.SaveSettings, Settings: map[string]string{
		"title": `<i>"Hill"</i>`, "project.date": "2026-01-02", "schedule.cron": "", "schedule.timezone": "",
	}})
	testkit.Contains(t, s.read("package.toml"), "date = 2026-01-02", "# every member takes these")
	testkit.Contains(t, s.do(http.StatusOK, "GET", "/project?name="+s.name, ""), "<h1>&lt;i&gt;&#34;Hill")
}

func TestUploadsAreChecked(t *testing.T) {
	s := newProjectOf(t, "package.toml", "members = []")
	picture := testkit.PNG(t, 8, 8)
	before := s.files()
	for _, c := range []struct{ file, data, want string }{
		{"a.pdf", picture, "a.pdf"},
		{"a.png", "not a picture", "cannot be shown"},
		{"a.png", "", "empty"},
		{"a.xlsx", picture, "a.xlsx"},
		{"a.csv", "Dear Sir,\nThank you.\n", "a.csv"},
		{"a.html", "<p>", "Choose a PDF"},
		{"a.heic", picture, "JPEG"},
		{"../a.png", picture, "cannot hold"},
		{`..\a.png`, picture, "cannot hold"},
		{"nul.png", picture, "Windows keeps"},
		{".a.png", picture, "hidden"},
	} {
		testkit.Contains(t, s.upload(http.StatusUnprocessableEntity, c.file, c.data, false), c.want)
	}
	s.wantFiles(before)

	s.upload(http.StatusOK, "Plan.png", picture, false)
	withFirst := s.files()
	testkit.Contains(t, s.upload(http.StatusOK, "plan.PNG", testkit.PNG(t, 9, 9), false), `"taken":true`)
	s.wantFiles(withFirst)
	testkit.Contains(t, s.upload(http.StatusOK, "plan.PNG", testkit.PNG(t, 9, 9), true), "Replaced")
	s.undo()
	s.wantFiles(withFirst)

	s.change(http.StatusOK, editor.Change{Action: editor.AddText, Title: "Site", Text: "![](Plan.png)"})
	testkit.Contains(t, s.rename(http.StatusUnprocessableEntity, "Plan", "Key plan"), "Site shows this picture")
}

func TestAnUploadOverTheLimitIsRefusedAndLeavesNoFile(t *testing.T) {
	s := newProjectOf(t, "package.toml", "members = []")
	before := s.files()
	refusal := s.upload(http.StatusRequestEntityTooLarge, "scan.pdf", strings.Repeat("x", maxUpload+1), false)
	testkit.Contains(t, refusal, "larger than 200 MB")
	s.wantFiles(before)
}

func TestAnUploadedDrawingIsNeverServed(t *testing.T) {
	const drawing = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 9 9"><script>MARK()</script></svg>`
	s := newProjectOf(t, "package.toml", "members = []")
	s.upload(http.StatusOK, "d.svg", drawing, false)
	seen := s.do(http.StatusOK, "GET", "/project?name=p", "") +
		s.do(http.StatusUnprocessableEntity, "GET", "/project/issued?name=p&file=../d.svg", "") +
		s.do(http.StatusUnprocessableEntity, "GET", "/api/project/text?name=p/d.svg", "")
	if strings.Contains(seen, "MARK") {
		t.Error("the drawing's script reached the browser")
	}
}

func TestAProjectChangesNothingOutsideTheFolder(t *testing.T) {
	outer := testkit.Write(t, t.TempDir(), "b.toml", testkit.Beam, "n.md", "# Private\n",
		"site/p/package.toml", `members = ["../../b.toml", "../../n.md"]`)
	s := projectSite{newSite(t, filepath.Join(outer, "site")), "p"}
	s.change(http.StatusUnprocessableEntity, editor.Change{Action: editor.RenameItem, Title: "x"})
	s.change(http.StatusUnprocessableEntity, editor.Change{Action: editor.CopyItem, Title: "x"})
	s.change(http.StatusUnprocessableEntity, editor.Change{Action: editor.SaveText, Item: 1, Text: "x"})
	testkit.Symlink(t, outer, filepath.Join(s.dir, "p", ".calcpack"))
	s.change(http.StatusUnprocessableEntity, editor.Change{Action: editor.AddSection, Title: "x"})
	if left, _ := os.ReadDir(outer); len(left) != 3 {
		t.Errorf("the folder above holds %v", left)
	}
}

func TestIssuingKeepsEachSubmittal(t *testing.T) {
	s := newProjectOf(t, "package.toml", "members = ['b.toml']\n[project]\nrevision = 'Rev 09'", "b.toml", testkit.Beam)
	s.browser()
	testkit.Contains(t, s.do(http.StatusOK, "POST", "/api/project/build", "name=p"),
		`{"done":1,"total":2,"title":"Floor beam"}`, `"finished":true`)
	submitted := s.do(http.StatusOK, "POST", "/package", "name=p")
	s.change(http.StatusUnprocessableEntity, editor.Change{Action: editor.Issue, Revision: "Rev 09"})
	s.change(http.StatusOK, editor.Change{Action: editor.Issue, Revision: s.now().NextRevision})
	testkit.Contains(t, s.read("package.toml"), `since = "issued/p-REV-09.pdf"`, `revision = "Rev 10"`)
	s.change(http.StatusOK, editor.Change{Action: editor.Issue, Revision: "Rev 09"})
	s.change(http.StatusOK, editor.Change{Action: editor.Issue, Revision: "Rev 11"})
	if s.do(http.StatusOK, "GET", "/project/issued?name=p&file=p-REV-09.pdf", "") != submitted {
		t.Error("the first PDF is no longer as it was submitted")
	}

	s.upload(http.StatusOK, "scan.pdf", submitted, false)
	s.rename(http.StatusOK, "scan", "Truss layout")
	if s.read("Truss layout.pdf") != submitted {
		t.Error("an uploaded PDF was changed by its renaming")
	}

	testkit.Edit(t, filepath.Join(s.dir, "p", "b.toml"), "150 plf", "much")
	before := s.files()
	s.change(http.StatusUnprocessableEntity, editor.Change{Action: editor.Issue, Revision: "Rev 12"})
	testkit.Contains(t, s.do(http.StatusOK, "POST", "/api/project/build", "name=p"), `"error":"p`)
	s.wantFiles(before)
}
