package pipeline_test

import (
	"cmp"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"calcpack/formulas"
	"calcpack/internal/testkit"
	"calcpack/pipeline"
)

var overloaded = strings.Replace(testkit.Beam, "150", "900", 1)

// rebuild builds b.toml as the command does.
func rebuild(t *testing.T, dir string, o pipeline.Options) pipeline.Result {
	t.Helper()
	o.Dir = filepath.Join(dir, "out")
	o.SkipUnchanged = true
	results, err := tryBuild(t, o, filepath.Join(dir, "b.toml"))
	testkit.Must(t, err)
	return results[0]
}

func TestOnlyAJobWithNothingChangedIsNotCalculated(t *testing.T) {
	const failingSheet = "extends = 'wood-beam'\n[[check]]\nid = 'never'\nlabel = 'Never'\ndemand = '2'\ncapacity = '1'"
	const settings = "template = 'summary'\n"
	const snow = "defaults.loads.snow = '900 plf'"
	for name, c := range map[string]struct {
		files   []string
		options pipeline.Options
		want    string
	}{
		"a load":           {files: []string{"b.toml", overloaded}, want: formulas.NG},
		"a default":        {files: []string{"calcpack.toml", settings + snow}, want: formulas.NG},
		"a firm's sheet":   {files: []string{"formulas/wood-beam.toml", failingSheet}, want: formulas.NG},
		"a package":        {files: []string{"package.toml", "members = ['b.toml']\n" + snow}, want: formulas.NG},
		"the title block":  {files: []string{"calcpack.toml", settings + "project.engineer = 'EX'"}},
		"the theme":        {files: []string{"themes/default/theme.toml", "company.name = 'Example Engineering'"}},
		"a template":       {files: []string{"templates/summary.md", "Nothing"}},
		"a flag":           {options: pipeline.Options{Template: "concise"}},
		"force":            {options: pipeline.Options{Force: true}},
		"a damaged report": {files: []string{"out/b.pdf", "%PDF-1.7"}},
	} {
		t.Run(name, func(t *testing.T) {
			dir := testkit.Write(t, t.TempDir(), "calcpack.toml", settings, "b.toml", testkit.Beam)
			rebuild(t, dir, pipeline.Options{})
			r := rebuild(t, dir, pipeline.Options{})
			if r.Trace != nil || r.Status != formulas.OK || r.Files[0].Written {
				t.Fatalf("with nothing changed: %+v", r)
			}
			testkit.Write(t, dir, c.files...)
			r = rebuild(t, dir, c.options)
			if r.Trace == nil || !r.Files[0].Written || r.Status != cmp.Or(c.want, formulas.OK) {
				t.Fatalf("after the change: status %q, files %v", r.Status, r.Files)
			}
			if again := rebuild(t, dir, c.options); again.Status != r.Status || again.Outcome != r.Outcome {
				t.Errorf("once more, it says %q and %q", again.Status, again.Outcome)
			}
		})
	}
}

func TestAnotherJobsReportIsNotTakenForAnUnchangedOne(t *testing.T) {
	failing := testkit.Write(t, t.TempDir(), "b.toml", overloaded)
	dir := testkit.Write(t, t.TempDir(), "b.toml", testkit.Beam)
	rebuild(t, failing, pipeline.Options{})
	rebuild(t, dir, pipeline.Options{})
	// Neither a passing job's note nor its PDF vouches for a job that fails.
	for _, file := range []string{"out/.calcpack/jobs.json", "out/b.pdf"} {
		testkit.Write(t, failing, file, testkit.Read(t, dir, file))
	}
	if r := rebuild(t, failing, pipeline.Options{}); r.Status != formulas.NG || !r.Files[0].Written {
		t.Errorf("status %q, files %v", r.Status, r.Files)
	}
}

func TestAnEditedNoteOfAVerdictIsNotBelieved(t *testing.T) {
	dir := testkit.Write(t, t.TempDir(), "b.toml", overloaded)
	rebuild(t, dir, pipeline.Options{})
	testkit.Edit(t, filepath.Join(dir, "out/.calcpack/jobs.json"), `"NG"`, `"OK"`)
	r := rebuild(t, dir, pipeline.Options{})
	testkit.Contains(t, r.Status+" "+r.Outcome, "NG fails: bending")
}

func TestAReportWithRevisionBarsIsPrintedAgainWithoutThem(t *testing.T) {
	dir := testkit.Write(t, t.TempDir(), "b.toml", testkit.Beam, "a.toml", overloaded)
	rebuild(t, dir, pipeline.Options{Since: filepath.Join(dir, "a.toml")})
	if r := rebuild(t, dir, pipeline.Options{}); !r.Files[0].Written {
		t.Error("the report with bars was kept")
	}
}

func TestABuildGivesEveryTraceUnlessItIsAskedToSkip(t *testing.T) {
	dir := testkit.Write(t, t.TempDir(), "b.toml", testkit.Beam)
	rebuild(t, dir, pipeline.Options{})
	results, err := tryBuild(t, pipeline.Options{Dir: filepath.Join(dir, "out")}, filepath.Join(dir, "b.toml"))
	if err != nil || results[0].Trace == nil {
		t.Errorf("there is no trace: %v", err)
	}
}

func TestAChangeOfSnowPrintsOnlyTheMembersBelowIt(t *testing.T) {
	dir := t.TempDir()
	testkit.Must(t, os.CopyFS(dir, os.DirFS(example(""))))
	house, out := filepath.Join(dir, "house"), filepath.Join(dir, "out")
	build(t, out, house)
	testkit.Edit(t, filepath.Join(house, "snow.toml"), `"50 psf"`, `"45 psf"`)
	got := slices.Sorted(strings.FieldsSeq(build(t, out, house)))
	if !slices.Equal(got, belowTheSnow) {
		t.Errorf("wrote %q, want %q", got, belowTheSnow)
	}
}

// belowTheSnow is read off the house's links. The two dead loads, the joists and the girder carry no snow.
var belowTheSnow = []string{
	"center-footing.pdf", "center-post.pdf", "column.pdf", "gable-footing.pdf", "gable-post.pdf", "header.pdf",
	"house-schedule.csv", "house.pdf", "jack-footing.pdf", "jack-post.pdf", "rafters.pdf", "ridge.pdf", "snow.pdf",
	"strip-footing.pdf", "wall.pdf",
}

func TestCheckEachGivesWhatCheckDoes(t *testing.T) {
	paths := []string{example("house/ridge.toml"), example(""), example("house"), example("nothing.toml")}
	want := pipeline.Check(t.Context(), paths...)
	if got := slices.Collect(pipeline.CheckEach(t.Context(), paths...)); !reflect.DeepEqual(got, want) {
		t.Errorf("the %d results differ from Check's %d", len(got), len(want))
	}
}
