package pipeline_test

import (
	"maps"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"calcpack/internal/testkit"
	"calcpack/pipeline"
)

// printed builds an example in a template, and returns the PDF's path.
func printed(t *testing.T, template, job string) string {
	t.Helper()
	dir := t.TempDir()
	_, err := tryBuild(t, pipeline.Options{Dir: dir, Template: template}, job)
	testkit.Must(t, err)
	return filepath.Join(dir, strings.TrimSuffix(filepath.Base(job), ".toml")+".pdf")
}

var references = []string{"deck-beam", "wet-joist", "rafter", "tractor-shed", "flat-glulam"}

func TestReportsKeepToTheirLengths(t *testing.T) {
	type report struct{ template, name string }
	most := map[report]int{{"concise", "two-span-glulam"}: 3, {"concise", "lvl-beam"}: 2}
	for _, name := range references {
		most[report{"full", name}] = 6
		most[report{"concise", name}] = 2
		most[report{"summary", name}] = 1
	}
	for r, limit := range most {
		pages := testkit.Pages(t, printed(t, r.template, example(r.name+".toml")))
		if len(pages) > limit {
			t.Errorf("%v takes %d pages, want at most %d", r, len(pages), limit)
		}
		before, _, _ := strings.Cut(pages[len(pages)-1], "These calculations hold")
		if strings.TrimSpace(before) == "" {
			t.Errorf("the last page of %v holds only the disclaimer", r)
		}
	}
}

func TestTheHouseIsConcise(t *testing.T) {
	dir := t.TempDir()
	build(t, dir, example("house"))
	for _, member := range []struct {
		name, drawing string
		most          int
	}{
		{"header", "max reactions", 2}, {"wall", "Elevation", 2}, {"center-post", "Elevation", 2},
		{"column", "Section", 2}, {"center-footing", "Section", 2}, {"strip-footing", "Section", 2},
		{"rafters", "on the slope", 3}, {"ridge", "max reactions", 3}, {"girder", "max reactions", 3},
	} {
		pages := testkit.Pages(t, dir, member.name+".pdf")
		testkit.Contains(t, pages[0], member.drawing)
		if len(pages) > member.most {
			t.Errorf("%s takes %d pages, want at most %d", member.name, len(pages), member.most)
		}
	}
}

func TestAConciseReportWorksEachCheck(t *testing.T) {
	text := strings.Join(testkit.Pages(t, printed(t, "concise", example("deck-beam.toml"))), " ")
	// The reference report has these figures.
	testkit.Contains(t, text, "Not adequate", "R1 = 1,709 lb", "L/402", "Douglas Fir-Larch, No.2",
		"Wet service factor", "67,936", "1,361.1", "990.3", "NDS 3.3.1", "Bearing stress", "Not checked")
}

var (
	fontSpec = regexp.MustCompile(`<fontspec id="(\d+)" size="(\d+)"`)
	textRun  = regexp.MustCompile(`<text top="(\d+)"[^>]* font="(\d+)">(.*?)</text>`)
	word     = regexp.MustCompile(`[a-z]{3,} [a-z]{3,}`)
)

// smallestWords is the least size, in points, of any words above the title block. A subscript is never two words.
func smallestWords(t *testing.T, pdf string) float64 {
	const zoom, titleBlockTop = 3, 2010
	xml := testkit.Poppler(t, "pdftohtml", "-xml", "-i", "-stdout", "-zoom", strconv.Itoa(zoom), pdf)
	sizes := map[string]float64{}
	for _, m := range fontSpec.FindAllStringSubmatch(xml, -1) {
		size, _ := strconv.ParseFloat(m[2], 64)
		sizes[m[1]] = size / zoom
	}
	smallest := 100.0
	for _, m := range textRun.FindAllStringSubmatch(xml, -1) {
		if top, _ := strconv.Atoi(m[1]); top < titleBlockTop && word.MatchString(m[3]) {
			smallest = min(smallest, sizes[m[2]])
		}
	}
	return smallest
}

func TestTypeHasAFloor(t *testing.T) {
	for template, floor := range map[string]float64{"concise": 8.5, "summary": 7} {
		for _, name := range []string{"deck-beam", "two-span-glulam"} {
			// Poppler gives a size in thirds of a point.
			got := smallestWords(t, printed(t, template, example(name+".toml")))
			if got < floor-0.2 || got > 12 {
				t.Errorf("the %s of %s has type of %v pt, want at least %v", template, name, got, floor)
			}
		}
	}
}

func markdownsIn(t *testing.T, template string, paths ...string) map[string]string {
	t.Helper()
	options := pipeline.Options{Dir: t.TempDir(), Template: template, Formats: []string{"md"}}
	results, err := tryBuild(t, options, paths...)
	testkit.Must(t, err)
	texts := map[string]string{}
	for _, r := range pipeline.Flatten(results) {
		for _, f := range r.Files {
			if filepath.Ext(f.Path) == ".md" {
				texts[filepath.Base(f.Path)] = testkit.Read(t, f.Path)
			}
		}
	}
	return texts
}

func TestAStepIsPrintedOnce(t *testing.T) {
	text := markdownsIn(t, "full", example("deck-beam.toml"))["deck-beam.md"]
	// Bending, shear, total deflection and bearing all take D + L.
	if n := strings.Count(text, `Uniform load <span class="why">under D + L`); n != 1 {
		t.Errorf("the uniform load is worked %d times", n)
	}
	if n := strings.Count(text, "As above: "); n < 3 {
		t.Errorf("it is referred to %d times", n)
	}
}

var (
	markupAndMath = regexp.MustCompile(`(?s)\$\$.*?\$\$|\$.*?\$|<[^>]*>`)
	notPlainWords = regexp.MustCompile(`\w\\?_\w|\b(beam|column|wall|loads|options|footing)\.[a-z]|` +
		`(?i:[sh][ao]gg?(ing|s)\b)`)
)

func TestReportsUseAnEngineersWords(t *testing.T) {
	for _, template := range []string{"full", "concise", "summary"} {
		reports := markdownsIn(t, template, example(""))
		maps.Copy(reports, markdownsIn(t, template, example("house")))
		for name, text := range reports {
			words := markupAndMath.ReplaceAllString(text, " ")
			if at := notPlainWords.FindStringIndex(words); at != nil {
				t.Errorf("the %s of %s has %q", template, name, words[max(at[0]-20, 0):min(at[1]+20, len(words))])
			}
		}
	}
}

func TestAPostListsTheLoadsThatExistByTheirSource(t *testing.T) {
	text := markdownsIn(t, "full", filepath.Join(roof(t), "post.toml"))["post.md"]
	testkit.Contains(t, text, "| ridge, support 1 | 450.0 | 1,050.0 |")
	if strings.Contains(text, "Roof live load") {
		t.Error("a load that does not exist is listed")
	}
}

func TestUpliftIsAlwaysAPositiveNumberWithItsWord(t *testing.T) {
	// 0.6 x (200 - 50) plf lifts each end of 8 ft by 360 lb.
	dir := testkit.Write(t, t.TempDir(), "b.toml", weightless+`loads = { dead = "50 plf", wind_uplift = "200 plf" }`)
	text := markdownsIn(t, "concise", filepath.Join(dir, "b.toml"))["b.md"]
	testkit.Contains(t, text, "| uplift 800.0 |", "| uplift 360.0 |", "net uplift 360 lb", "tie it down for 360")
}

func TestEveryCalculationFitsThePageInEveryTheme(t *testing.T) {
	jobs := mix(t, len(likeTheHouse))
	for _, theme := range []string{"default", "letterhead", "ruled"} {
		results, err := tryBuild(t, pipeline.Options{Dir: t.TempDir(), Theme: theme, Template: "concise"}, jobs)
		if err != nil || len(results) != len(likeTheHouse) {
			t.Errorf("%s: %d reports, and %v", theme, len(results), err)
		}
	}
}
