package job

import (
	"fmt"
	"regexp"
	"slices"

	"calcpack/formulas"
	"calcpack/internal/tomlfile"
)

// NeedsLoadKey marks a job that began with no values.
const NeedsLoadKey = "needs_load"

var noLoad = regexp.MustCompile(`^\s*[-+−]?0*\.?0+\s*([A-Za-z#].*)?$`)

// RequireLoad refuses a new job that gives none of its sheet's loads. It would pass under its own weight, and be taken
// for designed. Any other job may be meant to carry only itself. Its links must have been followed.
func (j *Job) RequireLoad(sheetFields func() []formulas.Field) error {
	if !j.NeedsLoad {
		return nil
	}
	fields := sheetFields()
	first := slices.IndexFunc(fields, func(f formulas.Field) bool { return f.Load })
	loads := func(g formulas.Given) bool { return isLoaded(fieldFor(fields, g.Key), g.Value) }
	if first < 0 || slices.ContainsFunc(j.Values, loads) {
		return nil
	}
	return j.Locate(fields[first].Key).Faultf("the member has no load but its own weight; write at least one load")
}

func isLoaded(field formulas.Field, value any) bool {
	if field.Form != "rows" {
		return field.Load && !noLoad.MatchString(fmt.Sprint(value))
	}
	rows, _ := tomlfile.Items(value)
	for _, item := range rows {
		row, _ := item.(map[string]any)
		for key, cell := range row {
			// A key that is no field's is another spelling of a load case, or else the sheet refuses it.
			if inRow := fieldFor(field.Fields, key); inRow.Form == "" || isLoaded(inRow, cell) {
				return true
			}
		}
	}
	return false
}
