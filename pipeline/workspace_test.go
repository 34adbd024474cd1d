package pipeline_test

import (
	"bytes"
	"image"
	"image/jpeg"
	"image/png"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"codeberg.org/go-fonts/liberation/liberationmonoregular"

	"calcpack/formulas"
	"calcpack/internal/testkit"
	"calcpack/pipeline"
)

func TestJobBeatsPackageBeatsWorkspace(t *testing.T) {
	dir := testkit.Write(t, t.TempDir(),
		"calcpack.toml", "template = 'summary'\nproject = {engineer = 'WS', checker = 'WS', job = 'WS'}\n"+
			"[defaults]\ncolumn.K = 2\n"+
			"options = {live_deflection_limit = 600, total_deflection_limit = 600, lateral_support = 'unbraced'}",
		"p/package.toml", "members = ['b.toml']\nproject = {checker = 'PK', job = 'PK'}\n"+
			"defaults.options.total_deflection_limit = 300",
		"p/b.toml", testkit.Beam+"[project]\njob = 'JB'")
	// A job gives the same answer alone as in its package.
	results, err := tryBuild(t, pipeline.Options{Dir: dir}, filepath.Join(dir, "p", "b.toml"))
	testkit.Must(t, err)
	testkit.Contains(t, testkit.Pages(t, dir, "b.pdf")[0], "L/600 office default", "L/300 package default",
		"top edge braced", "JB", "WS PK", "Page 1 of 1")
	inputs := results[0].Trace.Inputs
	in := inputs[slices.IndexFunc(inputs, func(in formulas.Input) bool { return in.ID == "n_live" })]
	if in.Source != "workspace" {
		t.Errorf("the live limit is from the %s", in.Source)
	}
	_, err = tryBuild(t, pipeline.Options{Dir: dir, Template: "full"}, filepath.Join(dir, "p", "b.toml"))
	testkit.Must(t, err)
	if len(testkit.Pages(t, dir, "b.pdf")) < 4 {
		t.Error("the flag did not beat the workspace")
	}
	testkit.Edit(t, filepath.Join(dir, "calcpack.toml"), "live_deflection_limit", "live_deflection_limt")
	badInput(t, errorsOf(pipeline.Check(t.Context(), filepath.Join(dir, "p"))), "calcpack.toml:5:",
		`did you mean "options.live_deflection_limit"?`)
}

const svgLogo = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 60 10"><rect width="60" height="10"/></svg>`

func themed(settings string, files ...string) []string {
	return append([]string{"calcpack.toml", "theme = 'firm'\nproject.date = 2031-02-03",
		"themes/firm/theme.toml", settings}, files...)
}

func TestAFirmsTheme(t *testing.T) {
	var asPNG, asJPEG bytes.Buffer
	testkit.Must(t, png.Encode(&asPNG, image.NewGray(image.Rect(0, 0, 8, 30))))
	testkit.Must(t, jpeg.Encode(&asJPEG, image.NewGray(image.Rect(0, 0, 30, 8)), nil))
	dir := testkit.Write(t, t.TempDir(),
		themed("extends = 'base'\npaper = 'A4'\nseal = true\nwatermark = 'PRELIMINARY'\n"+
			"fonts.text = {regular = 'Mono.ttf'}\ncompany.logo = 'logo.png'",
			"b.toml", testkit.Beam, "themes/firm/Mono.ttf", string(liberationmonoregular.TTF),
			"themes/firm/style.css", "h1::after { content: ' EXTRA'; background: url(back.jpg) } /* </style> */",
			"themes/firm/back.jpg", asJPEG.String(),
			"themes/base/logo.png", asPNG.String(),
			"themes/base/theme.toml", "[company]\nname = 'Example & Co'\nnotice = '© {year} Example'\n"+
				"disclaimer = 'For *this* job only.'")...)
	build(t, dir, filepath.Join(dir, "b.toml"))
	pages, path := testkit.Pages(t, dir, "b.pdf"), filepath.Join(dir, "b.pdf")
	testkit.Contains(t, pages[0], "EXTRA")
	testkit.Contains(t, pages[len(pages)-1], "Example & Co", "© 2031 Example", "SEAL", "For *this* job only.")
	testkit.Contains(t, testkit.Poppler(t, "pdftotext", "-raw", "-f", "2", "-l", "2", path, "-"), "PRELIMINARY")
	testkit.Contains(t, testkit.Poppler(t, "pdfinfo", path)+testkit.Poppler(t, "pdffonts", path), "(A4)",
		"LiberationMono")
	testkit.Contains(t, strings.Join(strings.Fields(testkit.Poppler(t, "pdfimages", "-list", path)), " "), "image 8 30")

	pages, err := reportOf(t, themed("company.logo = 'l.svg'", "themes/firm/l.svg", svgLogo,
		"themes/firm/title-block.html", `<p>OURS {{.Project.Date}}</p>`)...)
	testkit.Must(t, err)
	testkit.Contains(t, pages[1], "OURS 2/3/2031", "Page 2 of")
}

func TestThemeMistakesAreErrorsAndNotGaps(t *testing.T) {
	refused := func(want, settings string, files ...string) {
		t.Run(want, func(t *testing.T) {
			_, err := reportOf(t, themed(settings, files...)...)
			badInput(t, err, want)
		})
	}
	refused("theme.toml:1: company.logo: there is no file logo.png", "company.logo = 'logo.png'")
	refused("logo.png cannot be shown", "company.logo = 'logo.png'", "themes/firm/logo.png", "not a picture")
	refused("instead of embedding it", "company.logo = 'l.svg'",
		"themes/firm/l.svg", strings.Replace(svgLogo, "<rect", `<image href="a.png"/><rect`, 1))
	refused("fonts.text.regular: there is no file", "fonts.text.regular = 'a.ttf'")
	refused("font Report Text (normal, normal) is damaged", "fonts.text = 'a.ttf'",
		"themes/firm/a.ttf", "OTTO and then nothing")
	refused(`"../../l.svg" is outside the theme's folder`, "company.logo = '../../l.svg'", "l.svg", svgLogo)
	refused(`style.css:2: "../other/l.svg" is outside`, "",
		"themes/firm/style.css", "\nh1 { background: url('../other/l.svg') }", "themes/other/l.svg", svgLogo)
	refused("cannot @import", "", "themes/firm/style.css", "@import 'a.css';")
	refused("extends itself", "extends = 'other'", "themes/other/theme.toml", "extends = 'firm'")
	refused(`extends: there is no theme "rulled"; did you mean "ruled`, "extends = 'rulled'")
	refused("is not a color", "colors.accent = 'red; }'")
	refused("title-block.html:2: can't evaluate field Nope", "", "themes/firm/title-block.html", "\n{{.Nope}}")
	refused("title block would be", "company.address = '''"+strings.Repeat("line\n", 60)+"'''\ncompany.name = 'x'")
}

func TestAThemeCannotFollowALinkOut(t *testing.T) {
	dir := testkit.Write(t, t.TempDir(),
		themed("company.logo = 'l.svg'", "b.toml", testkit.Beam, "private.svg", svgLogo)...)
	testkit.Symlink(t, filepath.Join(dir, "private.svg"), filepath.Join(dir, "themes", "firm", "l.svg"))
	_, err := tryBuild(t, pipeline.Options{Dir: dir, Formats: []string{"html"}}, filepath.Join(dir, "b.toml"))
	badInput(t, err, "l.svg: cannot be read")
}

func markdownOf(t *testing.T, files ...string) (string, error) {
	dir := testkit.Write(t, t.TempDir(), append([]string{"calcpack.toml", "", "b.toml", testkit.Beam}, files...)...)
	_, err := tryBuild(t, pipeline.Options{Dir: dir, Formats: []string{"md"}}, filepath.Join(dir, "b.toml"))
	if err != nil {
		return "", err
	}
	return testkit.Read(t, dir, "b.md"), nil
}

func TestOneSectionCanBeReplacedOrLeftOut(t *testing.T) {
	text, err := markdownOf(t, "templates/wood-beam.md",
		`{{define "notes"}}OUR NOTES{{end}}{{define "bearing"}}{{end}}`)
	testkit.Must(t, err)
	testkit.Contains(t, text, "OUR NOTES", "### Shear")
	if strings.Contains(text, "Not checked") || strings.Contains(text, "### Bearing") {
		t.Error("the built-in sections are still there")
	}
}

func TestTemplateMistakesNameTheFileAndLine(t *testing.T) {
	refused := func(text, want string) {
		t.Helper()
		_, err := markdownOf(t, "templates/full.md", text)
		badInput(t, err, want)
	}
	refused("\n{{step \"f_bb\"}}", `full.md:2: the sheet wood-beam has no step "f_bb"; did you mean "f_b"?`)
	refused("\n\n{{value \"nothing_like_it\"}}", "full.md:3: the sheet wood-beam has no value")
	refused("a\n$\\farc{1}{2}$", `full.md:2: unknown TeX command \farc`)
	refused("\n{{stepp \"M\"}}", `full.md:2: function "stepp" not defined`)
	refused("\n{{.Nope}}", "full.md:2: can't evaluate field Nope")
	refused(`{{define "nots"}}x{{end}}`, `full.md:1: no template uses the section "nots"; did you mean "notes"?`)
	refused("{{range 99999999999}}{{end}}", "a loop that does not end")
	refused(`{{range 99999}}{{step "M" "V"}}{{end}}`, "more than 16 MB")
	_, err := markdownOf(t, longSheet("x", `\alpah`)...)
	badInput(t, err, `long.toml:3: unknown TeX command \alpah`)
}

func TestExportedCopiesChangeNothingUntilEdited(t *testing.T) {
	dir := testkit.Write(t, t.TempDir(), "b.toml", testkit.Beam)
	html := func() string {
		_, err := tryBuild(t, pipeline.Options{Dir: dir, Formats: []string{"html"}}, filepath.Join(dir, "b.toml"))
		testkit.Must(t, err)
		return testkit.Read(t, dir, "b.html")
	}
	before := html()
	for _, what := range [][2]string{
		{"sheet", "wood-beam"}, {"sheet", "wood-column"}, {"template", "full"}, {"template", "wood-beam"},
	} {
		_, err := pipeline.Export(dir, pipeline.Kind(what[0]), what[1], "")
		testkit.Must(t, err)
	}
	if html() != before {
		t.Error("the report changed")
	}
	const row = "Douglas Fir-Larch,No.2,2 and wider,Dimension lumber,2,16,Select Structural to No.3,"
	testkit.Edit(t, filepath.Join(dir, "formulas", "wood-beam", "tables", "sawn.csv"), row+"900", row+"1000")
	testkit.Contains(t, html(), "1,200.0 psi", "NDS Supplement Table 4A, from the firm's tables/sawn.csv")
	_, err := pipeline.Export(dir, pipeline.KindTemplate, "full", "")
	badInput(t, err, "already there")
}

func TestATableTooWideForThePageIsSetInBands(t *testing.T) {
	pages, err := reportOf(t, "templates/full.md", `{{lookup "lumber"}}`)
	testkit.Must(t, err)
	// The species, F_b and E_min of Douglas Fir-Larch No.2 fall in different bands.
	testkit.Contains(t, pages[0], "Douglas Fir-Larch", "900", "580,000")
}
