package job

import (
	"maps"
	"slices"
	"strings"

	"calcpack/formulas"
	"calcpack/internal/fault"
	"calcpack/internal/suggest"
	"calcpack/internal/tomlfile"
	"calcpack/pipeline/internal/picture"
)

const (
	figureKey  = "figure"
	maxCaption = 500
)

// Figure is a picture that a job carries.
type Figure struct{ Path, Caption string }

func isFigureKey(key string) bool { return key == figureKey || strings.HasPrefix(key, figureKey+".") }

// MayHaveFigures can be asked before the job's sheet is known.
func (j *Job) MayHaveFigures() bool {
	return slices.ContainsFunc(j.Values, func(g formulas.Given) bool { return isFigureKey(g.Key) })
}

// TakeFigures moves [[figure]] from the job's values to its Figures, unless its sheet reads a key of that name.
// packageDir is "" for a job that is in no package. sheetFields is called only for a job that has the key.
func (j *Job) TakeFigures(sheetFields func() []formulas.Field, packageDir string) error {
	isFigure := func(g formulas.Given) bool { return g.Source == FromJob && isFigureKey(g.Key) }
	isRead := func(f formulas.Field) bool { return isFigureKey(f.Key) }
	i := slices.IndexFunc(j.Values, isFigure)
	if i < 0 || slices.ContainsFunc(sheetFields(), isRead) {
		return nil
	}
	given := j.Values[i]
	j.Values = slices.DeleteFunc(j.Values, isFigure)
	rows, isList := tomlfile.Items(given.Value)
	switch {
	case given.Key != figureKey || !isList:
		return given.At.Faultf("figures are a list of tables; write [[figure]] above each one's file and caption")
	case len(rows) > picture.MaxCount:
		return given.At.Faultf("the job has more than %d figures; move some to a text page", picture.MaxCount)
	}
	list := tomlfile.Entry{At: given.At, Lines: given.Lines}
	finder := picture.Finder{From: j.Path, Package: packageDir}
	var faults fault.List
	for n, row := range rows {
		place := func(key string) fault.Place { return list.Place(tomlfile.Item("", n+1) + key) }
		figure, err := readFigure(row, finder, place)
		faults.Add(err)
		if figure.Path != "" {
			j.Figures = append(j.Figures, figure)
		}
	}
	return faults.Err()
}

func readFigure(row any, finder picture.Finder, place func(key string) fault.Place) (Figure, error) {
	table, isTable := row.(map[string]any)
	if !isTable {
		return Figure{}, place("").Faultf(`this is %s; write a table: { file = "…", caption = "…" }`,
			tomlfile.Describe(row))
	}
	var faults fault.List
	keys := []string{"file", "caption"}
	for _, key := range slices.Sorted(maps.Keys(table)) {
		_, isText := table[key].(string)
		switch {
		case !slices.Contains(keys, key):
			faults.Add(place("."+key).Faultf("unknown key; %s", suggest.Remedy(key, keys)))
		case !isText:
			faults.Add(place("."+key).Faultf("this is %s; write text in quotes", tomlfile.Describe(table[key])))
		}
	}
	if err := faults.Err(); err != nil {
		return Figure{}, err
	}
	name, _ := table["file"].(string)
	caption, _ := table["caption"].(string)
	caption = strings.Join(strings.Fields(caption), " ")
	switch {
	case name == "":
		return Figure{}, place(".file").Faultf(`missing; write the name of a PNG, JPEG or SVG, such as "detail.png"`)
	case len([]rune(caption)) > maxCaption:
		return Figure{}, place(".caption").Faultf("the caption is longer than %d characters; "+
			"shorten it, and put the rest in project.notes", maxCaption)
	}
	path, err := finder.Find(name, place(".file"))
	return Figure{Path: path, Caption: caption}, err
}
